package pipeline

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/ink"
	"agulhas/pipeline/internal/assemble/document"
	"agulhas/pipeline/internal/assemble/output"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/templates"
)

var figureFormats = []string{"png", "pdf", "svg"}

// paper is a document with its live values filled in, and its figures as data.
type paper struct {
	*document.Document
	exhibits []*exhibit.Figure // one for each of Figures
	// appendix marks the comparison with published values, which is only in the report.
	appendix bool
}

// compose reads the documents against the results.
func compose(in *input, found *exhibit.Builder, r Reporter) ([]*paper, error) {
	r.Begin(Render, "the figures of "+count(len(in.documents), "document"))
	manuscripts := slices.Clone(in.documents)
	if len(found.Published) > 0 {
		manuscripts = append(manuscripts, manuscript{source: fault.Excerpt{File: "the report’s appendix", Text: templates.PublishedAppendix}})
	}
	papers, err := parallel.Map(manuscripts, func(m manuscript) (*paper, error) {
		source, err := found.Names.Expand(m.source)
		if err != nil {
			return nil, err
		}
		p := &paper{appendix: m.id == ""}
		resources := document.Resources{ReadFile: in.folder.beside(m.name), Bibliography: in.bibliography, Table: found.Table}
		if p.Document, err = document.Parse(m.id, source, resources); err != nil {
			return nil, err
		}
		var faults fault.List
		for _, block := range p.Figures {
			f, err := found.Figure(fmt.Sprintf("%s-%d", m.id, block.Number), block.Declaration)
			p.exhibits = append(p.exhibits, f)
			faults.Add(err)
		}
		return p, faults.Err()
	})
	if err != nil {
		return nil, err
	}
	for _, p := range papers {
		for _, warning := range p.Warnings {
			r.Warn(warning)
		}
	}
	return papers, nil
}

// render draws each figure for its document, and writes it in each format and as CSV.
func render(ctx context.Context, out *output.Batch, papers []*paper, style *document.Style, o RunOptions, r Reporter) error {
	var blocks []*document.Figure
	var all []*exhibit.Figure
	for _, p := range papers {
		blocks, all = append(blocks, p.Figures...), append(all, p.exhibits...)
	}
	return parallel.Each(len(all), func(i int) error {
		defer r.Progress(1 / float64(len(all)))
		if err := ctx.Err(); err != nil {
			return err
		}
		f := all[i]
		drawing, err := draw(f, style)
		if err != nil {
			return err
		}
		blocks[i].Picture, blocks[i].Remark = drawing.Picture, f.Remark(drawing.Beyond)
		for _, format := range figureFormats {
			if !slices.Contains(o.FigureFormats, format) {
				continue
			}
			err := out.Write("figures/"+f.ID+"."+format, func(w io.Writer) error { return writePicture(w, f, drawing.Picture, format, o.DPI) })
			if err != nil {
				return err
			}
		}
		return out.Write("figures/"+f.ID+".csv", f.WriteCSV)
	})
}

func draw(f *exhibit.Figure, style *document.Style) (figures.Drawing, error) {
	drawing, err := figures.Draw(f.Figure, style.Family, style.TextWidth())
	if err != nil {
		return drawing, f.Place.Errorf("%w", err)
	}
	return drawing, nil
}

func writePicture(w io.Writer, f *exhibit.Figure, p ink.Picture, format string, dpi int) (err error) {
	switch format {
	case "png":
		err = ink.WritePNG(w, p, dpi)
	case "pdf":
		err = ink.WritePDF(w, ink.Info{Title: f.ID}, []ink.Picture{p})
	default:
		err = ink.WriteSVG(w, p)
	}
	if err != nil {
		return f.Place.Errorf("figure %s as %s: %w", f.ID, strings.ToUpper(format), err)
	}
	return nil
}
