package optimise

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
)

// curve is the least squares of f(x, t) on ys at t = 1, 2, 3…, with slopes by differences.
func curve(ys, lower, upper []float64, f func(x []float64, t float64) float64) Problem {
	return Problem{Observations: len(ys), Lower: lower, Upper: upper, Evaluate: func(x, residuals []float64, jacobian [][]float64) float64 {
		for i, y := range ys {
			t := float64(i + 1)
			residuals[i] = f(x, t) - y
			for k, slope := range fd.Gradient(nil, func(x []float64) float64 { return f(x, t) }, x, &fd.Settings{Formula: fd.Central}) {
				jacobian[k][i] = slope
			}
		}
		return floats.Dot(residuals, residuals)
	}}
}

var (
	below = []float64{math.Inf(-1), math.Inf(-1)}
	above = []float64{math.Inf(1), math.Inf(1)}
)

func line(x []float64, t float64) float64 { return x[0] + x[1]*t }

func TestALineHasItsClosedForms(t *testing.T) {
	// R: lm(c(1, 3, 2, 6) ~ c(1, 2, 3, 4)) has RSS 4.2, and Σ(t − 2.5)² is 5.
	p := curve([]float64{1, 3, 2, 6}, below, above, line)
	r := p.Minimise([]float64{50, -50})
	se := p.StandardErrors(r)
	low, high, _ := p.Profile(r, 1, se[1], nil)
	magnitude := 2.919985580 * math.Sqrt(2.1/5) // qt(0.95, 2) standard errors
	for i, want := range []float64{-0.5, 1.4, math.Sqrt(2.1 * 1.5), math.Sqrt(2.1 / 5), 1.4 - magnitude, 1.4 + magnitude} {
		testkit.Near(t, "a line's value", slices.Concat(r.X, se, []float64{low, high})[i], want, 1e-7)
	}
}

func TestOptimumAndIntervalOnABound(t *testing.T) {
	// With the slope held at 1, the intercept is the mean of y − t.
	p := curve([]float64{1, 3, 2, 6}, below, []float64{math.Inf(1), 1}, line)
	r := p.Minimise([]float64{0, 0})
	if _, high, _ := p.Profile(r, 1, 0.1, nil); !r.Regular() || r.X[1] != 1 || high != 1 || !slices.Equal(r.OnBound, []int{1}) {
		t.Errorf("got %+v, up to %g", r, high)
	}
	testkit.Near(t, "the intercept", r.X[0], 0.5, 1e-8)
}

func TestAnEndThatIsNeverReachedIsMissing(t *testing.T) {
	// A line through the origin, which is the limit of a large x[1], fits nearly as well.
	p := curve([]float64{1.3, 1.7, 3.4, 3.5, 4.8}, below, above, func(x []float64, t float64) float64 { return x[0] * t / (x[1] + t) })
	r := p.Search([]float64{5, 5})
	if low, high, _ := p.Profile(r, 1, p.StandardErrors(r)[1], nil); !r.Regular() || !(low > 0) || !math.IsNaN(high) {
		t.Errorf("got %+v, from %g to %g", r, low, high)
	}
}

func TestASearchThatGoesNowhereIsNotSound(t *testing.T) {
	for name, f := range map[string]func(x []float64, t float64) float64{
		"only a sum matters":        func(x []float64, t float64) float64 { return (x[0] + x[1]) * t },
		"the best is at infinity":   func(x []float64, t float64) float64 { return x[0] * t / (math.Abs(x[1]) + t) },
		"the start is impossible":   func(x []float64, t float64) float64 { return x[0] * math.Sqrt(-x[1]*t) },
		"the start is on a plateau": func(x []float64, t float64) float64 { return x[0] + math.Exp(-1000*x[1]*t) },
	} {
		if r := curve([]float64{1, 2.1, 3.3, 4.6}, below, above, f).Search([]float64{1, 1}); r.Regular() {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestAMinimumAtANonSmoothPointIsFound(t *testing.T) {
	// The bend is best at t = 2 exactly, where the level L minimises (L/2 − 1)² + (L − 5)² + 2(L − 3)².
	p := curve([]float64{1, 5, 3, 3}, below, above, func(x []float64, t float64) float64 { return min(x[0]*t, x[1]) })
	r := p.Minimise([]float64{1.2, 3})
	testkit.Near(t, "the level", r.X[1], 11.5/3.25, 1e-4)
	testkit.Near(t, "the slope", r.X[0], 11.5/6.5, 1e-4)
}

func TestExactCurvesAreRecoveredFromFarOff(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		f := func(x []float64, t float64) float64 { return x[0] * (1 - math.Exp(-x[1]*t)) }
		want := []float64{rapid.Float64Range(1, 1e4).Draw(r, "level"), rapid.Float64Range(0.1, 1.5).Draw(r, "rate")}
		var ys []float64
		for t := range 8 {
			ys = append(ys, f(want, float64(t+1)))
		}
		if got := curve(ys, below, above, f).Search([]float64{1, 1}); !got.Regular() || !floats.EqualApprox(got.X, want, 1e-7) {
			r.Fatalf("got %+v, want %v", got, want)
		}
	})
}
