// Package project is the third stage: it runs a study's scenarios and hindcasts
// from its tables and fits.
package project

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/project/hindcast"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/study"
)

// Findings is all that a study has found, before any of it is drawn or quoted.
type Findings struct {
	Study  *study.Study
	Tables estimates.Tables
	Fits   fitting.Results
	// Projector holds the seed, and the coefficients that the projections use.
	Projector   *projection.Projector
	Projections projection.Results
	Hindcasts   []*hindcast.Result
	Tunings     []*Tuning
}

// Prepare makes any fit that is lacking, and chooses the coefficients and the
// number of simulations. Tune and Run must follow.
func Prepare(ctx context.Context, s *study.Study, tables estimates.Tables, fits fitting.Results) (*Findings, error) {
	fits, err := fits.Complete(ctx, s, tables, func(float64) {})
	if err != nil {
		return nil, err
	}
	coefficients := fits
	if s.Coefficients == study.PublishedCoefficients {
		if coefficients, err = fits.WithPublished(); err != nil {
			return nil, err
		}
	}
	projector, err := projection.New(s, tables, coefficients)
	return &Findings{Study: s, Tables: tables, Fits: fits, Projector: projector}, err
}

// Run projects the scenarios and scores the hindcasts. progress is told of each
// share of the work that is done.
func (f *Findings) Run(ctx context.Context, progress func(share float64)) error {
	var hindcasting sync.WaitGroup
	var hindcastErr error
	hindcasting.Go(func() { // beside the scenarios, since one slow refit would leave processors idle
		f.Hindcasts, hindcastErr = parallel.Map(f.Study.Hindcasts, func(h *study.Hindcast) (*hindcast.Result, error) {
			return hindcast.Run(h, f.Tables.Source(h.Data))
		})
	})
	err := f.project(ctx, progress)
	hindcasting.Wait()
	return cmp.Or(err, hindcastErr)
}

func (f *Findings) project(ctx context.Context, progress func(share float64)) (err error) {
	if f.Projections, err = f.Projector.Run(ctx, f.Study.Scenarios, progress); err != nil {
		return err
	}
	for _, g := range f.Study.Grids {
		f.warnOfIdleSettings(g)
	}
	for _, t := range f.Tunings {
		if t.Achieved, err = f.achieved(ctx, t.Tune); err != nil {
			return t.Tune.Of("").Errorf("tune %s: %w", t.Tune.ID, err)
		}
	}
	return nil
}

// Hindcast returns a hindcast's result.
func (f *Findings) Hindcast(h *study.Hindcast) *hindcast.Result {
	return f.Hindcasts[slices.Index(f.Study.Hindcasts, h)]
}
