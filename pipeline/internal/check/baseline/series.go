package baseline

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/render/exhibit"
)

const allYears = "all years"

// levelColumns hold the quantiles, in the order of Numbers.levels.
var levelColumns = []Column{Low, Y, High}

func levelName(p float64) string {
	if p == 0.5 {
		return "median"
	}
	return fmt.Sprintf("%.6g%% point", 100*p)
}

// reshaped says how two series differ in what they hold, if they do.
func reshaped(old, now *Numbers) string {
	sameStatistics := old.Variation == now.Variation && slices.Equal(old.Columns, now.Columns) &&
		old.levels() == now.levels() && len(old.Marks) == len(now.Marks)
	if !sameStatistics {
		return "it shows other statistics than it did"
	}
	switch old.Variation {
	case exhibit.Cloud, exhibit.Trajectory, exhibit.Distribution:
		return "" // their number of points may be random
	}
	oldX, nowX := old.column(X), now.column(X)
	switch {
	case len(old.Rows) == len(now.Rows):
		return ""
	case len(oldX) > 0 && len(nowX) > 0:
		return fmt.Sprintf("it had %d points, from %g to %g, and has %d, from %g to %g",
			len(oldX), slices.Min(oldX), slices.Max(oldX), len(nowX), slices.Min(nowX), slices.Max(nowX))
	}
	return fmt.Sprintf("it had %d values and has %d", len(old.Rows), len(now.Rows))
}

// only keeps some of the points.
func (n *Numbers) only(places []int) *Numbers {
	kept := *n
	kept.Rows = picked(n.Rows, places)
	kept.Years = picked(n.Years, places)
	kept.series.Tags = picked(n.series.Tags, places)
	kept.origin.Sample = func() ([][]float64, error) {
		sample, err := n.origin.Sample()
		return picked(sample, places), err
	}
	return &kept
}

func picked[T any](all []T, places []int) (kept []T) {
	for _, i := range places {
		if i < len(all) {
			kept = append(kept, all[i])
		}
	}
	return kept
}

// seriesGaps pairs the numbers of two series of the same shape.
func (p *pairing) seriesGaps(old, now *Numbers, at points) ([]gap, error) {
	if old.Variation == exhibit.Cloud {
		return cloudGaps(old, now, !p.replicate), nil
	}
	var gaps []gap
	starts := map[Column]int{} // where each column's gaps start
	for _, c := range old.Columns {
		isStandardError := old.Variation == exhibit.Estimates && (c == XError || c == YError)
		if isStandardError || c == X && at.onX { // neither is a result
			continue
		}
		starts[c] = len(gaps)
		gaps = append(gaps, columnGaps(old, now, c, at)...)
	}
	if old.Variation == exhibit.Distribution {
		for i := range gaps {
			gaps[i].fixed = now.origin.OfDraws && !p.noise.ofDraws(now.origin.Uses)
		}
		return append(gaps, distributionGaps(old, now)...), nil
	}
	samePoints := at.onX || slices.Equal(old.column(X), now.column(X))
	if old.Variation != exhibit.Quantiles || len(old.Rows) == 0 || !samePoints {
		return gaps, nil
	}
	return p.testFan(old, now, gaps, starts)
}

// testFan tests each year's quantiles among the gaps, and adds gaps for all years together.
func (p *pairing) testFan(old, now *Numbers, gaps []gap, starts map[Column]int) ([]gap, error) {
	var sample [][]float64
	if !p.replicate {
		var err error
		if sample, err = now.origin.Sample(); err != nil {
			return nil, err
		}
	}
	pooled := map[Column]*tally{}
	for j, c := range levelColumns {
		start, drawn := starts[c]
		if !drawn {
			continue
		}
		level := old.levels()[j]
		years := gaps[start : start+len(now.Rows)]
		pooled[c] = testQuantiles(years, sample, level, old.Simulations)
		average := overAllYears("average "+levelName(level), old.average(c), now.average(c))
		average.scale = years[0].scale
		average.test(pooled[c].z(old.Simulations))
		gaps = append(gaps, average)
	}
	if pooled[Low] != nil && pooled[High] != nil {
		what := fmt.Sprintf("average width of the %g%% interval", old.interval())
		width := overAllYears(what, old.average(High)-old.average(Low), now.average(High)-now.average(Low))
		// A difference is only as exact as its terms. This scale has equal hold it as loosely as the highest limit.
		width.scale = 100 * floats.Norm(old.column(High), math.Inf(1))
		width.test(outside(pooled[Low], pooled[High]).z(old.Simulations))
		gaps = append(gaps, width)
	}
	return gaps, nil
}

