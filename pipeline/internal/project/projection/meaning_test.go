package projection

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/schema/quantity"
)

// fishery has a rule that closes in some simulations and years.
const fishery = `simulations = 100
risk.reference_years = [2001, 2002]
fit.noisy = { model = "recruits", given = { plateau = 10, breakpoint = 1, sigma = 0.5, rho = 0 } }
harvest.closing = { tac = "0.3 * max(0, seen - 400)", share_west = "0.25", survey_sd = 0.3 }
scenario.unfished = { like = "same", until = 2012, last_years = 3, recruits = { west = "noisy", south = "noisy" } }
scenario.fished = { like = "unfished", harvest = "closing" }
`

func series(t *testing.T, r *Result, name quantity.Name) *quantity.Series {
	t.Helper()
	s, err := r.Series(name)
	testkit.Must(t, err)
	return s
}

func TestAClosedYearHasNoWestCatch(t *testing.T) {
	r := project(t, fishery+`quantity.west.formula = "average(catch * share_west)"
quantity.all.formula = "average(catch)"`, "")
	want(t, "a quarter of the catch", series(t, r, "west").Spread(0).Mean.Value, series(t, r, "all").Spread(0).Mean.Value/4)
	want(t, "the warnings", r.Warnings, nil)
	mentions(t, r.Notes, "share_west has no value in some simulated years")
}

func TestASummaryThatSkipsSimulationsWarns(t *testing.T) {
	r := project(t, fishery+`quantity.south.formula = "1 - share_west"
quantity.odd.formula = "average(catch + share_west)"`, "")
	mentions(t, r.Warnings, "south has no value in some simulations")
	mentions(t, r.Warnings, "odd passes over years that have no value in only some simulations")
}

func TestAWindowNeedsAllItsYearsExceptInARule(t *testing.T) {
	r := project(t, `quantity.least.formula = "lowest(total(catch, y-2, y))"
harvest.h = { tac = "min(4, 4 + total(catch, y-2, y-1))", share_west = "0.5" }
data.other.file = "other.csv"
scenario.s = { `+stocked+`, data = ["past", "other"], until = 2009, harvest = "h" }`, "year,tac\n2004,1\n")
	want(t, "three years of 4", series(t, r, "least").Spread(0).Mean.Value, 12.0)
	want(t, "the number of warnings", len(r.Warnings), 1)
	mentions(t, r.Warnings, "harvest h takes the total of catch over years that its data do not reach")
}

func TestAParameterMayBeNamedLikeASurveyOrAQuantity(t *testing.T) {
	r := project(t, `quantity.floor.formula = "seen_west"
harvest.h = { tac = "seen_floor + floor", share_west = "0.5", parameters = { seen_floor = 3, floor = 1 } }
scenario.s = { `+stocked+`, harvest = "h" }`, "")
	want(t, "the TAC", series(t, r, "tac").Spread(2005).Mean.Value, 4.0)
}

func measure(t *testing.T, r *Result, name string) Measure {
	t.Helper()
	return r.Risk[slices.IndexFunc(r.Risk, func(m Measure) bool { return m.Name == name })]
}

func TestRiskReadsTheQuantitiesThatFormulasDo(t *testing.T) {
	r := project(t, fishery+`quantity.biomass_total.formula = "biomass_west + 0.1 * biomass_south"
quantity.low.formula = "ever(biomass_total < average(biomass_total, 2001, 2002))"
quantity.catch.formula = "0.5 * tac"
quantity.yield.formula = "average(catch)"`, "")
	want(t, "the risk", measure(t, r, "ever_below_total").Value, series(t, r, "low").Spread(0).Mean.Value)
	want(t, "the catch", measure(t, r, "mean_catch").Value, series(t, r, "yield").Spread(0).Mean.Value)
	mentions(t, r.Warnings, "catch is the population's own in the projected years")
}

