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
