package vector

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// AllFinite looks only at the values' sum, which is quicker than to look at each.
// So it is also false of finite values whose sum overflows.
func AllFinite(values []float64) bool {
	sum := floats.Sum(values)
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// Truth is 1 or 0. By way of an integer, it compiles to no branch, which random values would mispredict.
func Truth(holds bool) float64 {
	n := 0
	if holds {
		n = 1
	}
	return float64(n)
}

// Repeat fills values with copies of the first period of them, as later simulations take the draws again.
func Repeat(values []float64, period int) {
	for first := period; first < len(values); first += period {
		copy(values[first:], values[:period])
	}
}
