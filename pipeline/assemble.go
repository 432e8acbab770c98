package pipeline

import (
	"cmp"
	"context"
	"io"

	"agulhas/pipeline/internal/assemble/document"
	"agulhas/pipeline/internal/assemble/output"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/read/study"
)

const reportName = "report.pdf"

// assemble typesets each document once, and writes it alone and in the report.
func assemble(ctx context.Context, out *output.Batch, in *input, papers []*paper, word bool, r Reporter) error {
	r.Begin(Assemble, count(len(in.documents), "document")+" and the report")
	s := in.study
	pages, err := parallel.Map(papers, func(p *paper) (*document.Pages, error) {
		p.Notice = notice(s)
		return document.Typeset(p.Document, in.style)
	})
	if err != nil {
		return err
	}
	cover := document.Cover{Title: cmp.Or(s.Title, papers[0].Title), Subtitle: s.Subtitle, Date: s.Date, Notice: notice(s)}
	type file struct {
		name  string
		write func(io.Writer) error
	}
	files := []file{{reportName, func(w io.Writer) error {
		if err := document.WriteReport(w, cover, in.style, pages); err != nil {
			return s.Of("title").Errorf("the report: %w", err)
		}
		return nil
	}}}
	for i, p := range papers {
		for _, warning := range pages[i].Warnings {
			r.Warn(warning)
		}
		if !p.appendix {
			files = append(files, file{"documents/" + p.ID + ".pdf", pages[i].WritePDF})
		}
		if !p.appendix && word {
			files = append(files, file{"documents/" + p.ID + ".docx", func(w io.Writer) error { return document.WriteWord(ctx, w, p.Document, in.style) }})
		}
	}
	return parallel.Each(len(files), func(i int) error {
		defer r.Progress(1 / float64(len(files)))
		return out.Write(files[i].name, files[i].write)
	})
}

// notice heads every document of a study that has synthetic tables.
func notice(s *study.Study) string {
	switch {
	case !s.AnySynthetic():
		return ""
	case s.AllSynthetic():
		return "The tables behind this document are synthetic. Its numbers and figures are not the results of any assessment, and must not be used for advice."
	}
	return "Some of this study’s tables are synthetic. Numbers and figures that come from them are not the results of any assessment, and must not be used for advice."
}