// ways has three scenarios that come by x in three ways: one generates it, one derives it, and one imports it.
const ways = `simulations = 100
data.other.file = "other.csv"
quantity.x.formula = "2 * a"
quantity.mean_x.formula = "average(x)"
fit.a = { formula = "a ~ level", given = { level = 1, sigma = 0 } }
fit.x = { formula = "x ~ level", given = { level = 10, sigma = 0 } }
scenario.generates = { data = "past", until = 2006, generate = ["a", "x"] }
scenario.derives = { like = "generates", generate = ["a"] }
scenario.imports = { table = "other", data = "past" }
`

func imports(columns, values string) string {
	table := "simulation,draw,year," + columns + "\n"
	for i := range 100 {
		table += fmt.Sprintf("%[1]d,1,2005,%[2]s\n%[1]d,1,2006,%[2]s\n", i+1, values)
	}
	return table
}

func TestAMixtureTakesEachSimulationFromItsPartWhateverMadeIt(t *testing.T) {
	r := project(t, ways+"scenario.s.mix = { generates = 0.4, derives = 0.3, imports = 0.3 }", imports("x", "7"))
	got := sample(t, r, "mean_x")[0]
	want(t, "the values", slices.Compact(slices.Sorted(slices.Values(got))), []float64{2, 7, 10})
	want(t, "x itself", sample(t, r, "x")[1], got)
}

func TestAnImportedColumnThatDiffersFromItsFormulaWarns(t *testing.T) {
	mentions(t, project(t, ways, imports("a,x", "1.5,7")).Warnings, "the column of x has 7 in 2005 in simulation 1, where its formula gives 3")
	want(t, "the warnings", project(t, ways, imports("a,x", "1.51,3.0")).Warnings, nil)
}

func TestAMixtureOfOneScenarioIsThatScenario(t *testing.T) {
	formulas := []string{
		"2 * a", "a + move[y-1]", "average(a)", "total(a, y-1, y)", "biomass_total / biomass_total[2002]", "average(catch)",
		"catch * share_west", "ever(biomass_west < 200)", "average(abs(a - average(a)))", "average(move, 2001, 2003)", "x[y-1]",
	}
	testkit.Property(t, func(r *rapid.T) {
		pick := func(what string, choices ...string) string { return rapid.SampledFrom(choices).Draw(r, what) }
		text := fishery + fmt.Sprintf(`quantity.x.formula = %q
quantity.z.formula = %q
quantity.w.formula = "average(x)"
fit.a = { formula = "a ~ level", given = { level = 1, sigma = %s } }
fit.x = { formula = "x ~ level", given = { level = 10, sigma = 1 } }
scenario.one = { like = %q, until = 2007, generate = %s }
scenario.inner.mix = { one = 1 }
scenario.outer.mix = { %s = 1 }
`, pick("x", formulas[:4]...), pick("z", formulas...), pick("sigma", "0", "1"), pick("like", "same", "unfished", "fished"),
			pick("generate", `["a"]`, `["a", "x"]`, `["x"]`), pick("part", "one", "inner"))
		if strings.Contains(text, `x.formula = "average`) && strings.Contains(text, "x[y-1]") {
			return // x has no years
		}
		p, err := prepare(t, text, "")
		testkit.Must(t, err)
		scenarios := p.Study.Scenarios[len(p.Study.Scenarios)-3:]
		results, err := p.Run(t.Context(), scenarios, func(float64) {})
		testkit.Must(t, err)
		if one, mixed := everything(results[scenarios[0]]), everything(results[scenarios[2]]); one != mixed {
			r.Fatal(cmp.Diff(one, mixed))
		}
	})
}

// everything writes out all of a result's numbers, with their errors.
func everything(r *Result) string {
	var b strings.Builder
	for _, list := range [][]*quantity.Series{r.Projected, r.Derived, r.series} {
		for _, s := range list {
			for year := s.First; year <= s.Last; year++ {
				fmt.Fprintln(&b, s.Name, year, s.Spread(year))
			}
		}
		fmt.Fprintln(&b)
	}
	fmt.Fprintln(&b, r.Risk)
	return b.String()
}

