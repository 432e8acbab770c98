package figures

import (
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/typeset/ink"
)

// capReach is half the width of an error bar's cap.
const capReach = 1.8

var markerChoices = []Marker{
	"circle", "open-square", "triangle", "open-diamond", "cross",
	"square", "open-circle", "diamond", "open-triangle", "plus",
}

type points struct{}

func (points) traits() traits {
	return traits{takesInterval: true, takesTags: true, marked: true, swatchWidth: 2 * markerReach}
}

func (points) choices(*trace) choices { return choices{Colours, Dashes[:1], markerChoices} }

func (points) paint(p painter, t *trace, in layer) {
	if in == fineLines {
		p.errorBars(t, run{0, len(t.Low)}, t.look.errorBar(), capReach)
	}
}

func (points) strokes(p *panel, t *trace) [][]vg.Point { return p.barLines(t) }

func (points) addToKey(k *key, t *trace) {
	s := swatchOf(t)
	if t.IntervalLabel == "" || !s.bars {
		k.add(t.Label, s)
		return
	}
	s.bars = false
	k.add(t.Label, s)
	k.add(t.IntervalLabel, swatch{look: look{Style: Style{Colour: s.Colour}, kind: Points}, bars: true})
}

func (points) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	d := c.over(r)
	mid := d.Center()
	if s.depth > 0 {
		d.StrokeLine2(s.innerBar(s.depth), mid.X, d.Min.Y, mid.X, d.Max.Y)
	} else if s.bars {
		d.StrokeLine2(s.errorBar(), mid.X, d.Min.Y, mid.X, d.Max.Y)
		d.StrokeLine2(s.errorBar(), mid.X-capReach, d.Min.Y, mid.X+capReach, d.Min.Y)
		d.StrokeLine2(s.errorBar(), mid.X-capReach, d.Max.Y, mid.X+capReach, d.Max.Y)
	}
	if s.Marker != "" {
		c.add(ink.Stamps{Shape: s.marker(), At: []ink.Point{inkPoint(mid)}})
	}
}

// errorBars draws the intervals of some points. One that an axis cuts short is left open.
func (p painter) errorBars(t *trace, r run, style draw.LineStyle, reach vg.Length) {
	bars := &plotter.YErrorBars{LineStyle: style, CapWidth: 2 * reach}
	for i := r.from; i < r.to; i++ {
		if p.x.holds(t.X[i]) {
			low, high := p.clampY(t.Low[i]), p.clampY(t.High[i])
			bars.XYs = append(bars.XYs, plotter.XY{X: t.X[i], Y: low})
			bars.YErrors = append(bars.YErrors, struct{ Low, High float64 }{0, high - low})
		}
	}
	p.add(bars)
}

func (p *panel) barLines(t *trace) [][]vg.Point {
	bars := make([][]vg.Point, len(t.Low))
	for i, low := range t.Low {
		bars[i] = p.upright(t.X[i], low, t.High[i])
	}
	return bars
}
