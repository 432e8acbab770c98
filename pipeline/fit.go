package pipeline

import (
	"context"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
)

// fit fits each model to the annual medians, and to each draw.
func (p *Product) fit(ctx context.Context, r Reporter) (err error) {
	r.Begin(Fit, count(len(p.study.Fits), "model"))
	if p.fits, err = p.fits.Complete(ctx, p.study, p.tables, r.Progress); err != nil {
		return err
	}
	for _, f := range p.study.Fits {
		reportFit(p.fits[f], p.tables.Source(f.Data), r)
	}
	return nil
}

func reportFit(result *fitting.Result, tables estimates.Source, r Reporter) {
	warnOfSpawningYear(result.Fit, tables, r)
	for _, note := range result.Notes {
		r.Note(result.Fit.ID + ": " + note)
	}
	for _, warning := range result.Warnings {
		r.Warn("fit " + result.Fit.ID + ": " + warning)
	}
}
