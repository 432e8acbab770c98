package main

import "agulhas/pipeline"

type fitCommand struct {
	Model   string                `arg:"" help:"autoc, autoc-centred, regime, density, ratio, catch-split or recruits; or a formula, in quotes."`
	Files   []string              `arg:"" name:"file" help:"Tables: chains of the same quantities, or different quantities. QUANTITY=FILE says what a file holds."`
	Options pipeline.FitOptions   `embed:""`
	Table   pipeline.TableOptions `embed:""`
	CSV     bool                  `name:"csv" help:"Print CSV."`
}

func (fitCommand) Help() string {
	return `Examples, in a folder made by agulhas init:

	agulhas fit autoc posterior-2011.csv
	agulhas fit regime mode-2011.csv --switch-years 2003,2009
	agulhas fit catch-split posterior-2015.csv catch-2015.csv --csv
	agulhas fit "logit(move)~a+b*biomass_west[y-1]" posterior-2015.csv --start a=0 --start b=0`
}

func (c fitCommand) Run(s *session) error {
	return pipeline.FitFiles(s.stdout, c.Model, c.Files, c.Table, c.Options, c.CSV, s.reporter)
}
