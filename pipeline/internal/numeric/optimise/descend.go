package optimise

import (
	"cmp"
	"math"
	"slices"
)

// point is the problem at some parameters.
type point struct {
	x, residuals []float64
	jacobian     [][]float64
	cost         float64
}

// search is a problem and the space that its descents work in.
type search struct {
	Problem
	here, there point
	firstCost   float64
	scale       []float64 // D: a step's length is ‖D·step‖
	free        []int     // the parameters that no bound holds
	linear      linear
}

func newSearch(p Problem) *search {
	n := len(p.Lower)
	return &search{
		Problem: p,
		here:    newPoint(n, p.Observations),
		there:   newPoint(n, p.Observations),
		scale:   make([]float64, n),
		linear:  newLinear(n, p.Observations),
	}
}

func newPoint(parameters, observations int) point {
	return point{
		x:         make([]float64, parameters),
		residuals: make([]float64, observations),
		jacobian:  columns(parameters, observations),
	}
}

// A step's gain is the fall in cost over the fall that the slopes foretold.
const (
	leastGain = 1e-4 // for the step to be taken
	poorGain  = 0.25 // below this the trust region shrinks
	goodGain  = 0.75 // above this it grows
)

// A descent ends by the fall that the slopes still promise, as a share of the cost, or by its radius.
const (
	noPromise     = 1e-17
	hiddenPromise = 1e-14 // rounding hides whether such a step goes up or down
	realPromise   = 1e-9  // to stop short of this is to be stuck

	leastRelativeRadius = 1e-13 // of the parameters' length
	leastRadius         = 1e-300
)

// exactFit is the share of the first cost below which a cost is all rounding.
const exactFit = 1e-20

// evaluate says whether the point's cost and slopes are all finite.
func (s *search) evaluate(at *point) bool {
	at.cost = s.Evaluate(at.x, at.residuals, at.jacobian)
	sum := at.cost
	for _, column := range at.jacobian {
		sum += dot(column, column)
	}
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// descend goes from a start to a minimum. creased says that it stopped though
// the slopes still promised a fall, which a smooth cost does not do.
func (s *search) descend(start []float64, m manner) (r Result, creased bool) {
	const mostSteps = 3000
	for i, x := range start {
		s.here.x[i] = min(max(x, s.Lower[i]), s.Upper[i])
	}
	if !s.evaluate(&s.here) {
		return Result{X: slices.Clone(start), Cost: math.NaN()}, false
	}
	s.firstCost = s.here.cost
	clear(s.scale)
	s.rescale(m)
	radius := m.boldness * cmp.Or(s.length(s.here.x), 1)
	for steps := 0; steps < mostSteps; {
		s.rescale(m)
		promise := s.linearise()
		if promise <= noPromise*s.here.cost {
			return s.result(true), false
		}
		for moved := false; !moved; steps++ {
			gain, length, possible := s.try(radius)
			if gain < poorGain {
				radius = min(radius, length) / 3
			} else if gain > goodGain {
				radius = max(radius, 2*length)
			}
			moved = gain > leastGain
			if moved {
				s.here, s.there = s.there, s.here
			}
			level := !moved && promise <= hiddenPromise*s.here.cost
			if level || radius <= leastRelativeRadius*s.length(s.here.x) || radius < leastRadius {
				// It is stuck either on a crease, or against impossible values.
				stuck := promise > realPromise*s.here.cost && s.here.cost > exactFit*s.firstCost
				return s.result(possible || !stuck), stuck && possible
			}
		}
	}
	return s.result(false), false
}

// rescale lets each parameter's scale grow to the norm of its column, as MINPACK's does.
func (s *search) rescale(m manner) {
	for i, column := range s.here.jacobian {
		if m.relative {
			s.scale[i] = 1 / cmp.Or(math.Abs(s.here.x[i]), 1)
		} else {
			s.scale[i] = cmp.Or(max(s.scale[i], math.Sqrt(dot(column, column))), 1)
		}
	}
}

func (s *search) length(x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += s.scale[i] * v * s.scale[i] * v
	}
	return math.Sqrt(sum)
}

// linearise frees the parameters that are not pressed against a bound, and
// returns the fall in cost that a full Gauss–Newton step in them promises.
func (s *search) linearise() float64 {
	s.free = s.free[:0]
	for i, x := range s.here.x {
		slope := dot(s.here.jacobian[i], s.here.residuals)
		held := x == s.Lower[i] && slope >= 0 || x == s.Upper[i] && slope <= 0
		if !held {
			s.free = append(s.free, i)
		}
	}
	return s.linear.factor(s.here, s.free, s.scale)
}

// try takes the best step within a radius, cut short at the bounds. Its gain is
// -1 if it is impossible, or if no fall was foretold.
func (s *search) try(radius float64) (gain, length float64, possible bool) {
	step := s.linear.within(radius)
	length = math.Sqrt(dot(step, step))
	copy(s.there.x, s.here.x)
	for k, i := range s.free {
		s.there.x[i] = min(max(s.here.x[i]+step[k]/s.scale[i], s.Lower[i]), s.Upper[i])
		step[k] = (s.there.x[i] - s.here.x[i]) * s.scale[i]
	}
	foretold := s.linear.fall(step)
	possible = s.evaluate(&s.there)
	if !possible || !(foretold > 0) {
		return -1, length, possible
	}
	return (s.here.cost - s.there.cost) / foretold, length, true
}

// result describes the point where the search stands.
func (s *search) result(converged bool) Result {
	const barelyFelt = 1e-5 // of the residuals' length
	r := Result{X: slices.Clone(s.here.x), Cost: s.here.cost, Converged: converged}
	s.free = s.free[:0]
	for i, x := range r.X {
		norm := math.Sqrt(dot(s.here.jacobian[i], s.here.jacobian[i]))
		s.scale[i] = cmp.Or(norm, 1)
		// Does the cost barely feel a change as large as the parameter itself?
		reach := max(math.Abs(x), min(1, s.Upper[i]-s.Lower[i]))
		switch {
		case s.Lower[i] == s.Upper[i]:
			r.OnBound = append(r.OnBound, i)
		case norm*reach <= barelyFelt*math.Sqrt(r.Cost):
			r.Unidentified = append(r.Unidentified, i)
		case x == s.Lower[i] || x == s.Upper[i]:
			r.OnBound = append(r.OnBound, i)
		default:
			s.free = append(s.free, i)
		}
	}
	s.linear.factor(s.here, s.free, s.scale)
	for k, i := range s.free {
		if s.linear.dependent(k) {
			r.Unidentified = append(r.Unidentified, i)
		}
	}
	slices.Sort(r.Unidentified)
	return r
}
