package projection

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/project/projecttest"
	"agulhas/pipeline/internal/schema/quantity"
)

// past is an assessment with two draws.
const past = `draw,year,move,biomass_west,biomass_south,recruits_west,recruits_south
1,2001,0.5,100,50,10,5
1,2002,0.5,200,50,10,5
1,2003,0.5,300,50,10,5
1,2004,0.2,400,50,10,5
2,2001,0.5,500,80,10,5
2,2002,0.5,600,80,10,5
2,2003,0.5,700,80,10,5
2,2004,0.6,800,80,10,5
`

// common has a scenario, same, that repeats each draw's last move.
const common = `format = 1
data.past.file = "past.csv"
population = { weights = [20, 40], juvenile_mortality = 1, adult_mortality = 1, max_exploitation = 0.9 }
fit.steady = { model = "recruits", given = { plateau = 10, breakpoint = 1, sigma = 0, rho = 0 } }
scenario.same = { data = "past", until = 2006, movement = "MoveR", last_years = 1 }
`

// stocked gives a scenario a population.
const stocked = `like = "same", recruits = { west = "steady", south = "steady" }`

// prepare adds to the common study. other is the text of other.csv.
func prepare(t *testing.T, more, other string) (*Projector, error) {
	t.Helper()
	s, tables := projecttest.Load(t, common+more, projecttest.Files{"past.csv": past, "other.csv": other})
	fits, err := fitting.Results{}.Complete(t.Context(), s, tables, func(float64) {})
	testkit.Must(t, err)
	return New(s, tables, fits)
}

// try returns the result of the last scenario.
func try(t *testing.T, more, other string) (*Result, error) {
	t.Helper()
	p, err := prepare(t, more, other)
	if err != nil {
		return nil, err
	}
	scenarios := p.Study.Scenarios
	results, err := p.Run(t.Context(), scenarios, func(float64) {})
	return results[scenarios[len(scenarios)-1]], err
}

func project(t *testing.T, more, other string) *Result {
	t.Helper()
	r, err := try(t, more, other)
	testkit.Must(t, err)
	return r
}

// projectFew has fewer simulations than a study may ask for, so that all can be written out.
func projectFew(t *testing.T, simulations int, more, other string) *Result {
	t.Helper()
	p, err := prepare(t, more, other)
	testkit.Must(t, err)
	p.Simulations = simulations
	scenarios := p.Study.Scenarios
	results, err := p.Run(t.Context(), scenarios, func(float64) {})
	testkit.Must(t, err)
	return results[scenarios[len(scenarios)-1]]
}

// sample gives a formula's values by year and then simulation.
func sample(t *testing.T, r *Result, text string) [][]float64 {
	t.Helper()
	byYear, err := r.Sample(formula.MustParse(text))
	testkit.Must(t, err)
	return byYear
}

func want[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-6, 1e-9), cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func mentions(t *testing.T, got any, part string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(got), part) {
		t.Errorf("%q is not in: %v", part, got)
	}
}

func TestEachSimulationUsesItsOwnDraw(t *testing.T) {
	r := projectFew(t, 3, "", "")
	want(t, "move", sample(t, r, "move"), [][]float64{{0.2, 0.6, 0.2}, {0.2, 0.6, 0.2}})
	want(t, "a lag", sample(t, r, "move[y-2]"), [][]float64{{0.5, 0.5, 0.5}, {0.2, 0.6, 0.2}})
	want(t, "a year", sample(t, r, "biomass_west[2001] + move")[0], []float64{100.2, 500.6, 100.2})
	want(t, "a statistic", sample(t, r, "total(move)"), [][]float64{{0.4, 1.2, 0.4}})
	want(t, "the warnings", r.Warnings, nil)
}

func TestEachDrawGoesOnFromItsOwnLastResidual(t *testing.T) {
	r := projectFew(t, 3, `
data.other.file = "other.csv"
scenario.s = { data = "other", until = 2006, generate = ["index"] }
[fit.index]
formula = "index ~ a"
start = { a = 1 }
errors = "ar1"
given = { rho = 0.5, sigma = 0 }
data = "other"
`, "draw,year,index\n1,2001,8\n1,2002,9\n1,2003,9\n1,2004,14\n2,2001,22\n2,2002,23\n2,2003,23\n2,2004,12\n")
	// The draws have means of 10 and 20, and end 4 above and 8 below them.
	want(t, "index", sample(t, r, "index"), [][]float64{{12, 16, 12}, {11, 18, 11}})
	want(t, "the warnings", r.Warnings, nil)
}

