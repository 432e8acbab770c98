package pipeline

import (
	"context"
	"io"
	"slices"
	"strings"

	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/word"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/hindcast"
	"agulhas/pipeline/internal/render/exhibit"
)

const reportName = "report.pdf"

// file is one output, by its name within the output folder.
type file struct {
	name  string
	write func(io.Writer) error
}

func fileOf(name string, content []byte) file {
	return file{name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

// madeBy is a file whose content is made only when it is written, and so in parallel.
func madeBy(name string, content func() []byte) file {
	return file{name, func(w io.Writer) error { return fileOf(name, content()).write(w) }}
}

// files lists what a run writes. The slowest come first, so that the processors finish together.
func (p *Product) files(ctx context.Context, o RunOptions) (all []file) {
	if p.has(Assemble) && o.HTML {
		all = append(all, file{"report.html", p.WriteHTML})
	}
	if p.has(Assemble) {
		all = append(all, p.documentFiles(ctx, o.Word)...)
	}
	if o.SaveDraws {
		all = append(all, p.drawFiles(ctx)...)
	}
	return slices.Concat(all, p.figureFiles(o), p.tableFiles(), p.resultFiles())
}

func (p *Product) resultFiles() []file {
	all := []file{
		fileOf("results/fits.csv", p.fits.CSV(p.study.Fits)),
		fileOf("results/intervals.csv", p.fits.IntervalsCSV(p.study.Fits)),
		fileOf("results/models.csv", p.fits.ModelsCSV(p.study.Fits)),
	}
	if !p.has(Project) {
		return all
	}
	projections := func() []byte { return p.findings.Projections.CSV(p.study.Scenarios) }
	return append(all,
		madeBy("results/projections.csv", projections),
		fileOf("results/risk.csv", p.findings.Projections.RiskCSV(p.study.Scenarios)),
		madeBy("results/quantities.csv", p.findings.QuantitiesCSV),
		fileOf("results/tuning.csv", p.findings.TuningCSV()),
		fileOf("results/grids.csv", p.findings.GridsCSV()),
		fileOf("results/hindcast.csv", hindcast.CSV(p.findings.Hindcasts)),
		fileOf("results/published.csv", p.published.CSV()))
}

func (p *Product) drawFiles(ctx context.Context) []file {
	all := []file{fileOf("draws/parameters.csv", p.findings.Projector.Fits.DrawsCSV(p.study.Fits))}
	for _, s := range p.study.Scenarios {
		r := p.findings.Projections[s]
		trajectories := func(w io.Writer) error { return r.WriteTrajectories(ctx, w) }
		all = append(all, file{"draws/scenarios/" + s.ID + ".csv", trajectories})
		if r.Statistics() != nil {
			all = append(all, file{"draws/statistics/scenario." + s.ID + ".csv", r.WriteStatistics})
		}
	}
	add := func(name string, series []*estimates.Series) {
		if series != nil {
			all = append(all, file{name, func(w io.Writer) error { return estimates.WriteDraws(w, series) }})
		}
	}
	for _, d := range p.study.Data {
		var yearly, yearless []*estimates.Series
		for _, s := range project.Derived(p.tables[d]) {
			if s.Yearless() {
				yearless = append(yearless, s)
			} else {
				yearly = append(yearly, s)
			}
		}
		add("draws/data/"+d.ID+".csv", yearly)
		add("draws/statistics/data."+d.ID+".csv", yearless)
	}
	return all
}

func (p *Product) figureFiles(o RunOptions) (all []file) {
	for _, paper := range p.papers {
		for i, f := range paper.figures {
			for _, format := range figureFormats {
				if slices.Contains(o.FigureFormats, format) {
					all = append(all, file{"figures/" + f.ID + "." + format, func(w io.Writer) error {
						return writePicture(w, f, paper.Figures[i].Picture, format, o.DPI)
					}})
				}
			}
			all = append(all, file{"figures/" + f.ID + ".csv", f.WriteCSV})
		}
	}
	return all
}

func (p *Product) tableFiles() (all []file) {
	for _, paper := range p.papers {
		for i, id := range paper.tableIDs() {
			all = append(all, madeBy("tables/"+id+".csv", paper.Tables[i].CSV))
		}
	}
	return all
}

func (p *Product) documentFiles(ctx context.Context, forWord bool) []file {
	all := []file{{reportName, p.WriteReport}}
	for _, paper := range p.papers {
		if paper.appendix {
			continue
		}
		all = append(all, file{"documents/" + paper.ID + ".pdf", paper.pages.WritePDF})
		if forWord {
			all = append(all, file{"documents/" + paper.ID + ".docx", func(w io.Writer) error {
				return word.Write(ctx, w, paper.Document, p.style)
			}})
		}
	}
	return all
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
