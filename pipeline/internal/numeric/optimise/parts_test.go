package optimise

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"agulhas/internal/testkit"
)

func TestTheLinearModelByHand(t *testing.T) {
	// JᵀJ is [[2, 1], [1, 2]], and Jᵀr is (3, 6).
	at := point{jacobian: [][]float64{{1, 1, 0}, {0, 1, 1}}, residuals: []float64{1, 2, 4}}
	l := newLinearModel(2, 3)
	// The best step, (0, −3), leaves residuals of 1, −1 and 1.
	testkit.Near(t, "the promise", l.factor(at, []int{0, 1}, []float64{1, 1}), 21-3, 1e-12)
	if step := l.trustRegionStep(10); !floats.EqualApprox(step, []float64{0, -3}, 1e-12) {
		t.Errorf("the full step is %v", step)
	}
	// This one leaves 2, 1 and 2.
	testkit.Near(t, "a fall", l.predictedReduction([]float64{1, -2}), 21-9, 1e-12)

	// With λ = 1 the step is −(3, 15)/8, and the slope is stepᵀ(JᵀJ + I)⁻¹step / ‖step‖².
	length, slope := l.solve(1)
	testkit.Near(t, "the damped length", length, math.Sqrt(234)/8, 1e-12)
	testkit.Near(t, "its slope", slope, 612.0/8/234, 1e-12)
	for _, radius := range []float64{0.01, 1, 2.5} {
		testkit.Near(t, "a short step", floats.Norm(l.trustRegionStep(radius), 2)/radius, 1.05, 0.0501)
	}
}

func TestACurvesErrorsAndProfileAreRs(t *testing.T) {
	// R: nls(y ~ a * t / (b + t)), and uniroot on RSS/RSS₀ = 1 + qf(0.9, 1, 4)/4 with a refitted by lm.
	ys := []float64{2.1, 3.1, 4.2, 4.3, 4.9, 4.8}
	p := curve(ys, below, above, func(x []float64, t float64) float64 { return x[0] * t / (x[1] + t) })
	r := p.Search([]float64{1, 1})
	se := p.StandardErrors(r)
	low, high, better := p.Profile(r, 1, se[1], nil)
	got := []float64{r.X[0], r.X[1], se[0], se[1], low, high}
	want := []float64{6.783238089, 2.174687162, 0.498693327, 0.421792119, 1.446839682, 3.282529316}
	if !floats.EqualApprox(got, want, 1e-6) || better != nil {
		t.Errorf("got %v and %v, want %v", got, better, want)
	}
}

func TestALaterEndMustBeClearlyBetter(t *testing.T) {
	ended := func(cost float64) Result { return Result{Cost: cost, Converged: true} }
	for _, c := range []struct {
		later, earlier Result
		betterThan     bool
	}{
		{ended(1), ended(2), true},
		{ended(2), ended(1), false},
		{ended(1 - 1e-12), ended(1), false},
		{ended(1 + 1e-12), Result{Cost: 1}, true},
		{ended(2), Result{Cost: 1}, false},
		{ended(1), Result{Cost: math.NaN()}, true},
		{Result{Cost: math.NaN()}, ended(1), false},
	} {
		if c.later.betterThan(c.earlier) != c.betterThan {
			t.Errorf("%+v", c)
		}
	}
}

func TestASearchKeepsItsLowestEnd(t *testing.T) {
	// A ridge from 2 to 8 stops a small trust region, and a large one steps over it.
	p := curve([]float64{10, 0, 1}, below[:1], above[:1], func(x []float64, t float64) float64 {
		return []float64{x[0], 100 * max(0, (x[0]-2)*(8-x[0])), 0}[int(t)-1]
	})
	testkit.Near(t, "the end", p.Search([]float64{1}).X[0], 10, 1e-6)
}

func TestAnIntervalStopsAtABoundThatTheEstimateIsWithin(t *testing.T) {
	// With no bounds the slope is 1.4, from −0.5 to 3.3.
	p := curve([]float64{1, 3, 2, 6}, []float64{math.Inf(-1), 1.2}, []float64{math.Inf(1), 2.2}, line)
	if low, high, _ := p.Profile(p.Minimise([]float64{0, 1.5}), 1, 0.5, nil); low != 1.2 || high != 2.2 {
		t.Errorf("got %g to %g", low, high)
	}
}

// Nelder–Mead, which is only for non-smooth points, takes at least 80 evaluations.
func TestASmoothCostNeedsNoSimplex(t *testing.T) {
	for withinRounding := 3.0; withinRounding < 8; withinRounding++ {
		ys := []float64{2, 3, withinRounding, 4, 5, 4}
		p := curve(ys, below, above, func(x []float64, t float64) float64 { return x[0] * t / (x[1] + t) })
		evaluate, count := p.Evaluate, 0
		p.Evaluate = func(x, residuals []float64, jacobian [][]float64) float64 {
			count++
			return evaluate(x, residuals, jacobian)
		}
		if r := p.Minimise([]float64{6, 2}); !r.Regular() || count >= 80 {
			t.Errorf("got %+v in %d evaluations", r, count)
		}
	}
}
