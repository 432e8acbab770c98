package study

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
)

const fished = `format = 1
data.past.file = "past.csv"
data.theirs.file = "theirs.csv"
population = { weights = [40, 60], juvenile_mortality = 1, adult_mortality = 0.8, max_exploitation = 0.95 }
fit.recruits = { model = "recruits", given = { plateau = 10, breakpoint = 100, sigma = 0.4, rho = 0 } }
fit.density = { model = "density", data = "past" }
fit.regime = { model = "regime", data = "past", switch_years = [2003] }
fit.split = { model = "catch-split", data = "past" }
published.density = { what = "D", evidence = "recovered", fit = "density", values = { a = 1, b = 2, sigma = 3 } }
harvest.rate = { tac = "rate * max(seen - floor, 0)", parameters = { rate = 0.1, floor = 50 }, survey_sd = 0.2 }
harvest.fixed = { tac = "level", share_west = "0.5", parameters = { level = 50 } }
`

const scenarios = `
[scenario]
parent = { data = "past", until = 2030, movement = "MoveR", last_years = 5, split = "split", split_n = 20, recruits = { west = "recruits", south = "recruits" } }
rate = { like = "parent", harvest = "rate" }
fixed = { like = "parent", harvest = "fixed" }
own = { like = "rate", last_years = 3 }
moved = { like = "rate", movement = "MoveD", fit = "density" }
lasting = { data = "past", until = 2030, movement = "MoveE", fit = "regime", regime = "favourable" }
both = { mix = { rate = 0.5, fixed = 0.5 } }
lopsided = { mix = { rate = 0, fixed = 1 } }
theirs = { table = "theirs" }
`

func load(more string, sets ...string) (*Study, error) {
	var overrides []Override
	for _, set := range sets {
		overrides = append(overrides, Override{Assignment: set, Flag: "--set"})
	}
	return Load(fault.Excerpt{File: "study.toml", Text: fished + scenarios + more}, overrides)
}

func grid(ids, vary string) string {
	return fmt.Sprintf("[grid.g]\nscenarios = [%s]\nvary = { %s }\n", ids, vary)
}

func tune(id, setting, scenario string) string {
	return fmt.Sprintf("[tune.%s]\nsetting = '%s'\nscenario = %q\nwithin = [0, 1]\nquantity = 'mean_catch'\ntarget = 1\n",
		id, setting, scenario)
}

// wantFault checks that an error has some words, or that there is no error if they are empty.
func wantFault(t *testing.T, what string, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("%s\n got %v\nwant %s", what, err, want)
	}
}

