package optimise

import (
	"math"
	"testing"
)

// squares is Σ (row·x − y)² / 2 over the unit square, where each row ends with its y.
func squares(rows ...[3]float64) Result {
	return Problem{Size: 2, Upper: Vector{1, 1}, Surface: func(x Vector) (s Surface) {
		for _, r := range rows {
			e := r[0]*x[0] + r[1]*x[1] - r[2]
			s.Add(e*e/2, e, 1, &Vector{r[0], r[1]})
		}
		return s
	}}.Minimise([]Vector{{0.5, 0.5}})
}

func TestOptimumOnABound(t *testing.T) {
	// Unbounded it is (2, −0.5). With x held at 1, y minimises (y − 0.5)² + (y + 0.5)²/4.
	r := squares([3]float64{1, 0, 2}, [3]float64{1, 1, 1.5}, [3]float64{0, 0.5, -0.25})
	if !r.Converged || r.X[0] != 1 || math.Abs(r.X[1]-0.3) > 1e-7 || r.OnBound != [most]bool{true} || r.Unidentified != [most]bool{} {
		t.Errorf("got %+v", r)
	}
}

func TestOnlyTheSumIsIdentified(t *testing.T) {
	r := squares([3]float64{1, 1, 0.7}, [3]float64{2, 2, 1.5})
	if math.Abs(r.X[0]+r.X[1]-0.74) > 1e-7 || !r.Unidentified[1] {
		t.Errorf("got %+v", r)
	}
}
