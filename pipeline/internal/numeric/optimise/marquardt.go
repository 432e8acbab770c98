package optimise

import (
	"cmp"
	"math"
	"slices"
)

// point holds the residuals, the Jacobian and the cost at the parameters x.
type point struct {
	x, residuals []float64
	jacobian     [][]float64
	cost         float64
}

// solver holds a problem and the workspace of its iterations. It is not safe for concurrent use.
type solver struct {
	Problem
	current, trial point
	initialCost    float64
	scale          []float64 // D: a step's length is ‖D·step‖
	free           []int     // the parameters that are not at an active bound
	linear         linearModel
}

func newSolver(p Problem) *solver {
	n := len(p.Lower)
	return &solver{
		Problem: p,
		current: newPoint(n, p.Observations),
		trial:   newPoint(n, p.Observations),
		scale:   make([]float64, n),
		linear:  newLinearModel(n, p.Observations),
	}
}

func newPoint(parameters, observations int) point {
	return point{
		x:         make([]float64, parameters),
		residuals: make([]float64, observations),
		jacobian:  columns(parameters, observations),
	}
}

// Thresholds of the gain ratio, which is a step's actual reduction in cost over its predicted reduction.
const (
	minGainRatio  = 1e-4 // for the step to be taken
	lowGainRatio  = 0.25 // below this the trust region shrinks
	highGainRatio = 0.75 // above this it grows
)

// Stopping rules: on the predicted reduction as a share of the cost, and on the trust region's radius.
const (
	reductionTolerance = 1e-17 // below this the iteration has converged
	roundingReduction  = 1e-14 // below this a rejected step is put down to rounding
	stalledReduction   = 1e-9  // to stop above this is to have stalled

	minRelativeRadius = 1e-13 // of the parameters' length
	minRadius         = 1e-300
)

// exactFit is the share of the initial cost below which a cost is only rounding error.
const exactFit = 1e-20

// evaluate fills in the point from its x, and reports whether the cost and the Jacobian are finite.
func (s *solver) evaluate(at *point) bool {
	at.cost = s.Evaluate(at.x, at.residuals, at.jacobian)
	sum := at.cost
	for _, column := range at.jacobian {
		sum += dot(column, column)
	}
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// levenbergMarquardt iterates from start to a local minimum. nonSmooth reports that it stalled while the linear
// model still predicted a reduction, which happens only where the cost is not differentiable.
func (s *solver) levenbergMarquardt(start []float64, m strategy) (r Result, nonSmooth bool) {
	const maxIterations = 3000
	for i, x := range start {
		s.current.x[i] = min(max(x, s.Lower[i]), s.Upper[i])
	}
	if !s.evaluate(&s.current) {
		return Result{X: slices.Clone(start), Cost: math.NaN()}, false
	}
	s.initialCost = s.current.cost
	clear(s.scale)
	s.rescale(m)
	radius := m.radiusFactor * cmp.Or(s.length(s.current.x), 1)
	for steps := 0; steps < maxIterations; {
		s.rescale(m)
		predicted := s.linearise()
		if predicted <= reductionTolerance*s.current.cost {
			return s.result(true), false
		}
		for moved := false; !moved; steps++ {
			gain, length, feasible := s.tryStep(radius)
			if gain < lowGainRatio {
				radius = min(radius, length) / 3
			} else if gain > highGainRatio {
				radius = max(radius, 2*length)
			}
			moved = gain > minGainRatio
			if moved {
				s.current, s.trial = s.trial, s.current
			}
			withinRounding := !moved && predicted <= roundingReduction*s.current.cost
			if withinRounding || radius <= minRelativeRadius*s.length(s.current.x) || radius < minRadius {
				// A stall is either at a non-smooth point, or at the edge of the feasible region.
				stalled := predicted > stalledReduction*s.current.cost && s.current.cost > exactFit*s.initialCost
				return s.result(feasible || !stalled), stalled && feasible
			}
		}
	}
	return s.result(false), false
}

// rescale updates the scaling D. Each element is the greatest norm so far of its column of the Jacobian, as in
// MINPACK, or 1/|x| under a relative strategy.
func (s *solver) rescale(m strategy) {
	for i, column := range s.current.jacobian {
		if m.relative {
			s.scale[i] = 1 / cmp.Or(math.Abs(s.current.x[i]), 1)
		} else {
			s.scale[i] = cmp.Or(max(s.scale[i], math.Sqrt(dot(column, column))), 1)
		}
	}
}

// length returns the scaled norm ‖D·x‖.
func (s *solver) length(x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += s.scale[i] * v * s.scale[i] * v
	}
	return math.Sqrt(sum)
}

// linearise factors the Jacobian of the parameters that are not at an active bound, and returns the predicted
// reduction of a full Gauss–Newton step in them.
func (s *solver) linearise() float64 {
	s.free = s.free[:0]
	for i, x := range s.current.x {
		gradient := dot(s.current.jacobian[i], s.current.residuals)
		active := x == s.Lower[i] && gradient >= 0 || x == s.Upper[i] && gradient <= 0
		if !active {
			s.free = append(s.free, i)
		}
	}
	return s.linear.factor(s.current, s.free, s.scale)
}

// tryStep evaluates the trust-region step, projected on to the bounds, as s.trial. It returns the gain ratio,
// which is -1 if the trial is infeasible or no reduction was predicted.
func (s *solver) tryStep(radius float64) (gain, length float64, feasible bool) {
	step := s.linear.trustRegionStep(radius)
	length = math.Sqrt(dot(step, step))
	copy(s.trial.x, s.current.x)
	for k, i := range s.free {
		s.trial.x[i] = min(max(s.current.x[i]+step[k]/s.scale[i], s.Lower[i]), s.Upper[i])
		step[k] = (s.trial.x[i] - s.current.x[i]) * s.scale[i]
	}
	predicted := s.linear.predictedReduction(step)
	feasible = s.evaluate(&s.trial)
	if !feasible || !(predicted > 0) {
		return -1, length, feasible
	}
	return (s.current.cost - s.trial.cost) / predicted, length, true
}

// result returns the current point, with the parameters that are on a bound or unidentified.
func (s *solver) result(converged bool) Result {
	const minSensitivity = 1e-5 // of the residuals' length
	r := Result{X: slices.Clone(s.current.x), Cost: s.current.cost, Converged: converged}
	s.free = s.free[:0]
	for i, x := range r.X {
		norm := math.Sqrt(dot(s.current.jacobian[i], s.current.jacobian[i]))
		s.scale[i] = cmp.Or(norm, 1)
		// A parameter is unidentified if a change of its own magnitude hardly moves the residuals.
		magnitude := max(math.Abs(x), min(1, s.Upper[i]-s.Lower[i]))
		switch {
		case s.Lower[i] == s.Upper[i]:
			r.OnBound = append(r.OnBound, i)
		case norm*magnitude <= minSensitivity*math.Sqrt(r.Cost):
			r.Unidentified = append(r.Unidentified, i)
		case x == s.Lower[i] || x == s.Upper[i]:
			r.OnBound = append(r.OnBound, i)
		default:
			s.free = append(s.free, i)
		}
	}
	s.linear.factor(s.current, s.free, s.scale)
	for k, i := range s.free {
		if s.linear.dependent(k) {
			r.Unidentified = append(r.Unidentified, i)
		}
	}
	slices.Sort(r.Unidentified)
	return r
}
