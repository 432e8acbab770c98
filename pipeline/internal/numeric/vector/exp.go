// Package vector holds what the long loops over simulations share. Chief is exp of a
// whole slice, which takes a third of the time of math.Exp.
package vector

import "math"

const (
	tableBits = 11
	tableSize = 1 << tableBits
)

// powers[j] is 2^(j/tableSize).
var powers = func() (table [tableSize]float64) {
	for j := range table {
		table[j] = math.Exp2(float64(j) / tableSize)
	}
	return table
}()

// Exp replaces each x by exp(x), with a relative error of a few parts in 10¹⁶.
// It writes x as k·ln 2/tableSize + r, looks up 2^(k/tableSize), and takes
// exp(r) from four terms of its series (Tang 1989).
func Exp(xs []float64) {
	const (
		step = math.Ln2 / tableSize
		// stepHigh is step cut short, so that its product with any k is exact.
		stepHigh = 0x1.62e42fep-12
		// Adding round leaves the nearest whole number in a float's last bits.
		round = 0x1.8p52
		// A float's exponent lies above the bits of its fraction.
		fractionBits = 52
		// Within this limit the result is far from overflow and underflow.
		limit = 700
	)
	for i, x := range xs {
		if !(x > -limit && x < limit) { // which holds for NaN too
			xs[i] = math.Exp(x)
			continue
		}
		rounded := x*(1/step) + round
		k := int32(math.Float64bits(rounded))
		steps := rounded - round // k as a float
		r := x - steps*stepHigh - steps*(step-stepHigh)
		// The table has the fraction of k/tableSize, and the whole part goes into the exponent.
		power := powers[k&(tableSize-1)]
		scale := math.Float64frombits(math.Float64bits(power) + uint64(k>>tableBits)<<fractionBits)
		xs[i] = scale + scale*r*(1+r*(1.0/2+r*(1.0/6)))
	}
}

// InverseLogit replaces each z by exp(z) / (1 + exp(z)).
func InverseLogit(zs []float64) {
	Exp(zs)
	for i, odds := range zs {
		zs[i] = odds / (1 + odds)
		if odds > math.MaxFloat64 { // where that was ∞/∞
			zs[i] = 1
		}
	}
}
