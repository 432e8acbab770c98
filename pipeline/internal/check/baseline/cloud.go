package baseline

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"agulhas/figures"
	"agulhas/pipeline/internal/numeric/summary"
)

// Outline describes a cloud that is too large to store.
type Outline struct {
	Points int `json:"points"`
	// Blocks holds the mean x and y of successive points, to show a change in any one.
	Blocks []Row `json:"blocks"`
	// Bands divides the points equally by x. A row is the band's greatest x,
	// the 5%, 50% and 95% points of its y, and its median x.
	Bands []Row `json:"bands"`
}

// An outline has at most so many bands and blocks, and so many points are kept for the picture.
const (
	bands         = 5
	blocks        = 100
	picturePoints = 1500
)

// The places in a band's row.
const (
	bandEdge = iota
	bandLow
	bandMedian
	bandHigh
	bandX
	bandWidth
)

func outlineOf(x, y []float64) *Outline {
	o := &Outline{Points: len(x)}
	size := len(x)/blocks + 1
	for from := 0; from < len(x); from += size {
		to := min(from+size, len(x))
		o.Blocks = append(o.Blocks, Row{stat.Mean(x[from:to], nil), stat.Mean(y[from:to], nil)})
	}
	sorted := slices.Sorted(slices.Values(x))
	for k := 1; k <= bands; k++ {
		edge := sorted[(len(x)-1)*k/bands]
		if k == 1 || edge > o.Bands[len(o.Bands)-1][bandEdge] { // ties in x would leave a band empty
			o.Bands = append(o.Bands, Row{edge})
		}
	}
	xs, ys := make([][]float64, len(o.Bands)), make([][]float64, len(o.Bands))
	for i := range x {
		k := o.band(x[i])
		xs[k], ys[k] = append(xs[k], x[i]), append(ys[k], y[i])
	}
	for k := range o.Bands {
		s := summary.Of(ys[k])
		o.Bands[k] = append(o.Bands[k], s.Q05.Value, s.Q50.Value, s.Q95.Value, summary.Of(xs[k]).Q50.Value)
	}
	return o
}

// fan joins the bands' quantiles.
func (o *Outline) fan(s figures.Series) figures.Series {
	s.Kind = figures.Fan
	s.X, s.Y = nil, nil
	for _, b := range o.Bands {
		s.X = append(s.X, b[bandX])
		s.Y = append(s.Y, b[bandMedian])
		s.Low = append(s.Low, b[bandLow])
		s.High = append(s.High, b[bandHigh])
	}
	return s
}

// typicalX is the median of the middle band.
func (o *Outline) typicalX() float64 {
	if len(o.Bands) == 0 {
		return 0
	}
	return o.Bands[len(o.Bands)/2][bandX]
}

// band finds x's band. The last is open above.
func (o *Outline) band(x float64) (k int) {
	for k < len(o.Bands)-1 && x > o.Bands[k][bandEdge] {
		k++
	}
	return k
}

// thinned takes evenly spaced values.
func thinned(values []float64) []float64 {
	kept := make([]float64, min(len(values), picturePoints))
	for i := range kept {
		kept[i] = values[i*len(values)/len(kept)]
	}
	return kept
}

// cloudGaps compares outlines. With test, it also asks whether the old bands and
// quantiles still divide the new points as they should.
func cloudGaps(old, now *Numbers, test bool) []gap {
	was, is := old.Outline, now.Outline
	gaps := blockGaps(was, is)
	x, y := now.series.X, now.series.Y
	if !test {
		x = nil // so no point is counted
	}
	simulation := now.origin.Simulation
	oldPerBand := max(1, float64(was.Points)/bands)
	for k, band := range was.Bands {
		current := is.Bands[min(k, len(is.Bands)-1)]
		where := fmt.Sprintf("the band about x = %.3g", band[bandX])
		gapAt := func(place int, what string) gap {
			return gap{point: strconv.Itoa(k), where: where, what: what, old: band[place], now: current[place]}
		}
		edge := gapAt(bandEdge, "upper edge")
		edge.typical = was.typicalX()
		// The last edge is only the greatest x, and where ties have merged bands the edges are not at fifths.
		if k < len(was.Bands)-1 && len(was.Bands) == bands {
			t := newTally(now.Simulations)
			for i := range x {
				t.add(int(simulation[i]), x[i], edge.old, float64(k+1)/bands)
			}
			edge.test(t.z(old.Simulations))
		}
		gaps = append(gaps, edge)
		for j, p := range summary.Levels {
			quantile := gapAt(bandLow+j, levelName(p)+" of y")
			t := newTally(now.Simulations)
			for i := range x {
				if was.band(x[i]) == k {
					t.add(int(simulation[i]), y[i], quantile.old, rankOf(p, oldPerBand))
				}
			}
			quantile.test(t.z(old.Simulations))
			gaps = append(gaps, quantile)
		}
	}
	return gaps
}

// blockGaps are not tested, so they count only under the same seed.
func blockGaps(was, is *Outline) []gap {
	gaps := []gap{{what: "number of points", old: float64(was.Points), now: float64(is.Points)}}
	for k := range min(len(was.Blocks), len(is.Blocks)) {
		where := fmt.Sprintf("block %d of the points", k+1)
		old, now := was.Blocks[k], is.Blocks[k]
		gaps = append(gaps,
			gap{point: where, where: where, what: "mean x", old: old[0], now: now[0], typical: was.typicalX()},
			gap{point: where, where: where, what: "mean y", old: old[1], now: now[1]})
	}
	return gaps
}
