package noise

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

const n = 50_000

func normals(seed Seed, purpose string, step, count int) []float64 {
	eta := make([]float64, count)
	seed.For(purpose).Normals(step, eta)
	return eta
}

func TestMoreSimulationsExtendARun(t *testing.T) {
	if !slices.Equal(normals(1, "a", 5, 100), normals(1, "a", 5, 1000)[:100]) {
		t.Error("the first 100 differ")
	}
}

func TestSeedsPurposesAndStepsAreIndependent(t *testing.T) {
	uniforms := func(step, offset int) (u []float64) {
		for i := range n {
			u = append(u, Seed(1).For("a").Uniform(step, i+offset))
		}
		return u
	}
	all := [][]float64{
		normals(1, "a", 5, n), normals(2, "a", 5, n), normals(1, "b", 5, n), normals(1, "a", 6, n), normals(2, "a", 4, n),
		uniforms(5, 0), uniforms(6, 0), uniforms(5, 1),
	}
	for i, x := range all {
		for j, y := range all[:i] {
			if r := stat.Correlation(x, y, nil); math.Abs(r) > 4/math.Sqrt(n) {
				t.Errorf("streams %d and %d have correlation %g", i, j, r)
			}
		}
	}
}

func TestMixIsSplitMix64(t *testing.T) {
	// The first two outputs of that generator from a state of 0.
	if mix(0) != 0xe220a8397b1dcdaf || mix(golden) != 0x6e789e6aa1b965f4 {
		t.Errorf("got %x and %x", mix(0), mix(golden))
	}
}

func TestLognormalsComeFromTheStepsNormals(t *testing.T) {
	factors := make([]float64, 10)
	Seed(1).For("a").Lognormals(5, 2, 0.5, factors)
	for i, eta := range normals(1, "a", 5, len(factors)) {
		if want := math.Exp(2 + 0.5*eta); math.Abs(factors[i]/want-1) > 1e-14 {
			t.Errorf("got %g, want %g", factors[i], want)
		}
	}
}

func TestPicksAreEven(t *testing.T) {
	var shares [3]float64
	for i := range n {
		shares[Seed(1).For("a").Pick(5, i, len(shares))] += 1.0 / n
	}
	if math.Abs(shares[0]-1.0/3) > 0.01 || math.Abs(shares[2]-1.0/3) > 0.01 {
		t.Errorf("got %v", shares)
	}
}
