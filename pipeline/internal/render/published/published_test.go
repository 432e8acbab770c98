package published

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/projecttest"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/study"
)

const (
	reproduced = Verdict(study.Reproduced)

	// The wave has its peak of 0.7 in 2006 and its trough of 0.3 in 2010.
	table = "year,move,recruits_west,wave\n2001,0.1,1,NA\n2002,0.3,2,NA\n2003,0.1,1,NA\n2004,0.3,2,NA\n" +
		"2005,NA,NA,0.6\n2006,NA,NA,0.7\n2007,NA,NA,0.6\n2008,NA,NA,0.5\n2009,NA,NA,0.4\n2010,NA,NA,0.3\n"
	waving = `format = 1
data.past.file = "past.csv"
fit.wave = { formula = "move ~ a * wave", given = { a = 1, sigma = 0.02 } }
scenario.wave = { data = "past", until = 2010, generate = ["wave"] }
`
)

func try(t *testing.T, more string, sets ...string) (Rows, *study.Study, error) {
	t.Helper()
	s, tables := projecttest.Load(t, waving+more, projecttest.Files{"past.csv": table}, sets...)
	f, err := project.Prepare(t.Context(), s, tables, nil)
	testkit.Must(t, err)
	testkit.Must(t, f.Run(t.Context(), func(float64) {}))
	rows, err := Compare(t.Context(), f)
	return rows, s, err
}

func compare(t *testing.T, more string, sets ...string) (Rows, live.Names) {
	t.Helper()
	rows, s, err := try(t, more, sets...)
	testkit.Must(t, err)
	return rows, live.Names{rows.Name(s)}
}

func wantVerdicts(t *testing.T, rows Rows, want ...Verdict) {
	t.Helper()
	var got []Verdict
	for _, r := range rows {
		got = append(got, r.Verdict)
	}
	if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
		t.Errorf("the verdicts are %q, want %q", got, want)
	}
}

func wantLive(t *testing.T, names live.Names, want map[string]float64) {
	t.Helper()
	for name, number := range want {
		v, err := names.Number("published." + name)
		testkit.Must(t, err)
		testkit.Near(t, name, v.Numbers[0], number, 1e-4)
	}
}

func TestAValueAgreesWithinItsRoundingAndTwiceItsError(t *testing.T) {
	for _, c := range []struct {
		printed                          study.Printed
		ours, simulationError, tolerance float64
		want                             Verdict
	}{
		{"0.50", 0.504, 0, 0, reproduced}, {"0.50", 0.506, 0, 0, Missed},
		{"0.50", 0.496, 0, 0, reproduced}, {"0.50", 0.494, 0, 0, Missed},
		{"0.50", 0.524, 0.01, 0, reproduced}, {"0.50", 0.526, 0.01, 0, Missed},
		{"0.50", 0.599, 0, 0.1, reproduced}, {"0.50", 0.601, 0, 0.1, Missed},
		{"0.3 to 0.5", 0.26, 0, 0, reproduced}, {"0.3 to 0.5", 0.54, 0, 0, reproduced},
		{"2", 2.5, 0, 0, reproduced}, {"2", 1.5, 0, 0, reproduced},
		{"about a half", 0.5, 0, 0, NotJudged},
	} {
		entry := &study.Published{Evidence: study.Reproduced, Tolerance: c.tolerance}
		row := judge(Row{Entry: entry, Published: c.printed, Ours: summary.Estimate{Value: c.ours}}, c.simulationError)
		if row.Verdict != c.want {
			t.Errorf("%+v is %s", c, row.Verdict)
		}
	}
}

func TestFitsAndValuesByHand(t *testing.T) {
	rows, names := compare(t, `
fit.flat = { formula = "move ~ a", start = { a = 0.5 }, data = "past" }
scenario.same = { data = "past", from = 2005, until = 2005, movement = "MoveR", last_years = 1 }
[published]
flat.what = "Flat"
flat.evidence = "recovered"
flat.fit = "flat"
flat.values = { a = 0.22, sigma = 0.16 }
flat.tolerances = { a = 0.03 }
wave = { what = "Wave", evidence = "recovered", fit = "wave", values = { a = 1 } }
other = { what = "Other", evidence = "other-reading", value = 0.3, ours = "scenario.same.move.last" }
unknown = { what = "Unknown", evidence = "needs-posterior", value = 0.1, ours = "scenario.same.move.last" }
`)
	// The moves have a mean of 0.2 and an SD of 0.1.
	wantVerdicts(t, rows, Verdict(study.Recovered), Missed, NotJudged, Matched, NotJudged)
	wantLive(t, names, map[string]float64{
		"flat.count": 2, "flat.missed": 1, "flat.largest_gap": 0.06, "flat.rejected": 0,
		"recovered.count": 3, "unknown.largest_gap": 0.2, "other.largest_gap": 0,
	})
	if rows.Rough() != live.ByDraws {
		t.Error("nothing here turns on the seed")
	}
}

