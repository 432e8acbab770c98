package formula

import (
	"math"
	"slices"
)

// These take any number of arguments. Their names have a space, so that no formula can call them.
var (
	pick     = &Function{Name: "pick from", column: pickEach}
	quantile = &Function{Name: "quantile of", column: quantileOfEach}
)

// Pick is the k-th of n values, where k is the whole part of n times a number u in [0, 1).
func Pick(u *Node, values ...*Node) *Node {
	return &Node{Kind: Call, Word: pick.Name, Args: append([]*Node{u}, values...)}
}

// Quantile is R's of type 7. It is missing unless p is from 0 to 1.
func Quantile(p *Node, values ...*Node) *Node {
	return &Node{Kind: Call, Word: quantile.Name, Args: append([]*Node{p}, values...)}
}

func pickEach(out []float64, in [][]float64) {
	values := in[1:]
	for i, u := range in[0][:len(out)] {
		out[i] = values[int(u*float64(len(values)))][i]
	}
}

func quantileOfEach(out []float64, in [][]float64) {
	sorted := make([]float64, len(in)-1)
	for i, p := range in[0][:len(out)] {
		sum := 0.0
		for k := range sorted {
			sorted[k] = in[k+1][i]
			sum += sorted[k]
		}
		out[i] = math.NaN()
		if p >= 0 && p <= 1 && isFinite(sum) {
			slices.Sort(sorted)
			whole, fraction := math.Modf(p * float64(len(sorted)-1))
			below, above := sorted[int(whole)], sorted[min(int(whole)+1, len(sorted)-1)]
			out[i] = below + fraction*(above-below)
		}
	}
}
