package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExpAgreesWithTheStandardLibrary(t *testing.T) {
	xs := []float64{0, 1, -1, 699.9, -699.9, 709, 711, -745, -800, 1e-300, math.Inf(1), math.Inf(-1)}
	r := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		xs = append(xs, r.NormFloat64()*math.Pow(10, 6*r.Float64()-3.5))
	}
	got := slices.Clone(xs)
	Exp(got)
	for i, x := range xs {
		if want := math.Exp(x); got[i] != want && !(math.Abs(got[i]-want) <= 1e-15*want) {
			t.Fatalf("exp(%g) = %g, want %g", x, got[i], want)
		}
	}
}

func TestInverseLogitKeepsItsEnds(t *testing.T) {
	z := []float64{0, math.Log(3), -1000, 1000, math.Inf(1), math.Inf(-1), math.NaN()}
	InverseLogit(z)
	if z[0] != 0.5 || math.Abs(z[1]-0.75) > 1e-15 || !slices.Equal(z[2:6], []float64{0, 1, 1, 0}) || !math.IsNaN(z[6]) {
		t.Errorf("got %v", z)
	}
}

func TestStepIsOneOnlyAboveZero(t *testing.T) {
	tiny, huge := math.SmallestNonzeroFloat64, math.MaxFloat64
	xs := slices.Repeat([]float64{-huge, -1, -tiny, math.Copysign(0, -1), 0, tiny, 0.5, huge, 3}, 3) // beyond a whole vector
	given := slices.Clone(xs)
	Step(xs)
	for i, x := range given {
		if xs[i] != Truth(x > 0) || math.Signbit(xs[i]) {
			t.Errorf("%g became %g", x, xs[i])
		}
	}
}
