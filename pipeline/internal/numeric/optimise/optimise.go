// Package optimise minimises a sum of squares, or a likelihood that acts like
// one, within bounds, which gonum's optimisers do not take. The method is that
// of MINPACK (Moré 1978): Levenberg–Marquardt in a trust region, with each
// parameter scaled by the norm of its column of the Jacobian. Nelder–Mead takes
// over at points where the cost is not smooth.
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
	// the same gradient and expected Hessian. The cost is NaN where x is infeasible.
	Evaluate func(x, residuals []float64, jacobian [][]float64) (cost float64)
}

// Result is the best point found.
type Result struct {
	X    []float64
	Cost float64
	// Converged is false if the search ran out of steps, could not start, or ended against infeasible values.
	Converged bool
	// OnBound lists the parameters that ended on a bound, and Unidentified those on
	// which the cost does not depend, alone or in step with others.
	OnBound, Unidentified []int
}

// Regular reports whether the search converged with every parameter identified.
func (r Result) Regular() bool { return r.Converged && r.Unidentified == nil }

// betterThan reports whether r should replace an earlier result. It must be better by more than rounding, so that
// every processor keeps the same one.
func (r Result) betterThan(earlier Result) bool {
	const rounding = 1e-10
	switch {
	case math.IsNaN(r.Cost) || math.IsNaN(earlier.Cost):
		return !math.IsNaN(r.Cost)
	case r.Converged && !earlier.Converged:
		return r.Cost <= earlier.Cost*(1+rounding)
	}
	return r.Cost < earlier.Cost*(1-rounding)
}

// Minimise finds a local minimum from each start, and returns the lowest.
func (p Problem) Minimise(starts ...[]float64) Result {
	s := newSolver(p)
	best := Result{X: starts[0], Cost: math.NaN()}
	for _, start := range starts {
		if r := s.minimiseFrom(start, minpackDefault); r.betterThan(best) {
			best = r
		}
	}
	return best
}

// At returns the Result for an x that is known to be the minimum, without iterating.
func (p Problem) At(x []float64) Result {
	s := newSolver(p)
	copy(s.current.x, x)
	return s.result(s.evaluate(&s.current))
}

// Search is Minimise for a start that may be far off. A long first step can land on a plateau, so it tries several
// initial trust regions and returns the best result.
func (p Problem) Search(start []float64) Result {
	s := newSolver(p)
	best := Result{X: start, Cost: math.NaN()}
	for _, m := range strategies {
		r := s.minimiseFrom(start, m)
		// An exact fit's cost is all rounding, so one regular minimum is as good as another.
		if r.betterThan(best) && (!best.Regular() || best.Cost > exactFit*s.initialCost) {
			best = r
		}
	}
	return best
}

// strategy sets the initial trust region and the scaling of the parameters.
type strategy struct {
	// radiusFactor is the initial radius over ‖D·x‖, which MINPACK calls factor.
	radiusFactor float64
	// relative scales each parameter by its magnitude, and not by its column of the Jacobian.
	relative bool
}

// minpackDefault is the strategy that MINPACK recommends.
var minpackDefault = strategy{radiusFactor: 100}

var strategies = []strategy{minpackDefault, {radiusFactor: 1}, {radiusFactor: 0.01}, {radiusFactor: 0.1, relative: true}}

// minimiseFrom runs Levenberg–Marquardt. Where that stalls at a non-smooth point, as min and abs make, it runs
// Nelder–Mead from there and restarts, for as long as the cost falls.
func (s *solver) minimiseFrom(start []float64, m strategy) Result {
	const maxRestarts = 4
	r, nonSmooth := s.levenbergMarquardt(start, m)
	for tries := 0; nonSmooth && tries < maxRestarts; tries++ {
		next, stillNonSmooth := s.levenbergMarquardt(s.nelderMead(r.X), m)
		if !next.betterThan(r) {
			break
		}
		r, nonSmooth = next, stillNonSmooth
	}
	return r
}

// nelderMead returns the best point within the bounds that the Nelder–Mead simplex finds. It needs no derivatives.
func (s *solver) nelderMead(from []float64) []float64 {
	// The simplex moves in u, which is each parameter's change as a share of its size.
	at := func(u []float64) []float64 {
		x := make([]float64, len(u))
		for i := range x {
			x[i] = min(max(from[i]+u[i]*cmp.Or(math.Abs(from[i]), 1), s.Lower[i]), s.Upper[i])
		}
		return x
	}
	cost := func(u []float64) float64 {
		if c := s.Evaluate(at(u), s.trial.residuals, s.trial.jacobian); !math.IsNaN(c) {
			return c
		}
		return math.MaxFloat64
	}
	const (
		maxEvaluations  = 400   // for each parameter
		maxStalledSteps = 40    // likewise
		minReduction    = 1e-12 // of the cost, or a step counts as stalled
	)
	n := len(from)
	settings := &optimize.Settings{
		FuncEvaluations: maxEvaluations * n,
		Converger:       &optimize.FunctionConverge{Relative: minReduction, Iterations: maxStalledSteps * n},
	}
	found, _ := optimize.Minimize(optimize.Problem{Func: cost}, make([]float64, n), settings, new(optimize.NelderMead))
	if found == nil {
		return from
	}
	return at(found.X) // at a limit of evaluations too, that is its best
}
