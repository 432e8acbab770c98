package baseline

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// posterior is a run with a table h of move, whose draws start in a year.
func posterior(t *testing.T, first int, draws ...[]float64) *Snapshot {
	t.Helper()
	data := &study.Data{Quantities: quantity.Schema{{Name: "move"}}}
	data.ID = "h"
	table, err := estimates.New(data, &tablefile.Table{Series: []*tablefile.Series{{
		Quantity: "move", First: first, Last: first + len(draws[0]) - 1, Draws: len(draws), Values: slices.Concat(draws...),
	}}})
	testkit.Must(t, err)
	s := snapshot(1)
	s.Tables = tablesOf(table)
	return s
}

// resting adds a figure that rests on the table.
func resting(s *Snapshot, f *Figure) *Snapshot {
	f.Numbers[0][0].origin.Uses = provenance.Uses{"data.h.move"}
	s.Figures = append(s.Figures, f)
	return s
}

func TestARevisedTableIsDescribed(t *testing.T) {
	type draw = []float64
	old := posterior(t, 2001, draw{1, 2, 3}, draw{3, 4, 5}) // its medians are 2, 3 and 4
	for want, now := range map[string]*Snapshot{
		"the same draws in another order":                               posterior(t, 2001, draw{3, 4, 5}, draw{1, 2, 3}),
		"differs in 2003":                                               posterior(t, 2001, draw{1, 2, 4}, draw{3, 4, 6}),
		"differs in 2001; its 90% intervals are 33% wider":              posterior(t, 2001, draw{0, 2, 3}, draw{4, 4, 5}),
		"differs in 2001; its 90% intervals are 33% narrower":           posterior(t, 2001, draw{2, 2, 3}, draw{2, 4, 5}),
		"gains 2004 and loses 2001; the 2 shared years are not revised": posterior(t, 2002, draw{2, 3, 9}, draw{4, 5, 9}),
		"had 2 draws, now 3; the 3 shared years are not revised":        posterior(t, 2001, draw{1, 2, 3}, draw{2, 3, 4}, draw{3, 4, 5}),
		"differs in 2001, 2003; the 3 shared years are revised by 33% on average (net +11%), " +
			"and most in 2003, from 4 to 6": posterior(t, 2001, draw{0, 2, 5}, draw{2, 4, 7}),
		"gone": snapshot(1),
	} {
		says(t, compared(t, old, now), "    table h, move: "+want+"\n")
	}
	says(t, compared(t, snapshot(1), old), "table h, move: new\n")
	saysNot(t, compared(t, old, old), "table h")
	says(t, compared(t, posterior(t, 2001, draw{2, 3, 4}), old), "are not revised\n") // one draw has no width
	if gaps := quantileGaps(old.Tables[0], posterior(t, 2010, draw{1}).Tables[0]); gaps != nil {
		t.Errorf("with no shared years there are %v", gaps)
	}
}

func TestDrawsInAnotherOrderAreANewSeedForWhatRestsOnThem(t *testing.T) {
	a, b := []float64{1}, []float64{2}
	moved := [3]float64{0.05, 0.51, 0.95}
	old := resting(posterior(t, 2001, a, b), fan(1000, moved))
	r := compared(t, old, resting(posterior(t, 2001, b, a), fan(1000, trueLevels)))
	judged(t, r, r.Figures, Noise)
	says(t, r, "Some draws are in another order", "A simulated number must have moved")

	apart := posterior(t, 2001, b, a)
	apart.Figures = []*Figure{fan(1000, trueLevels)}
	r = compared(t, old, apart)
	judged(t, r, r.Figures, Changed)

	r = compared(t, old, resting(posterior(t, 2001, b, []float64{1.1}), fan(1000, trueLevels)))
	says(t, r, "figure f: changed", "rests on table h, move\n", "table h, move: differs in 2001")
}

// redrawn is a run whose posterior has other draws for each name, with a figure of y that rests on them.
func redrawn(name string, effective, median, y float64) *Snapshot {
	s := resting(snapshot(1), line(y))
	s.Tables = []*Table{{
		Data: "h", Quantity: "move", Draws: 1000, FirstYear: 2001, Effective: effective,
		Digests: []string{name}, Trajectories: name, Whole: name, Quantiles: []Row{{2001, 0, median, 100}},
	}}
	return s
}

// wobbling gives replicates in which the median and y lie 1 above and below 10 in turn.
func wobbling(k int) (*Snapshot, error) {
	x := float64(9 + k%2*2)
	return redrawn("replicate", 0, x, x), nil
}

func underNewDraws(t *testing.T, old *Snapshot) *Report {
	t.Helper()
	r, err := Compare(stored(t, old), redrawn("now", 400, 10, 10), Options{NewDraws: true, Replicate: wobbling})
	testkit.Must(t, err)
	return r
}

