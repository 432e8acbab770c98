package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/word"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/output"
)

var figureFormats = []string{"png", "pdf", "svg"}

// RunOptions says what a run writes, and where.
type RunOptions struct {
	StudyOptions
	Output        string // empty means outputs in the study's folder
	Until         Stage
	FigureFormats []string // of png, pdf and svg
	DPI           int
	Word          bool
	SaveDraws     bool
	HTML          bool
}

const leastDPI, mostDPI = 30, 1200

func (o RunOptions) check() error {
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
	if o.HTML && o.Until != Assemble {
		return fmt.Errorf("--html needs the whole run; leave out --until %s", o.Until)
	}
	if o.Word {
		return word.FindPandoc()
	}
	return nil
}

func (p *Product) manifest(o RunOptions) output.Manifest {
	m := output.Manifest{
		Version: Version, Study: p.folder.studyFile, Seed: p.study.Seed,
		Settings: p.study.SettingTexts(), Inputs: p.folder.inputs(),
		Options: map[string]string{
			"until": string(o.Until), "figure_formats": strings.Join(o.FigureFormats, ","), "dpi": strconv.Itoa(o.DPI),
			"docx": strconv.FormatBool(o.Word), "save_draws": strconv.FormatBool(o.SaveDraws),
		},
	}
	if o.HTML {
		m.Options["html"] = "true"
	}
	if p.has(Project) {
		m.Simulations = p.findings.Projector.Simulations
	}
	return m
}

// Run builds a study and writes its outputs. It returns the path of the main
// one: the report, or else a folder. Reading alone writes nothing.
func Run(ctx context.Context, o RunOptions, r Reporter) (string, error) {
	if err := o.check(); err != nil {
		return "", err
	}
	home, err := findStudy(o.Path)
	if err != nil {
		return "", err
	}
	folder := home.outputs(o.Output)
	if o.Until == Read {
		_, err := Build(ctx, o.StudyOptions, Read, r)
		return "", err
	}
	if err := home.settle(ctx, folder, r); err != nil {
		return "", err
	}
	p, err := build(ctx, o.StudyOptions, Read, r)
	if err != nil {
		return "", err
	}
	owner := &owner{folder: p.folder, settings: p.study.SettingTexts()}
	if err := owner.refuseOutputs(folder); err != nil {
		return "", err
	}
	if err := p.advance(ctx, o.Until, r); err != nil {
		return "", err
	}
	p.folder.noteOutsiders(r)
	out, err := output.Begin(ctx, folder, r)
	if err != nil {
		return "", err
	}
	defer out.Close()
	// Another study may have come first, while this one was built.
	if err := owner.refuseOutputs(folder); err != nil {
		return "", err
	}
	files := p.files(ctx, o)
	err = parallel.Each(len(files), func(i int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return out.Write(files[i].name, files[i].write)
	})
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return "", err
	}
	return filepath.Join(folder, p.mainOutput()), out.Commit(p.manifest(o), p.folder.paths())
}

func (p *Product) mainOutput() string {
	switch p.reached {
	case Assemble:
		return reportName
	case Render:
		return "figures"
	}
	return "results"
}
