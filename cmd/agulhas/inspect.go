package main

import "agulhas/pipeline"

type inspectCommand struct {
	Files []string              `arg:"" name:"file" help:"A table, or several that make one. QUANTITY=FILE says what a file holds. Or a study's folder."`
	Years []int                 `placeholder:"FIRST,LAST" help:"Keep only these years."`
	Table pipeline.TableOptions `embed:""`
	CSV   bool                  `name:"csv" help:"Print CSV."`
}

func (inspectCommand) Help() string {
	return `Examples, in a folder made by agulhas init:

	agulhas inspect catch-2015.csv
	agulhas inspect posterior-2011.csv --burn-in 500 --thin 2 --csv
	agulhas inspect posterior-2015.csv --derive "least=lowest(biomass_total)"
	agulhas inspect study.toml`
}

func (c inspectCommand) Run(s *session) error {
	c.Table.Years = c.Years
	return pipeline.Inspect(s.stdout, c.Files, c.Table, c.CSV, s.reporter)
}
