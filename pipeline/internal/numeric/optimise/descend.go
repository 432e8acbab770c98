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
	newPoint := func() point {
		n := len(p.Lower)
		return point{x: make([]float64, n), residuals: make([]float64, p.Observations), jacobian: columns(n, p.Observations)}
	}
	return &search{Problem: p, here: newPoint(), there: newPoint(), scale: make([]float64, len(p.Lower)), linear: newLinear(len(p.Lower), p.Observations)}
}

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
		if promise <= 1e-17*s.here.cost {
			return s.result(true), false
		}
		for moved := false; !moved; steps++ {
			gain, length, possible := s.try(radius)
			// The region shrinks if the cost fell by under a quarter of what the slopes foretold, and grows if by most of it.
			if gain < 0.25 {
				radius = min(radius, length) / 3
			} else if gain > 0.75 {
				radius = max(radius, 2*length)
			}
			if moved = gain > 1e-4; moved {
				s.here, s.there = s.there, s.here
			}
			// Beyond this, rounding hides whether a step goes up or down.
			level := promise <= 1e-14*s.here.cost && !moved
			if level || radius <= 1e-13*s.length(s.here.x) || radius < 1e-300 {
				unfulfilled := promise > 1e-9*s.here.cost && s.here.cost > 1e-20*s.firstCost
				return s.result(possible || !unfulfilled), unfulfilled && possible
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

// try takes the best step within a radius, cut short at the bounds. gain is the
// fall in cost over the fall that was foretold, and -1 for a step that is impossible.
func (s *search) try(radius float64) (gain, length float64, possible bool) {
	step := s.linear.within(radius)
	length = math.Sqrt(dot(step, step))
	copy(s.there.x, s.here.x)
	for k, i := range s.free {
		s.there.x[i] = min(max(s.here.x[i]+step[k]/s.scale[i], s.Lower[i]), s.Upper[i])
		step[k] = (s.there.x[i] - s.here.x[i]) * s.scale[i]
	}
	foretold := s.linear.fall(step)
	if possible = s.evaluate(&s.there); !possible || !(foretold > 0) {
		return -1, length, possible
	}
	return (s.here.cost - s.there.cost) / foretold, length, true
}

func (s *search) result(converged bool) Result {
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
		case norm*reach <= 1e-5*math.Sqrt(r.Cost):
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
