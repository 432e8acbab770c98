package figures

import (
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"agulhas/internal/typeset/ink"
)

// histogram is translucent, so that two can overlap. Their outlines then differ in dash.
type histogram struct{ plain }

func (histogram) traits() traits {
	return traits{fromZero: true, wide: true, swatchWidth: fillSwatchWidth}
}

func (histogram) choices(*trace) choices { return choices{shadedColours, Dashes, []Marker{""}} }

func (histogram) paint(p painter, t *trace, in layer) {
	if in != shading {
		return
	}
	half := spacing([]Series{t.Series}, Histogram) / 2
	bins := &plotter.Histogram{FillColor: t.look.band(), LineStyle: t.look.stroke(fineWidth, t.look.Dash)}
	for i, x := range t.X {
		if t.Y[i] != 0 {
			bins.Bins = append(bins.Bins, plotter.HistogramBin{Min: x - half, Max: x + half, Weight: t.Y[i]})
		}
	}
	p.add(bins)
}

func (histogram) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	d := c.over(r)
	corners := []vg.Point{d.Min, {X: d.Min.X, Y: d.Max.Y}, d.Max, {X: d.Max.X, Y: d.Min.Y}, d.Min}
	d.FillPolygon(s.band(), corners)
	d.StrokeLines(s.stroke(fineWidth, s.Dash), corners)
}
