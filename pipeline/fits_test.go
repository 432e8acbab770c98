package pipeline

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

func TestABuiltinFitBeyondItsDataIsNotedAsItsFormulaIs(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	put(t, dir, "d.csv", "year,move,biomass_west\n"+
		"2001,0.4,100\n2002,0.5,200\n2003,0.3,150\n2004,0.6,120\n2005,0.45,180\n2006,0.7,900\n2007,NA,150\n")
	put(t, dir, "study.toml", `format = 1
data.d.file = "d.csv"
[fit]
density = { data = "d", model = "density" }
line = { data = "d", formula = "logit(move) ~ a * biomass_west[y-1] + b", start = { a = 0, b = 0 } }
autoc = { data = "d", model = "autoc" }
[scenario]
builtin = { data = "d", from = 2007, until = 2008, generate = "density" }
formula = { data = "d", from = 2007, until = 2008, generate = "line" }
autoc = { data = "d", from = 2007, until = 2007, movement = "MoveAutoC", fit = "autoc", rho_limit = 0.99 }`)
	l := new(log)
	_, err := Build(t.Context(), StudyOptions{Path: dir}, Project, l)
	testkit.Must(t, err)
	for _, fit := range []string{"density", "line"} {
		want := "biomass_west[y-1] is outside the range that fit " + fit + " was fitted on in 50% of the simulated years"
		if !strings.Contains(fmt.Sprint(l.notes), want) {
			t.Errorf("of %s, the notes are %q", fit, l.notes)
		}
	}
	if !strings.Contains(fmt.Sprint(l.warnings), "move[y-1] is outside the range that fit autoc was fitted on in 100%") {
		t.Errorf("the warnings are %q", l.warnings)
	}
}

func TestANudgedShareIsDrawnAsObservedAndRemarkedOn(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	put(t, dir, "d.csv", "year,share\n2001,0.5\n2002,1.00\n2003,0.995\n2004,0.6\n2005,0\n")
	put(t, dir, "study.toml", `format = 1
data.d.file = "d.csv"
fit.f = { data = "d", formula = "logit(share) ~ a", start.a = 0, nudge = 0.01 }`)
	for scale, want := range map[string][]float64{
		"natural": {0.5, 1, 0.995, 0.6, 0},
		"logit":   {0, math.Log(99), math.Log(199), math.Log(1.5), -math.Log(99)},
	} {
		out := run(t, withPaper(t, dir, "figure", `series = [{ show = "observed", fit = "f", scale = "`+scale+`" }]`))
		const yAt = 3
		for i, row := range rows(t, text(t, out, "figures/p-1.csv"), "a") {
			testkit.Near(t, scale, number(t, row[yAt]), want[i], 1e-7)
		}
	}
	for _, show := range []string{"fits", "models"} {
		table := text(t, run(t, withPaper(t, dir, "table", "show = '"+show+"'\nfits = ['f']")), "tables/p-1.csv")
		if !strings.HasSuffix(table, ",rests on the nudge of 0.01\n") || strings.Count(table, "nudge") != 1 {
			t.Errorf("the table is:\n%s", table)
		}
	}
}
