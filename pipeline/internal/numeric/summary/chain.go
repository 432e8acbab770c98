package summary

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// EffectiveSize is how many independent draws a chain is worth, and at most its
// length: n / (1 + 2·Σρ), summed until a pair of lags adds nothing (Geyer 1992).
// Values are first held within their 5% and 95% points, so that one wild draw cannot hide the autocorrelation.
func EffectiveSize(chain []float64) float64 {
	spread := Of(chain)
	n := float64(len(chain))
	if spread.Count < len(chain) || !(spread.Q05.Value < spread.Q95.Value) {
		return n
	}
	centred := make([]float64, len(chain))
	for i, x := range chain {
		centred[i] = min(max(x, spread.Q05.Value), spread.Q95.Value)
	}
	floats.AddConst(-stat.Mean(centred, nil), centred)
	squares := floats.Dot(centred, centred)
	correlation := func(lag int) float64 { return floats.Dot(centred[lag:], centred[:len(centred)-lag]) / squares }
	const mostLags = 2000
	// time is 1 + 2·Σρ. It starts at −1 because the first pair includes lag 0, whose ρ is 1.
	time := -1.0
	pair := math.Inf(1)
	for lag := 0; lag+1 < min(len(chain), mostLags); lag += 2 {
		pair = min(pair, correlation(lag)+correlation(lag+1))
		if pair <= 0 {
			break
		}
		time += 2 * pair
	}
	return n / max(time, 1)
}
