package figures

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/typeset/ink"
)

// boxFills are light enough for a black median to show, and differ in greyscale.
var boxFills = []Colour{"#9ecae8", "#ffffff", "#d9822b", "#d5e8c0", "#9a6fb0", "#bdbdbd"}

var (
	boxLine    = draw.LineStyle{Color: color.Black, Width: errorBarWidth}
	medianLine = draw.LineStyle{Color: color.Black, Width: 1.4}
)

// boxes stand side by side where a panel has several series of them. An Interval after one gives its whiskers.
type boxes struct{ plain }

func (boxes) traits() traits {
	return traits{takesInterval: true, needsInterval: true, wide: true, swatchWidth: fillSwatchWidth}
}

func (boxes) choices(*trace) choices { return choices{boxFills, Dashes[:1], []Marker{""}} }

func (boxes) paint(p painter, t *trace, in layer) {
	if in != mainLines {
		return
	}
	const (
		groupShare         = 0.75      // of the distance between places, for all the boxes at one
		widestSlot         = 30        // points, for each of them
		boxShare, capShare = 0.8, 0.35 // of the slot
	)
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
	box := &plotter.BoxPlot{
		FillColor:    t.look.Colour.rgb(),
		BoxStyle:     boxLine,
		WhiskerStyle: boxLine,
		MedianStyle:  medianLine,
	}
	usual := p.widthOf(groupShare * spacing(p.Series, Boxes))
	fromMiddle := vg.Length(slices.Index(abreast, t)) - vg.Length(len(abreast)-1)/2 // in slots
	for i, x := range t.X {
		group := min(usual, p.roomAt(x))
		slot := min(group/vg.Length(len(abreast)), widestSlot)
		box.Offset = slot * fromMiddle
		box.Width, box.CapWidth = boxShare*slot, capShare*slot
		box.Location, box.Median = x, t.Y[i]
		box.Quartile1, box.Quartile3 = t.Low[i], t.High[i]
		box.AdjLow, box.AdjHigh = whiskers.Low[i], whiskers.High[i]
		p.add(box)
	}
}

func (boxes) addToKey(k *key, t *trace) { k.add(t.Label, swatch{look: t.look}) }

func (boxes) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	fillSample(c, r, s.Colour.rgb())
	d := c.over(r)
	d.StrokeLine2(medianLine, d.Min.X, d.Center().Y, d.Max.X, d.Center().Y)
}
