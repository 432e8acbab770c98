package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"agulhas/pipeline"
)

type runCommand struct {
	Options pipeline.RunOptions `embed:""`
}

func (runCommand) Help() string {
	return `Examples:

	agulhas run
	agulhas run my-study --docx
	agulhas run --simulations 20000 --until project -o out
	agulhas run --set coefficients=published`
}

func (c runCommand) Run(s *session) error {
	path, err := pipeline.Run(s.ctx, c.Options, s.reporter)
	if err != nil {
		return err
	}
	s.reporter.clearBar()
	if path == "" {
		fmt.Fprintln(s.stdout, "The study and its tables read without fault. Nothing was written.")
	} else {
		fmt.Fprintln(s.stdout, "Wrote", path)
	}
	if c.Options.HTML && filepath.Ext(path) == ".pdf" {
		fmt.Fprintln(s.stdout, "Wrote", strings.TrimSuffix(path, ".pdf")+".html")
	}
	return nil
}
