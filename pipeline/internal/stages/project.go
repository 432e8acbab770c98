package stages

import (
	"cmp"
	"context"
	"fmt"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/render/published"
	"agulhas/pipeline/internal/study"
)

// Projected is all of a study's results, ready to be quoted and drawn.
type Projected struct {
	Input *Input
	// Builder has the findings, whose study has its tuned settings.
	*exhibit.Builder
	// Exhibits is the Builder, unless a caller has put a cache before it.
	Exhibits Exhibits
	// Notice heads every document, if its numbers are not to be taken as results.
	Notice string
}

// Project tunes the study, runs its scenarios and hindcasts, and sets the results beside the published ones.
func Project(ctx context.Context, fitted *Fitted, r Reporter) (*Projected, error) {
	findings, err := project.Prepare(ctx, fitted.Study, fitted.Tables, fitted.Fits)
	if err != nil {
		return nil, err
	}
	if n := len(fitted.Study.Tunes); n > 0 {
		if err := findings.Projector.CheckMemory(); err != nil {
			return nil, err
		}
		r.Begin("project", "tuning "+numeral.Count(n, "setting"))
		if err := findings.Tune(ctx, r.Progress); err != nil {
			return nil, err
		}
	}
	if err := runScenarios(ctx, findings, r); err != nil {
		return nil, err
	}
	rows, err := comparePublished(ctx, findings, r)
	if err != nil {
		return nil, err
	}
	builder := exhibit.NewBuilder(findings, rows)
	return &Projected{Input: fitted.Input, Builder: builder, Exhibits: builder, Notice: syntheticNotice(findings.Study)}, nil
}

func runScenarios(ctx context.Context, f *project.Findings, r Reporter) error {
	scenarios := numeral.Count(len(f.Study.Scenarios), "scenario")
	r.Begin("project", fmt.Sprintf("%s, %d simulations, seed %d", scenarios, f.Projector.Simulations, f.Study.Seed))
	if err := f.Run(ctx, r.Progress); err != nil {
		return err
	}
	f.Report(r)
	notes, err := f.CheckDerived()
	for _, note := range notes {
		r.Note(note)
	}
	return err
}

func comparePublished(ctx context.Context, f *project.Findings, r Reporter) (published.Rows, error) {
	rows, err := published.Compare(ctx, f)
	if n := rows.Count(published.Missed); n > 0 {
		values := numeral.Count(len(rows), "published value")
		r.Note(fmt.Sprintf("missed %d of %s; results/published.csv lists them", n, values))
	}
	if n := rows.Rejected(); n > 0 {
		r.Note(fmt.Sprintf("missed %s of published peaks and troughs, judged together", numeral.Count(n, "set")))
	}
	return rows, cmp.Or(err, ctx.Err())
}

func syntheticNotice(s *study.Study) string {
	const caution = " are not the results of any assessment, and must not be used for advice."
	switch {
	case !s.AnySynthetic():
		return ""
	case s.AllSynthetic():
		return "The tables behind this document are synthetic. Its numbers and figures" + caution
	}
	return "Some of this study’s tables are synthetic. Numbers and figures that come from them" + caution
}
