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
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/owner"
)

var figureFormats = []string{"png", "pdf", "svg"}

// RunOptions says what a run writes, and where.
type RunOptions struct {
	StudyOptions  `embed:""`
	Output        string   `short:"o" placeholder:"DIR" help:"Where to write. Default: outputs, in the study's folder."`
	Until         Stage    `placeholder:"STAGE" default:"assemble" help:"Stop after read, fit, project or render."`
	FigureFormats []string `placeholder:"LIST" default:"png,pdf" help:"Any of png, pdf and svg. Default: png,pdf."`
	DPI           int      `name:"dpi" placeholder:"N" default:"300" help:"Resolution of PNG figures. Default: 300."`
	Word          bool     `name:"docx" help:"Also write each document for Word. Needs pandoc."`
	SaveDraws     bool     `help:"Also write every trajectory, and each draw's parameters, as CSV."`
	HTML          bool     `name:"html" help:"Also write report.html, one file to send round or read on a phone."`
}

const leastDPI, mostDPI = 30, 1200

func (o RunOptions) check() error {
	if !slices.Contains(allStages, o.Until) {
		return fmt.Errorf("--until: %w", fault.Unknown("stage", o.Until, allStages))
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
		Version: Version, Study: p.input.Folder.StudyFile, Seed: p.study().Seed,
		Settings: p.study().SettingTexts(), Inputs: p.input.Folder.Inputs(),
		Options: map[string]string{
			"until": string(o.Until), "figure_formats": strings.Join(o.FigureFormats, ","), "dpi": strconv.Itoa(o.DPI),
			"docx": strconv.FormatBool(o.Word), "save_draws": strconv.FormatBool(o.SaveDraws),
		},
	}
	if o.HTML {
		m.Options["html"] = "true"
	}
	if p.projected != nil {
		m.Simulations = p.projected.Projector.Simulations
	}
	return m
}

// Run builds a study and writes its outputs. It returns the path of the main
// one: the report, or else a folder. Reading alone writes nothing.
func Run(ctx context.Context, o RunOptions, r Reporter) (string, error) {
	if err := o.check(); err != nil {
		return "", err
	}
	home, err := folder.Find(o.Path)
	if err != nil {
		return "", err
	}
	if o.Until == Read {
		_, err := Build(ctx, o.StudyOptions, Read, r)
		return "", err
	}
	outputs := home.Outputs(o.Output)
	if err := settle(ctx, home, outputs, r); err != nil {
		return "", err
	}
	in, err := read(o.StudyOptions, r)
	if err != nil {
		return "", err
	}
	own := owner.Of(in.Folder, in)
	if err := own.RefuseOutputs(outputs); err != nil {
		return "", err
	}
	p, err := build(ctx, in, o.Until, r)
	if err != nil {
		return "", err
	}
	out, err := output.Begin(ctx, outputs, r)
	if err != nil {
		return "", err
	}
	defer out.Close()
	// Another study may have come first, while this one was built.
	if err := own.RefuseOutputs(outputs); err != nil {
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
	return filepath.Join(outputs, p.mainOutput()), out.Commit(p.manifest(o), in.Folder.Paths())
}

func (p *Product) mainOutput() string {
	switch {
	case p.assembled != nil:
		return reportName
	case p.rendered != nil:
		return "figures"
	}
	return "results"
}
