package optimise

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// StandardErrors gives the standard errors at a minimum as R's nls does: the roots of
// the diagonal of (JᵀJ)⁻¹·RSS/(n − p). They are NaN where that does not exist.
func (p Problem) StandardErrors(best Result) []float64 {
	errors := slices.Repeat([]float64{math.NaN()}, len(best.X))
	s := newSolver(p)
	copy(s.current.x, best.X)
	s.evaluate(&s.current)
	s.rescale(minpackDefault)
	for i := range best.X {
		if p.Lower[i] < p.Upper[i] && !slices.Contains(best.Unidentified, i) {
			s.free = append(s.free, i)
		}
	}
	n := len(s.free)
	if n == 0 || n >= p.Observations {
		return errors
	}
	s.linear.factor(s.current, s.free, s.scale)
	r := mat.NewTriDense(n, mat.Upper, nil) // (JᵀJ)⁻¹ is R⁻¹·R⁻ᵀ
	for k := range n {
		if s.linear.dependent(k) {
			return errors
		}
		for i := 0; i <= k; i++ {
			r.SetTri(i, k, s.linear.r[k][i])
		}
	}
	var inverse mat.TriDense
	if inverse.InverseTri(r) != nil {
		return errors
	}
	variance := best.Cost / float64(p.Observations-n)
	for k, i := range s.free {
		row := mat.Row(nil, k, &inverse)
		errors[i] = math.Sqrt(dot(row, row)*variance) / s.scale[i]
	}
	return errors
}

// Profile finds a parameter's 90% interval as R's confint does: where RSS, with the others refitted,
// reaches RSS₀·(1 + F/(n − p)), and F is the 90% point on 1 and n − p degrees of freedom. An end that is
// never reached is the bound, or NaN if there is none. starts guard against the others' local optima.
//
// If it comes upon a lower cost than the best, it returns that point too.
func (p Problem) Profile(best Result, k int, se float64, starts [][]float64) (low, high float64, better *Result) {
	df := float64(p.Observations)
	for i := range p.Lower {
		if p.Lower[i] < p.Upper[i] {
			df--
		}
	}
	if df < 1 {
		return math.NaN(), math.NaN(), nil
	}
	f := &profile{Problem: p, best: best, k: k, starts: starts, variance: best.Cost / df}
	f.limit = distuv.StudentsT{Sigma: 1, Nu: df}.Quantile(0.95)
	f.Lower, f.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	room := p.Upper[k] - p.Lower[k]
	step := se
	if !(step > 0) || step > room { // so a tenth of the parameter must do
		size := cmp.Or(math.Abs(best.X[k]), 1)
		step = min(size, room) / 10
	}
	low = f.endpoint(-step, p.Lower[k])
	high = f.endpoint(step, p.Upper[k])
	return low, high, f.better
}

// profile is the search for the ends of parameter k's interval.
type profile struct {
	Problem // with the parameter held
	best    Result
	k       int
	starts  [][]float64
	better  *Result

	variance float64 // s² = RSS₀/(n − p)
	limit    float64 // t, which is the root of F
}

// profilePoint is the fit with the parameter fixed at value. excess is √((RSS − RSS₀)/s²) − t: negative inside the
// interval, nearly linear in the value, and NaN where the value is infeasible.
type profilePoint struct {
	Result
	value, excess float64
}

// at holds the parameter at a value, and refits the others.
func (f *profile) at(value float64, starts ...[]float64) profilePoint {
	const clearlyBetter = 1 - 1e-6
	f.Lower[f.k], f.Upper[f.k] = value, value
	r := f.Minimise(starts...)
	if r.Cost < f.best.Cost*clearlyBetter && (f.better == nil || r.Cost < f.better.Cost) {
		f.better = &r
	}
	rise := max(0, r.Cost-f.best.Cost)
	return profilePoint{r, value, math.Sqrt(rise/f.variance) - f.limit}
}

// endpoint returns the end of the interval in the direction of step, which it doubles until the end is bracketed.
func (f *profile) endpoint(step, bound float64) float64 {
	const (
		maxSteps      = 45
		clearlyInside = -1e-3 // as an excess
	)
	inside := profilePoint{f.best, f.best.X[f.k], -f.limit}
	for range maxSteps {
		if inside.value == bound {
			return bound
		}
		value := inside.value + step
		if value*inside.value < 0 {
			value = 0 // beyond which many curves have another branch, that a long step would land on
		}
		if (value-bound)*step > 0 {
			value = bound
		}
		next := f.at(value, inside.X)
		if !(next.excess < 0) {
			crossing := f.falsePosition(inside, next)
			if math.IsNaN(crossing.excess) {
				if reachesBound(bound, inside.value, crossing.value) {
					return bound // which is itself infeasible, as 0 is for a logarithm
				}
				return math.NaN()
			}
			// Another optimum of the other parameters may still be inside here.
			starts := append([][]float64{crossing.X, f.best.X}, f.starts...)
			next = f.at(crossing.value, starts...)
			if next.excess > clearlyInside {
				return crossing.value
			}
			step /= 2
		}
		inside = next
		step *= 2
	}
	return math.NaN()
}

// reachesBound reports whether a move between two values covered all but a millionth of the way to a finite bound.
func reachesBound(bound, from, to float64) bool {
	const shareLeft = 1e-6
	return math.Abs(bound) < math.MaxFloat64 && math.Abs(to-bound) <= shareLeft*math.Abs(from-bound)
}

// falsePosition finds the root of excess between two points by regula falsi. It bisects where an end is
// infeasible, and at every third iteration, since regula falsi can be slow.
func (f *profile) falsePosition(inside, outside profilePoint) profilePoint {
	const (
		maxIterations = 60
		tolerance     = 1e-8
	)
	for i := range maxIterations {
		share := inside.excess / (inside.excess - outside.excess)
		if !(share > 0 && share < 1) || i%3 == 2 {
			share = 0.5
		}
		next := f.at(inside.value+share*(outside.value-inside.value), inside.X)
		if math.Abs(next.excess) < tolerance {
			return next
		}
		if next.excess < 0 {
			inside = next
		} else {
			outside = next
		}
	}
	return outside
}
