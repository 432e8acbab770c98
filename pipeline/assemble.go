package pipeline

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"agulhas/internal/typeset/layout"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/study"
)

// assemble typesets each document once. Its own PDF and the report share those pages.
func (p *Product) assemble(_ context.Context, r Reporter) error {
	r.Begin(Assemble, count(len(p.documents), "document")+" and the report")
	err := parallel.Each(len(p.papers), func(i int) (err error) {
		defer r.Progress(1 / float64(len(p.papers)))
		paper := p.papers[i]
		paper.Notice = p.notice()
		paper.pages, err = layout.Typeset(paper.Document, p.style)
		return err
	})
	if err != nil {
		return err
	}
	for _, paper := range p.papers {
		for _, warning := range paper.pages.Warnings {
			r.Warn(warning)
		}
	}
	return nil
}

// WriteReport writes the documents, bound behind a title page, as PDF.
func (p *Product) WriteReport(w io.Writer) error {
	if !p.has(Assemble) {
		return errors.New("there is no report: the study has no documents, or was not built as far as assemble")
	}
	pages := make([]*layout.Pages, len(p.papers))
	for i, paper := range p.papers {
		pages[i] = paper.pages
	}
	if err := layout.WriteReport(w, p.cover(), p.style, pages); err != nil {
		return p.study.Of("title").Errorf("the report: %w", err)
	}
	return nil
}

func (p *Product) cover() layout.Cover {
	s := p.study
	title := cmp.Or(s.Title, p.papers[0].Title)
	return layout.Cover{Title: title, Subtitle: s.Subtitle, Date: s.Date, Notice: p.notice()}
}

// notice heads every document, if the numbers are not to be taken as the study's results.
func (p *Product) notice() string {
	text := syntheticNotice(p.study)
	if p.whatIf != nil {
		text += " This is a what-if, with " + strings.Join(p.whatIf, ", ") + "."
	}
	return strings.TrimSpace(text)
}

func syntheticNotice(s *study.Study) string {
	const caution = " are not the results of any assessment, and must not be used for advice."
	switch {
	case !s.AnySynthetic():
		return ""
	case s.AllSynthetic():
		return "The tables behind this document are synthetic. Its numbers and figures" + caution
	}
	return "Some of this study’s tables are synthetic. Numbers and figures that come from them" + caution
}
