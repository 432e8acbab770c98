package main

import (
	"fmt"
	"strings"

	"agulhas/pipeline"
)

type initCommand struct {
	Dir     string `arg:"" help:"The folder to write. No file in it is overwritten."`
	Minimal bool   `help:"One series, one fit, one scenario and one document." xor:"study"`
	Stock   bool   `help:"One stock: a Schaefer model, its fit to invented data, and two harvest rules." xor:"study"`
}

func (initCommand) Help() string {
	return `Examples:

	agulhas init my-study
	agulhas init my-paper --minimal
	agulhas init my-stock --stock`
}

func (c initCommand) Run(s *session) error {
	if err := c.write(); err != nil {
		return err
	}
	typed := c.Dir
	if strings.ContainsAny(typed, ` \`) {
		typed = `"` + typed + `"`
	}
	fmt.Fprintf(s.stdout, "Wrote a study in %s. Edit its study.toml, then: agulhas run %s\n", c.Dir, typed)
	return nil
}

func (c initCommand) write() error {
	if c.Stock {
		return pipeline.InitStock(c.Dir)
	}
	return pipeline.Init(c.Dir, c.Minimal)
}
