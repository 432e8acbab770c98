package main

import "agulhas/pipeline"

type inspectCommand struct {
	Files []string   `arg:"" name:"file" help:"A table, or several that make one. QUANTITY=FILE says what a file holds."`
	Table tableFlags `embed:""`
}

func (inspectCommand) Help() string {
	return `Examples, in a folder made by agulhas init:

	agulhas inspect catch-2015.csv
	agulhas inspect posterior-2011.csv --burn-in 500 --thin 2 --csv`
}

func (c inspectCommand) Run(s *session) error {
	return pipeline.Inspect(s.stdout, c.Files, c.Table.options(), c.Table.CSV, s.reporter)
}