func TestWhatIsGeneratedMayHaveAPastThatIsDerived(t *testing.T) {
	r := projectFew(t, 2, `quantity.percent.formula = "100 * move"
fit.rise = { formula = "percent ~ percent[y-1] + a", given = { a = 1, sigma = 0 } }
scenario.s = { data = "past", until = 2006, generate = ["rise"] }`, "")
	want(t, "percent", sample(t, r, "percent"), [][]float64{{21, 61}, {22, 62}})
}

func TestASampleOfALongProjectionHasFewerSimulations(t *testing.T) {
	r := project(t, "simulations = 8001\nscenario.s = { like = 'same', movement = 'NoMove', until = 2254 }", "")
	want(t, "two million years over 250", len(sample(t, r, "total(move)")[0]), 8000)
}

func TestWestAndSouthHaveTheirOwnRecruitment(t *testing.T) {
	r := project(t, `
fit.noisy = { model = "recruits", given = { plateau = 10, breakpoint = 1000, sigma = 0.5, rho = 0 } }
scenario.s = { like = "same", recruits = { west = "noisy", south = "noisy" } }`, "")
	west := sample(t, r, "ln(recruits_west / (biomass_west[y-1] / 100))")[0]
	south := sample(t, r, "ln(recruits_south / (biomass_south[y-1] / 100))")[0]
	const fourErrors = 4 / 31.6 // of 1000 simulations
	testkit.Near(t, "the correlation", stat.Correlation(west, south, nil), 0, fourErrors)
	testkit.Near(t, "the west's mean residual", stat.Mean(west, nil), 0, 0.5*fourErrors)
	testkit.Near(t, "the south's mean residual", stat.Mean(south, nil), 0, 0.5*fourErrors)
}

func TestWhereAScenarioStarts(t *testing.T) {
	const other = "year,move,index,biomass_west\n2001,0.1,1,100\n2002,0.1,1,100\n2003,0.1,1,NA\n2004,0.1,NA,NA\n"
	for settings, first := range map[string]int{
		`movement = "NoMove"`:                              2005,
		`movement = "NoMove", from = 2002`:                 2002,
		`generate = ["index"]`:                             2004,
		`recruits = { west = "steady", south = "steady" }`: 2003,
		`recruits = { west = "steady", south = "steady" }, movement = "NoMove", generate = ["index"]`: 2005,
	} {
		p, err := prepare(t, `data.other.file = "other.csv"
quantity.index.title = "Index"
fit.index = { formula = "index ~ a", given = { a = 1, sigma = 0 } }
scenario.s = { data = "other", until = 2006, `+settings+" }", other)
		testkit.Must(t, err)
		from, until := p.years(p.Study.Scenarios[1])
		want(t, settings, []int{from, until}, []int{first, 2006})
	}
}

func TestSimulationsAreAtLeastAThousandAndOneForEachDraw(t *testing.T) {
	want(t, "with two draws", project(t, "", "").Simulations, 1000)
	var table strings.Builder
	for draw := range 1200 {
		fmt.Fprintf(&table, "%d,2003,0.5\n%[1]d,2004,0.5\n", draw+1)
	}
	const many = "data.other.file = 'other.csv'\nscenario.s = { like = 'same', data = 'other' }"
	want(t, "with many", project(t, many, "draw,year,move\n"+table.String()).Simulations, 1200)
}

func TestWhatAStudyMayAskFor(t *testing.T) {
	const huge = "simulations = 1000000\nscenario.s = { like = 'same', until = 3004 }\nscenario.z.like = 's'"
	for more, fault := range map[string]string{
		`scenario.s = { like = "same", until = 2005 }`:        "<nil>",
		`scenario.s = { like = "same", until = 2004 }`:        "starts in 2005, so it must end from then to 3004",
		`scenario.s = { like = "same", until = 3004 }`:        "<nil>",
		`scenario.s = { like = "same", until = 3005 }`:        "not in 3005",
		`scenario.s = { like = "same", from = 2, until = 5 }`: "<nil>",
		huge: "of 2002 years",
	} {
		_, err := prepare(t, more, "")
		mentions(t, err, fault)
	}
}

