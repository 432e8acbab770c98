package stages

import (
	"context"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
)

// Fitted is a study with its fits.
type Fitted struct {
	*Input
	Fits fitting.Results
}

// Fit fits each model to the annual medians, and to each draw. made may hold fits that need not be made again.
func Fit(ctx context.Context, in *Input, made fitting.Results, r Reporter) (*Fitted, error) {
	r.Begin("fit", numeral.Count(len(in.Study.Fits), "model"))
	fits, err := made.Complete(ctx, in.Study, in.Tables, r.Progress)
	if err != nil {
		return nil, err
	}
	for _, f := range in.Study.Fits {
		ReportFit(fits[f], in.Tables.Source(f.Data), r)
	}
	return &Fitted{Input: in, Fits: fits}, nil
}

// ReportFit gives a fit's notes and warnings.
func ReportFit(result *fitting.Result, tables estimates.Source, r Reporter) {
	if warning := tables.SpawningYearWarning(result.Fit); warning != "" {
		r.Warn("fit " + result.Fit.ID + ": " + warning)
	}
	for _, note := range result.Notes {
		r.Note(result.Fit.ID + ": " + note)
	}
	for _, warning := range result.Warnings {
		r.Warn("fit " + result.Fit.ID + ": " + warning)
	}
}