func TestEachSettingOfAGridMustReachEachScenario(t *testing.T) {
	const rates, years = `"harvest.rate.parameters.rate" = [0.1, 0.2]`, `"scenario.parent.last_years" = [2, 4]`
	for _, c := range []struct{ ids, vary, set, want string }{
		{`"rate", "moved", "both"`, rates, "", ""},
		{`"rate", "fixed"`, rates, "", "study.toml:25: grid g: harvest.rate.parameters.rate would change nothing, since scenario fixed does not use harvest.rate;"},
		{`"rate"`, rates, "scenario.rate.harvest=none", "scenario rate does not use harvest.rate"},
		{`"rate"`, rates, "harvest.rate.parameters.rate=0.3", ""},
		{`"lopsided"`, rates, "", "scenario lopsided gives no weight to a part that uses it"},
		{`"theirs"`, rates, "", "scenario theirs comes from a table"},
		{`"fixed"`, rates + `, "scenario.fixed.harvest" = ["rate"]`, "", ""},
		{`"rate"`, rates + `, "scenario.rate.harvest" = ["rate", "fixed"]`, "", "does not use harvest.rate when rate = 0.1, harvest = fixed"},
		{`"rate"`, `"harvest.rate.parameters.cap" = [1, 2]`, "", "no formula of the rule has cap"},
		{`"rate"`, `"harvest.rate.survey_sd" = [0.1, 0.2]`, "", ""},
		{`"fixed"`, `"harvest.fixed.survey_sd" = [0.1, 0.2]`, "", "has a rule that uses no survey"},

		{`"parent", "rate", "both"`, years, "", ""},
		{`"rate", "own"`, years, "", "scenario own does not take its last_years from scenario parent"},
		{`"moved"`, years, "", "scenario moved does not take its last_years"},
		{`"rate"`, years, "scenario.rate.last_years=9", "scenario rate does not take its last_years"},
		{`"rate"`, years + `, "scenario.rate.last_years" = [1]`, "", "scenario rate does not take its last_years"},
		{`"parent"`, `"scenario.rate.last_years" = [2, 4]`, "", "does not take its last_years from scenario rate"},
		{`"own"`, `"scenario.own.like" = ["rate", "fixed"]`, "", ""},
		{`"own"`, `"scenario.rate.like" = ["parent"]`, "", ""},
		{`"own"`, `"scenario.fixed.like" = ["parent"]`, "", "does not take its like from scenario fixed"},
		{`"both"`, `"scenario.both.mix" = ["{rate=1}", "{fixed=1}"]`, "", ""},
		{`"rate"`, `"scenario.rate.label" = ["A", "B"]`, "", "under any label"},
		{`"rate"`, `"scenario.parent.split_n" = [5, 9]`, "", ""},
		{`"rate", "parent"`, `"scenario.parent.split_n" = [5, 9]`, "", "scenario parent has no catch for a split to divide"},
		{`"fixed"`, `"scenario.parent.split_n" = [5, 9]`, "", "scenario fixed divides its catch by a rule"},
		{`"lasting"`, `"scenario.lasting.regime_origin" = [2005, 2006]`, "", "never switches"},

		{`"parent"`, `"population.weights.2" = [50, 70]`, "", ""},
		{`"lasting"`, `"population.adult_mortality" = [1, 2]`, "", "scenario lasting does not use population"},
		{`"parent"`, `"population.max_exploitation" = [0.5, 0.9]`, "", "scenario parent has no catch"},

		{`"moved", "rate"`, `"fit.density.multiply.a" = [1, 2]`, "", "scenario rate does not use fit.density"},
		{`"fixed"`, `"fit.split.multiply.g1" = [1, 2]`, "", "scenario fixed does not use fit.split"},
		{`"rate"`, `"fit.split.replicate_n" = [5, 9]`, "", "under any replicate_n"},
		{`"moved"`, `"fit.density.years" = ["1990, 2000"]`, "", ""},
		{`"moved"`, `"fit.density.years" = ["1990, 2000"]`, "coefficients=published", "takes every parameter of fit density as given or published"},
		{`"moved"`, `"fit.density.given.a" = [1, 2]`, "coefficients=published", ""},
		{`"rate"`, `"fit.recruits.years" = ["1990, 2000"]`, "", "as given or published"},

		{`"rate"`, rates + `, 'harvest.rate . "parameters".rate' = [0.3]`, "", "would overwrite harvest.rate.parameters.rate"},
		{`"rate"`, rates + `, "harvest.rate.parameters" = ["{rate=0.3}"]`, "", "would overwrite"},
		{`"rate"`, `"seed" = [1, 2]`, "", `"seed" cannot be varied`},
		{`"rate"`, `"harvest..rate" = [1, 2]`, "", "is not a key"},
	} {
		_, err := load(grid(c.ids, c.vary), strings.Fields(c.set)...)
		wantFault(t, fmt.Sprint(c), err, c.want)
	}
}

func TestATunesSettingMustReachItsScenario(t *testing.T) {
	ofParent := tune("a", "scenario.parent.scale", "rate")
	for more, want := range map[string]string{
		ofParent: "",
		ofParent + tune("b", "scenario.rate.scale", "rate"):     "scenario rate does not take its scale from scenario parent",
		ofParent + tune("b", `scenario."parent".scale`, "rate"): "scenario.parent.scale is tuned twice",
		tune("a", "scenario.fixed.scale", "rate"):               "scenario rate does not take its scale from scenario fixed",
		tune("a", "harvest.rate.parameters.rate", "both"):       "",
		tune("a", "harvest.rate.parameters.rate", "lopsided"):   "gives no weight",
		tune("a", "harvest.fixed.parameters.level", "rate"):     "does not use harvest.fixed",
		tune("a", "fit.density.multiply.sigma", "rate"):         "does not use fit.density",
	} {
		_, err := load(more)
		wantFault(t, more, err, want)
	}
}

func TestATunedValueCannotHideAGrids(t *testing.T) {
	s, err := load(tune("a", "scenario.rate.scale", "rate") + grid(`"rate"`, `"scenario.parent.scale" = [0.1, 0.2]`))
	testkit.Must(t, err)
	_, err = s.With(s.Tunes[0].At(0.5))
	wantFault(t, "once it is tuned", err, "scenario rate does not take its scale from scenario parent")
}

