package project

import (
	"fmt"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/project/projecttest"
)

// halving's simulations have a move of 0.1 and 0.3 by turns, in 2003 and 2004.
const halving = `format = 1
simulations = 100
data.past.file = "past.csv"
scenario.half = { data = "past", until = 2004, movement = "MoveR", last_years = 2, scale = 0.5 }
`

func findings(t *testing.T, more string, sets ...string) *Findings {
	t.Helper()
	// Each draw's last two years are alike, so that resampling them is random and yet known.
	files := projecttest.Files{"past.csv": "draw,year,move\n1,2000,0.5\n1,2001,0.2\n1,2002,0.2\n2,2000,0.5\n2,2001,0.6\n2,2002,0.6\n"}
	s, tables := projecttest.Load(t, halving+more, files, sets...)
	f, err := Prepare(t.Context(), s, tables, nil)
	testkit.Must(t, err)
	testkit.Must(t, f.Tune(t.Context(), func(share float64) {
		testkit.Near(t, "a trial's share of two usual searches", share, 1.0/20, 0)
	}))
	testkit.Must(t, f.Run(t.Context(), func(float64) {}))
	return f
}

func wantText(t *testing.T, got []byte, want string) {
	t.Helper()
	if string(got) != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

const tunes = `
scenario.other = { data = "past", until = 2004, movement = "MoveR", last_years = 2, scale = 1 }
[tune.a]
setting = "scenario.half.scale"
within = [0, 1]
scenario = "half"
quantity = "move"
year = 2004
target = 0.1
[tune.b]
setting = "scenario.other.scale"
within = [0, 1]
scenario = "other"
quantity = "move"
year = 2003
target = 0.3
`

func TestEachTuneKeepsThoseBeforeIt(t *testing.T) {
	// The draws' last moves have a mean of 0.4, with a standard error of 0.2/√99.
	f := findings(t, tunes)
	wantText(t, f.TuningCSV(), "tune,setting,value,achieved,simulation_error\n"+
		"a,scenario.half.scale,0.25,0.1,0.00502518908\nb,scenario.other.scale,0.75,0.3,0.0150755672\n")
	testkit.Near(t, "the value's error", f.Tunings[0].Value.Error, 0.005025189076/0.4, 1e-9)
	move := f.Projections[f.Study.Scenarios[0]].Projected[0]
	testkit.Near(t, "the projection", move.Spread(2003).Mean.Value, 0.1, 1e-12)
}

func TestASettingThatIsGivenIsNotTuned(t *testing.T) {
	given := findings(t, tunes, "scenario.half.scale=0.9").Tunings[0]
	testkit.Near(t, "the value", given.Value.Value, 0.9, 0)
	testkit.Near(t, "what it achieves", given.Achieved.Value, 0.36, 1e-12)
	if !given.Given || given.Missed(1000) {
		t.Errorf("got %+v", given)
	}
}

func TestDerivedQuantitiesByHand(t *testing.T) {
	f := findings(t, "[quantity]\npercent.formula = '100 * move'\ntop.formula = 'highest(percent)'\n")
	wantText(t, f.QuantitiesCSV(), `source,quantity,year,mean,q05,q50,q95,simulation_error
data.past,percent,2000,50,50,50,50,NA
data.past,percent,2001,40,22,40,58,NA
data.past,percent,2002,40,22,40,58,NA
data.past,top,NA,55,50.5,55,59.5,NA
scenario.half,percent,2003,20,10,20,30,1.00503782
scenario.half,percent,2004,20,10,20,30,1.00503782
scenario.half,top,NA,20,10,20,30,1.00503782
`)
	if notes, err := f.CheckDerived(); notes != nil || err != nil {
		t.Errorf("got %v, %v", notes, err)
	}
}

func TestAMedianIsNotTakenForAMean(t *testing.T) {
	s, tables := projecttest.Load(t, "format = 1\ndata.d.file = 'd.csv'\nquantity.percent.formula = '100 * move'",
		projecttest.Files{"d.csv": "draw,year,move\n1,2001,0.1\n2,2001,0.2\n3,2001,0.6\n"})
	f := &Findings{Study: s, Tables: tables}
	if got := string(f.QuantitiesCSV()); !strings.HasSuffix(got, "\ndata.d,percent,2001,30,11,20,56,NA\n") {
		t.Errorf("got %s", got)
	}
}

func TestAFormulaThatNothingCanGiveIsRefused(t *testing.T) {
	_, err := findings(t, "quantity.q.formula = '2 * tac'\n").CheckDerived()
	if !strings.Contains(fmt.Sprint(err), "no table and no scenario can give q") {
		t.Errorf("got %v", err)
	}
}

func TestAFormulaThatLooksAheadIsNoted(t *testing.T) {
	notes, err := findings(t, "quantity.q.formula = 'move / move[last]'\n").CheckDerived()
	if len(notes) != 1 || err != nil {
		t.Errorf("got %v, %v", notes, err)
	}
}

func TestAGridSaysWhichScenarioIsWhich(t *testing.T) {
	f := findings(t, `grid.g = { scenarios = ["half"], vary = { "scenario.half.scale" = [0.1, 0.2] } }`)
	wantText(t, f.GridsCSV(), "grid,scenario,base,setting,value\n"+
		"g,half-g-1,half,scenario.half.scale,0.1\ng,half-g-2,half,scenario.half.scale,0.2\n")
}

func TestPublishedCoefficientsReplaceTheFittedOnlyIfAsked(t *testing.T) {
	const fitted = `
fit.flat = { formula = "move ~ a", start = { a = 0.5 }, multiply = { sigma = 0 }, data = "long" }
data.long.file = "long.csv"
scenario.flat = { data = "long", until = 2005, generate = ["flat"] }
published.flat = { what = "Flat", evidence = "recovered", fit = "flat", values = { a = 0.7 } }
`
	files := projecttest.Files{"long.csv": "year,move\n2001,0.1\n2002,0.3\n2003,0.1\n2004,0.3\n"}
	for coefficients, want := range map[string]float64{"fitted": 0.2, "published": 0.7} {
		s, tables := projecttest.Load(t, fmt.Sprintf("format = 1\ncoefficients = %q", coefficients)+fitted, files)
		f, err := Prepare(t.Context(), s, tables, nil)
		testkit.Must(t, err)
		testkit.Near(t, "the projections' a", f.Projector.Fits[s.Fits[0]].Estimate[0], want, 1e-6)
		testkit.Near(t, "the fit's a", f.Fits[s.Fits[0]].Estimate[0], 0.2, 1e-6)
	}
}
