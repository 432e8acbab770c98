package exhibit_test

import (
	"math"
	"testing"

	"agulhas/pipeline/internal/stages/stagestest"
)

const moreRules = `[harvest.mean]
tac = "average(cpue, y-3, y-1) / 4"
[harvest.flat]
tac = "7"
[harvest.two]
equations = """
tac_small = cpue - 10
tac_large = tac_small * lognormal(0.1)
"""
[harvest.circle]
equations = """
one = other + other
other = one
tac = one
"""
`

func rule(keys string) string { return `series = { show = "rule", up_to = 40, ` + keys + ` }` }

func TestARuleIsDrawnAgainstWhatItsModelObserves(t *testing.T) {
	dir := stagestest.Modelled(t, moreRules)
	for keys, want := range map[string]struct {
		x, y        string
		first, last float64
	}{
		`harvest = "steps", given = { "catch[y-1]" = 10 }`:                          {"Cpue", "TAC", 5, 7},
		`harvest = "steps", against = "aim", given = { "catch[y-1]" = 10 }`:         {"Aim", "TAC", 5, 25},
		`harvest = "steps", quantity = "aim"`:                                       {"Cpue", "Aim", 0, 4},
		`harvest = "mean"`:                                                          {"Cpue", "TAC", 0, 10},
		`harvest = "flat"`:                                                          {"Cpue", "TAC", 7, 7},
		`harvest = "two", quantity = "tac_large", given = { "lognormal(0.1)" = 2 }`: {"Cpue", "Tac large", -20, 60},
	} {
		p := plotted(t, dir, rule(keys)).Panels[0]
		y := p.Series[0].Y
		if p.X.Title != want.x || p.Y.Title != want.y || math.Abs(y[0]-want.first)+math.Abs(y[len(y)-1]-want.last) > 1e-9 {
			t.Errorf("%s draws %q against %q, from %g to %g", keys, p.Y.Title, p.X.Title, y[0], y[len(y)-1])
		}
	}
	for keys, fault := range map[string]string{
		`harvest = "two"`:                         `set quantity to one of .*: tac_small, tac_large`,
		`harvest = "two", quantity = "tac_large"`: `also reads lognormal\(0.1\); give it a value`,
		`harvest = "steps"`:                       `also reads catch\[y - 1\]; give it a value`,
		`harvest = "circle"`:                      `in a circle`,
	} {
		stagestest.WithBlock(t, dir, "figure", rule(keys)).IsRefused(t, fault)
	}
}

func TestAModelsOwnQuantitiesHaveNoneOfTheSardinesUnits(t *testing.T) {
	dir := stagestest.Modelled(t, "")
	for name, want := range map[string]string{"catch": "Catch", "tac": "TAC", "biomass_total": "Total biomass"} {
		f := plotted(t, dir, `series = { show = "projection", scenario = "future", quantity = "`+name+`" }`)
		if got := f.Panels[0].Y.Title; got != want {
			t.Errorf("the axis of %s is %q", name, got)
		}
	}
}
