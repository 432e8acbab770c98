package optimise

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Errors gives the standard errors at a minimum as R's nls does: the roots of
// the diagonal of (JᵀJ)⁻¹·RSS/(n − p). They are NaN where that does not exist.
func (p Problem) Errors(best Result) []float64 {
	errors := slices.Repeat([]float64{math.NaN()}, len(best.X))
	s := newSearch(p)
	copy(s.here.x, best.X)
	s.evaluate(&s.here)
	s.rescale(bold)
	for i := range best.X {
		if p.Lower[i] < p.Upper[i] && !slices.Contains(best.Unidentified, i) {
			s.free = append(s.free, i)
		}
	}
	n := len(s.free)
	if n == 0 || n >= p.Observations {
		return errors
	}
	s.linear.factor(s.here, s.free, s.scale)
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
	freedom := float64(p.Observations)
	for i := range p.Lower {
		if p.Lower[i] < p.Upper[i] {
			freedom--
		}
	}
	if freedom < 1 {
		return math.NaN(), math.NaN(), nil
	}
	f := &profile{Problem: p, best: best, k: k, starts: starts, variance: best.Cost / freedom}
	f.limit = distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.95)
	f.Lower, f.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	room := p.Upper[k] - p.Lower[k]
	stride := se
	if !(stride > 0) || stride > room { // so a tenth of the parameter must do
		size := cmp.Or(math.Abs(best.X[k]), 1)
		stride = min(size, room) / 10
	}
	low = f.end(-stride, p.Lower[k])
	high = f.end(stride, p.Upper[k])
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

// probe is the profile at one value. excess is √((RSS − RSS₀)/s²) less
// the limit: nearly linear in the value, and NaN where that is impossible.
type probe struct {
	Result
	value, excess float64
}

// at holds the parameter at a value, and refits the others.
func (f *profile) at(value float64, starts ...[]float64) probe {
	const clearlyBetter = 1 - 1e-6
	f.Lower[f.k], f.Upper[f.k] = value, value
	r := f.Minimise(starts...)
	if r.Cost < f.best.Cost*clearlyBetter && (f.better == nil || r.Cost < f.better.Cost) {
		f.better = &r
	}
	rise := max(0, r.Cost-f.best.Cost)
	return probe{r, value, math.Sqrt(rise/f.variance) - f.limit}
}

// end strides outwards, ever further, until it has passed the limit.
func (f *profile) end(stride, bound float64) float64 {
	const (
		mostStrides   = 45
		clearlyInside = -1e-3 // as an excess
	)
	inside := probe{f.best, f.best.X[f.k], -f.limit}
	for range mostStrides {
		if inside.value == bound {
			return bound
		}
		value := inside.value + stride
		if value*inside.value < 0 {
			value = 0 // beyond which many curves have another branch, that a long stride would land on
		}
		if (value-bound)*stride > 0 {
			value = bound
		}
		next := f.at(value, inside.X)
		if !(next.excess < 0) {
			crossing := f.cross(inside, next)
			if math.IsNaN(crossing.excess) {
				if cameTo(bound, inside.value, crossing.value) {
					return bound // which is itself impossible, as 0 is for a logarithm
				}
				return math.NaN()
			}
			// Another optimum of the other parameters may still be inside here.
			starts := append([][]float64{crossing.X, f.best.X}, f.starts...)
			next = f.at(crossing.value, starts...)
			if next.excess > clearlyInside {
				return crossing.value
			}
			stride /= 2
		}
		inside = next
		stride *= 2
	}
	return math.NaN()
}

// cameTo says whether a move between two values went all but the whole way to a finite bound.
func cameTo(bound, from, to float64) bool {
	const shareLeft = 1e-6
	return math.Abs(bound) < math.MaxFloat64 && math.Abs(to-bound) <= shareLeft*math.Abs(from-bound)
}

// cross narrows in on the limit by false position. It halves where an end is
// impossible, and at every third try, since false position can be slow.
func (f *profile) cross(inside, outside probe) probe {
	const (
		mostTries = 60
		tolerance = 1e-8
	)
	for i := range mostTries {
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
