package main

import (
	"fmt"

	"agulhas/pipeline"
)

type acceptCommand struct {
	Study    pipeline.StudyOptions `embed:""`
	Baseline string                `placeholder:"DIR" help:"Where the baseline is kept. Default: outputs/baseline, in the study's folder."`
}

func (acceptCommand) Help() string {
	return `Examples:

	agulhas accept
	agulhas accept my-study --baseline before-update`
}

func (c acceptCommand) Run(s *session) error {
	path, err := pipeline.Accept(s.ctx, c.Study, c.Baseline, s.reporter)
	if err != nil {
		return err
	}
	s.reporter.clearBar()
	fmt.Fprintln(s.stdout, "Wrote", path)
	return nil
}
