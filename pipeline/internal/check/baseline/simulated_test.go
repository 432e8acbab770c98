package baseline

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"agulhas/figures"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/render/exhibit"
)

// The deviates here are R's, for a count in k of n, against a quantile p of m old values:
//
//	a = 1 + (m - 1) * p; b = m + 1 - a
//	qnorm(sum(exp(lchoose(n, k) + lbeta(k + a, n - k + b) - lbeta(a, b))))

// trueLevels are the quantiles of values that are even from 0 to 1.
var trueLevels = [3]float64{0.05, 0.5, 0.95}

// fan draws these quantiles, a row a year. Whatever they are, its simulations are even and its years independent.
func fan(simulations int, rows ...[3]float64) *Figure {
	s := figures.Series{X: from2001(len(rows))}
	var sample [][]float64
	for year, row := range rows {
		s.Low, s.Y, s.High = append(s.Low, row[0]), append(s.Y, row[1]), append(s.High, row[2])
		sample = append(sample, even(simulations, year))
	}
	return figure(s, exhibit.Origin{
		Variation: exhibit.Quantiles, Simulations: simulations,
		Sample: func() ([][]float64, error) { return sample, nil },
	})
}

func steady(years int, row [3]float64) [][3]float64 { return slices.Repeat([][3]float64{row}, years) }

// againstFan holds a true fan against an old one of another seed.
func againstFan(t *testing.T, old ...[3]float64) *Report {
	t.Helper()
	return compared(t, snapshot(1, fan(1000, old...)), snapshot(2, fan(1000, steady(len(old), trueLevels)...)))
}

func TestEachQuantileIsTestedInBothTails(t *testing.T) {
	for _, c := range []struct {
		old  [3]float64
		what string
		z    float64
	}{
		{[3]float64{0.02, 0.5, 0.95}, "5% point", -3.6717420},
		{[3]float64{0.10, 0.5, 0.95}, "5% point", 4.1984677},
		{[3]float64{0.05, 0.4, 0.95}, "median", -4.4756626},
		{[3]float64{0.05, 0.6, 0.95}, "median", 4.4756626},
		{[3]float64{0.05, 0.5, 0.90}, "95% point", -4.1984677},
		{[3]float64{0.05, 0.5, 0.98}, "95% point", 3.6717420},
	} {
		r := againstFan(t, c.old)
		testkit.Near(t, fmt.Sprint(c.old), zOf(t, r, "2001", c.what), c.z, 1e-5)
		judged(t, r, r.Figures, Changed)
	}
}

func TestAFanThatMovesWithinItsErrorIsNoise(t *testing.T) {
	old := [3]float64{0.045, 0.51, 0.955}
	r := againstFan(t, old, old)
	judged(t, r, r.Figures, Noise)
	// There are three quantiles in each of two years, their three averages, and the width.
	says(t, r, "The baseline has seed 1 and 1000 simulations, and this run seed 2", "allows for 10 comparisons")

	r = compared(t, snapshot(1, fan(1000, old)), snapshot(1, fan(1000, trueLevels)))
	judged(t, r, r.Figures, Changed)
	says(t, r, "any difference beyond rounding is a change", "within simulation error, but the seed is the same")
}

// The two years move opposite ways, so all years together show nothing.
func TestEachYearIsTestedOnItsOwn(t *testing.T) {
	old := steady(10, trueLevels)
	old[3][1], old[6][1] = 0.4, 0.599
	r := againstFan(t, old...)
	judged(t, r, r.Figures, Changed)
	says(t, r, "panel a, s, 2004, median: was 0.4, now 0.5; exceeds simulation error (4.5 standard errors); 1 more of")
}

// No year moves by more than about 2 standard errors.
func TestAllYearsAreTestedTogether(t *testing.T) {
	for _, c := range []struct {
		old  [3]float64
		says string
	}{
		{[3]float64{0.05, 0.46, 0.95}, "average median: was 0.46, now 0.5; exceeds"},
		{[3]float64{0.05, 0.54, 0.95}, "average median: was 0.54, now 0.5; exceeds"},
		{[3]float64{0.035, 0.5, 0.95}, "average 5% point: was 0.035, now 0.05; exceeds"},
		{[3]float64{0.05, 0.5, 0.965}, "average 95% point: was 0.965, now 0.95; exceeds"},
		{[3]float64{0.04, 0.5, 0.96}, "average width of the 90% interval: was 0.92, now 0.9; exceeds"},
		{[3]float64{0.06, 0.5, 0.94}, "average width of the 90% interval: was 0.88, now 0.9; exceeds"},
	} {
		r := againstFan(t, steady(20, c.old)...)
		judged(t, r, r.Figures, Changed)
		says(t, r, "all years, "+c.says, "s, 2001, ", "within simulation error on its own")
	}
}

func TestTheShareOutsideAnIntervalIsCounted(t *testing.T) {
	r := againstFan(t, [3]float64{0.1, 0.5, 0.9})
	testkit.Near(t, "200 of 1000", zOf(t, r, allYears, "average width of the 90% interval"), 6.1827334, 1e-5)
}

