package pipeline

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/exhibit"
)

// WriteHTML writes the documents as one page that needs no other file.
func (p *Product) WriteHTML(w io.Writer) error {
	if !p.has(Render) {
		return errors.New("there is no page: the study has no documents, or was not built as far as render")
	}
	report, err := p.webReport(embedNumbers)
	if err != nil {
		return err
	}
	page, err := web.Compose(report)
	if err != nil {
		return err
	}
	return page.Write(w)
}

// download gives the address and the file name of a figure's numbers.
type download func(*exhibit.Figure) (address, file string, err error)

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

func (p *Product) webReport(numbers download) (web.Report, error) {
	papers, err := parallel.Map(p.papers, func(paper *paper) (web.Paper, error) {
		shown := web.Paper{
			Document: paper.Document, Name: paper.name(), Source: paper.source.Excerpt,
			Values: paper.values(), Cells: paper.cells(), Drawings: map[*prose.Figure]web.Drawing{},
		}
		for i, block := range paper.Figures {
			picture, err := p.picture(block, paper.figures[i])
			if err != nil {
				return shown, err
			}
			address, file, err := numbers(paper.figures[i])
			if err != nil {
				return shown, err
			}
			shown.Drawings[block] = web.Drawing{Picture: picture, Numbers: address, File: file}
		}
		return shown, nil
	})
	cover := p.cover()
	return web.Report{
		Title: cover.Title, Subtitle: cover.Subtitle, Date: cover.Date, Notice: cover.Notice,
		Style: p.style, Papers: papers,
	}, err
}

// values traces each of the paper's quotes, in their order. A condition has no bytes of its own, so it is not shown.
func (p *paper) values() []web.Value {
	values := make([]web.Value, len(p.source.Quotes))
	for i, q := range p.source.Quotes {
		values[i].Text = fmt.Sprintf("%s\n%s", q.Trace(), p.place(q.Line))
		if !q.Condition {
			values[i].From, values[i].To = q.From, q.To
		}
	}
	return values
}

// cells traces the numbers of the generated tables.
func (p *paper) cells() map[web.Cell]web.Trace {
	traces, generated := map[web.Cell]web.Trace{}, p.tables
	for _, t := range p.Tables {
		if !t.Generated {
			continue
		}
		headings := t.Headings()
		for r, row := range generated[0].Rows {
			for c, cell := range row {
				if lines := cell.Trace(); lines != nil {
					text := fmt.Sprintf("%s\n%s\n%s", headings[c], strings.Join(lines, "\n"), p.place(t.Place.Line))
					traces[web.Cell{Table: t, Row: r, Column: c}] = web.Trace{Text: strings.TrimSpace(text)}
				}
			}
		}
		generated = generated[1:]
	}
	return traces
}

// place leaves out the folder, which means nothing to whoever is sent the page.
func (p *paper) place(line int) fault.Place {
	return fault.Place{File: filepath.Base(p.source.File), Line: line}
}
