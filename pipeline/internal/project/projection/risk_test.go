package projection

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// courses holds some quantities' values, by year from 2005 and then by simulation.
type courses map[quantity.Name][][]float64

// referenced has a reference year, and twoDraws a past whose biomasses were then 10 and 5, or 20 and 5.
const (
	referenced = "risk.reference_years = [2004, 2004]\n"
	twoDraws   = "draw,year,biomass_west,biomass_south\n1,2004,10,5\n2,2004,20,5\n"
	oneDraw    = "draw,year,biomass_west\n1,2004,10\n"
)

// measuresOf measures a scenario whose steps are replaced by one that follows some courses.
func measuresOf(t *testing.T, risk, past string, given courses) map[string]Measure {
	t.Helper()
	var years, simulations int
	for _, course := range given {
		years, simulations = len(course), len(course[0])
	}
	p, err := prepare(t, risk+fmt.Sprintf(`data.other.file = "other.csv"
scenario.s = { data = "other", until = %d, movement = "NoMove" }`, 2004+years), past)
	testkit.Must(t, err)
	p.Simulations = simulations
	var g group
	f, err := p.start(&g, p.Study.Scenarios[1], simulations)
	testkit.Must(t, err)
	follow := step.Step{Run: func(year int) error {
		for name, course := range given {
			copy(f.frame.Find(name), course[year-f.first])
		}
		return nil
	}}
	for name := range given {
		f.frame.Column(name)
	}
	f.schedule = step.Schedule{Steps: []step.Step{follow}}
	f.seed = &formula.Influence{From: func(quantity.Name) int { return f.first }}
	r := &recorder{future: f, result: p.newResult(f)}
	testkit.Must(t, r.startRisk())
	testkit.Must(t, g.run(r.add))
	byName := map[string]Measure{}
	for _, m := range r.measures() {
		byName[m.Name] = m
	}
	return byName
}

// wantMeasure takes the simulations' parts in the error, to any scale.
func wantMeasure(t *testing.T, got Measure, value, standardError float64, parts ...float64) {
	t.Helper()
	squares := 0.0
	for _, part := range parts {
		squares += part * part
	}
	var influence summary.Influence
	for _, part := range parts {
		influence = append(influence, part*standardError/math.Sqrt(squares))
	}
	approximately := cmpopts.EquateApprox(0, 1e-12)
	estimate := summary.Estimate{Value: value, Error: standardError}
	if diff := cmp.Diff(estimate, got.Estimate, approximately) + cmp.Diff(influence, got.Influence, approximately); diff != "" {
		t.Error(diff)
	}
}