func TestProgressAddsUpToOneAndCanBeStopped(t *testing.T) {
	p, err := prepare(t, "scenario.s = { until = 2011, "+stocked+" }", "")
	testkit.Must(t, err)
	var mu sync.Mutex
	done := 0.0
	_, err = p.Run(t.Context(), p.Study.Scenarios, func(share float64) {
		mu.Lock()
		defer mu.Unlock()
		done += share
	})
	testkit.Must(t, err)
	want(t, "the progress", done, 1)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Run(ctx, p.Study.Scenarios, func(float64) {}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFitsThatDoNotLineUpAreWarnedOf(t *testing.T) {
	table := "draw,year,index\n"
	for draw := 1; draw <= 3; draw++ {
		table += fmt.Sprintf("%d,2000,1\n%[1]d,2001,3\n%[1]d,2002,2\n%[1]d,2003,5\n", draw)
	}
	r := project(t, `data.other.file = "other.csv"
fit.index = { formula = "index ~ a", start = { a = 1 }, errors = "ar1", data = "other" }
scenario.s = { like = "same", generate = ["index"] }`, table)
	mentions(t, r.Warnings, "its data have 2 draws and fit index has 3")
	mentions(t, r.Warnings, "which is of 2003 and not 2004")
}

func TestValuesThatGoAstray(t *testing.T) {
	_, err := try(t, `fit.f = { formula = "move ~ a", given = { a = 2, sigma = 0 } }
scenario.s = { data = "past", until = 2006, generate = ["f"] }`, "")
	mentions(t, err, "or fit its ln or logit")

	_, err = try(t, `fit.f = { formula = "index ~ a", given = { a = 0, sigma = 1e200 } }
scenario.s = { like = "same", generate = ["f"] }`, "")
	mentions(t, err, "index is no longer a finite number in 2005")

	r := projectFew(t, 2, `
quantity.root.formula = "sqrt(move - 0.5)"
quantity.once.formula = "sqrt(highest(move) - 0.5)"
quantity.top.formula = "highest(root)"
quantity.twice = { formula = "2 * move", range = "proportion" }`, "")
	mentions(t, r.Warnings, "root: ")
	mentions(t, r.Warnings, "once: ")
	mentions(t, r.Warnings, "top has no value in 1 of 2 simulations")
	mentions(t, r.Warnings, "top passes over years")
	mentions(t, r.Warnings, "twice is 1.2")
	want(t, "the number of warnings", len(r.Warnings), 5)
}

func TestLeavingTheFittedRangeIsANoteOrAWarning(t *testing.T) {
	const text = `data.other.file = "other.csv"
fit.f = { formula = "index ~ a * warmth", start = { a = 1 }, data = "other" }
scenario.s = { data = "other", from = 2005, until = %d, generate = ["f"] }`
	const table = "year,index,warmth\n2001,1,1\n2002,3,2\n2003,3,3\n2004,4,4\n2005,NA,9\n2006,NA,2\n2007,NA,2\n"
	mentions(t, project(t, fmt.Sprintf(text, 2005), table).Warnings, "in 100% of the simulated years")
	mentions(t, project(t, fmt.Sprintf(text, 2007), table).Extrapolations, "in 33% of the simulated years")
}

func TestTheFilesOfResultsByHand(t *testing.T) {
	r := projectFew(t, 2, `
quantity.twice.formula = "2 * move"
quantity.summed.formula = "total(move)"`, "")
	projections := Results{r.Scenario: r}.CSV(r.projector.Study.Scenarios)
	want(t, "projections.csv", string(projections), "scenario,quantity,year,mean,q05,q50,q95\n"+
		"same,move,2005,0.4,0.22,0.4,0.58\nsame,move,2006,0.4,0.22,0.4,0.58\n")

	var trajectories, statistics strings.Builder
	testkit.Must(t, r.WriteTrajectories(t.Context(), &trajectories))
	want(t, "the trajectories", trajectories.String(), "scenario,simulation,draw,year,move,twice\n"+
		"same,1,1,2005,0.2,0.4\nsame,2,2,2005,0.6,1.2\nsame,1,1,2006,0.2,0.4\nsame,2,2,2006,0.6,1.2\n")
	testkit.Must(t, r.WriteStatistics(&statistics))
	want(t, "the statistics", statistics.String(), "scenario,simulation,draw,summed\nsame,1,1,0.4\nsame,2,2,1.2\n")

	_, err := r.Series("biomass_total")
	mentions(t, err, "scenario same has no biomass_total, because")
}

func TestOnlyWhatMostReadersWantIsSummarised(t *testing.T) {
	var names []quantity.Name
	for _, series := range projectFew(t, 2, "scenario.s = { "+stocked+" }", "").Projected {
		names = append(names, series.Name)
	}
	want(t, "the names", names, []quantity.Name{"move", "biomass_west", "biomass_south"})
}

func TestMeanOfOneThing(t *testing.T) {
	p, err := prepare(t, imported+`quantity.summed.formula = "total(biomass_west)"
quantity.nothing.formula = "sqrt(-biomass_west)"`, theirs)
	testkit.Must(t, err)
	for _, c := range []struct {
		name  quantity.Name
		year  *int
		mean  float64
		fault string
	}{
		{name: "biomass_west", year: new(2005), mean: 1460.0 / 3},
		{name: "biomass_west", year: new(2006), mean: 1150.0 / 3},
		{name: "summed", mean: 870},
		{name: "ever_below_west", mean: 2.0 / 3},
		{name: "biomass_west", fault: "set year to one of 2005–2006"},
		{name: "biomass_west", year: new(2004), fault: "set year"},
		{name: "biomass_west", year: new(2007), fault: "set year"},
		{name: "nothing", year: new(2005), fault: "no value in any simulation"},
		{name: "ever_below_wets", fault: "ever_below_west"},
	} {
		got, err := p.Mean(t.Context(), p.Study.Scenarios[1], c.name, c.year)
		if c.fault != "" {
			mentions(t, err, c.fault)
			continue
		}
		testkit.Must(t, err)
		want(t, string(c.name), got.Value, c.mean)
	}
}

// The reference biomasses of imported are 250 in draw 1 and 650 in draw 2.
const (
	imported = `data.other.file = "other.csv"
risk.reference_years = [2002, 2003]
scenario.theirs = { table = "other", data = "past" }
`
	theirs = `simulation,draw,year,biomass_west
1,2,2005,640
1,2,2006,660
2,1,2005,260
2,1,2006,251
3,1,2005,560
3,1,2006,239
`
)

func TestAnImportedSimulationIsMeasuredAgainstTheDrawThatItNames(t *testing.T) {
	r := project(t, imported, theirs)
	want(t, "the biomass", sample(t, r, "biomass_west"), [][]float64{{640, 260, 560}, {660, 251, 239}})
	want(t, "the early simulations", r.Projected[0].Early(2006), []float64{660, 251, 239})
	want(t, "its past", sample(t, r, "biomass_west[y-1]")[0], []float64{800, 400, 400})
	want(t, "ever and highest below", []float64{r.Risk[0].Value, r.Risk[1].Value}, []float64{2.0 / 3, 1.0 / 3})
	risk := Results{r.Scenario: r}.RiskCSV(r.projector.Study.Scenarios[1:])
	mentions(t, string(risk), "theirs,ever_below_west,0.66666")
	mentions(t, string(risk), "7,0.18704") // √(4/7 · 3/7 / 7)
}

func TestImportsThatAreRefused(t *testing.T) {
	const unlinked = "simulation,year,biomass_west\n1,2005,1\n1,2006,1\n2,2005,1\n2,2006,1\n"
	for _, c := range []struct{ study, table, fault string }{
		{imported, strings.ReplaceAll(theirs, "\n3,1,", "\n3,3,"), "simulation 3 has draw 3"},
		{imported, strings.ReplaceAll(theirs, "\n1,2,", "\n1,1.5,"), "simulation 1 has draw 1.5"},
		{imported, strings.Replace(theirs, "239", "NA", 1), "simulation 3 has no biomass_west in 2006"},
		{imported, strings.Replace(theirs, "640", "NA", 1), "simulation 1 has no biomass_west in 2005"},
		{imported, unlinked, "its table needs a draw column"},
		{strings.Replace(imported, `, data = "past"`, "", 1), theirs, "the scenario needs data"},
		{strings.Replace(imported, "2002", "2000", 1), theirs, "biomass_west is needed for 2000"},
	} {
		_, err := try(t, c.study, c.table)
		mentions(t, err, c.fault)
	}
}

func TestAMixtureFollowsOnePartThroughoutByItsWeight(t *testing.T) {
	const parts = `simulations = 4000
scenario.none = { like = "same", movement = "NoMove" }
scenario.inner.mix = { same = 0.75, none = 0.25 }
`
	const outer = "scenario.outer.mix = { inner = 0.6, none = 0.4 }"
	for more, share := range map[string]float64{parts: 0.75, parts + outer: 0.45} {
		r := project(t, more, "")
		move := sample(t, r, "move")
		moving := 0.0
		for i, p := range move[0] {
			if p != move[1][i] || p != 0 && p != []float64{0.2, 0.6}[i%2] {
				t.Fatalf("simulation %d has %g, then %g", i, p, move[1][i])
			}
			moving += math.Ceil(p)
		}
		testkit.Near(t, "the share that moves", moving/4000, share, 4*math.Sqrt(0.25/4000))
		want(t, "the past", sample(t, r, "move[y-1]")[0][:2], []float64{0.2, 0.6})
		want(t, "the warnings", r.Warnings, nil)
	}
}

func TestAnUnfishedPartOfAMixtureCatchesNothingAndHasNoShare(t *testing.T) {
	r := projectFew(t, 20, `
harvest.fixed = { tac = "10", share_west = "0.5" }
scenario.unfished = { `+stocked+` }
scenario.twin.like = "unfished"
scenario.fished = { like = "unfished", harvest = "fixed" }
scenario.idle.mix = { unfished = 0.5, twin = 0.5 }
scenario.both.mix = { idle = 0.5, fished = 0.5 }`, "")
	tac, share := sample(t, r, "tac")[0], sample(t, r, "share_west")[0]
	want(t, "the TACs", []float64{slices.Min(tac), slices.Max(tac)}, []float64{0, 10})
	for i := range tac {
		want(t, "a share is missing", math.IsNaN(share[i]), tac[i] == 0)
	}
}

func TestAMixtureHasOnlyWhatItsPartsShare(t *testing.T) {
	parts := imported + "simulations = 100\nscenario.ours = { " + stocked + " }\n"
	r := project(t, parts+"scenario.both.mix = { ours = 0.5, theirs = 0.5 }", theirs)
	want(t, "the simulations", r.Simulations, 3)
	mentions(t, r.Warnings, "it has only 3 simulations")
	want(t, "the quantities", len(r.Projected), 1)

	r = project(t, parts+"scenario.both.mix = { ours = 1, theirs = 0 }", theirs)
	want(t, "the simulations, if the smaller has no weight", r.Simulations, 100)

	for _, years := range []string{"until = 2007", "from = 2004"} {
		_, err := try(t, "scenario.s = { like = 'same', "+years+" }\nscenario.both.mix = { same = 0.5, s = 0.5 }", "")
		mentions(t, err, "the parts of a mixture need the same years")
	}
}

func TestAMixtureIsGroupedWithItsParts(t *testing.T) {
	p, err := prepare(t, `scenario.apart.like = "same"
scenario.part.like = "same"
scenario.both.mix = { same = 0.5, part = 0.5 }`, "")
	testkit.Must(t, err)
	var got [][]string
	for _, members := range groups(p.Study.Scenarios) {
		var ids []string
		for _, s := range members {
			ids = append(ids, s.ID)
		}
		got = append(got, ids)
	}
	want(t, "the groups", got, [][]string{{"apart"}, {"same", "part", "both"}})
}
