// Package pipeline takes a study through five stages, each a function of what
// came before:
//
//	study ─ read ─▶ estimates ─ fit ─▶ parameters ─ project ─▶ simulations ─ render ─▶ figures ─ assemble ─▶ PDF
//
// Build does that in memory. The other exported functions are the commands of
// agulhas, which write what Build gives, or compare it. The tags of their
// options are the commands' flags.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/stages"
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

var allStages = []Stage{Read, Fit, Project, Render, Assemble}

// Reporter is told how a command is getting on. Progress may be called concurrently.
type Reporter interface {
	Begin(stage Stage, what string)
	// Progress adds to the share of the stage that is done.
	Progress(share float64)
	Note(message string)
	Warn(message string)
}

// staged lets the stages, which know no type of this package, tell a Reporter.
type staged struct{ Reporter }

func (r staged) Begin(stage, what string) { r.Reporter.Begin(Stage(stage), what) }

// silence is a Reporter that tells nobody.
type silence struct{ stages.Silence }

func (silence) Begin(Stage, string) {}

// StudyOptions chooses a study and overrides its settings.
type StudyOptions struct {
	Path        string   `arg:"" name:"study" optional:"" help:"A study's folder or its study.toml. Default: the one in this folder, else the example."`
	Seed        *int64   `placeholder:"N" help:"Seed of the random numbers. Default: the study's."`
	Simulations *int     `placeholder:"N" help:"Simulations of each scenario. Default: the study's, else one a draw and at least 1000."`
	Set         []string `placeholder:"KEY=VALUE" sep:"none" help:"Override a setting of the study. Repeatable."`
}

func (o StudyOptions) settings() stages.Settings {
	return stages.Settings{Seed: o.Seed, Simulations: o.Simulations, Set: o.Set}
}

// Build takes a study through the stages up to until. It writes nothing. r may be nil.
func Build(ctx context.Context, o StudyOptions, until Stage, r Reporter) (*Product, error) {
	if r == nil {
		r = silence{}
	}
	if !slices.Contains(allStages, until) {
		return nil, fault.Unknown("stage", until, allStages)
	}
	in, err := read(o, r)
	if err != nil {
		return nil, err
	}
	return build(ctx, in, until, r)
}

func read(o StudyOptions, r Reporter) (*stages.Input, error) {
	home, err := folder.Find(o.Path)
	if err != nil {
		return nil, err
	}
	return stages.Read(home, o.settings(), staged{r})
}

// build is Build for a study that has been read. One with no documents goes no further than project.
func build(ctx context.Context, in *stages.Input, until Stage, reporter Reporter) (p *Product, err error) {
	r := staged{reporter}
	p = &Product{input: in}
	wanted := func(stage Stage) bool {
		err = cmp.Or(err, ctx.Err())
		return err == nil && slices.Index(allStages, stage) <= slices.Index(allStages, until)
	}
	if wanted(Fit) {
		p.fitted, err = stages.Fit(ctx, in, nil, r)
	}
	if wanted(Project) {
		p.projected, err = stages.Project(ctx, p.fitted, r)
	}
	if wanted(Render) && len(in.Documents) > 0 {
		p.rendered, err = stages.Render(ctx, p.projected, r)
	}
	if wanted(Assemble) && len(in.Documents) > 0 {
		p.assembled, err = stages.Assemble(p.rendered, r)
	}
	if err != nil {
		return nil, err
	}
	if outside := in.Folder.Outsiders(); outside != nil {
		files := numeral.Count(len(outside), "file")
		r.Note("the study reads " + files + " outside its folder: " + strings.Join(outside, ", "))
	}
	return p, nil
}

// settle makes a folder of outputs whole if a run was killed there, and the study's own if init was.
func settle(ctx context.Context, home *folder.Folder, outputs string, r Reporter) error {
	return errors.Join(output.Settle(ctx, home.Path, r), output.Settle(ctx, outputs, r))
}