func extremes(evidence, values, years string, within int) string {
	return fmt.Sprintf("[published.w]\nwhat = 'W'\nevidence = %q\nscenario = 'wave'\nsimulations = 100\n"+
		"extremes = [%s]\nyears = [%s]\nwithin = %d\n", evidence, values, years, within)
}

func TestExtremesAreReadWithinSomeYearsAndAlternate(t *testing.T) {
	// With no noise, χ² is of rounding alone: each gap² over 0.01²/12.
	const still = "fit.wave.given.sigma=0"
	rows, names := compare(t, extremes("reproduced", "0.30, 0.70, 0.30", "2009, 2007, 2009", 1), still)
	wantVerdicts(t, rows, reproduced, reproduced, reproduced)
	// The limit is R's qchisq(0.99, 3).
	wantLive(t, names, map[string]float64{
		"w.chi_squared": 0, "w.p": 1, "w.chi_squared_limit": 11.34487, "w.rejected": 0,
	})

	// Gaps of 0.0042 and 0.0018 pass alone and together.
	rows, _ = compare(t, extremes("reproduced", "0.70, 0.30", "2007, 2009", 1), still, "fit.wave.given.a=1.006")
	wantVerdicts(t, rows, reproduced, reproduced)
	testkit.Near(t, "chi-squared", rows[1].Together.ChiSquared, 12*(0.42*0.42+0.18*0.18), 1e-3)
	testkit.Near(t, "p", rows[1].Together.P, math.Exp(-6*(0.42*0.42+0.18*0.18)), 1e-3)

	rows, names = compare(t, extremes("reproduced", "0.70, 0.30", "2007, 2009", 1), still, "fit.wave.given.a=1.014")
	wantVerdicts(t, rows, Missed, MissedTogether)
	wantLive(t, names, map[string]float64{"w.rejected": 1, "w.missed": 1})
	if rows[0].Item != "peak near 2007" || rows[1].Item != "trough near 2009" {
		t.Errorf("the items are %q and %q", rows[0].Item, rows[1].Item)
	}

	rows, _ = compare(t, extremes("needs-posterior", "0.9, 0.1", "2007, 2009", 1), still)
	wantVerdicts(t, rows, NotJudged, NotJudged)
	if rows.Rejected() != 0 {
		t.Error("a set that cannot be judged is rejected")
	}
}

func TestExtremesAllowForThePapersOwnSimulationError(t *testing.T) {
	rows, _ := compare(t, "simulations = 300\n"+extremes("reproduced", "0.7100, 0.2900", "2006, 2010", 0))
	for _, r := range rows {
		// The paper's variance is three times ours.
		testkit.Near(t, "what is allowed", r.Allowed, 0.00005+2*2*r.Ours.Error, 1e-12)
		testkit.Near(t, "our error", r.Ours.Error, 0.02*math.Sqrt(math.Pi/2/300), 0.0004)
	}
	// The median of n normal values has the variance σ²·π/2n. The paper's n is 100, and ours 10,000.
	variance := 0.02 * 0.02 * math.Pi / 2 * (1.0/100 + 1.0/10_000)
	want := 2 * 0.01 * 0.01 / variance
	testkit.Near(t, "chi-squared", rows[1].Together.ChiSquared, want, 0.25*want)
	if rows.Rough() != live.BySeed {
		t.Error("these turn on the seed")
	}
}

func TestTheJointTestAllowsForOurErrorToo(t *testing.T) {
	text := waving + extremes("reproduced", "0.8000, 0.2000", "2006, 2010", 0)
	s, tables := projecttest.Load(t, text, projecttest.Files{"past.csv": table}, "published.w.simulations=1000")
	f, err := project.Prepare(t.Context(), s, tables, nil)
	testkit.Must(t, err)
	testkit.Must(t, f.Run(t.Context(), func(float64) {}))
	entry := s.Published[0]
	ours, err := mediansNear(t.Context(), entry, f.Projections[entry.Scenario], f.Projector)
	testkit.Must(t, err)
	joint, err := judgeTogether(entry, ours)
	testkit.Must(t, err)
	// Both runs have 1000 simulations, so a gap has twice a median's variance.
	variance := 2 * 0.02 * 0.02 * math.Pi / 2 / 1000
	want := 2 * 0.1 * 0.1 / variance
	testkit.Near(t, "chi-squared", joint.ChiSquared, want, 0.3*want)
}

