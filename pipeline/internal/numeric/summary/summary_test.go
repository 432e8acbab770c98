package summary

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/vector"
)

func TestQuantilesAreRs(t *testing.T) {
	// R: quantile(c(1:10, NA), c(0.05, 0.5, 0.95), na.rm = TRUE)
	s := Of([]float64{10, 9, 8, math.NaN(), 7, 6, 5, 4, 3, 2, 1})
	got := []float64{float64(s.Count), s.Mean.Value, s.Q05.Value, s.Q50.Value, s.Q95.Value}
	if diff := cmp.Diff([]float64{10, 5.5, 1.45, 5.5, 9.55}, got, cmpopts.EquateApprox(1e-15, 0)); diff != "" {
		t.Error(diff)
	}
	if none := Of([]float64{math.NaN()}); none.Count != 0 || !math.IsNaN(none.Q50.Value) {
		t.Errorf("of no values: %+v", none)
	}
}

func TestSelectionAgreesWithSorting(t *testing.T) {
	shapes := []func(float64) float64{
		func(z float64) float64 { return z },
		func(z float64) float64 { return math.Exp(40 * z) },
		func(z float64) float64 { return -math.Exp(40 * z) },
		func(z float64) float64 { return max(z, 0) },
		func(z float64) float64 { return max(z, 2.8) },
		func(z float64) float64 { return math.Round(2 * z) },
		func(z float64) float64 { return 1 + z*1e-15 },
		func(z float64) float64 { return z * 1e-320 },
	}
	var reused Summariser
	testkit.Property(t, func(r *rapid.T) {
		random, shape := rand.New(rand.NewPCG(rapid.Uint64().Draw(r, "seed"), 0)), rapid.SampledFrom(shapes).Draw(r, "shape")
		values := make([]float64, rapid.IntRange(1, 12_000).Draw(r, "n"))
		for i := range values {
			values[i] = shape(random.NormFloat64())
		}
		if rapid.Bool().Draw(r, "as draws that repeat") { // which a regular sample misjudges
			vector.Repeat(values, rapid.IntRange(1, 120).Draw(r, "period"))
		}
		before, sorted := slices.Clone(values), slices.Sorted(slices.Values(values))
		s := reused.Of(values)
		for i, got := range []Estimate{s.Q05, s.Q50, s.Q95} {
			h := float64(len(values)-1) * Levels[i]
			low, high := sorted[int(h)], sorted[int(math.Ceil(h))]
			if want := low + (h-math.Floor(h))*(high-low); math.Abs(got.Value-want) > 1e-14*(math.Abs(low)+math.Abs(high)) {
				r.Fatalf("quantile %g is %g, want %g", Levels[i], got.Value, want)
			}
		}
		if !slices.Equal(values, before) {
			r.Fatal("the values were reordered")
		}
	})
}

func normalGrid(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = distuv.UnitNormal.Quantile((float64(i) + 0.5) / float64(n))
	}
	return values
}

func TestErrorsMatchTheirAsymptoticValues(t *testing.T) {
	s := Of(normalGrid(10_000))
	testkit.Near(t, "error of the mean", s.Mean.Error, 0.01, 1e-5)
	testkit.Near(t, "error of the median", s.Q50.Error, math.Sqrt(math.Pi/2)/100, 2e-4)
	testkit.Near(t, "error of the 95% point", s.Q95.Error, 2.1132/100, 5e-4)
}

func TestCRPS(t *testing.T) {
	// Of N(0, 1) at y it is y·(2Φ(y) − 1) + 2φ(y) − 1/√π.
	n := distuv.UnitNormal
	testkit.Near(t, "a normal forecast", CRPS(normalGrid(5000), 0.7), 0.7*(2*n.CDF(0.7)-1)+2*n.Prob(0.7)-1/math.SqrtPi, 1e-5)
	testkit.Near(t, "a point forecast", CRPS([]float64{0.2, 0.2}, 0.5), 0.3, 1e-15)
}

func TestBinomialIntervalIsRs(t *testing.T) {
	// R: binom.test(7, 8, conf.level = 0.9)
	low, high := BinomialInterval(7, 8)
	testkit.Near(t, "low", low, 0.5293206, 1e-7)
	testkit.Near(t, "high", high, 0.9936088, 1e-7)
}

func TestRatioErrorCountsSimulationsAndNotYears(t *testing.T) {
	// Ten identical years a simulation tell no more than one: R's sd(0:3)/2.
	e := Ratio(4, func(i int) (float64, float64) { return 10 * float64(i), 10 })
	testkit.Near(t, "error", e.Error, 0.6454972, 1e-7)
}

func TestAMedianThatCouldJumpHasAnError(t *testing.T) {
	// Another seed could as well have put the middle among the threes.
	s := Of(slices.Concat(slices.Repeat([]float64{1}, 530), slices.Repeat([]float64{3}, 470)))
	if s.Q50 != (Estimate{1, 1}) || s.Q95 != (Estimate{3, 0}) {
		t.Errorf("got %+v", s)
	}
}

func TestBinsByHand(t *testing.T) {
	// The quartiles are 0.275 and 0.725, so the width is near 2·0.45/2.
	centres, heights := Bins([]float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.8, 1.2})
	if diff := cmp.Diff([]float64{0.25, 0.75, 1.25, 1, 0.75, 0.25}, append(centres, heights...), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
	if centres, heights := Bins([]float64{0, 1, 1, 1}); !slices.Equal(append(centres, heights...), []float64{0, 1, 0.25, 0.75}) {
		t.Errorf("of a condition: %v, %v", centres, heights)
	}
}

func TestDensityIsRsAndKeepsItsAreaWithinTheRange(t *testing.T) {
	values := []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.8, 1.2}
	testkit.Near(t, "R's bw.nrd0", Bandwidth(values), 0.199403248, 1e-9)
	for _, least := range []float64{math.Inf(-1), 0} {
		xs, heights := Density(values, least, math.Inf(1))
		testkit.Near(t, "the area", integrate.Trapezoidal(xs, heights), 1, 1e-3)
		if xs[0] < least {
			t.Errorf("it starts at %g", xs[0])
		}
	}
}

// An AR(1) chain is worth n·(1 − ρ)/(1 + ρ) independent draws.
func TestEffectiveSizeOfAnAutoregression(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, rho := range []float64{0, 0.5, 0.9} {
		chain := make([]float64, 100_000)
		for i := 1; i < len(chain); i++ {
			chain[i] = rho*chain[i-1] + r.NormFloat64()
		}
		want := float64(len(chain)) * (1 - rho) / (1 + rho)
		testkit.Near(t, fmt.Sprint("rho ", rho), EffectiveSize(chain), want, want/10)
	}
}
