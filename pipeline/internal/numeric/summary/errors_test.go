package summary

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat/distuv"

	"agulhas/internal/testkit"
)

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-6), cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s:\n%s", what, diff)
	}
}

func (e Estimate) both() []float64 { return []float64{e.Value, e.Error} }

func TestAProbabilitysErrorIsAgrestiAndCoulls(t *testing.T) {
	// With two more hits and two more misses these are 20 of 100, and 2 of 100.
	near(t, "18 of 96", Proportion(18, 96).both(), 0.1875, 0.04)
	near(t, "0 of 96", Proportion(0, 96).both(), 0, 0.014)

	binomial := distuv.Binomial{N: 10_000, P: 0.3}
	testkit.Near(t, "the error of many", Proportion(3000, 10_000).Error, binomial.StdDev()/10_000, 1e-6)
}

func TestSmallSamplesByHand(t *testing.T) {
	near(t, "the mean of one", Of([]float64{3}).Mean.both(), 3, 0)
	near(t, "the mean of two", Of([]float64{3, 7}).Mean.both(), 5, 2)
	// The ratio is 3/2, and leaves −1/2 and 1/2.
	sums := [][2]float64{{1, 1}, {5, 3}}
	near(t, "a ratio", Ratio(2, func(i int) (float64, float64) { return sums[i][0], sums[i][1] }).both(), 1.5, 0.25)
	low, high := Limits(95)
	near(t, "the limits", []float64{low, high}, 0.025, 0.975)
}

func TestBinomialIntervalsAtTheEnds(t *testing.T) {
	// R: binom.test(hits, 8, conf.level = 0.9)
	for hits, want := range map[int][]float64{0: {0, 0.312343978}, 1: {0.006391151, 0.470679409}, 8: {0.687656022, 1}} {
		low, high := BinomialInterval(hits, 8)
		near(t, "the interval", []float64{low, high}, want...)
	}
}

func TestInfluencesByHand(t *testing.T) {
	missing := math.NaN()
	// About their mean the values are −1, −1, −1 and 3, whose length is √12.
	near(t, "on a mean", InfluenceOnMean(Estimate{Error: math.Sqrt(3)}, []float64{1, 1, missing, 1, 5}), -0.5, -0.5, 0, -0.5, 1.5)
	near(t, "on a median", InfluenceOnQuantile(Estimate{3, 4}, []float64{1, 90, missing, 2, 4}), -2, 2, 0, -2, 2)
	if got := InfluenceOnMean(Estimate{Error: 1}, []float64{2, 2}); got != nil {
		t.Errorf("of values all alike: %v", got)
	}
}

func TestSharedErrorsCancelAndOthersAdd(t *testing.T) {
	for _, unit := range []float64{1, 1e-6, 1e6} {
		// Of the second error, 5, a part of 3 is shared and a part of 4 is its own.
		se, total := Sum(Term{2, 3 * unit, Influence{3 * unit}}, Term{-2, 5 * unit, Influence{3 * unit, 0}})
		near(t, "a difference", append(total, se/unit), 0, 0, 8)
	}
	se, total := Sum(Term{1, 3, Influence{3, 0}}, Term{2, 2, Influence{0, 2}})
	near(t, "a sum", append(total, se), 3, 4, 5)
}

func TestEstimatesOverYears(t *testing.T) {
	all := []Estimate{{4, 1}, {1, 2}, {7, 6}}
	near(t, "lowest", Lowest(all).both(), 1, 2)
	near(t, "highest", Highest(all).both(), 7, 6)
	near(t, "average", Average(all).both(), 4, 3)
}

func TestBinsKeepTheirWidthFarFromZero(t *testing.T) {
	// The quartiles are 0.45 apart, so the width is near 2·0.45/2.
	centres, _ := Bins([]float64{1000.1, 1000.2, 1000.3, 1000.4, 1000.5, 1000.7, 1000.8, 1001.2})
	near(t, "the centres", centres, 1000.25, 1000.75, 1001.25)
}

func TestADensityIsReflectedAtItsLimits(t *testing.T) {
	// R: 2 * mean(dnorm(x, values, bw.nrd0(values))) at either limit. The upper gives way to a value beyond it.
	values := []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.8, 1.2}
	xs, heights := Density(values, 0, 1)
	last := len(xs) - 1
	near(t, "the ends", []float64{xs[0], xs[last]}, 0, 1.2)
	testkit.Near(t, "the first height", heights[0], 0.994485656, 1e-5)
	testkit.Near(t, "the last height", heights[last], 0.589857682, 1e-5)

	xs, _ = Density(values, math.Inf(-1), math.Inf(1))
	near(t, "the ends with no limits", []float64{xs[0], xs[last]}, 0.1-3*0.199403248, 1.2+3*0.199403248)
	near(t, "R's bw.nrd0", []float64{Bandwidth([]float64{0, 0, 1, 1}), Bandwidth([]float64{1, 1, 1, 1, 5})}, 0.393794715, 1.16687275)
}
