package main

import (
	"bytes"

	"agulhas/pipeline"
)

type checkCommand struct {
	Options pipeline.CheckOptions `embed:""`
}

func (checkCommand) Help() string {
	return `Exits 0 if every claim, number, table, figure, image and fit is the same or within noise, and 1 if not.

Examples, after agulhas accept:

	agulhas check
	agulhas check --seed 7
	agulhas check --new-draws
	agulhas check --set fit.regime-median.multiply.sigma=1.15  # exits 1`
}

func (c checkCommand) Run(s *session) error {
	var verdicts bytes.Buffer
	passed, err := pipeline.Check(s.ctx, &verdicts, c.Options, s.reporter)
	s.reporter.clearBar()
	if _, failure := verdicts.WriteTo(s.stdout); err == nil {
		err = failure
	}
	if err == nil && !passed {
		return errChanged
	}
	return err
}
