// Package webpage gives rendered documents to the typesetter of HTML, with a trace of each live value and cell.
package webpage

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/stages"
)

// Write writes the documents as one page that needs no other file.
func Write(w io.Writer, rendered *stages.Rendered) error {
	report, err := Report(rendered, func(f *exhibit.Figure, p ink.Picture) (d web.Drawing, err error) {
		if d.Picture, err = EmbedPicture(f, p); err != nil {
			return d, err
		}
		d.Numbers, d.File, err = embedNumbers(f)
		return d, err
	})
	if err != nil {
		return err
	}
	page, err := web.Compose(report)
	if err != nil {
		return err
	}
	return page.Write(w)
}

// EmbedPicture gives an address that holds a drawn figure as SVG.
func EmbedPicture(f *exhibit.Figure, p ink.Picture) (string, error) {
	var svg bytes.Buffer
	err := f.WritePicture(&svg, p, "svg", 0)
	return web.Embed("image/svg+xml", svg.Bytes()), err
}

// embedNumbers zips a large CSV, such as that of a cloud, to keep the page small enough to send.
func embedNumbers(f *exhibit.Figure) (address, file string, err error) {
	const largestPlain = 200 << 10
	var csv, zipped bytes.Buffer
	if err := f.WriteCSV(&csv); err != nil || csv.Len() <= largestPlain {
		return web.Embed("text/csv", csv.Bytes()), f.ID + ".csv", err
	}
	archive := zip.NewWriter(&zipped)
	member, err := archive.Create(f.ID + ".csv")
	if err != nil {
		return "", "", err
	}
	_, err = csv.WriteTo(member)
	err = errors.Join(err, archive.Close())
	return web.Embed("application/zip", zipped.Bytes()), f.ID + ".zip", err
}

// Report is the documents as a page shows them. show gives the addresses of each figure and of its numbers.
func Report(
	rendered *stages.Rendered, show func(*exhibit.Figure, ink.Picture) (web.Drawing, error),
) (web.Report, error) {
	papers, err := parallel.Map(rendered.Papers, func(paper *stages.Paper) (shown web.Paper, err error) {
		shown = web.Paper{
			Document: paper.Document, Name: paper.Name(), Source: paper.Source.Text,
			Values: values(paper), Cells: cells(paper), Drawings: map[*prose.Figure]web.Drawing{},
		}
		for i, block := range paper.Figures {
			if shown.Drawings[block], err = show(paper.Drawn[i], block.Picture); err != nil {
				return shown, err
			}
		}
		return shown, nil
	})
	cover := rendered.Cover()
	return web.Report{
		Title: cover.Title, Subtitle: cover.Subtitle, Date: cover.Date, Notice: cover.Notice,
		Style: rendered.Input.Style, Papers: papers,
	}, err
}

// values traces each of the paper's quotes, in their order. A condition has no bytes of its own, so it is not shown.
func values(p *stages.Paper) []web.Value {
	values := make([]web.Value, len(p.Source.Quotes))
	for i, q := range p.Source.Quotes {
		values[i].Text = fmt.Sprintf("%s\n%s", q.Trace(), place(p, q.Line))
		values[i].Claim = q.Condition
		if !q.Condition {
			values[i].Range = q.Range
		}
	}
	return values
}

// cells traces the numbers of the generated tables.
func cells(p *stages.Paper) map[web.Cell]web.Trace {
	traces, generated := map[web.Cell]web.Trace{}, p.Generated
	for _, t := range p.Tables {
		if !t.Generated {
			continue
		}
		headings := t.Headings()
		for r, row := range generated[0].Rows {
			for c, cell := range row {
				if lines := cell.Trace(); lines != nil {
					text := fmt.Sprintf("%s\n%s\n%s", headings[c], strings.Join(lines, "\n"), place(p, t.Place.Line))
					traces[web.Cell{Table: t, Row: r, Column: c}] = web.Trace{Text: strings.TrimSpace(text)}
				}
			}
		}
		generated = generated[1:]
	}
	return traces
}

// place leaves out the folder, which means nothing to whoever is sent the page.
func place(p *stages.Paper, line int) fault.Place {
	return fault.Place{File: filepath.Base(p.Source.File), Line: line}
}
