package main

import "agulhas/pipeline"

type fitCommand struct {
	Model   string   `arg:"" help:"autoc, autoc-centred, regime, density, ratio, catch-split or recruits; or a formula, in quotes."`
	Files   []string `arg:"" name:"file" help:"Tables: chains of the same quantities, or different quantities. QUANTITY=FILE says what a file holds."`
	Options struct {
		Years       []int    `placeholder:"FIRST,LAST" help:"The years to fit. Default: all that the data allow."`
		SwitchYears []int    `placeholder:"YEAR" help:"For regime: the first year of each new regime."`
		FirstRegime string   `placeholder:"REGIME" help:"For regime: favourable (the default) or unfavourable."`
		Component   string   `placeholder:"SIDE" help:"For recruits: west or south. Default: each that the table has."`
		Nudge       float64  `placeholder:"X" help:"Move proportions to at least X from 0 and 1."`
		Start       []string `placeholder:"NAME=X" help:"For a formula: a parameter, and where its search starts. Repeatable."`
		Bounds      []string `placeholder:"NAME=LOW,HIGH" sep:"none" help:"For a formula: a parameter's bounds, as b=0,inf. Repeatable."`
		Errors      string   `placeholder:"KIND" help:"For a formula: ar1 also gives the residuals' autocorrelation."`
	} `embed:""`
	Table tableFlags `embed:""`
}

func (fitCommand) Help() string {
	return `Examples, in a folder made by agulhas init:

	agulhas fit autoc posterior-2011.csv
	agulhas fit regime mode-2011.csv --switch-years 2003,2009
	agulhas fit catch-split posterior-2015.csv catch-2015.csv --csv
	agulhas fit "logit(move)~a+b*biomass_west[y-1]" posterior-2015.csv --start a=0 --start b=0`
}

func (c fitCommand) Run(s *session) error {
	table, fit := c.Table.options(), pipeline.FitOptions(c.Options)
	return pipeline.FitFiles(s.stdout, c.Model, c.Files, table, fit, c.Table.CSV, s.reporter)
}
