// Package optimise minimises a likelihood of a few parameters within bounds,
// which gonum's optimisers do not take. The method is Levenberg–Marquardt on
// the parameters that no bound holds.
package optimise

import "math"

const most = 4

// Vector holds a problem's parameters; those beyond its size stay zero.
type Vector [most]float64

// Surface is the cost at a point, its gradient, and a positive semi-definite
// stand-in for its Hessian (Gauss–Newton, or Fisher's information).
type Surface struct {
	Cost      float64
	Gradient  Vector
	Curvature [most]Vector // lower triangle
}

// Add includes one observation, whose cost has the given slope and curvature
// in its expected value, which in turn has derivative d in the parameters.
func (s *Surface) Add(cost, slope, curvature float64, d *Vector) {
	s.Cost += cost
	for i := range most {
		s.Gradient[i] += slope * d[i]
		for j := 0; j <= i; j++ {
			s.Curvature[i][j] += curvature * d[i] * d[j]
		}
	}
}

// Problem is a cost over a box. The cost may be infinite or NaN on the box's faces.
type Problem struct {
	Size         int
	Lower, Upper Vector
	Surface      func(x Vector) Surface
}

// Result is the best point found.
type Result struct {
	X         Vector
	Converged bool
	// OnBound marks parameters that ended on a bound, and Unidentified those on
	// which the cost does not depend, alone or in step with others.
	OnBound, Unidentified [most]bool
}

// Minimise descends from each start and keeps the lowest end.
func (p Problem) Minimise(starts []Vector) Result {
	best, lowest := Result{X: starts[0]}, Surface{Cost: math.Inf(1)}
	for _, start := range starts {
		// A later start must be better by more than rounding, so that every
		// processor keeps the same one.
		if r, s := p.descend(start); s.Cost+1e-10*s.Cost < lowest.Cost {
			best, lowest = r, s
		}
	}
	var inside [most]bool
	for i := range p.Size {
		best.OnBound[i] = best.X[i] == p.Lower[i] || best.X[i] == p.Upper[i]
		inside[i] = !best.OnBound[i]
	}
	_, best.Unidentified = solve(&lowest, inside, 0)
	for i := range p.Size {
		// The cost barely feels a change as large as the parameter itself.
		reach := max(math.Abs(best.X[i]), min(1, p.Upper[i]-p.Lower[i]))
		if lowest.Curvature[i][i]*reach*reach < 1e-8 {
			best.Unidentified[i] = true
		}
	}
	return best
}

func (p Problem) descend(x Vector) (Result, Surface) {
	const iterations = 2000
	here, damping := p.Surface(x), 1e-3
	for range iterations {
		var free [most]bool
		for i := range p.Size {
			held := x[i] == p.Lower[i] && here.Gradient[i] > 0 || x[i] == p.Upper[i] && here.Gradient[i] < 0
			free[i] = !held
		}
		step, _ := solve(&here, free, damping)
		next, promised := x, 0.0
		for i := range p.Size {
			next[i] = min(max(x[i]+step[i], p.Lower[i]), p.Upper[i])
			promised -= step[i] * here.Gradient[i]
		}
		if !(promised > 1e-15*here.Cost) || damping > 1e20 {
			return Result{X: x, Converged: true}, here
		}
		there := p.Surface(next)
		// Little of the promised fall means that the step overshot.
		if gain := here.Cost - there.Cost; gain > promised/8 {
			damping = max(damping/5, 1e-12)
		} else {
			damping = max(damping*4, 1e-4)
		}
		if there.Cost < here.Cost {
			x, here = next, there
		}
	}
	return Result{X: x}, here
}

// solve finds the step d with (H + damping·diag H)·d = −g over the free
// parameters, by Cholesky's method. A parameter that adds nothing to those
// before it is singular, and stays where it is.
func solve(s *Surface, free [most]bool, damping float64) (step Vector, singular [most]bool) {
	var l [most]Vector
	for i := range most {
		if !free[i] {
			continue
		}
		pivot, right := s.Curvature[i][i]*(1+damping), -s.Gradient[i]
		for j := range i {
			if !free[j] {
				continue
			}
			sum := s.Curvature[i][j]
			for k := range j {
				sum -= l[i][k] * l[j][k]
			}
			l[i][j] = sum / l[j][j]
			pivot -= l[i][j] * l[i][j]
			right -= l[i][j] * step[j]
		}
		if !(pivot > 1e-13*s.Curvature[i][i]) {
			free[i], singular[i], l[i] = false, true, Vector{}
			continue
		}
		l[i][i] = math.Sqrt(pivot)
		step[i] = right / l[i][i]
	}
	for i := most - 1; i >= 0; i-- {
		if !free[i] {
			continue
		}
		for k := i + 1; k < most; k++ {
			step[i] -= l[k][i] * step[k]
		}
		step[i] /= l[i][i]
	}
	return step, singular
}
