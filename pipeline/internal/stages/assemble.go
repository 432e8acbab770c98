package stages

import (
	"cmp"
	"io"

	"agulhas/internal/numeral"
	"agulhas/internal/typeset/layout"
	"agulhas/pipeline/internal/numeric/parallel"
)

// Assembled is the documents as pages.
type Assembled struct {
	*Rendered
	Pages []*layout.Pages // of each of Papers
}

// Assemble typesets each document once. Its own PDF and the report share those pages.
func Assemble(rendered *Rendered, r Reporter) (*Assembled, error) {
	r.Begin("assemble", numeral.Count(len(rendered.Input.Documents), "document")+" and the report")
	pages, err := parallel.Map(rendered.Papers, func(paper *Paper) (*layout.Pages, error) {
		defer r.Progress(1 / float64(len(rendered.Papers)))
		return layout.Typeset(paper.Document, rendered.Input.Style)
	})
	if err != nil {
		return nil, err
	}
	for _, set := range pages {
		for _, warning := range set.Warnings {
			r.Warn(warning)
		}
	}
	return &Assembled{Rendered: rendered, Pages: pages}, nil
}

// WriteReport writes the documents, bound behind a title page, as PDF.
func (a *Assembled) WriteReport(w io.Writer) error {
	if err := layout.WriteReport(w, a.Cover(), a.Input.Style, a.Pages); err != nil {
		return a.Study.Of("title").Errorf("the report: %w", err)
	}
	return nil
}

// Cover is the text of the report's title page.
func (r *Rendered) Cover() layout.Cover {
	s := r.Study
	return layout.Cover{Title: cmp.Or(s.Title, r.Papers[0].Title), Subtitle: s.Subtitle, Date: s.Date, Notice: r.Notice}
}