// The 40 replicates have a variance of 40/39. A run has a quarter of that, so two runs differ with an SD of 0.7161.
// The limit is R's qt(0.9975, 39) = 2.9756 of those, which is 2.131.
func TestNewDrawsAreJudgedByTheScatterOfReplicates(t *testing.T) {
	for _, c := range []struct {
		y, effective float64
		want         Verdict
		replicates   int
	}{
		{10.5, 400, Noise, 10},
		{12.05, 400, Noise, 10}, // within 2.807 × √(10/9 / 2) = 2.092
		{12.12, 400, Noise, 40},
		{12.14, 400, Changed, 40},
		{7.86, 400, Changed, 40},
		{13.3, 100, Noise, 10}, // the old run's variance is 4 times as large, and the limit is 3.369
		{13.4, 100, Changed, 40},
	} {
		r := underNewDraws(t, redrawn("old", c.effective, 10, c.y))
		judged(t, r, r.Figures, c.want)
		if r.Replicates != c.replicates {
			t.Errorf("%v took %d replicates", c, r.Replicates)
		}
	}
	r := underNewDraws(t, redrawn("old", 400, 10, 15))
	testkit.Near(t, "limit", r.ScatterThreshold, 2.9756088, 1e-6)
	says(t, r,
		"more than 3.0 Monte Carlo errors, as measured on 40 resamples", "exceeds Monte Carlo error (7.0 standard errors)",
		"other draws, within Monte Carlo error of the old ones")
}

func TestAPosteriorThatHasMovedIsNoNewDraws(t *testing.T) {
	r := underNewDraws(t, redrawn("old", 400, 20, 10))
	judged(t, r, r.Posteriors, Changed)
	says(t, r, "posterior h.move: changed\n    move, 2001, median: was 20, now 10; exceeds Monte Carlo error")
	saysNot(t, r, "other draws, within")
}

func TestWhatReplicatesReachIsNoise(t *testing.T) {
	for _, c := range []struct {
		scatter scatter
		gap     gap
		want    float64
	}{
		{scatter{numbers: []float64{0, 0, 1}}, gap{old: 1}, 0},
		{scatter{numbers: []float64{0, 1, 1}}, gap{now: 1}, 0},
		{scatter{numbers: []float64{1, 1, 1}}, gap{old: 1}, math.Inf(1)},
		{scatter{numbers: []float64{1}}, gap{old: 2}, math.Inf(1)},
		{scatter{texts: []string{"b", "a"}}, gap{oldText: "a", nowText: "b"}, 0},
		{scatter{texts: []string{"b", "b"}, numbers: []float64{0, 0}}, gap{oldText: "a", nowText: "b"}, math.Inf(1)},
	} {
		if got := c.scatter.distance(c.gap, 1); got != c.want {
			t.Errorf("%v is %g from %v", c.gap, got, c.scatter)
		}
	}
}

func TestUpToTwentyReplicatesMayFail(t *testing.T) {
	failing := func(n int, why error) error {
		replicate := func(k int) (*Snapshot, error) {
			if k < n {
				return nil, why
			}
			return wobbling(k)
		}
		old, now := redrawn("old", 400, 10, 10), redrawn("now", 400, 10, 10)
		_, err := Compare(old, now, Options{NewDraws: true, Replicate: replicate})
		return err
	}
	noFit := errors.New("no fit")
	testkit.Must(t, failing(20, noFit))
	if err := failing(21, noFit); !errors.Is(err, noFit) || !strings.Contains(err.Error(), "cannot be measured") {
		t.Errorf("21 failures give %v", err)
	}
	if err := failing(1, context.Canceled); !errors.Is(err, context.Canceled) {
		t.Errorf("an interruption gives %v", err)
	}
}

func TestWhatRestsOnATunedSettingIsJudgedByReplicates(t *testing.T) {
	tuned := func(seed int64, y float64) *Snapshot {
		s := snapshot(seed, line(y))
		s.Figures[0].Numbers[0][0].origin.Uses = provenance.Uses{"harvest.h"}
		s.tunes = provenance.Tunes{{Part: "harvest.h", Uses: provenance.Uses{"scenario.s", "tune.t"}}}
		return s
	}
	for seed, want := range map[int64]Verdict{1: Changed, 2: Noise} {
		r, err := Compare(tuned(1, 10.5), tuned(seed, 10), Options{Replicate: wobbling})
		testkit.Must(t, err)
		judged(t, r, r.Figures, want)
		if strings.Contains(r.Basis(), "tuning adds was measured on 10 reruns") != (want == Noise) {
			t.Error(r.Basis())
		}
	}
}

// Reordering only one quantity changes how it goes with the others.
func TestDrawsThatArePairedOtherwiseAreAChange(t *testing.T) {
	a, b := []float64{1}, []float64{2}
	old := resting(posterior(t, 2001, a, b), fan(1000, [3]float64{0.05, 0.51, 0.95}))
	now := resting(posterior(t, 2001, b, a), fan(1000, trueLevels))
	now.Tables[0].Whole = "another"
	says(t, compared(t, old, now), "figure f: changed", "rests on table h, move\n", "table h, move: the same draws, but paired otherwise")
}

func TestASingleDrawCannotHaveBeenSampledAgain(t *testing.T) {
	for _, c := range []struct {
		oldDraws, nowDraws int
		want               Verdict
	}{{1, 2, Changed}, {2, 1, Changed}, {2, 2, Noise}} {
		old, now := redrawn("old", 2, 10, 10.5), redrawn("now", 2, 10, 10)
		old.Tables[0].Draws, now.Tables[0].Draws = c.oldDraws, c.nowDraws
		r, err := Compare(old, now, Options{NewDraws: true, Replicate: wobbling})
		testkit.Must(t, err)
		judged(t, r, r.Figures, c.want)
	}
}
