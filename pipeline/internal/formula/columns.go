package formula

import (
	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/vector"
)

// These loops are where a formula spends its time. They do without branches,
// which random values would mispredict. Cutting each argument to the length of
// out lets the compiler drop its checks of the index.

// nanUnlessFinite is 0 for a finite number, and NaN for any other. Adding it passes a
// missing value on, and makes an infinity one.
func nanUnlessFinite(x float64) float64 { return x * 0 }

func finite(x float64) float64 { return x + nanUnlessFinite(x) }

func setAll(values []float64, x float64) {
	for i := range values {
		values[i] = x
	}
}

// apply fills out with the function of each row of in. The result is missing
// where an argument is, and where it is not a finite number.
func (f *Function) apply(out []float64, in [][]float64) {
	if f.column != nil {
		f.column(out, in)
		return
	}
	// A function of fewer than three arguments is given its last one again, and ignores it.
	last := len(in) - 1
	as, bs, cs := in[0][:len(out)], in[min(1, last)][:len(out)], in[last][:len(out)]
	for i, a := range as {
		out[i] = finite(f.Of(a, bs[i], cs[i])) + nanUnlessFinite(a) + nanUnlessFinite(bs[i]) + nanUnlessFinite(cs[i])
	}
}

func add(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = finite(a + bs[i])
	}
}

func subtract(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = finite(a - bs[i])
	}
}

func multiply(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = finite(a * bs[i])
	}
}

func divide(out []float64, in [][]float64) {
	floats.DivTo(out, in[0][:len(out)], in[1][:len(out)])
	keepFinite(out)
}

// keepFinite makes infinities missing.
func keepFinite(values []float64) {
	if vector.AllFinite(values) {
		return
	}
	for i, x := range values {
		values[i] = finite(x)
	}
}

func least(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = min(a, bs[i])
	}
}

func most(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = max(a, bs[i])
	}
}

func less(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = vector.Truth(a < bs[i]) + nanUnlessFinite(a) + nanUnlessFinite(bs[i])
	}
}

func greater(out []float64, in [][]float64) { less(out, [][]float64{in[1], in[0]}) }

func chooseEach(out []float64, in [][]float64) {
	for i, test := range in[0] {
		out[i] = choose(test, in[1][i], in[2][i]) + nanUnlessFinite(test)
	}
}

func clampEach(out []float64, in [][]float64) {
	for i, x := range in[0] {
		out[i] = clamp(x, in[1][i], in[2][i])
	}
}
