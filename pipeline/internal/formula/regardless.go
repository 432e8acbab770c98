package formula

import "math"

// fillRegardless gives a value to each missing result that is the same whatever
// its missing argument may be, such as 0 * x. out and in are as for apply.
func (f *Function) fillRegardless(out []float64, in [][]float64) {
	if f.Regardless == nil || !anyMissing(out) {
		return
	}
	for i, x := range out {
		if math.IsNaN(x) {
			out[i] = f.Regardless(in[0][i], in[1][i], in[len(in)-1][i])
		}
	}
}

// onlyIf is x where a condition holds, and otherwise missing.
func onlyIf(condition bool, x float64) float64 {
	if condition {
		return x
	}
	return math.NaN()
}

func zeroIfEitherIs(a, b, _ float64) float64 { return onlyIf(a == 0 || b == 0, 0) }

func trueIfEitherIs(a, b, _ float64) float64 { return onlyIf(math.Abs(a) > 0 || math.Abs(b) > 0, 1) }

func trivialPower(base, exponent, _ float64) float64 { return onlyIf(base == 1 || exponent == 0, 1) }

func clampedAbove(x, low, high float64) float64 { return onlyIf(x >= high || low >= high, high) }

func sameInBothArms(_, a, b float64) float64 { return onlyIf(a == b, a) }
