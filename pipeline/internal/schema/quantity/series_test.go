package quantity

import (
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

func TestEachYearHasItsOwnQuantiles(t *testing.T) {
	s := &Series{First: 2001, Last: 2003, Each: func(visit func(int, []float64)) {
		visit(2001, []float64{0, 100})
		visit(2003, []float64{200, math.NaN(), 100})
	}}
	for _, p := range []float64{0.05, 0.2, 0.5, 0.95} {
		testkit.Near(t, "in 2001", s.Quantile(p, 2001).Value, 100*p, 1e-12)
		testkit.Near(t, "in 2003", s.Quantile(p, 2003).Value, 100+100*p, 1e-12)
		for _, year := range []int{2000, 2002, 2004} {
			if got := s.Quantile(p, year); !math.IsNaN(got.Value) {
				t.Errorf("%d has no values, and gives %v", year, got)
			}
		}
	}
}

func TestARangeIncludesItsEnds(t *testing.T) {
	q := &Quantity{Name: "p", Range: Proportion}
	if got := q.Check(2001, []float64{0, 1, math.NaN(), 1.5}); !strings.HasPrefix(got, "p is 1.5 in 2001") {
		t.Errorf("got %q", got)
	}
}