func TestWhatNoSeedCanMoveHasNoSimulationError(t *testing.T) {
	const studied = `simulations = 200
risk.reference_years = [2001, 2002]
quantity.past.formula = "average(biomass_west, 2001, 2002)"
quantity.least.formula = "lowest(biomass_west)"
quantity.lagged.formula = "biomass_west[y-1]"
fit.noisy = { model = "recruits", given = { plateau = 10, breakpoint = 1, sigma = 0.5, rho = 0 } }
harvest.exact = { tac = "0.1 * seen", share_west = "0.5", survey_sd = 0 }
harvest.rough = { tac = "0.1 * seen", share_west = "0.5", survey_sd = 0.2 }
scenario.still = { ` + stocked + `, harvest = "exact" }
scenario.surveyed = { like = "still", harvest = "rough" }
scenario.recruited = { like = "still", recruits = { west = "noisy", south = "noisy" } }
scenario.resampled = { like = "still", last_years = 3 }
scenario.mixed.mix = { still = 0.5, surveyed = 0.5 }
`
	run := func(seed int) (all []*Result) {
		p, err := prepare(t, fmt.Sprintf("seed = %d\n%s", seed, studied), "")
		testkit.Must(t, err)
		results, err := p.Run(t.Context(), p.Study.Scenarios, func(float64) {})
		testkit.Must(t, err)
		for _, s := range p.Study.Scenarios[1:] {
			all = append(all, results[s])
		}
		return all
	}
	others := run(2)
	for k, r := range run(1) {
		for _, name := range []quantity.Name{"past", "least", "lagged", "biomass_west"} {
			s, other := series(t, r, name), series(t, others[k], name)
			for year := s.First; year <= s.Last; year++ {
				moved := s.Spread(year).Mean.Value != other.Spread(year).Mean.Value
				if stated := s.Spread(year).Mean.Error; moved != (stated > 0) || !moved && s.Quantile(0.4, year).Error != 0 {
					t.Errorf("%s, %s in %d: moved is %v, and the error %g", r.Scenario.ID, name, year, moved, stated)
				}
			}
		}
		for _, m := range r.Risk {
			if stated := m.Error > 0; r.Scenario.ID == "still" && stated || m.Name == "mean_catch" && r.Scenario.ID != "still" && !stated {
				t.Errorf("%s: %s has the error %g", r.Scenario.ID, m.Name, m.Error)
			}
		}
	}
}

func TestAMillionSimulationsOfAFishedMixtureAreAllowed(t *testing.T) {
	p, err := prepare(t, fishery+`scenario.other = { like = "fished", last_years = 2 }
scenario.even.mix = { fished = 0.5, other = 0.5 }
scenario.uneven.mix = { fished = 0.25, other = 0.75 }`, "")
	testkit.Must(t, err)
	p.Simulations = 1_000_000
	testkit.Must(t, p.CheckMemory())
}

func TestTooMuchMemoryIsRefusedBeforeItIsTaken(t *testing.T) {
	var statistics strings.Builder
	for i := range 300 {
		fmt.Fprintf(&statistics, "quantity.q%d.formula = 'average(move + %[1]d)'\n", i)
	}
	for _, more := range []string{
		statistics.String(),
		`fit.f = { formula = "x ~ a * average(move, y-900, y)", given = { a = 1, sigma = 1 } }
scenario.s = { like = "same", generate = ["f"] }`,
	} {
		p, err := prepare(t, "simulations = 1000000\n"+more, "")
		testkit.Must(t, err)
		mentions(t, p.CheckMemory(), "and the limit is 2 GB; use at most")
		_, err = p.Run(t.Context(), p.Study.Scenarios, func(float64) {})
		mentions(t, err, "and the limit is 2 GB")
		p.Simulations = 1000
		testkit.Must(t, p.CheckMemory())
	}
}
