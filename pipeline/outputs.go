package pipeline

import (
	"context"
	"io"
	"slices"

	"agulhas/internal/typeset/word"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/hindcast"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/study"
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
	if p.assembled != nil && o.HTML {
		all = append(all, file{"report.html", p.WriteHTML})
	}
	if p.assembled != nil {
		all = append(all, documentFiles(ctx, p.assembled, o.Word)...)
	}
	if o.SaveDraws {
		all = append(all, drawFiles(ctx, p.projected.Findings)...)
	}
	if p.rendered != nil {
		all = slices.Concat(all, figureFiles(p.rendered.Papers, o), tableFiles(p.rendered.Papers))
	}
	if p.projected == nil {
		return append(all, fitFiles(p.input.Study, p.fitted.Fits)...)
	}
	return slices.Concat(all, fitFiles(p.projected.Study, p.projected.Fits), resultFiles(p.projected))
}

func fitFiles(s *study.Study, fits fitting.Results) []file {
	return []file{
		fileOf("results/fits.csv", fits.CSV(s.Fits)),
		fileOf("results/intervals.csv", fits.IntervalsCSV(s.Fits)),
		fileOf("results/models.csv", fits.ModelsCSV(s.Fits)),
	}
}

func resultFiles(p *stages.Projected) []file {
	projections := func() []byte { return p.Projections.CSV(p.Study.Scenarios) }
	return []file{
		madeBy("results/projections.csv", projections),
		fileOf("results/risk.csv", p.Projections.RiskCSV(p.Study.Scenarios)),
		madeBy("results/quantities.csv", p.QuantitiesCSV),
		fileOf("results/tuning.csv", p.TuningCSV()),
		fileOf("results/grids.csv", p.GridsCSV()),
		fileOf("results/hindcast.csv", hindcast.CSV(p.Hindcasts)),
		fileOf("results/published.csv", p.Published.CSV()),
	}
}

func drawFiles(ctx context.Context, f *project.Findings) []file {
	all := []file{fileOf("draws/parameters.csv", f.Projector.Fits.DrawsCSV(f.Study.Fits))}
	for _, s := range f.Study.Scenarios {
		r := f.Projections[s]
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
	for _, d := range f.Study.Data {
		var yearly, yearless []*estimates.Series
		for _, s := range project.Derived(f.Tables[d]) {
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

func figureFiles(papers []*stages.Paper, o RunOptions) (all []file) {
	for _, paper := range papers {
		for i, f := range paper.Drawn {
			for _, format := range figureFormats {
				if slices.Contains(o.FigureFormats, format) {
					all = append(all, file{"figures/" + f.ID + "." + format, func(w io.Writer) error {
						return f.WritePicture(w, paper.Figures[i].Picture, format, o.DPI)
					}})
				}
			}
			all = append(all, file{"figures/" + f.ID + ".csv", f.WriteCSV})
		}
	}
	return all
}

func tableFiles(papers []*stages.Paper) (all []file) {
	for _, paper := range papers {
		for i, id := range paper.TableIDs() {
			all = append(all, madeBy("tables/"+id+".csv", paper.Tables[i].CSV))
		}
	}
	return all
}

func documentFiles(ctx context.Context, a *stages.Assembled, forWord bool) []file {
	all := []file{{reportName, a.WriteReport}}
	for i, paper := range a.Papers {
		if paper.Appendix {
			continue
		}
		all = append(all, file{"documents/" + paper.ID + ".pdf", a.Pages[i].WritePDF})
		if forWord {
			all = append(all, file{"documents/" + paper.ID + ".docx", func(w io.Writer) error {
				return word.Write(ctx, w, paper.Document, a.Input.Style)
			}})
		}
	}
	return all
}
