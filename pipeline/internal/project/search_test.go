package project

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/study"
)

// searchOf looks within 1 and 5 for a target of a curve, whose simulation error is given.
func searchOf(curve func(float64) float64, target, simulationError float64) *search {
	return &search{
		tune: &study.Tune{Setting: "x", Quantity: "q", Target: target, Within: []float64{1, 5}},
		statisticAt: func(x float64) (summary.Estimate, error) {
			return summary.Estimate{Value: curve(x), Error: simulationError}, nil
		},
	}
}

func square(x float64) float64 { return x * x }

func TestASearchTakesTheIllinoisSteps(t *testing.T) {
	s := searchOf(square, 9, 0)
	found, err := s.run()
	testkit.Must(t, err)
	// The chord of x² from a to b meets 9 at (9 + ab)/(a + b): 7/3, then 31/11. By then 5 has stayed,
	// so its gap of 16 is halved, and the line to (31/11, −128/121) meets the target at 421/137.
	for i, want := range []float64{1, 5, 7.0 / 3} {
		testkit.Near(t, "a trial", s.trials[i].value, want, 1e-5)
	}
	testkit.Near(t, "the fourth trial", s.trials[3].value, 31.0/11, 1e-5)
	testkit.Near(t, "the fifth trial", s.trials[4].value, 421.0/137, 1e-5)
	testkit.Near(t, "the statistic", square(found.Value), 9, 0.009)
	testkit.Near(t, "the error", found.Error, 0, 0)
	if len(s.trials) > 8 {
		t.Errorf("it took %d trials", len(s.trials))
	}
}

func TestASearchEndsWithinAThousandthOfItsTarget(t *testing.T) {
	for target, reached := range map[float64]bool{25.02: true, 25.03: false, 0.9995: true, 0.998: false} {
		_, err := searchOf(square, target, 0).run()
		if reached != (err == nil) || !reached && !strings.Contains(err.Error(), "is 1 at 1, and 25 at 5") {
			t.Errorf("for %g: %v", target, err)
		}
	}
}

func TestASearchStopsOnMeetingATargetOfZero(t *testing.T) {
	s := searchOf(func(x float64) float64 { return x - 2 }, 0, 0)
	if found, err := s.run(); found.Value != 2 || len(s.trials) != 3 || err != nil {
		t.Errorf("got %v in %d trials, %v", found, len(s.trials), err)
	}
}

func TestASearchStopsAtAJump(t *testing.T) {
	jumping := func(x float64) float64 { return x + 10*math.Floor(x/3) }
	s := searchOf(jumping, 4, 0)
	found, err := s.run()
	testkit.Must(t, err)
	testkit.Near(t, "the value", found.Value, 2.99999, 1e-12)
	if len(s.trials) >= mostTrials {
		t.Errorf("it took %d trials", len(s.trials))
	}
}

func TestASearchBisectsWhereTheLineMeetsTheTargetAtAnEnd(t *testing.T) {
	steep := func(x float64) float64 { return math.Pow(x, 20) }
	found, err := searchOf(steep, 1<<20, 0).run()
	testkit.Must(t, err)
	testkit.Near(t, "the value", found.Value, 2, 1e-4)
}

func TestAValuesErrorIsTheStatisticsOverItsSlope(t *testing.T) {
	found, err := searchOf(func(x float64) float64 { return 20 - 4*x }, 12, 0.1).run()
	testkit.Must(t, err)
	testkit.Near(t, "the value", found.Value, 2, 1e-12)
	testkit.Near(t, "its error", found.Error, 0.1/4, 1e-12)

	// From 3, steps of 1/16 and 3/16 move x² by less than twice its error, and one of 9/16 by more.
	// So the slope is that of the chord from 3 − 9/16 to 3 + 9/16, which is 6.
	s := searchOf(square, 4, 1)
	best := trial{value: 3, gap: 5, error: 1}
	testkit.Near(t, "the step", s.stepAway(best, 5).value, 3+9.0/16, 1e-12)
	testkit.Near(t, "the first step", s.trials[0].value, 3+1.0/16, 1e-12)
	testkit.Near(t, "the error on a curve", s.valueError(best), 1.0/6, 1e-12)
}

func TestASearchSaysAtWhichValueItFailed(t *testing.T) {
	s := searchOf(square, 9, 0)
	s.statisticAt = func(float64) (summary.Estimate, error) { return summary.Estimate{}, errors.New("no fish") }
	if _, err := s.run(); fmt.Sprint(err) != "at x = 1, no fish" {
		t.Errorf("got %v", err)
	}
}

func TestATuningMissesOnlyByMoreThanSimulationExplains(t *testing.T) {
	for _, c := range []struct {
		gap, simulationError float64
		simulations          int
		missed               bool
	}{
		{0.19, 0, 1e6, false}, {-0.21, 0, 1e6, true}, // a thousandth of the target
		{0.9, 4, 1e6, false}, {1.1, 4, 1e6, true}, // a quarter of the error
		{1.9, 0, 100, false}, {2.1, 0, 100, true}, // one simulation's part
	} {
		achieved := summary.Estimate{Value: 200 + c.gap, Error: c.simulationError}
		tuning := Tuning{Tune: &study.Tune{Target: 200}, Achieved: achieved}
		if tuning.Missed(c.simulations) != c.missed {
			t.Errorf("wrong for %+v", c)
		}
	}
}

func TestASearchRefusesATargetThatEveryValueMeets(t *testing.T) {
	_, err := searchOf(func(float64) float64 { return 3 }, 3, 0).run()
	if !strings.Contains(fmt.Sprint(err), "the mean of q is 3 at both ends of within") {
		t.Errorf("got %v", err)
	}
}