func TestRiskByHand(t *testing.T) {
	got := map[string]float64{}
	for name, m := range measuresOf(t, referenced, twoDraws, courses{
		"biomass_west":         {{9, 25}, {10, 19}, {11, 25}},
		"biomass_south":        {{9, 5}, {5, 5}, {5, 5}},
		"tac":                  {{10, 4}, {30, 0}, {10, 8}},
		"catch":                {{10, 4}, {20, 0}, {10, 8}},
		"share_west":           {{1, 0.5}, {1, math.NaN()}, {1, 0}},
		"share_west_unclipped": {{1.1, 0.5}, {1.1, 0.5}, {1.1, 0.5}},
	}) {
		got[name] = m.Value
	}
	want := map[string]float64{
		"ever_below_west": 1, "ever_below_south": 0, "ever_below_total": 0.5,
		"highest_below_west": 0.5, "highest_below_south": 0, "highest_below_total": 0.5,
		"mean_catch": 52.0 / 6, "catch_variation": (20.0/30 + 12.0/8) / 2, "tac_not_caught": 1.0 / 6,
		"share_at_one": 0.6, "share_at_zero": 0.2, "share_bias": (-0.3 - 0.5) / 5,
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestAProbabilityHasAgrestiAndCoullsError(t *testing.T) {
	got := measuresOf(t, referenced, oneDraw, courses{"biomass_west": {{9, 11, 11, 11}, {11, 9, 9, 10}, {9, 9, 11, 11}}})
	// Two hits and two misses are added: 5 of 8, and 4 of 8. Of two equal years the first is the highest.
	wantMeasure(t, got["ever_below_west"], 0.75, math.Sqrt(5.0/8*3/8/8), 1, 1, 1, -3)
	wantMeasure(t, got["highest_below_west"], 0.5, math.Sqrt(0.25/8), -1, 1, 1, -1)
	once := measuresOf(t, referenced, oneDraw, courses{"biomass_west": {{10, 11, 11, 11}, {11, 11, 11, 9}}})
	testkit.Near(t, "one in four", once["highest_below_west"].Value, 0.25, 0)
	if len(got) != 2 {
		t.Errorf("one side alone has no total, but got %v", got)
	}
}

func TestTheErrorOfAMeanIsOverSimulationsAndNotYears(t *testing.T) {
	got := measuresOf(t, referenced, oneDraw, courses{"catch": {{2, 1, 3, 4}, {0, 3, 3, 8}}})
	// The simulations' means are 1, 2, 3 and 6. The first has no variation, and the rest 2/3, 0 and 1/2.
	wantMeasure(t, got["mean_catch"], 3, math.Sqrt(14.0/3/4), -2, -1, 0, 3)
	testkit.Near(t, "the variation", got["catch_variation"].Value, 7.0/18, 1e-12)
	if len(got) != 2 {
		t.Errorf("with no TAC none can be missed, but got %v", got)
	}
}

func TestOneSimulationIsEnoughAndAReferenceIsNotNeeded(t *testing.T) {
	got := measuresOf(t, "", oneDraw, courses{"biomass_west": {{0}}, "catch": {{7}}})
	if len(got) != 1 || got["mean_catch"].Value != 7 {
		t.Errorf("got %v", got)
	}
}

func TestAYearWithNoShareHasNoPartInTheError(t *testing.T) {
	nan := math.NaN()
	got := measuresOf(t, referenced, oneDraw, courses{"share_west": {{1, 1, 0.5, nan}, {1, nan, 0.5, 0.5}}})
	// Three of six shares are 1. The simulations exceed half of their own years by 1, 0.5, −1 and −0.5.
	wantMeasure(t, got["share_at_one"], 0.5, math.Sqrt(2.5*4/3)/6, 1, 0.5, -1, -0.5)
	if _, has := got["share_bias"]; has {
		t.Error("there is a bias with no expected share")
	}
}

func TestSimulationsTakeTheReferencesInTurn(t *testing.T) {
	got := measuresOf(t, referenced, twoDraws, courses{"biomass_west": {{15, 15, 5, 25, 15}}})
	// Only the second and the third are below. With two hits and two misses more, that is 4 of 9.
	wantMeasure(t, got["ever_below_west"], 0.4, math.Sqrt(4.0/9*5/9/9), -2, 3, 3, -2, -2)
}

func TestTheReferenceIsTheAssessmentsEvenInAYearThatIsProjected(t *testing.T) {
	// From 200 and 600 the west falls to under 130 and 330 in 2003.
	const early = `simulations = 100
fit.few = { model = "recruits", given = { plateau = 1, breakpoint = 1, sigma = 0, rho = 0 } }
scenario.early = { like = "same", from = 2003, until = 2003, recruits = { west = "few", south = "few" } }
scenario.mixed.mix = { early = 1 }
`
	for _, years := range []string{"[2003, 2003]", "[2003, 2004]"} { // whose means are at least 300 and 700
		r := project(t, "risk.reference_years = "+years+"\n"+early, "")
		want(t, "the risk by "+years, measure(t, r, "ever_below_west").Value, 1.0)
	}
	_, err := try(t, "risk.reference_years = [2004, 2005]\nscenario.s = { "+stocked+" }", "")
	mentions(t, err, "biomass_west is needed for 2005, and the scenario's data have none then")
}

func TestOnlyAnUnfishedPopulationLeavesItsCatchIdle(t *testing.T) {
	p, err := prepare(t, fishery, "")
	testkit.Must(t, err)
	idle := map[string][]quantity.Name{}
	for _, s := range p.Study.Scenarios {
		f, err := p.start(new(group), s, study.MostSimulations)
		testkit.Must(t, err)
		idle[s.ID] = f.idle
	}
	if !slices.Contains(idle["unfished"], quantity.Catch) || idle["fished"] != nil || idle["same"] != nil {
		t.Errorf("got %v", idle)
	}
}
