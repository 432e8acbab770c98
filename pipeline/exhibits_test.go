package pipeline

import (
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// withPaper gives a study one document that holds a block of a kind: "figure" or "table".
func withPaper(t *testing.T, dir, kind, block string) RunOptions {
	t.Helper()
	o := options(dir, Assemble, stagestest.WithBlock(t, dir, kind, block).Set...)
	o.FigureFormats = []string{"svg"}
	return o
}

func TestADecisionTableAndBoxesAgreeWithTheResults(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.moved-omp", "scenario.split-n20")
	edit(t, dir, "study.toml", "", performance)
	out := run(t, withPaper(t, dir, "table", "show = 'performance'\nscenarios = ['moved', 'moved-omp']\nquantities = ['risk', 'variation']\nround = '4'"))
	results, table := text(t, out, "results/quantities.csv"), text(t, out, "tables/p-1.csv")
	variation, row := rows(t, results, "scenario.moved-omp", "variation", "NA")[0], rows(t, table, "MoveD, OMP")[0]
	testkit.Near(t, "risk", number(t, row[0]), number(t, rows(t, results, "scenario.moved-omp", "risk", "NA")[0][0]), 5e-5)
	testkit.Near(t, "variation", number(t, row[1]), number(t, variation[2]), 5e-5)
	if unfished := rows(t, table, "MoveD")[0]; unfished[1] != "NA" {
		t.Errorf("with no catch: %q", unfished)
	}
	out = run(t, withPaper(t, dir, "figure", `series = [{ show = "boxes", scenarios = ["split-n20", "moved-omp"], quantity = "variation" }]`))
	whiskers := rows(t, text(t, out, "figures/p-1.csv"), "a", "variation whiskers", "interval", "2")[0]
	if !slices.Equal(whiskers, []string{variation[2], variation[1], variation[3], "MoveD, OMP"}) {
		t.Errorf("the whiskers are %q", whiskers)
	}
}

func TestNewKindsOfSeriesAreCheckedAgainstNoise(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.mover", "scenario.moved-omp")
	edit(t, dir, "study.toml", "", performance)
	o := withPaper(t, dir, "figure", `columns = 2
panel = [
  { series = { show = "boxes", scenarios = ["mover", "moved"], quantity = "scatter" } },
  { series = { show = "histogram", scenario = "moved", quantity = "move", year = 2030 } },
  { series = { show = "density", scenario = "moved", quantity = "scatter" } },
  { series = { show = "scatter", scenario = "moved", x = "biomass_west", y = "move", year = 2030 } },
  { series = { show = "projection", scenario = "moved", interval = [50, 99] } },
  { series = { show = "bars", scenario = "moved", quantity = "move" } },
]`).StudyOptions
	_, err := Accept(t.Context(), o, "", new(log))
	testkit.Must(t, err)
	o.Seed = new(int64(5))
	if v := verdicts(t, o); v.verdicts["figure p-1"] != withinNoise {
		t.Error(v.text)
	}
	o.Set = append(o.Set, "fit.density.multiply.sigma=1.5")
	v := verdicts(t, o)
	for _, series := range []string{"scatter boxes", "2030 histogram", "scatter density", "draws", "move 50% interval"} {
		if !strings.Contains(v.page, series+"</td>") {
			t.Errorf("no change in %s:\n%s", series, v.text)
		}
	}
}

func TestATunedRuleIsCheckedAgainstNoise(t *testing.T) {
	t.Parallel()
	o := withPaper(t, stagestest.WithRules(t), "figure", `series = { show = "rule", harvest = "flat", up_to = 1000 }`)
	out := run(t, o)
	rate := number(t, rows(t, text(t, out, "results/tuning.csv"), "flat")[0][1])
	points := rows(t, text(t, out, "figures/p-1.csv"), "a")
	if tac := number(t, points[len(points)-1][3]); math.Abs(tac-1000*rate) > 1e-5 {
		t.Errorf("the TAC is %g under a rate of %g", tac, rate)
	}
	_, err := Accept(t.Context(), o.StudyOptions, "", new(log))
	testkit.Must(t, err)
	o.Seed = new(int64(5))
	if v := verdicts(t, o.StudyOptions); v.verdicts["figure p-1"] != withinNoise {
		t.Error(v.text)
	}
	o.Set = append(o.Set, "tune.flat.target=80")
	if v := verdicts(t, o.StudyOptions); v.verdicts["figure p-1"] == withinNoise {
		t.Error(v.text)
	}
}

func TestNewCellsAndYearsAreCheckedAgainstNoise(t *testing.T) {
	t.Parallel()
	dir := stagestest.Warming(t, "[fit.f]\nformula = 'v ~ a'\ngiven = { a = 1, sigma = 1 }\n[scenario.s]\ndata = 'd'\nuntil = 2060\ngenerate = 'f'\n")
	o := withPaper(t, dir, "table", "show = 'quantities'\nscenario = 's'\nquantities = 'v'\nyear = 2030").StudyOptions
	const year = "{{scenario.s.v.lowest.year}}"
	edit(t, dir, "p.md", "", "\nIt is lowest in "+year+".\n")
	if quoted(t, dir, year) == quoted(t, dir, year, "seed=5") {
		t.Fatal("the year should jump")
	}
	_, err := Accept(t.Context(), o, "", new(log))
	testkit.Must(t, err)
	o.Seed = new(int64(5))
	if v := verdicts(t, o); !v.passed {
		t.Error(v.text)
	}
	o.Set = append(o.Set, "fit.f.given.a=3")
	if v := verdicts(t, o); v.passed || !strings.Contains(v.text, "V in 2030") {
		t.Error(v.text)
	}
}
