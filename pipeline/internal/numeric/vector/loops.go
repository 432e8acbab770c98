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

// Repeat sets values[i] to values[i % period].
func Repeat(values []float64, period int) {
	for first := period; first < len(values); first += period {
		copy(values[first:], values[:period])
	}
}