func TestAQuantileOfFewerSimulationsIsHeldLessTightly(t *testing.T) {
	old := snapshot(1, fan(250, [3]float64{0.05, 0.4, 0.95}))
	old.Simulations = 250
	r := compared(t, old, snapshot(1, fan(1000, trueLevels)))
	testkit.Near(t, "400 of 1000 against 250", zOf(t, r, "2001", "median"), -2.8390048, 1e-5)
	judged(t, r, r.Figures, Noise)
}

func TestMissingValuesAreLeftOutOfBothRuns(t *testing.T) {
	g := gap{old: 0.4}
	values := append(even(500, 1), slices.Repeat([]float64{math.NaN()}, 500)...)
	g.testQuantile(values, 0.5, 1000, newTally(1000))
	testkit.Near(t, "200 of 500 against 500", g.z, -3.1485432, 1e-5)
}

func TestValuesEqualToAQuantileMayFallOnEitherSide(t *testing.T) {
	for _, c := range []struct {
		below, equal int
		z            float64
	}{{0, 1000, 0}, {300, 400, 0}, {100, 300, -4.4756626}, {600, 300, 4.4756626}} {
		values := slices.Repeat([]float64{2}, 1000)
		copy(values, slices.Repeat([]float64{1}, c.below+c.equal))
		clear(values[:c.below])
		g := gap{old: 1}
		g.testQuantile(values, 0.5, 1000, newTally(1000))
		testkit.Near(t, fmt.Sprint(c), g.z, c.z, 1e-5)
	}
}

// Years that are copies of each other are worth one year.
func TestIdenticalYearsAddNoEvidence(t *testing.T) {
	years := []gap{{old: 0.4}, {old: 0.4}, {old: 0.4}}
	pooled := testQuantiles(years, slices.Repeat([][]float64{even(1000, 1)}, 3), 0.5, 1000)
	testkit.Near(t, "z", pooled.z(1000), -4.4756626, 1e-5)
}

// Errors of 0.03 and 0.04 make one of 0.05, and a single test's threshold is qnorm(0.9975) = 2.807.
func TestAMeanIsTestedByItsStandardError(t *testing.T) {
	mean := func(y, standardError float64) *Figure {
		origin := exhibit.Origin{Variation: exhibit.Estimates, YError: []float64{standardError}}
		return figure(figures.Series{X: from2001(1), Y: []float64{y}}, origin)
	}
	for y, want := range map[float64]Verdict{1: Same, 1.14: Noise, 0.86: Noise, 1.141: Changed, 0.859: Changed} {
		r := compared(t, snapshot(1, mean(1, 0.03)), snapshot(2, mean(y, 0.04)))
		judged(t, r, r.Figures, want)
	}
	r := compared(t, snapshot(1, mean(1, 0.03)), snapshot(2, mean(1.5, 0.04)))
	says(t, r, "s, 2001, value: was 1, now 1.5; exceeds simulation error (10.0 standard errors)\n")

	r = compared(t, snapshot(1, mean(1, 0)), snapshot(2, mean(1.001, 0)))
	says(t, r, "not simulated, so exact")
}

func TestAPointIsTestedAlongEachAxis(t *testing.T) {
	point := func(x, y float64) *Figure {
		origin := exhibit.Origin{Variation: exhibit.Estimates, XError: []float64{1}, YError: []float64{0.01}}
		return figure(figures.Series{X: []float64{x}, Y: []float64{y}, Tags: []string{"A"}}, origin)
	}
	r := compared(t, snapshot(1, point(10, 0.5)), snapshot(2, point(12, 0.51)))
	judged(t, r, r.Figures, Noise)
	r = compared(t, snapshot(1, point(10, 0.5)), snapshot(2, point(20, 0.51)))
	says(t, r, "s, A, x: was 10, now 20; exceeds simulation error (7.1 standard errors)\n")
}

func TestAReplicateHasItsSDsHeldExactly(t *testing.T) {
	replicate := func(y, sd float64) *Figure {
		origin := exhibit.Origin{Variation: exhibit.Replicate, YError: []float64{sd}}
		return figure(figures.Series{X: from2001(1), Y: []float64{y}}, origin)
	}
	r := compared(t, snapshot(1, replicate(0.5, 0.1)), snapshot(2, replicate(0.7, 0.1)))
	judged(t, r, r.Figures, Noise)
	// What is exact comes before what is only far beyond its error.
	r = compared(t, snapshot(1, replicate(0.5, 0.1)), snapshot(2, replicate(9, 0.101)))
	says(t, r, "2001, SD: was 0.1, now 0.101; not simulated, so exact; 1 more of its numbers changed")
}

