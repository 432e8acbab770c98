// Package optimise minimises a sum of squares, or a likelihood that acts like
// one, within bounds, which gonum's optimisers do not take. The method is that
// of MINPACK (Moré 1978): Levenberg–Marquardt in a trust region, with each
// parameter scaled by how much it matters.
package optimise

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/optimize"
)

// Problem is a cost over a box.
type Problem struct {
	Observations int
	Lower, Upper []float64
	// Evaluate fills the residuals at x, and a column of their derivatives for each
	// parameter. It returns the cost: their sum of squares, or else a deviance with
	// the same slope and expected curvature. The cost is NaN where x is impossible.
	Evaluate func(x, residuals []float64, jacobian [][]float64) (cost float64)
}

// Result is the best point found.
type Result struct {
	X    []float64
	Cost float64
	// Converged is false if the search ran out of steps, could not start, or ended against impossible values.
	Converged bool
	// OnBound lists the parameters that ended on a bound, and Unidentified those on
	// which the cost does not depend, alone or in step with others.
	OnBound, Unidentified []int
}

// Sound says that the point is a minimum, and the only one nearby.
func (r Result) Sound() bool { return r.Converged && r.Unidentified == nil }

// beats says whether r should replace an earlier result. It must be better by
// more than rounding, so that every processor keeps the same one.
func (r Result) beats(earlier Result) bool {
	const rounding = 1e-10
	switch {
	case math.IsNaN(r.Cost) || math.IsNaN(earlier.Cost):
		return !math.IsNaN(r.Cost)
	case r.Converged && !earlier.Converged:
		return r.Cost <= earlier.Cost*(1+rounding)
	}
	return r.Cost < earlier.Cost*(1-rounding)
}

// Minimise descends from each start, and keeps the lowest end.
func (p Problem) Minimise(starts ...[]float64) Result {
	s := newSearch(p)
	best := Result{X: starts[0], Cost: math.NaN()}
	for _, start := range starts {
		if r := s.settle(start, bold); r.beats(best) {
			best = r
		}
	}
	return best
}

// At describes a point that is known to be the minimum.
func (p Problem) At(x []float64) Result {
	s := newSearch(p)
	copy(s.here.x, x)
	return s.result(s.evaluate(&s.here))
}

// Search is Minimise for a start that may be far off. A bold first step can
// land where a parameter no longer matters, so it also tries more timid ones.
func (p Problem) Search(start []float64) Result {
	s := newSearch(p)
	best := Result{X: start, Cost: math.NaN()}
	for _, m := range manners {
		r := s.settle(start, m)
		// An exact fit's cost is all rounding, so one sound end is as good as another.
		if r.beats(best) && (!best.Sound() || best.Cost > exactFit*s.firstCost) {
			best = r
		}
	}
	return best
}

// manner is a way to begin a descent.
type manner struct {
	// boldness is the first step's greatest length, over that of the parameters.
	boldness float64
	// relative scales each parameter by its size, and not by its effect.
	relative bool
}

// bold is MINPACK's own manner.
var bold = manner{boldness: 100}

var manners = []manner{bold, {boldness: 1}, {boldness: 0.01}, {boldness: 0.1, relative: true}}

// settle descends. Where that stops on a crease, as min and abs make, it feels its way along it and descends again.
func (s *search) settle(start []float64, m manner) Result {
	const mostCreases = 4
	r, creased := s.descend(start, m)
	for tries := 0; creased && tries < mostCreases; tries++ {
		next, stillCreased := s.descend(s.feel(r.X), m)
		if !next.beats(r) {
			break
		}
		r, creased = next, stillCreased
	}
	return r
}

// feel goes downhill without derivatives, by Nelder and Mead's simplex.
func (s *search) feel(from []float64) []float64 {
	// The simplex moves in u, which is each parameter's change as a share of its size.
	at := func(u []float64) []float64 {
		x := make([]float64, len(u))
		for i := range x {
			x[i] = min(max(from[i]+u[i]*cmp.Or(math.Abs(from[i]), 1), s.Lower[i]), s.Upper[i])
		}
		return x
	}
	cost := func(u []float64) float64 {
		if c := s.Evaluate(at(u), s.there.residuals, s.there.jacobian); !math.IsNaN(c) {
			return c
		}
		return math.MaxFloat64
	}
	const (
		mostEvaluations = 400   // for each parameter
		mostIdleSteps   = 40    // likewise
		leastFall       = 1e-12 // of the cost, or a step is idle
	)
	n := len(from)
	settings := &optimize.Settings{
		FuncEvaluations: mostEvaluations * n,
		Converger:       &optimize.FunctionConverge{Relative: leastFall, Iterations: mostIdleSteps * n},
	}
	found, _ := optimize.Minimize(optimize.Problem{Func: cost}, make([]float64, n), settings, new(optimize.NelderMead))
	if found == nil {
		return from
	}
	return at(found.X) // at a limit of evaluations too, that is its best
}
