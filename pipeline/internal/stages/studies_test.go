package stages_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// fishedStudy is a small study of the example's tables.
const fishedStudy = `format = 1
simulations = 100
data.posterior.file = "posterior-2015.csv"
data.catch.file = "catch-2015.csv"
fit.west = { model = "recruits", given = { plateau = 40, breakpoint = 400, sigma = 0.5, rho = 0 } }
fit.south = { model = "recruits", given = { plateau = 7, breakpoint = 400, sigma = 0.5, rho = 0 } }
fit.density = { model = "density", given = { a = 0.00062, b = -1.18, sigma = 0.9 } }
population = { weights = [40, 60, 75, 85, 90], juvenile_mortality = 1, adult_mortality = 0.8, max_exploitation = 0.95 }
harvest.fixed = { tac = "90", share_west = "0.5" }

[scenario.mover]
data = ["posterior", "catch"]
until = 2020
movement = "MoveR"
last_years = 10
recruits = { west = "west", south = "south" }
harvest = "fixed"
`

func TestDoubtfulStudies(t *testing.T) {
	dir := stagestest.Example(t)
	testkit.Put(t, dir, "study.toml", fishedStudy)
	for setting, want := range map[string]string{
		"seed=1":                     "",
		"data.catch.scale.tac=0.001": `data catch: tac is typically .*e-05 times .* of data posterior`,
		"data.posterior.scale.biomass_south=0.001":  `biomass_south in 2015 is 0.000\d+ times what the recruits`,
		"data.posterior.scale.recruits_west=0.001":  `biomass_west in 2015 is \d{3}.* times what the recruits`,
		"data.posterior.scale.recruits_south=0.001": `recruits_south is typically 0.000\d+ times the recruits_west`,
		"population.weights=[0.04,0.06,0.075]":      "weights in grams",
		"fit.west.given.plateau=4e10":               "biomass_west in 2016 differs over 100-fold",
		`harvest.fixed.tac="90000"`:                 "tac in 2016 differs over 100-fold",
		"scenario.mover.from=2006":                  `starts in 2006, but data posterior has estimates of move up to 2015`,
		"data.posterior.years=[1984,2005]":          "",
	} {
		l := stagestest.In(dir, setting).Log(t)
		stagestest.WarnsOf(t, l.Warnings, want)
	}
}

func TestImportedProjectionsThatStartTooSoon(t *testing.T) {
	dir := stagestest.Example(t)
	for _, data := range []string{"", `data = "posterior"`} {
		for first, want := range map[int]string{2006: "scenario theirs: it starts in 2006, .* up to 2015", 2016: ""} {
			testkit.Put(t, dir, "theirs.csv", fmt.Sprintf("simulation,year,move\n1,%d,0.2\n2,%[1]d,0.3\n", first))
			const sections = "[data.theirs]\nfile = 'theirs.csv'\n[scenario.theirs]\ntable = 'theirs'\n"
			testkit.Put(t, dir, "study.toml", fishedStudy+sections+data)
			l := stagestest.In(dir).Log(t)
			stagestest.WarnsOf(t, l.Warnings, want)
		}
	}
}

func TestABuiltinFitBeyondItsDataIsNotedAsItsFormulaIs(t *testing.T) {
	dir := t.TempDir()
	testkit.Put(t, dir, "d.csv", "year,move,biomass_west\n"+
		"2001,0.4,100\n2002,0.5,200\n2003,0.3,150\n2004,0.6,120\n2005,0.45,180\n2006,0.7,900\n2007,NA,150\n")
	testkit.Put(t, dir, "study.toml", `format = 1
data.d.file = "d.csv"
[fit]
density = { data = "d", model = "density" }
line = { data = "d", formula = "logit(move) ~ a * biomass_west[y-1] + b", start = { a = 0, b = 0 } }
autoc = { data = "d", model = "autoc" }
[scenario]
builtin = { data = "d", from = 2007, until = 2008, generate = "density" }
formula = { data = "d", from = 2007, until = 2008, generate = "line" }
autoc = { data = "d", from = 2007, until = 2007, movement = "MoveAutoC", fit = "autoc", rho_limit = 0.99 }`)
	l := stagestest.In(dir).Log(t)
	for _, fit := range []string{"density", "line"} {
		want := "biomass_west[y-1] is outside the range that fit " + fit + " was fitted on in 50% of the simulated years"
		if !strings.Contains(fmt.Sprint(l.Notes), want) {
			t.Errorf("of %s, the notes are %q", fit, l.Notes)
		}
	}
	if !strings.Contains(fmt.Sprint(l.Warnings), "move[y-1] is outside the range that fit autoc was fitted on in 100%") {
		t.Errorf("the warnings are %q", l.Warnings)
	}
}

