package provenance

import (
	"fmt"
	"slices"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/projecttest"
	"agulhas/pipeline/internal/schema/quantity"
)

const studyText = `format = 1
simulations = 100
data.past.file = "past.csv"
population = { weights = [20, 40], juvenile_mortality = 1, adult_mortality = 1, max_exploitation = 0.9 }
quantity.percent.formula = "100 * move"
quantity.warm.formula = "2 * sst"
fit.young = { model = "recruits", given = { plateau = 10, breakpoint = 1, sigma = 0, rho = 0 } }
fit.sst = { formula = "sst ~ a", given = { a = 1, sigma = 1 } }
fit.move = { formula = "logit(move) ~ b * warm", given = { b = 1, sigma = 1 } }
harvest.rule = { tac = "level", share_west = "0.5", parameters = { level = 1 } }
[scenario.s]
data = "past"
until = 2004
generate = ["sst", "move"]
recruits = { west = "young", south = "young" }
harvest = "rule"
[scenario.both]
mix = { s = 1 }
[tune.t]
setting = "harvest.rule.parameters.level"
within = [0, 10]
scenario = "s"
quantity = "catch"
year = 2003
target = 2
`

const past = `year,move,biomass_west,biomass_south,recruits_west,recruits_south
2001,0.5,100,50,10,5
2002,0.5,200,50,10,5
`

func graph(t *testing.T) Graph {
	t.Helper()
	s, tables := projecttest.Load(t, studyText, projecttest.Files{"past.csv": past})
	f, err := project.Prepare(t.Context(), s, tables, nil)
	testkit.Must(t, err)
	testkit.Must(t, f.Run(t.Context(), func(float64) {}))
	return Graph{f}
}

func TestAResultRestsOnTheStepsBehindItAndNoOthers(t *testing.T) {
	g := graph(t)
	watched := Uses{"data.past.move", "fit.move", "fit.sst", "fit.young", "harvest.rule", "population", "quantity.warm"}
	for name, want := range map[quantity.Name]string{
		"sst":          "[fit.sst]",
		"tac":          "[harvest.rule]",
		"percent":      "[data.past.move fit.move fit.sst quantity.warm]",
		"biomass_west": fmt.Sprint(watched),
	} {
		for _, scenario := range g.Study.Scenarios {
			got := slices.DeleteFunc(g.OfScenario(scenario, name), func(part string) bool { return !slices.Contains(watched, part) })
			if fmt.Sprint(got) != want {
				t.Errorf("%s of %s rests on %v, want %s", name, scenario.ID, got, want)
			}
		}
	}
}

func TestATunedSettingRestsOnItsTarget(t *testing.T) {
	tunes := graph(t).Tunes()
	if got := tunes.Behind(Uses{"harvest.rule"}); !got.Meets(Uses{"tune.t"}) || !got.Meets(Uses{"fit.young"}) {
		t.Errorf("the rule rests on %v", got)
	}
	if got := tunes.Behind(Uses{"fit.sst"}); len(got) != 1 {
		t.Errorf("a fit rests on %v", got)
	}
}
