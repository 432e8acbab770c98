package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// Proportion is hits/n. Its error is Agresti and Coull's, which does not
// vanish when there are no hits or no misses: it counts two more of each.
func Proportion(hits, n int) Estimate {
	p := (float64(hits) + 2) / (float64(n) + 4)
	return Estimate{float64(hits) / float64(n), math.Sqrt(p * (1 - p) / (float64(n) + 4))}
}

// Ratio is Σ top / Σ bottom over n independent simulations. Its error allows for
// any dependence among the years that make up one simulation's sums.
func Ratio(n int, sums func(simulation int) (top, bottom float64)) Estimate {
	var tops, bottoms, squares float64
	for i := range n {
		top, bottom := sums(i)
		tops += top
		bottoms += bottom
	}
	ratio := tops / bottoms
	for i := range n {
		top, bottom := sums(i)
		squares += (top - ratio*bottom) * (top - ratio*bottom)
	}
	return Estimate{ratio, math.Sqrt(squares*float64(n)/float64(max(n-1, 1))) / bottoms}
}

// CRPS is the continuous ranked probability score of a sample as a forecast of
// what was observed, E|X − observed| − E|X − X′|/2. Lower is better. It sorts the sample.
func CRPS(sample []float64, observed float64) float64 {
	slices.Sort(sample)
	n := float64(len(sample))
	var miss, spread float64
	for i, x := range sample {
		miss += math.Abs(x - observed)
		// Over all pairs, x is the greater in i of them and the lesser in n − 1 − i.
		spread += (2*float64(i) + 1 - n) * x
	}
	return miss/n - spread/(n*n)
}

// BinomialInterval is Clopper and Pearson's 90% interval for a proportion.
func BinomialInterval(hits, n int) (low, high float64) {
	low, high = 0, 1
	if hits > 0 {
		low = mathext.InvRegIncBeta(float64(hits), float64(n-hits+1), Levels[0])
	}
	if hits < n {
		high = mathext.InvRegIncBeta(float64(hits+1), float64(n-hits), Levels[2])
	}
	return low, high
}
