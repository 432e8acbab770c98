package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"

	"agulhas/pipeline/internal/assemble/output"
	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/project/hindcast"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/render/catalogue"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/render/published"
)

// project runs the scenarios and hindcasts, and sets the results beside the published ones.
func project(ctx context.Context, in *input, fits fitting.Results, r Reporter) (*exhibit.Builder, error) {
	s := in.study
	f := &catalogue.Findings{Study: s, Tables: in.tables, Fits: fits}
	var err error
	coefficients := fits
	if s.Coefficients == study.PublishedCoefficients {
		if coefficients, err = fits.WithPublished(); err != nil {
			return nil, err
		}
	}
	if f.Projector, err = projection.New(s, in.tables, coefficients); err != nil {
		return nil, err
	}
	r.Begin(Project, fmt.Sprintf("%s, %d simulations, seed %d", count(len(s.Scenarios), "scenario"), f.Projector.Simulations, s.Seed))
	if f.Projections, err = f.Projector.Run(ctx, s.Scenarios, r.Progress); err != nil {
		return nil, err
	}
	for _, scenario := range s.Scenarios {
		for _, warning := range f.Projections[scenario].Warnings {
			r.Warn("scenario " + scenario.ID + ": " + warning)
		}
	}
	f.Hindcasts, err = parallel.Map(s.Hindcasts, func(h *study.Hindcast) (*hindcast.Result, error) {
		return hindcast.Run(h, in.tables.Source(h.Data))
	})
	if err != nil {
		return nil, err
	}
	rows, err := published.Compare(ctx, f)
	if n := rows.Count(published.Missed); n > 0 {
		r.Note(fmt.Sprintf("missed %d of %s; results/published.csv lists them", n, count(len(rows), "published value")))
	}
	return &exhibit.Builder{Findings: f, Published: rows, Names: append(f.Names(), rows.Name(s))}, err
}

func writeProjections(ctx context.Context, out *output.Batch, found *exhibit.Builder, saveDraws bool) error {
	s := found.Study
	projections, risk := found.Projections.CSV(s.Scenarios)
	err := errors.Join(
		out.WriteBytes("results/projections.csv", projections),
		out.WriteBytes("results/risk.csv", risk),
		out.WriteBytes("results/hindcast.csv", hindcast.CSV(found.Hindcasts)),
		out.WriteBytes("results/published.csv", found.Published.CSV()),
	)
	if err != nil || !saveDraws {
		return err
	}
	if err := out.WriteBytes("draws/parameters.csv", found.Projector.Fits.DrawsCSV(s.Fits)); err != nil {
		return err
	}
	return parallel.Each(len(s.Scenarios), func(i int) error {
		return out.Write("draws/scenarios/"+s.Scenarios[i].ID+".csv", func(w io.Writer) error {
			return found.Projector.WriteTrajectories(ctx, w, s.Scenarios[i])
		})
	})
}
