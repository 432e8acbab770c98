package vector

import (
	"math"

	"github.com/tphakala/simd/f64"
)

// AllFinite reports whether the sum of the values is finite, which is quicker than testing each. It is false if
// any value is NaN or infinite, and also if the sum overflows.
func AllFinite(values []float64) bool {
	sum := f64.Sum(values)
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// Truth returns 1 for true and 0 for false. It goes through an integer so that it compiles without a branch, which
// random values would mispredict.
func Truth(holds bool) float64 {
	n := 0
	if holds {
		n = 1
	}
	return float64(n)
}

// Step replaces each finite x by 1 if it is above 0, and else by 0. Vector instructions make
// this quicker than a comparison: even the least number above 0 exceeds 1 when scaled twice.
func Step(xs []float64) {
	const huge = 0x1p1000
	f64.Scale(xs, xs, huge)
	f64.Affine(xs, xs, huge, 0) // whose sum turns −0 into 0
	f64.Clamp(xs, xs, 0, 1)
}

// Fill sets every value to x, by copies that double in length.
func Fill(values []float64, x float64) {
	if len(values) == 0 {
		return
	}
	values[0] = x
	for filled := 1; filled < len(values); filled *= 2 {
		copy(values[filled:], values[:filled])
	}
}

// Repeat sets values[i] to values[i % period].
func Repeat(values []float64, period int) {
	for first := period; first < len(values); first += period {
		copy(values[first:], values[:period])
	}
}
