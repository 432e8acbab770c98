package baseline

import (
	"fmt"
	"math"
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

const bands, bandWidth, blocks, picturePoints = 5, 5, 100, 1500

func outlineOf(x, y []float64) *Outline {
	o := &Outline{Points: len(x)}
	for size, from := len(x)/blocks+1, 0; from < len(x); from += size {
		to := min(from+size, len(x))
		o.Blocks = append(o.Blocks, Row{stat.Mean(x[from:to], nil), stat.Mean(y[from:to], nil)})
	}
	sorted := slices.Sorted(slices.Values(x))
	for k := 1; k <= bands; k++ {
		if edge := sorted[(len(x)-1)*k/bands]; k == 1 || edge > o.Bands[len(o.Bands)-1][0] {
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
	s.Kind, s.X, s.Y = figures.Fan, nil, nil
	for _, b := range o.Bands {
		s.Low, s.Y, s.High, s.X = append(s.Low, b[1]), append(s.Y, b[2]), append(s.High, b[3]), append(s.X, b[4])
	}
	return s
}

// typicalX is the median of the middle band.
func (o *Outline) typicalX() float64 {
	if len(o.Bands) == 0 {
		return 0
	}
	return o.Bands[len(o.Bands)/2][bandWidth-1]
}

// band finds x's band. The last is open above.
func (o *Outline) band(x float64) (k int) {
	for k < len(o.Bands)-1 && x > o.Bands[k][0] {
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

// cloudGaps compares outlines, and asks of the new points whether the old bands
// and quantiles still divide them as they should, if test.
func cloudGaps(old, now *Numbers, test bool) []gap {
	was, is := old.Outline, now.Outline
	gaps := []gap{{what: "number of points", old: float64(was.Points), now: float64(is.Points)}}
	for k := range min(len(was.Blocks), len(is.Blocks)) {
		where := fmt.Sprintf("block %d of the points", k+1)
		gaps = append(gaps,
			gap{point: where, where: where, what: "mean x", old: was.Blocks[k][0], now: is.Blocks[k][0], typical: was.typicalX()},
			gap{point: where, where: where, what: "mean y", old: was.Blocks[k][1], now: is.Blocks[k][1]})
	}
	x, y, simulation := now.series.X, now.series.Y, now.origin.Simulation
	if !test {
		x = nil
	}
	for k, band := range was.Bands {
		where := fmt.Sprintf("the band about x = %.3g", band[bandWidth-1])
		current := is.Bands[min(k, len(is.Bands)-1)]
		edge := gap{point: strconv.Itoa(k), where: where, what: "upper edge", old: band[0], now: current[0], typical: was.typicalX()}
		if k < len(was.Bands)-1 && len(was.Bands) == bands {
			t := newTally(now.Simulations)
			for i := range x {
				t.add(int(simulation[i]), x[i], band[0], float64(k+1)/bands)
			}
			edge.z, edge.tested = t.z(old.Simulations), true
		}
		gaps = append(gaps, edge)
		for j, p := range summary.Levels {
			t := newTally(now.Simulations)
			for i := range x {
				if was.band(x[i]) == k {
					t.add(int(simulation[i]), y[i], band[1+j], rankOf(p, math.Max(1, float64(was.Points)/bands)))
				}
			}
			gaps = append(gaps, gap{point: strconv.Itoa(k), where: where, what: levelName(p) + " of y", old: band[1+j], now: current[1+j], z: t.z(old.Simulations), tested: true})
		}
	}
	return gaps
}