func TestAnOverrideIsTheSameHoweverItIsSpelt(t *testing.T) {
	tuned := tune("a", `harvest . "rate".parameters.rate`, "rate")
	dotted, err := load(tuned, "harvest.rate.parameters.rate=0.02")
	testkit.Must(t, err)
	for _, set := range []string{
		`harvest.rate.parameters.rate=0.02`,
		`harvest.rate.parameters={rate=0.02}`,
		`harvest.rate.parameters = { rate = 2e-2, floor = 50 }`,
		`harvest.rate={parameters.rate=0.02}`,
		`harvest={rate={parameters={"rate"=0.02}}}`,
		` harvest . "rate" . 'parameters'.rate = 0.02`,
	} {
		s, err := load(tuned, set)
		testkit.Must(t, err)
		if diff := cmp.Diff(dotted.Settings, s.Settings); diff != "" || !cmp.Equal(s.Tunes[0].Given, new(0.02)) {
			t.Errorf("%s gives %v: %s", set, s.Tunes[0].Given, diff)
		}
	}
	s, err := load(tuned, "harvest.rate.parameters={floor=60}")
	testkit.Must(t, err)
	if got := s.Tunes[0]; got.Given != nil || got.Setting != "harvest.rate.parameters.rate" {
		t.Errorf("with only its neighbour set, the tune is %+v", got)
	}
}

func TestAMixAndAnEmptyTableReplaceWhatWasThere(t *testing.T) {
	s, err := load("", "scenario.both.mix={rate=1}", "harvest.fixed={tac='k', parameters={}}", "harvest.fixed.parameters.k=2")
	testkit.Must(t, err)
	both, err := Find("scenario", "both", s.Scenarios)
	testkit.Must(t, err)
	if len(both.Parts()) != 1 || len(s.Harvests[1].Parameters) != 1 {
		t.Errorf("got %v and %v", both.Parts(), s.Harvests[1].Parameters)
	}
}

func TestGridsAreCountedBeforeAnyIsMade(t *testing.T) {
	// No rule could have these values, so a grid that was made would fail otherwise.
	thirty := "[" + strings.Repeat("'x', ", 30) + "]"
	nineHundred := grid(`"rate"`, `"harvest.rate.parameters.rate" = `+thirty+`, "harvest.rate.survey_sd" = `+thirty)
	_, err := load(nineHundred + strings.Replace(nineHundred, "grid.g", "grid.h", 1))
	wantFault(t, "two grids", err, "with grid h the study has 1809 scenarios, and the limit is 1000")
	_, err = load(strings.Replace(nineHundred, `["rate"]`, `["rate", "own"]`, 1))
	wantFault(t, "one grid", err, "the grid has more than the limit of 1000 scenarios")
}

func TestVaryMakesOnlyWhatIsAskedForAndLeavesTheStudy(t *testing.T) {
	s, err := load("")
	testkit.Must(t, err)
	varied, err := s.Vary([]string{"both"}, Override{Assignment: "harvest.rate.parameters.rate=0.3"})
	testkit.Must(t, err)
	var ids []string
	for _, scenario := range varied.Scenarios {
		ids = append(ids, scenario.ID)
	}
	if diff := cmp.Diff([]string{"rate", "fixed", "both"}, ids); diff != "" {
		t.Error(diff)
	}
	for study, want := range map[*Study]float64{s: 0.1, varied: 0.3} {
		whole, err := study.With()
		testkit.Must(t, err)
		testkit.Near(t, "the rate", whole.Harvests[0].Parameters["rate"], want, 0)
	}
}

func TestScenariosThatAgreeInAVariedFitShareIt(t *testing.T) {
	s, err := load(grid(`"moved"`, `"fit.density.multiply.a" = [1, 2], "harvest.rate.survey_sd" = [0.1, 0.2, 0.3]`))
	testkit.Must(t, err)
	again, err := s.With(Override{Assignment: "seed=2"})
	testkit.Must(t, err)
	if len(s.VariedFits) != 2 || len(again.VariedFits) != 2 || again.VariedFits[1] != s.VariedFits[1] {
		t.Fatalf("got %v and then %v", s.VariedFits, again.VariedFits)
	}
	if f := s.VariedFits[1]; f.Multiply["a"] != 2 || f.Published["b"] != 2 || s.Published[0].Fit != s.Fits[1] {
		t.Errorf("got %+v", f)
	}
}
