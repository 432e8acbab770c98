package figures

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/ink"
)

// boxFills are light enough for a black median to show, and differ in greyscale.
var boxFills = []Colour{"#9ecae8", "#ffffff", "#d9822b", "#d5e8c0", "#9a6fb0", "#bdbdbd"}

// boxes stand side by side where a panel has several series of them. An Interval after one gives its whiskers.
type boxes struct{ plain }

func (boxes) form() form {
	return form{takesInterval: true, needsInterval: true, filled: true, wide: true, swatchWidth: 12}
}

func (boxes) choices(*trace) choices { return choices{boxFills, Dashes[:1], []Marker{""}} }

func (boxes) paint(p painter, t *trace, in layer) {
	if in != mainLines {
		return
	}
	const widest = 30
	var abreast []*trace
	whiskers := t
	for _, other := range p.traces {
		if other.Kind == Boxes {
			abreast = append(abreast, other)
		}
		if other.leader == t {
			whiskers = other
		}
	}
	thin := draw.LineStyle{Color: color.Black, Width: 0.6}
	box := &plotter.BoxPlot{
		FillColor: t.look.Colour.rgb(),
		BoxStyle:  thin, WhiskerStyle: thin, MedianStyle: draw.LineStyle{Color: color.Black, Width: 1.4},
	}
	for i, x := range t.X {
		slot := min(min(p.widthOf(0.75*spacing(p.Series, Boxes)), p.roomAt(x))/vg.Length(len(abreast)), widest)
		box.Offset = slot * (vg.Length(slices.Index(abreast, t)) - vg.Length(len(abreast)-1)/2)
		box.Width, box.CapWidth = 0.8*slot, 0.35*slot
		box.Location, box.Median = x, t.Y[i]
		box.Quartile1, box.Quartile3 = t.Low[i], t.High[i]
		box.AdjLow, box.AdjHigh = whiskers.Low[i], whiskers.High[i]
		p.add(box)
	}
}

func (boxes) explain(k *key, t *trace) { k.add(t.Label, swatch{look: t.look}) }

func (boxes) sample(c *canvas, s swatch, r ink.Rect) {
	fillSample(c, r, s.Colour.rgb())
	d := c.over(r)
	d.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 1.4}, d.Min.X, d.Center().Y, d.Max.X, d.Center().Y)
}