func TestScenariosThatMayNotBeMeantAreWarnedOf(t *testing.T) {
	dir := stagestest.Example(t, "scenario.movee-long-5-realised", "scenario.moveautoc", "scenario.nomove-omp", "scenario.mover")
	for set, want := range map[string]string{
		"scenario.movee-i.regime_origin=2004":      "scenario movee-i (and 2 others): the first switch of regime can come in 2009",
		"data.posterior-2011.thin=2":               "its data have 500 draws and fit catch-split has 1000",
		"fit.recruits-west-2015.years=[1985,2010]": "which is of 2010 and not 2015",
		"scenario.moveautoc.rho_limit=0.3":         "rho is held within ±0.3 for",
	} {
		if l := stagestest.In(dir, set).Log(t); !strings.Contains(fmt.Sprint(l.Warnings), want) {
			t.Errorf("%s: %q", set, l.Warnings)
		}
	}
}

func TestLikeDropsWhatNoLongerApplies(t *testing.T) {
	dir := stagestest.Example(t)
	testkit.Put(t, dir, "theirs.csv", "simulation,year,move\n1,2016,0.2\n2,2016,0.3\n")
	testkit.Put(t, dir, "study.toml", fishedStudy+`
[data.theirs]
file = "theirs.csv"
[scenario]
moved = { like = "mover", movement = "MoveD", fit = "density" }
still = { like = "moved", movement = "NoMove" }
both = { like = "mover", mix = { mover = 0.5, moved = 0.5 } }
theirs = { like = "mover", table = "theirs" }
ours = { like = "theirs", movement = "NoMove", until = 2020 }
`)
	stagestest.In(dir).Build(t)
	for keys, want := range map[string]string{
		`movement = "MoveB"`:                  "needs fit",
		`movement = "NoMove", last_years = 5`: "has no use for last_years",
	} {
		testkit.Edit(t, dir, "study.toml", "", `bad = { like = "moved", `+keys+" }\n")
		stagestest.In(dir).IsRefused(t, want)
		testkit.Edit(t, dir, "study.toml", `bad = { like = "moved", `+keys+" }\n", "")
	}
}

func TestTheNoticeSaysHowMuchIsSynthetic(t *testing.T) {
	dir := stagestest.Minimal(t)
	testkit.Edit(t, dir, "study.toml", "", "[data.other]\nfile = 'movement.csv'\n")
	for set, want := range map[string]string{
		"data.other.synthetic=true":    "^The tables behind this document are synthetic",
		"data.other.synthetic=false":   "^Some of this study’s tables are synthetic",
		"data.history.synthetic=false": "^$",
	} {
		built := stagestest.In(dir, set).Build(t)
		if got := built.Papers[0].Notice; !regexp.MustCompile(want).MatchString(got) || built.Cover().Notice != got {
			t.Errorf("%s gives %q, and on the cover %q", set, got, built.Cover().Notice)
		}
	}
}

func TestTablesWithNoCaptionAreCountedApart(t *testing.T) {
	const table = "\n| a |\n|---|\n| 1 |\n"
	dir := stagestest.Minimal(t)
	testkit.Edit(t, dir, "paper.md", "", table+"\nWords.\n"+table+"\nTable: Second.\n"+table)
	got := stagestest.In(dir).Build(t).Papers[0].TableIDs()
	if !slices.Equal(got, []string{"paper-1", "paper-unnumbered.1", "paper-2", "paper-unnumbered.2"}) {
		t.Error(got)
	}
}

func TestDocumentsWhoseOutputsWouldClashAreRefused(t *testing.T) {
	dir := stagestest.Minimal(t)
	testkit.Put(t, dir, "old/Paper.md", testkit.Text(t, dir, "paper.md"))
	stagestest.In(dir, `documents=["paper.md","old/Paper.md"]`).IsRefused(t, "two documents are named Paper")
}
