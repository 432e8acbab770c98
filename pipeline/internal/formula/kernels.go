package formula

import (
	"github.com/tphakala/simd/f64"

	"agulhas/pipeline/internal/numeric/vector"
)

// These loops are where a formula spends its time. They do without branches,
// which random values would mispredict. Cutting each argument to the length of
// out lets the compiler drop its checks of the index.

// A result is not finite if an argument that it needs is not. Sums and products see to that themselves.
// Any other function adds nanUnlessFinite of its arguments, which is 0 for a finite number.
func nanUnlessFinite(x float64) float64 { return x * 0 }

func isFinite(x float64) bool { return nanUnlessFinite(x) == 0 }

// finite makes an infinity missing.
func finite(x float64) float64 { return x + nanUnlessFinite(x) }

// apply fills out with the function of each row of in.
func (f *Function) apply(out []float64, in [][]float64) {
	if f.column != nil {
		f.column(out, in)
		return
	}
	// A function of fewer than three arguments is given its last one again, and ignores it.
	last := len(in) - 1
	as, bs, cs := in[0][:len(out)], in[min(1, last)][:len(out)], in[last][:len(out)]
	for i, a := range as {
		out[i] = f.Of(a, bs[i], cs[i]) + nanUnlessFinite(a) + nanUnlessFinite(bs[i]) + nanUnlessFinite(cs[i])
	}
}

// The four operations give the same bits with and without the processor's vector instructions.
func add(out []float64, in [][]float64)      { f64.Add(out, in[0], in[1]) }
func subtract(out []float64, in [][]float64) { f64.Sub(out, in[0], in[1]) }
func multiply(out []float64, in [][]float64) { f64.Mul(out, in[0], in[1]) }

func divide(out []float64, in [][]float64) {
	f64.Div(out, in[0], in[1])
	spoil(out, in[1])
}

// spoil makes each result NaN whose argument is not finite.
func spoil(out []float64, arguments ...[]float64) {
	for _, argument := range arguments {
		if vector.AllFinite(argument[:len(out)]) {
			continue
		}
		for i := range out {
			out[i] += nanUnlessFinite(argument[i])
		}
	}
}

func exponentiate(out []float64, in [][]float64) {
	copy(out, in[0])
	vector.Exp(out)
	spoil(out, in[0])
}

func inverseLogitEach(out []float64, in [][]float64) {
	copy(out, in[0])
	vector.InverseLogit(out)
	spoil(out, in[0])
}

func absolute(out []float64, in [][]float64) { f64.Abs(out, in[0]) }

func least(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = min(a, bs[i])
	}
	spoil(out, in...)
}

func most(out []float64, in [][]float64) {
	as, bs := in[0][:len(out)], in[1][:len(out)]
	for i, a := range as {
		out[i] = max(a, bs[i])
	}
	spoil(out, in...)
}

func less(out []float64, in [][]float64) {
	f64.Sub(out, in[1], in[0])
	vector.Step(out)
	spoil(out, in...)
}

func greater(out []float64, in [][]float64) { less(out, [][]float64{in[1], in[0]}) }

func equal(out []float64, in [][]float64) {
	f64.Sub(out, in[1], in[0])
	f64.Abs(out, out)
	vector.Step(out)
	f64.SubFromScalar(out, out, 1)
	spoil(out, in...)
}

func chooseEach(out []float64, in [][]float64) {
	tests, as, bs := in[0][:len(out)], in[1][:len(out)], in[2][:len(out)]
	for i, test := range tests {
		out[i] = choose(test, as[i], bs[i]) + nanUnlessFinite(test)
	}
}

func clampEach(out []float64, in [][]float64) {
	xs, lows, highs := in[0][:len(out)], in[1][:len(out)], in[2][:len(out)]
	for i, x := range xs {
		out[i] = clamp(x, lows[i], highs[i]) + nanUnlessFinite(x+lows[i]+highs[i])
	}
}
