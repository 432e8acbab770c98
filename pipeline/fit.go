package pipeline

import (
	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/read/study"
)

func fit(in *input, r Reporter) (fitting.Results, error) {
	s := in.study
	r.Begin(Fit, count(len(s.Fits), "model"))
	results, err := parallel.Map(s.Fits, func(f *study.Fit) (*fitting.Result, error) {
		defer r.Progress(1 / float64(len(s.Fits)))
		return fitting.Run(f, in.tables.Source(f.Data), noise.Seed(s.Seed))
	})
	if err != nil {
		return nil, err
	}
	fits := fitting.Results{}
	for _, result := range results {
		fits[result.Fit] = result
		reportFit(result, r)
	}
	return fits, nil
}

func reportFit(result *fitting.Result, r Reporter) {
	for _, note := range result.Notes {
		r.Note(result.Fit.ID + ": " + note)
	}
	for _, warning := range result.Warnings {
		r.Warn("fit " + result.Fit.ID + ": " + warning)
	}
}
