package baseline

import (
	"math"
	"math/rand/v2"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/summary"
)

func TestTailsAreRs(t *testing.T) {
	// R: qnorm(sum(exp(lchoose(n, 0:k) + lbeta(0:k + a, n - 0:k + b) - lbeta(a, b))))
	testkit.Near(t, "none of 300", lowerTail(0, 300, 50.95, 950.05), -4.7239640, 1e-5)
	testkit.Near(t, "20 of 1000", lowerTail(20, 1000, 50.95, 950.05), -3.6717420, 1e-5)
	testkit.Near(t, "400 of 1000", lowerTail(400, 1000, 500.5, 500.5), -4.4756626, 1e-5)
	testkit.Near(t, "threshold", threshold(3500), 4.8209766, 1e-6)
}

// Years that move together are what would make a naive pooled test cry wolf.
func TestPooledTestAllowsForCorrelatedYears(t *testing.T) {
	const years, simulations, runs = 20, 200, 300
	r := rand.New(rand.NewPCG(1, 1))
	sample := func() [][]float64 {
		values := make([][]float64, years)
		for range simulations {
			level := r.NormFloat64()
			for year := range values {
				values[year] = append(values[year], math.Exp(level+0.5*r.NormFloat64()))
			}
		}
		return values
	}
	beyond := 0.0
	for range runs {
		points := make([]gap, years)
		for year, values := range sample() {
			points[year].old = summary.Of(values).Q95.Value
		}
		if math.Abs(testQuantiles(points, sample(), 0.95, simulations).z(simulations)) > 1.645 {
			beyond++
		}
	}
	// A tenth are expected, or fewer since counts are whole.
	testkit.Near(t, "share beyond 1.645", beyond/runs, 0.08, 0.05)
}

func TestARatiosTailIsHeldInItsReciprocal(t *testing.T) {
	for _, c := range []struct {
		old, now float64
		differs  bool
	}{{2.634e10, 2.663e10, false}, {5, 5.0001, true}, {600, 601, true}, {2.6e10, 1000, true}} {
		if got := (gap{old: c.old, now: c.now, typical: 4}).differs(); got != c.differs {
			t.Errorf("%g and %g differ: %v", c.old, c.now, got)
		}
	}
}
