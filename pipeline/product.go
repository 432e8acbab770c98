package pipeline

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/check"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/render/live"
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

// Value is a live value.
type Value struct {
	// Text is the value as a document would print it, with the rounding that was asked for.
	Text string
	// Numbers holds it unrounded: one number, the two ends of an interval, or a list's. A condition is 1 or 0.
	Numbers []float64
	// Error is the simulation error of one number, or 0 if no seed would change it.
	Error float64
}

// Value works out what a document would write between double braces, such as "fit.autoc.rho | 2".
// The product must have been built as far as Project.
func (p *Product) Value(expression string) (Value, error) {
	if p.projected == nil {
		return Value{}, errors.New("there are no values: the study was not built as far as project")
	}
	v, text, err := p.projected.Names.Printed(expression)
	if v.Kind == live.TruthKind {
		v.Numbers = []float64{vector.Truth(v.Truth)}
	}
	return Value{Text: text, Numbers: slices.Clone(v.Numbers), Error: v.Error}, err
}

// Figure is one of a document's figures.
type Figure struct {
	// Figure has its id and its numbers, and writes them as CSV.
	figures.Figure
	// Drawing is the figure as the document has it, and writes it as PNG, SVG or PDF.
	Drawing figures.Drawing
	// Caption is plain text.
	Caption string
}

// Figures lists those of every document. There are none unless the product was built as far as Render.
func (p *Product) Figures() (all []Figure) {
	if p.rendered == nil {
		return nil
	}
	for _, paper := range p.rendered.Papers {
		for i, block := range paper.Figures {
			drawing := figures.Drawing{Picture: block.Picture}
			all = append(all, Figure{Figure: paper.Drawn[i].Figure, Drawing: drawing, Caption: block.Caption.Plain()})
		}
	}
	return all
}

// WritePDF writes one document, which is named by its file without the folder and the extension.
func (p *Product) WritePDF(w io.Writer, document string) error {
	if p.assembled == nil {
		return errors.New("there are no pages: the study has no documents, or was not built as far as assemble")
	}
	var ids []string
	for i, manuscript := range p.input.Documents {
		if manuscript.ID == document {
			return p.assembled.Pages[i].WritePDF(w)
		}
		ids = append(ids, manuscript.ID)
	}
	return fault.Unknown("document", document, ids)
}
