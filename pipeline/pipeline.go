// Package pipeline takes a study through five stages, each a function of what
// came before:
//
//	study ─ read ─▶ estimates ─ fit ─▶ parameters ─ project ─▶ simulations ─ render ─▶ figures ─ assemble ─▶ PDF
//
// Its exported functions are the commands of agulhas.
package pipeline

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/document"
	"agulhas/pipeline/internal/assemble/output"
)

// Version is the program's version, which the manifest and the baseline record.
const Version = "1.0.0"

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

// RunOptions says what a run writes, and where.
type RunOptions struct {
	StudyOptions
	Output        string // empty means outputs in the study's folder
	Until         Stage
	FigureFormats []string // of png, pdf and svg
	DPI           int
	Word          bool
	SaveDraws     bool
}

const leastDPI, mostDPI = 30, 1200

func (o RunOptions) check() error {
	stages := []Stage{Read, Fit, Project, Render, Assemble}
	if !slices.Contains(stages, o.Until) {
		return fmt.Errorf("--until: %w", fault.Unknown("stage", o.Until, stages))
	}
	for _, format := range o.FigureFormats {
		if !slices.Contains(figureFormats, format) {
			return fmt.Errorf("--figure-formats: %w", fault.Unknown("format", format, figureFormats))
		}
	}
	if o.DPI < leastDPI || o.DPI > mostDPI {
		return fmt.Errorf("--dpi must be from %d to %d, not %d", leastDPI, mostDPI, o.DPI)
	}
	if o.SaveDraws && (o.Until == Read || o.Until == Fit) {
		return fmt.Errorf("--save-draws needs the projections; leave out --until %s", o.Until)
	}
	if o.Word && o.Until != Assemble {
		return fmt.Errorf("--docx needs the whole run; leave out --until %s", o.Until)
	}
	if o.Word {
		return document.FindPandoc()
	}
	return nil
}

// Run takes a study through the stages, and returns the path of its main
// output: the report, or else a folder. Reading alone writes nothing.
func Run(ctx context.Context, o RunOptions, r Reporter) (string, error) {
	if err := o.check(); err != nil {
		return "", err
	}
	in, err := read(o.StudyOptions, r)
	if err != nil || o.Until == Read {
		return "", err
	}
	folder := in.folder.outputs(o.Output)
	out, err := output.Begin(folder)
	if err != nil {
		return "", err
	}
	defer out.Close()
	manifest := in.manifest(o)
	main, err := stages(ctx, in, o, out, &manifest, r)
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		return "", err
	}
	manifest.Inputs = in.folder.inputs()
	changes, err := out.Commit(manifest, in.folder.paths())
	for _, kept := range changes.Kept {
		r.Warn("a file that agulhas did not write, or that was edited since, was in the way; it is kept as " + kept)
	}
	if n := len(changes.Removed); n > 0 {
		r.Note(fmt.Sprintf("removed %s that an earlier run wrote and this one does not", count(n, "file")))
	}
	return filepath.Join(folder, main), err
}

func stages(ctx context.Context, in *input, o RunOptions, out *output.Batch, m *output.Manifest, r Reporter) (main string, err error) {
	fits, err := fit(in, r)
	if err == nil {
		err = out.WriteBytes("results/fits.csv", fits.CSV(in.study.Fits))
	}
	if err != nil || o.Until == Fit {
		return "results", err
	}
	found, err := project(ctx, in, fits, r)
	if err == nil {
		m.Simulations = found.Projector.Simulations
		err = writeProjections(ctx, out, found, o.SaveDraws)
	}
	if err != nil || o.Until == Project || len(in.documents) == 0 {
		return "results", err
	}
	papers, err := compose(in, found, r)
	if err == nil {
		err = render(ctx, out, papers, in.style, o, r)
	}
	if err != nil || o.Until == Render {
		return "figures", err
	}
	return reportName, assemble(ctx, out, in, papers, o.Word, r)
}

func (in *input) manifest(o RunOptions) output.Manifest {
	return output.Manifest{
		Version: Version, Seed: in.study.Seed, Settings: in.study.SettingTexts(),
		Options: map[string]string{
			"until": string(o.Until), "figure_formats": strings.Join(o.FigureFormats, ","), "dpi": strconv.Itoa(o.DPI),
			"docx": strconv.FormatBool(o.Word), "save_draws": strconv.FormatBool(o.SaveDraws),
		},
	}
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
