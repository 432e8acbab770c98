package exhibit_test

import (
	"strings"
	"testing"

	"agulhas/figures"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

const pastQuantities = `[quantity]
harvested.formula = "catch / biomass_total"
relative.formula = "biomass_total / biomass_total[first]"
scaled.formula = "biomass_total / cpue[first]"
[model.twice]
like = "stock"
parameters = { q = 1 }
equations = "biomass_total[2001] = 80"
[scenario.twice]
data = "past"
until = 2008
harvest = "steps"
model = "twice"
[scenario.either]
mix = { future = 0.5, twice = 0.5 }
`

func TestAScenariosHistoryIsWhatItsModelFillsIn(t *testing.T) {
	dir := stagestest.Modelled(t, pastQuantities)
	history := func(keys string) figures.Series {
		return plotted(t, dir, `series = { show = "history", `+keys+` }`).Panels[0].Series[0]
	}
	// By hand, each is 1.2 times the last, less the catch. That of 2006, the first projected, is 21.9008.
	for name, want := range map[string][]float64{
		"biomass_total": {40, 38, 33.6, 31.32, 26.584},
		"harvested":     {10 / 40.0, 12 / 38.0, 9 / 33.6, 11 / 31.32, 10 / 26.584},
		"relative":      {40 / 21.9008, 38 / 21.9008, 33.6 / 21.9008, 31.32 / 21.9008, 26.584 / 21.9008},
		"cpue":          {50, 46, 43, 42, 39},
	} {
		got := history(`scenario = "future", quantity = "` + name + `"`)
		if got.Kind != figures.Line || len(got.X) != len(want) || got.X[0] != 2001 {
			t.Fatalf("%s is a %v over %v", name, got.Kind, got.X)
		}
		for i := range want {
			testkit.Near(t, name, got.Y[i], want[i], 1e-9)
		}
	}
	if got := history(`scenario = "future", quantity = "scaled"`); got.Kind != figures.Fan || got.Low[0] >= got.High[0] {
		t.Errorf("a past that rests on the future has no spread: %+v", got)
	}
	for keys, fault := range map[string]string{
		`data = "past", quantity = "biomass_total"`: `write scenario = "future" in place of data`,
		`scenario = "future", quantity = "tac"`:     `scenario future has no tac before 2006`,
	} {
		stagestest.WithBlock(t, dir, "figure", `series = { show = "history", `+keys+` }`).IsRefused(t, fault)
	}
}

func TestAScenariosPastCanBeQuoted(t *testing.T) {
	const text = "{{scenario.future.biomass_total.2003 | 2}} {{scenario.either.harvested.2001.interval | 3}} " +
		"{{scenario.future.scaled.2001.error > 0}}"
	if got := stagestest.In(stagestest.Modelled(t, pastQuantities)).Quote(t, text); !strings.HasPrefix(got, "33.60 0.125–0.250 true") {
		t.Error(got)
	}
}
