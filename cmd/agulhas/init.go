package main

import (
	"fmt"
	"strings"

	"agulhas/pipeline"
)

type initCommand struct {
	Dir     string `arg:"" help:"The folder to write. No file in it is overwritten."`
	Minimal bool   `help:"One series, one fit, one scenario and one document."`
}

func (initCommand) Help() string {
	return `Examples:

	agulhas init my-study
	agulhas init my-paper --minimal`
}

func (c initCommand) Run(s *session) error {
	if err := pipeline.Init(c.Dir, c.Minimal); err != nil {
		return err
	}
	typed := c.Dir
	if strings.ContainsAny(typed, ` \`) {
		typed = `"` + typed + `"`
	}
	fmt.Fprintf(s.stdout, "Wrote a study in %s. Edit its study.toml, then: agulhas run %s\n", c.Dir, typed)
	return nil
}
