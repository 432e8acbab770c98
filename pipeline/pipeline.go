// Package pipeline takes a study through five stages, each a function of what
// came before:
//
//	study ─ read ─▶ estimates ─ fit ─▶ parameters ─ project ─▶ simulations ─ render ─▶ figures ─ assemble ─▶ PDF
//
// Build does that in memory. The other exported functions are the commands of
// agulhas, which write what Build gives, or compare it.
package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/render/published"
)

// Version is the program's version, which the manifest and the baseline record.
const Version = "1.1.0"

// Stage is one of the five stages.
type Stage string

// The stages, in order.
const (
	Read     Stage = "read"
	Fit      Stage = "fit"
	Project  Stage = "project"
	Render   Stage = "render"
	Assemble Stage = "assemble"
)

var stages = []Stage{Read, Fit, Project, Render, Assemble}

// Reporter is told how a command is getting on. Progress may be called concurrently.
type Reporter interface {
	Begin(stage Stage, what string)
	// Progress adds to the share of the stage that is done.
	Progress(share float64)
	Note(message string)
	Warn(message string)
}

// StudyOptions chooses a study and overrides its settings.
type StudyOptions struct {
	// Path is a folder or its study.toml. Empty means the study in the current
	// folder, or else the example.
	Path        string
	Seed        *int64
	Simulations *int
	Set         []string // KEY=VALUE
}

// Product is what a study gives, as far as it has been built. It is all in memory.
type Product struct {
	*input
	fits      fitting.Results
	findings  *project.Findings
	published published.Rows
	papers    []*paper
	// reached is the last stage that had work to do.
	reached Stage
	// whatIf is the settings that the preview has changed.
	whatIf []string
	kept   kept
}

// Build takes a study through the stages up to until. It writes nothing.
func Build(ctx context.Context, o StudyOptions, until Stage, r Reporter) (*Product, error) {
	p, err := build(ctx, o, until, r)
	if err == nil {
		p.folder.noteOutsiders(r)
	}
	return p, err
}

func build(ctx context.Context, o StudyOptions, until Stage, r Reporter) (*Product, error) {
	if !slices.Contains(stages, until) {
		return nil, fault.Unknown("stage", until, stages)
	}
	in, err := read(o, r)
	if err != nil {
		return nil, err
	}
	in.noteOmittedRows(r)
	p := &Product{input: in, reached: Read}
	if err := p.advance(ctx, until, r); err != nil {
		return nil, err
	}
	return p, nil
}

// advance takes the product through those stages up to until that it has not been through.
func (p *Product) advance(ctx context.Context, until Stage, r Reporter) error {
	work := []struct {
		stage Stage
		do    func(context.Context, Reporter) error
	}{{Fit, p.fit}, {Project, p.project}, {Render, p.render}, {Assemble, p.assemble}}
	for _, next := range work[slices.Index(stages, p.reached):] {
		if p.reached == until || next.stage == Render && len(p.documents) == 0 {
			break
		}
		if err := cmp.Or(next.do(ctx, r), ctx.Err()); err != nil {
			return err
		}
		p.reached = next.stage
	}
	return nil
}

// has says whether the product has been through a stage.
func (p *Product) has(stage Stage) bool {
	return slices.Index(stages, stage) <= slices.Index(stages, p.reached)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
