package summary

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// EffectiveSize returns a chain's effective sample size, n / (1 + 2·Σρ), by Geyer's (1992) initial monotone
// sequence. It is at most n. The values are first winsorised at their 5% and 95% points, so that one outlier
// cannot hide the autocorrelation.
func EffectiveSize(chain []float64) float64 {
	spread := Of(chain)
	n := float64(len(chain))
	if spread.Count < len(chain) || !(spread.Q05.Value < spread.Q95.Value) {
		return n
	}
	winsorised := make([]float64, len(chain))
	for i, x := range chain {
		winsorised[i] = min(max(x, spread.Q05.Value), spread.Q95.Value)
	}
	floats.AddConst(-stat.Mean(winsorised, nil), winsorised)
	squares := floats.Dot(winsorised, winsorised)
	correlation := func(lag int) float64 { return floats.Dot(winsorised[lag:], winsorised[:len(winsorised)-lag]) / squares }
	const maxLags = 2000
	// tau is the autocorrelation time, 1 + 2·Σρ. It starts at −1 because the first pair includes lag 0, whose ρ is 1.
	tau := -1.0
	pair := math.Inf(1)
	for lag := 0; lag+1 < min(len(chain), maxLags); lag += 2 {
		pair = min(pair, correlation(lag)+correlation(lag+1))
		if pair <= 0 {
			break
		}
		tau += 2 * pair
	}
	return n / max(tau, 1)
}