func TestASingleTrajectoryIsNotJudgedUnderAnotherSeed(t *testing.T) {
	path := func(y ...float64) *Figure {
		return figure(figures.Series{X: from2001(len(y)), Y: y}, exhibit.Origin{Variation: exhibit.Trajectory})
	}
	r := compared(t, snapshot(1, path(1, 2)), snapshot(2, path(50, 9, 3)))
	judged(t, r, r.Figures, Noise)
	r = compared(t, snapshot(1, path(1, 2)), snapshot(1, path(1, 3)))
	says(t, r, "2002, value: was 2, now 3; simulated, and not tested on its own")
}

func TestAHistogramIsTestedByItsQuantiles(t *testing.T) {
	histogram := func(shift float64, ofDraws bool) *Figure {
		values := even(1000, 1)
		for i := range values {
			values[i] += shift
		}
		return figure(figures.Series{X: []float64{shift}, Y: []float64{1}}, exhibit.Origin{
			Variation: exhibit.Distribution, Simulations: 1000, OfDraws: ofDraws,
			Sample: func() ([][]float64, error) { return [][]float64{values}, nil },
		})
	}
	r := compared(t, snapshot(1, histogram(0, false)), snapshot(2, histogram(0.1, false)))
	testkit.Near(t, "median", zOf(t, r, "", "median of x"), -4.4756626, 1e-5)
	judged(t, r, r.Figures, Changed)
	r = compared(t, snapshot(1, histogram(0, false)), snapshot(2, histogram(0.01, false)))
	judged(t, r, r.Figures, Noise)
	r = compared(t, snapshot(1, histogram(0, true)), snapshot(2, histogram(0.01, true)))
	judged(t, r, r.Figures, Changed)
	says(t, r, "not simulated, so exact; 3 more")
}

// cloud has x = 0 to 999. Within each fifth of them y is even from 0 to 1, until move moves the point.
func cloud(move func(x, y float64) (float64, float64)) *Figure {
	s := figures.Series{Kind: figures.Cloud}
	origin := exhibit.Origin{Variation: exhibit.Cloud, Simulations: 1000}
	for i := range 1000 {
		x, y := move(float64(i), (float64(i%200)+0.5)/200)
		s.X, s.Y = append(s.X, x), append(s.Y, y)
		origin.Simulation = append(origin.Simulation, int32(i))
	}
	return figure(s, origin)
}

func unmoved(x, y float64) (float64, float64) { return x, y }

func TestACloudsOutline(t *testing.T) {
	f := stored(t, snapshot(1, cloud(unmoved))).Figures[0]
	o := f.Numbers[0][0].Outline
	// The type 7 quantile p of 200 even values is (0.5 + 199p)/200.
	if len(o.Bands) != 5 || !slices.Equal(o.Bands[1], Row{399, 0.05225, 0.5, 0.94775, 299.5}) {
		t.Errorf("the bands are %v", o.Bands)
	}
	if len(o.Blocks) != 91 || !slices.Equal(o.Blocks[1], Row{16, 0.0825}) || o.typicalX() != 499.5 {
		t.Errorf("the blocks of 11 are %v, and x is typically %g", o.Blocks, o.typicalX())
	}
	s := f.Figure(true).Panels[0].Series[0]
	if got := fmt.Sprintln(s.Kind, len(s.X), s.X[1], s.Low[1], s.Y[1], s.High[1]); got != "fan 5 299.5 0.05225 0.5 0.94775\n" {
		t.Errorf("outlined, it is %s", got)
	}
	if s := f.Figure(false).Panels[0].Series[0]; s.Kind != figures.Cloud || len(s.X) != 1000 || s.X[999] != 999 {
		t.Errorf("it is a %s of %d points", s.Kind, len(s.X))
	}
}

func TestACloudIsTestedByItsBands(t *testing.T) {
	against := func(seed int64, move func(x, y float64) (float64, float64)) *Report {
		return compared(t, snapshot(1, cloud(unmoved)), snapshot(seed, cloud(move)))
	}
	r := against(2, func(x, y float64) (float64, float64) { return x + 1, y + 0.01 })
	judged(t, r, r.Figures, Noise)
	says(t, r, "allows for 19 comparisons") // four edges, and three quantiles in each of five bands

	r = against(2, func(x, y float64) (float64, float64) { return x + 100, y })
	testkit.Near(t, "100 of 1000 in the first fifth", zOf(t, r, "0", "upper edge"), -6.2594637, 1e-5)

	r = against(2, func(x, y float64) (float64, float64) {
		if x >= 800 {
			y += 0.25
		}
		return x, y
	})
	testkit.Near(t, "50 of 200", zOf(t, r, "4", "median of y"), -5.1438706, 1e-5)
	testkit.Near(t, "another band", zOf(t, r, "3", "median of y"), 0, 1e-5)
	says(t, r, "figure f: changed", "the band about x = 900")

	r = against(1, func(x, y float64) (float64, float64) {
		if x == 30 {
			y += 0.011
		}
		return x, y
	})
	says(t, r, "block 3 of the points, mean y: was 0.1375, now 0.1385")
}
