package pipeline

import (
	"cmp"
	"errors"
	"io"

	"agulhas/pipeline/internal/check"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/study"
	"agulhas/pipeline/internal/webpage"
)

// Product is what a study gives, as far as it has been built. It is all in memory.
type Product struct {
	input *stages.Input
	// Each of these is nil unless the build reached its stage.
	fitted    *stages.Fitted
	projected *stages.Projected
	rendered  *stages.Rendered
	assembled *stages.Assembled
}

// WriteReport writes the documents, bound behind a title page, as PDF.
func (p *Product) WriteReport(w io.Writer) error {
	if p.assembled == nil {
		return errors.New("there is no report: the study has no documents, or was not built as far as assemble")
	}
	return p.assembled.WriteReport(w)
}

// WriteHTML writes the documents as one page that needs no other file.
func (p *Product) WriteHTML(w io.Writer) error {
	if p.rendered == nil {
		return errors.New("there is no page: the study has no documents, or was not built as far as render")
	}
	return webpage.Write(w, p.rendered)
}

// study has its tuned settings, if the build went so far.
func (p *Product) study() *study.Study {
	if p.projected != nil {
		return p.projected.Study
	}
	return p.input.Study
}

// snapshot is the product as far as it is compared. It has been built as far as render.
func (p *Product) snapshot() *baseline.Snapshot {
	return check.Snapshot(Version, cmp.Or(p.rendered, &stages.Rendered{Projected: p.projected}))
}
