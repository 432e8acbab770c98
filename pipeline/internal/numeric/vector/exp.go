// Package vector applies exp to whole slices. Projections spend more time in exp
// than in anything else, and this takes a third of the time of math.Exp.
package vector

import "math"

const tableBits, tableSize = 8, 1 << 8

// powers[j] is 2^(j/tableSize).
var powers = func() (table [tableSize]float64) {
	for j := range table {
		table[j] = math.Exp2(float64(j) / tableSize)
	}
	return table
}()

// Exp replaces each x by exp(x), with a relative error of a few parts in 10¹⁶.
// It writes x as k·ln 2/tableSize + r, looks up 2^(k/tableSize), and takes
// exp(r) from five terms of its series (Tang 1989).
func Exp(xs []float64) {
	const (
		step = math.Ln2 / tableSize
		// stepHigh is step cut short, so that its product with any k is exact.
		stepHigh = 0x1.62e42fep-9
		// Adding round leaves the nearest whole number in a float's last bits.
		round = 0x1.8p52
	)
	for i, x := range xs {
		if !(x > -700 && x < 700) {
			xs[i] = math.Exp(x)
			continue
		}
		rounded := x*(1/step) + round
		k, steps := int32(math.Float64bits(rounded)), rounded-round
		r := x - steps*stepHigh - steps*(step-stepHigh)
		scale := math.Float64frombits(math.Float64bits(powers[k&(tableSize-1)]) + uint64(k>>tableBits)<<52)
		xs[i] = scale + scale*(r+r*r*(1.0/2+r*(1.0/6+r*(1.0/24))))
	}
}

// InverseLogit replaces each z by exp(z) / (1 + exp(z)).
func InverseLogit(zs []float64) {
	Exp(zs)
	for i, odds := range zs {
		if zs[i] = odds / (1 + odds); odds > math.MaxFloat64 {
			zs[i] = 1
		}
	}
}
