package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"agulhas/pipeline"
)

type runCommand struct {
	Study         studyFlags `embed:""`
	Output        string     `short:"o" placeholder:"DIR" help:"Where to write. Default: outputs, in the study's folder."`
	Until         string     `placeholder:"STAGE" default:"assemble" help:"Stop after read, fit, project or render."`
	FigureFormats []string   `placeholder:"LIST" default:"png,pdf" help:"Any of png, pdf and svg. Default: png,pdf."`
	DPI           int        `name:"dpi" placeholder:"N" default:"300" help:"Resolution of PNG figures. Default: 300."`
	Docx          bool       `help:"Also write each document for Word. Needs pandoc."`
	HTML          bool       `name:"html" help:"Also write report.html, one file to send round or read on a phone."`
	SaveDraws     bool       `help:"Also write every trajectory, and each draw's parameters, as CSV."`
}

func (runCommand) Help() string {
	return `Examples:

	agulhas run
	agulhas run my-study --docx
	agulhas run --simulations 20000 --until project -o out
	agulhas run --set coefficients=published`
}

func (c runCommand) Run(s *session) error {
	path, err := pipeline.Run(s.ctx, pipeline.RunOptions{
		StudyOptions: pipeline.StudyOptions(c.Study), Output: c.Output, Until: pipeline.Stage(c.Until),
		FigureFormats: c.FigureFormats, DPI: c.DPI, Word: c.Docx, HTML: c.HTML, SaveDraws: c.SaveDraws,
	}, s.reporter)
	if err != nil {
		return err
	}
	s.reporter.clearBar()
	if path == "" {
		fmt.Fprintln(s.stdout, "The study and its tables read without fault. Nothing was written.")
	} else {
		fmt.Fprintln(s.stdout, "Wrote", path)
	}
	if c.HTML && filepath.Ext(path) == ".pdf" {
		fmt.Fprintln(s.stdout, "Wrote", strings.TrimSuffix(path, ".pdf")+".html")
	}
	return nil
}
