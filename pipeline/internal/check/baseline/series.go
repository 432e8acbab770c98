package baseline

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/render/exhibit"
)

// gap is one number in both runs.
type gap struct {
	where, what string
	old, now    float64
	scale       float64 // of the numbers around it
	// fixed means that no seed could change the number.
	fixed bool
	// z is the difference in standard errors, if it was tested.
	z      float64
	tested bool
	// typical is set for a ratio that may lie far out in its tail, and is the ratio's usual size.
	typical float64
}

// differs looks beyond rounding. A ratio is only as exact as its denominator, so
// that of a TAC which is all but 0 is held to rounding in its reciprocal.
func (g gap) differs() bool {
	if g.typical > 0 && min(g.old, g.now) > g.typical {
		return math.Abs(1/g.old-1/g.now) > rounding/g.typical
	}
	return !equal(g.old, g.now, g.scale)
}

const allYears = "all years"

var (
	levelColumns = [len(summary.Levels)]Column{Low, Y, High}
)

func levelName(p float64) string {
	if p == 0.5 {
		return "median"
	}
	return fmt.Sprintf("%.6g%% point", 100*p)
}

// reshaped says how two series differ in what they hold, if they do.
func reshaped(old, now *Numbers) string {
	x, nowX := old.column(X), now.column(X)
	switch {
	case old.Variation != now.Variation || !slices.Equal(old.Columns, now.Columns) || old.levels() != now.levels() || len(old.Marks) != len(now.Marks):
		return "it shows other statistics than it did"
	case old.Variation == exhibit.Cloud || old.Variation == exhibit.Trajectory || old.Variation == exhibit.Distribution:
		return "" // whose number of points may be random
	case len(old.Rows) != len(now.Rows) && len(x) > 0 && len(nowX) > 0:
		return fmt.Sprintf("it had %d points, from %g to %g, and has %d, from %g to %g",
			len(x), slices.Min(x), slices.Max(x), len(nowX), slices.Min(nowX), slices.Max(nowX))
	case len(old.Rows) != len(now.Rows):
		return fmt.Sprintf("it had %d values and has %d", len(old.Rows), len(now.Rows))
	}
	return ""
}

// inYearsOf keeps only the points at which another series has one too.
func (n *Numbers) inYearsOf(other *Numbers) *Numbers {
	kept, years, others := *n, n.column(X), other.column(X)
	kept.Rows = inYears(n.Rows, years, others)
	kept.origin.Sample = func() ([][]float64, error) {
		sample, err := n.origin.Sample()
		return inYears(sample, years, others), err
	}
	return &kept
}

func inYears[T any](byYear []T, years, wanted []float64) (kept []T) {
	for i := range min(len(byYear), len(years)) {
		if slices.Contains(wanted, years[i]) {
			kept = append(kept, byYear[i])
		}
	}
	return kept
}

// seriesGaps pairs the numbers of two series of the same shape. years says that x is a year.
func seriesGaps(old, now *Numbers, years bool) ([]gap, error) {
	if old.Variation == exhibit.Cloud {
		return cloudGaps(old, now), nil
	}
	gaps, byColumn := []gap{}, map[Column]int{}
	for _, c := range old.Columns {
		if old.Variation == exhibit.Estimates && (c == XError || c == YError) {
			continue
		}
		byColumn[c] = len(gaps)
		gaps = append(gaps, columnGaps(old, now, c, years)...)
	}
	if old.Variation == exhibit.Distribution {
		return append(gaps, distributionGaps(old, now)...), nil
	}
	if old.Variation != exhibit.Quantiles || len(old.Rows) == 0 || !slices.Equal(old.column(X), now.column(X)) {
		return gaps, nil
	}
	sample, err := now.origin.Sample()
	if err != nil {
		return nil, err
	}
	var pooled [len(levelColumns)]*tally
	for j, c := range levelColumns {
		first, drawn := byColumn[c]
		if !drawn {
			continue
		}
		points := gaps[first : first+len(sample)]
		pooled[j] = testQuantiles(points, sample, old.levels()[j], old.Simulations)
		gaps = append(gaps, gap{
			where: allYears, what: "average " + levelName(old.levels()[j]), old: stat.Mean(old.column(c), nil), now: stat.Mean(now.column(c), nil),
			scale: points[0].scale, z: pooled[j].z(old.Simulations), tested: true,
		})
	}
	if low, high := pooled[0], pooled[2]; low != nil && high != nil {
		width := func(n *Numbers) float64 { return stat.Mean(n.column(High), nil) - stat.Mean(n.column(Low), nil) }
		gaps = append(gaps, gap{
			where: allYears, what: fmt.Sprintf("average width of the %g%% interval", cmp.Or(old.Interval, 90)), old: width(old), now: width(now),
			scale: 100 * floats.Norm(old.column(High), math.Inf(1)), z: outside(low, high).z(old.Simulations), tested: true,
		})
	}
	return gaps, nil
}

