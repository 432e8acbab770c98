package baseline

import (
	"cmp"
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

// only keeps some of the points.
func (n *Numbers) only(places []int) *Numbers {
	kept := *n
	kept.Rows, kept.Years, kept.series.Tags = picked(n.Rows, places), picked(n.Years, places), picked(n.series.Tags, places)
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
	gaps, byColumn := []gap{}, map[Column]int{}
	for _, c := range old.Columns {
		if old.Variation == exhibit.Estimates && (c == XError || c == YError) || c == X && at.onX {
			continue
		}
		byColumn[c] = len(gaps)
		gaps = append(gaps, columnGaps(old, now, c, at)...)
	}
	if old.Variation == exhibit.Distribution {
		for i := range gaps {
			gaps[i].fixed = now.origin.OfDraws && !p.noise.ofDraws(now.origin.Uses)
		}
		return append(gaps, distributionGaps(old, now)...), nil
	}
	if old.Variation != exhibit.Quantiles || len(old.Rows) == 0 || !at.onX && !slices.Equal(old.column(X), now.column(X)) {
		return gaps, nil
	}
	var sample [][]float64
	if !p.replicate {
		var err error
		if sample, err = now.origin.Sample(); err != nil {
			return nil, err
		}
	}
	var pooled [len(levelColumns)]*tally
	for j, c := range levelColumns {
		first, drawn := byColumn[c]
		if !drawn {
			continue
		}
		years := gaps[first : first+len(now.Rows)]
		pooled[j] = testQuantiles(years, sample, old.levels()[j], old.Simulations)
		gaps = append(gaps, gap{
			point: allYears, where: allYears, what: "average " + levelName(old.levels()[j]), old: stat.Mean(old.column(c), nil), now: stat.Mean(now.column(c), nil),
			scale: years[0].scale, z: pooled[j].z(old.Simulations), tested: true,
		})
	}
	if low, high := pooled[0], pooled[2]; low != nil && high != nil {
		width := func(n *Numbers) float64 { return stat.Mean(n.column(High), nil) - stat.Mean(n.column(Low), nil) }
		gaps = append(gaps, gap{
			point: allYears, where: allYears, what: fmt.Sprintf("average width of the %g%% interval", cmp.Or(old.Interval, 90)), old: width(old), now: width(now),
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
			if g[0].fixed = now.origin.OfDraws; !g[0].fixed {
				testQuantiles(g, [][]float64{sample}, p, old.Simulations)
			}
			gaps = append(gaps, g...)
		}
	}
	return gaps
}

// testQuantiles tests each year's old quantile, and returns the tally of all years together.
func testQuantiles(points []gap, sample [][]float64, p float64, oldSimulations int) *tally {
	simulations := 0
	for _, values := range sample {
		simulations = max(simulations, len(values))
	}
	pooled := newTally(simulations)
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

func columnGaps(old, now *Numbers, c Column, at points) []gap {
	was, is, x := old.column(c), now.column(c), now.column(X)
	errors := map[Column]Column{X: XError, Y: YError}[c]
	oldError, nowError := old.column(errors), now.column(errors)
	gaps, scale := make([]gap, min(len(was), len(is))), floats.Norm(was, math.Inf(1))
	for i := range gaps {
		g := gap{point: strconv.Itoa(i), where: fmt.Sprintf("point %d", i+1), what: nameOf(c, old), old: was[i], now: is[i], scale: scale}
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