func TestAValueThatCouldNotBeProjectedIsStillJudged(t *testing.T) {
	rows, _ := compare(t, `fit.flat = { formula = "move ~ a", start = { a = 0.5 }, data = "past" }
published.flat = { what = "Flat", evidence = "recovered", fit = "flat", values = { sigma = -0.1 } }`)
	wantVerdicts(t, rows, Missed)
}

func TestExtremesFollowFromThePublishedCoefficients(t *testing.T) {
	rows, _ := compare(t, `
fit.flat = { formula = "move ~ a", start = { a = 0.5 }, multiply = { sigma = 0 }, data = "past" }
published.flat = { what = "Flat", evidence = "recovered", fit = "flat", values = { a = 0.45 } }
`+extremes("reproduced", "0.45, 0.45", "2006, 2010", 0), `scenario.wave.generate=["flat"]`)
	wantVerdicts(t, rows, Missed, reproduced, reproduced)
}

func TestPublishedCoefficientsThatCannotBeProjectedAreRefused(t *testing.T) {
	_, _, err := try(t, `
fit.flat = { formula = "move ~ a", start = { a = 0.5 }, multiply = { sigma = 0 }, data = "past" }
published.flat = { what = "Flat", evidence = "recovered", fit = "flat", values = { a = 1.5 } }
`+extremes("reproduced", "0.45, 0.45", "2006, 2010", 0), `scenario.wave.generate=["flat"]`)
	if !strings.Contains(fmt.Sprint(err), "scenario wave: move is 1.5 in 2005, outside its range") {
		t.Errorf("got %v", err)
	}
}

func TestPublishedCoefficientsThatOverflowAreRefused(t *testing.T) {
	_, _, err := try(t, `
fit.huge = { formula = "recruits_west ~ a", given = { sigma = 0 }, start = { a = 1 }, data = "past" }
published.huge = { what = "Huge", evidence = "recovered", fit = "huge", values = { a = 1e200 } }
`+extremes("reproduced", "0.7, 0.3", "2006, 2010", 0), `scenario.wave.generate=["wave", "huge"]`)
	if !strings.Contains(fmt.Sprint(err), "scenario wave: recruits_west is no longer a finite number in 2005") {
		t.Errorf("got %v", err)
	}
}

// A move of 0.7 or 0.3 is 3.75 SDs from its bound: likely to be crossed in 10,000 simulations, and not in 100.
func TestOnlyTheStudysOwnSimulationsMustKeepInRange(t *testing.T) {
	entry := extremes("reproduced", "0.7, 0.3", "2006, 2010", 0)
	if _, _, err := try(t, entry, "fit.wave.given.sigma=0.08", "simulations=100"); err != nil {
		t.Error(err)
	}
}

func TestAnExtremeAloneIsOfTheStudysOwnSimulations(t *testing.T) {
	for _, simulations := range []string{"simulations=300", "simulations=10001"} {
		text := waving + extremes("reproduced", "0.70, 0.30", "2006, 2010", 0)
		s, tables := projecttest.Load(t, text, projecttest.Files{"past.csv": table}, simulations)
		f, err := project.Prepare(t.Context(), s, tables, nil)
		testkit.Must(t, err)
		testkit.Must(t, f.Run(t.Context(), func(float64) {}))
		rows, err := Compare(t.Context(), f)
		testkit.Must(t, err)
		move, err := f.Projections[s.Scenarios[0]].Series("move")
		testkit.Must(t, err)
		if want := move.Spread(2006).Q50; rows[0].Ours != want {
			t.Errorf("with %s the peak is %v, want %v", simulations, rows[0].Ours, want)
		}
	}
}

func TestExtremesBeyondTheProjectionAreRefused(t *testing.T) {
	_, _, err := try(t, extremes("reproduced", "0.7, 0.3", "2006, 2010", 1))
	if !strings.Contains(fmt.Sprint(err), "runs over 2005–2010, and has no move in 2011") {
		t.Errorf("got %v", err)
	}
}

func TestCSVHasRowsForErrorsAndForTheJointTest(t *testing.T) {
	entry := &study.Published{What: "W", Evidence: study.Reproduced}
	rows := Rows{
		{Entry: entry, Published: "0.50", Ours: summary.Estimate{Value: 0.51}, Verdict: Missed},
		{
			Entry: entry, Item: "peak", Published: "0.7", Ours: summary.Estimate{Value: 0.72, Error: 0.01},
			Verdict: reproduced, Together: &Joint{ChiSquared: 12, Degrees: 2, Verdict: Missed},
		},
	}
	const want = `what,evidence,published,ours,verdict
W,reproduced,0.50,0.51,missed
W: peak,reproduced,0.7,0.72,reproduced
W: peak (simulation error),reproduced,NA,0.01,not judged
W: chi-squared of all 2 together,reproduced,NA,12,missed
`
	if got := string(rows.CSV()); got != want {
		t.Errorf("got\n%s", got)
	}
}