// distributionGaps tests the quantiles of what a histogram, a density or dots were made from.
func distributionGaps(old, now *Numbers) (gaps []gap) {
	samples, _ := now.origin.Sample() // they are in memory
	for axis, sample := range samples {
		for j, p := range summary.Levels {
			g := []gap{{what: levelName(p) + " of " + string([]Column{X, Y}[axis]), old: old.Marks[axis][j], now: now.Marks[axis][j]}}
			testQuantiles(g, [][]float64{sample}, p, old.Simulations)
			gaps = append(gaps, g...)
		}
	}
	return gaps
}

// testQuantiles tests each year's old quantile, and returns the tally of all years together.
func testQuantiles(points []gap, sample [][]float64, p float64, oldSimulations int) *tally {
	pooled := newTally(len(slices.MaxFunc(sample, func(a, b []float64) int { return len(a) - len(b) })))
	for i, values := range sample {
		present := floats.Count(func(x float64) bool { return !math.IsNaN(x) }, values)
		rank := rankOf(p, max(1, float64(oldSimulations*present)/float64(len(values))))
		year := newTally(len(values))
		for simulation, x := range values {
			year.add(simulation, x, points[i].old, rank)
			pooled.add(simulation, x, points[i].old, rank)
		}
		points[i].z, points[i].tested = year.z(oldSimulations), true
	}
	return pooled
}

func columnGaps(old, now *Numbers, c Column, years bool) []gap {
	was, is, x := old.column(c), now.column(c), now.column(X)
	errors := map[Column]Column{X: XError, Y: YError}[c]
	oldError, nowError := old.column(errors), now.column(errors)
	gaps, scale := make([]gap, min(len(was), len(is))), floats.Norm(was, math.Inf(1))
	for i := range gaps {
		g := gap{where: fmt.Sprintf("point %d", i+1), what: nameOf(c, old), old: was[i], now: is[i], scale: scale}
		switch {
		case i < len(now.series.Tags) && now.series.Tags[i] != "":
			g.where = now.series.Tags[i]
		case x != nil && years:
			g.where = fmt.Sprintf("%g", x[i])
		case x != nil && c != X:
			g.where = fmt.Sprintf("x = %.4g", x[i])
		}
		switch old.Variation {
		case exhibit.Quantiles, exhibit.Replicate:
			g.fixed = c == X || c == YError
		case exhibit.Estimates:
			g.fixed = oldError == nil
		case exhibit.Exact:
			g.fixed = true
		}
		if oldError != nil && g.differs() {
			// Where neither run has any error, the number is as good as fixed.
			spread := math.Hypot(oldError[i], nowError[i])
			if g.fixed = spread == 0; !g.fixed {
				g.z, g.tested = (g.now-g.old)/spread, true
			}
		}
		gaps[i] = g
	}
	return gaps
}

func nameOf(c Column, n *Numbers) string {
	switch j := slices.Index(levelColumns[:], c); {
	case j >= 0 && (n.Variation == exhibit.Quantiles || slices.Contains(n.Columns, Low)):
		return levelName(n.levels()[j])
	case c == Y:
		return "value"
	case c == YError:
		return "SD"
	}
	return string(c)
}
