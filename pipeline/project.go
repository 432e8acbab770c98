package pipeline

import (
	"context"
	"fmt"

	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/render/published"
)

// project runs the scenarios and hindcasts, and sets the results beside the published ones.
func (p *Product) project(ctx context.Context, r Reporter) (err error) {
	s := p.study
	if p.findings, err = project.Prepare(s, p.tables, p.fits); err != nil {
		return err
	}
	simulations := p.findings.Projector.Simulations
	r.Begin(Project, fmt.Sprintf("%s, %d simulations, seed %d", count(len(s.Scenarios), "scenario"), simulations, s.Seed))
	if err := p.findings.Run(ctx, r.Progress); err != nil {
		return err
	}
	for _, scenario := range s.Scenarios {
		for _, warning := range p.findings.Projections[scenario].Warnings {
			r.Warn("scenario " + scenario.ID + ": " + warning)
		}
	}
	notes, err := p.findings.CheckDerived()
	if err != nil {
		return err
	}
	for _, note := range notes {
		r.Note(note)
	}
	p.published, err = published.Compare(ctx, p.findings)
	if n := p.published.Count(published.Missed); n > 0 {
		r.Note(fmt.Sprintf("missed %d of %s; results/published.csv lists them", n, count(len(p.published), "published value")))
	}
	return err
}