func (n *Numbers) average(c Column) float64 { return stat.Mean(n.column(c), nil) }

func overAllYears(what string, old, now float64) gap {
	return gap{point: allYears, where: allYears, what: what, old: old, now: now}
}

// distributionGaps tests the quantiles of what a histogram, a density or dots were made from.
func distributionGaps(old, now *Numbers) (gaps []gap) {
	axes := []Column{X, Y}
	samples, _ := now.origin.Sample() // they are in memory
	for k, sample := range samples {
		for j, p := range summary.Levels {
			g := gap{what: levelName(p) + " of " + string(axes[k]), old: old.Marks[k][j], now: now.Marks[k][j]}
			g.fixed = now.origin.OfDraws
			if !g.fixed {
				g.testQuantile(sample, p, old.Simulations, newTally(len(sample)))
			}
			gaps = append(gaps, g)
		}
	}
	return gaps
}

// testQuantiles tests each year's old quantile, and returns the tally of all years together.
func testQuantiles(years []gap, sample [][]float64, p float64, oldSimulations int) *tally {
	simulations := 0
	for _, values := range sample {
		simulations = max(simulations, len(values))
	}
	pooled := newTally(simulations)
	for i, values := range sample {
		years[i].testQuantile(values, p, oldSimulations, pooled)
	}
	return pooled
}

// testQuantile asks whether the old number is still the quantile p of the new values. It counts them in pooled too.
func (g *gap) testQuantile(values []float64, p float64, oldSimulations int, pooled *tally) {
	// The old run is taken to have had as large a share of missing values.
	present := floats.Count(func(x float64) bool { return !math.IsNaN(x) }, values)
	oldPresent := float64(oldSimulations*present) / float64(len(values))
	share := rankOf(p, max(1, oldPresent))
	own := newTally(len(values))
	for simulation, x := range values {
		own.add(simulation, x, g.old, share)
		pooled.add(simulation, x, g.old, share)
	}
	g.test(own.z(oldSimulations))
}

// columnGaps pairs one column, and tests any numbers that have standard errors.
func columnGaps(old, now *Numbers, c Column, at points) []gap {
	was, is := old.column(c), now.column(c)
	oldErrors, nowErrors := old.errorsOf(c), now.errorsOf(c)
	x := now.column(X)
	scale := floats.Norm(was, math.Inf(1))
	gaps := make([]gap, min(len(was), len(is)))
	for i := range gaps {
		g := gap{point: strconv.Itoa(i), what: nameOf(c, old), old: was[i], now: is[i], scale: scale}
		if at.names != nil {
			g.point = at.names[i]
		}
		switch {
		case i < len(now.series.Tags) && now.series.Tags[i] != "":
			g.where = now.series.Tags[i]
		case at.onX:
			g.where = g.point
		case x != nil && c != X:
			g.where = fmt.Sprintf("x = %.4g", x[i])
		default:
			g.where = fmt.Sprintf("point %d", i+1)
		}
		switch old.Variation {
		case exhibit.Quantiles, exhibit.Replicate:
			g.fixed = c == X || c == YError
		case exhibit.Estimates:
			g.fixed = oldErrors == nil
		case exhibit.Exact:
			g.fixed = true
		}
		if oldErrors != nil && g.differs() {
			standardError := math.Hypot(oldErrors[i], nowErrors[i])
			g.fixed = standardError == 0 // with no error in either run, it is as good as fixed
			if !g.fixed {
				g.test((g.now - g.old) / standardError)
			}
		}
		gaps[i] = g
	}
	return gaps
}

// errorsOf returns the standard errors of a column, or nil.
func (n *Numbers) errorsOf(c Column) []float64 {
	switch c {
	case X:
		return n.column(XError)
	case Y:
		return n.column(YError)
	}
	return nil
}

// nameOf is what a reader would call a column's numbers.
func nameOf(c Column, n *Numbers) string {
	level := slices.Index(levelColumns, c)
	switch {
	case level >= 0 && (n.Variation == exhibit.Quantiles || slices.Contains(n.Columns, Low)):
		return levelName(n.levels()[level])
	case c == Y:
		return "value"
	case c == YError:
		return "SD"
	}
	return string(c)
}
