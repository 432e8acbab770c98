package pipeline

import (
	"context"

	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/read/study"
)

// fit fits each model to the annual medians, and to each draw.
func (p *Product) fit(_ context.Context, r Reporter) error {
	s := p.study
	r.Begin(Fit, count(len(s.Fits), "model"))
	results, err := parallel.Map(s.Fits, func(f *study.Fit) (*fitting.Result, error) {
		defer r.Progress(1 / float64(len(s.Fits)))
		return fitting.Run(f, p.tables.Source(f.Data), noise.Seed(s.Seed))
	})
	if err != nil {
		return err
	}
	p.fits = fitting.Results{}
	for _, result := range results {
		p.fits[result.Fit] = result
		reportFit(result, r)
	}
	return nil
}

func reportFit(result *fitting.Result, r Reporter) {
	for _, note := range result.Notes {
		r.Note(result.Fit.ID + ": " + note)
	}
	for _, warning := range result.Warnings {
		r.Warn("fit " + result.Fit.ID + ": " + warning)
	}
}
