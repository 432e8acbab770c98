package figures

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/typeset/ink"
)

// fills are the default colours of bars, in groups of four: dark, light, middling and pale, so that neighbours in
// a stack differ in greyscale. Each group has its own hatching.
var fills = []Colour{
	"#1f5a94", "#e6b23c", "#bb5566", "#d5e8f3",
	"#17653a", "#88ccee", "#9a6fb0", "#f4e3c1",
	"#7a2848", "#a9c97a", "#8a8a8a", "#f3dbe3",
	"#333333", "#f0a07a", "#3a9c95", "#eeeeee",
}

const fillsToAHatching = 4

var outline = draw.LineStyle{Color: axisLine.Color, Width: 0.25}

// bars are drawn from Low to Y, as stacked leaves them.
type bars struct{ plain }

func (bars) traits() traits {
	return traits{fromZero: true, wide: true, swatchWidth: fillSwatchWidth}
}

func (bars) choices(*trace) choices { return choices{colours: fills, markers: []Marker{""}} }

// hatchingOf is the default for a fill.
func hatchingOf(colour Colour) Dash {
	return Dashes[max(0, slices.Index(fills, colour))/fillsToAHatching]
}

// stacked returns the panel's series with each bar running from Low to Y. Those below 0 stack downwards.
func stacked(all []Series) []Series {
	type stack struct {
		x    float64
		down bool
	}
	all = slices.Clone(all)
	heights := map[stack]float64{}
	for k, s := range all {
		if s.Kind != Bars || len(s.X) != len(s.Y) {
			continue
		}
		bases, tops := make([]float64, len(s.Y)), make([]float64, len(s.Y))
		for i, y := range s.Y {
			on := stack{s.X[i], y < 0}
			bases[i], tops[i] = heights[on], heights[on]+y
			heights[on] = tops[i]
		}
		all[k].Low, all[k].Y = bases, tops
	}
	return all
}

func (bars) paint(p painter, t *trace, in layer) {
	if in != shading {
		return
	}
	const share = 0.8 // of the distance between bars
	usual := p.widthOf(share * spacing(p.Series, Bars))
	for i, x := range t.X {
		base, top := p.clampY(t.Low[i]), p.clampY(t.Y[i])
		if base == top || !p.x.holds(x) {
			continue
		}
		width := min(usual, p.roomAt(x))
		bar := &plotter.BarChart{
			Values:    plotter.Values{top - base},
			Width:     width,
			Color:     t.look.Colour.rgb(),
			LineStyle: outline,
		}
		bar.StackOn(&plotter.BarChart{Values: plotter.Values{base}, XMin: x})
		p.add(bar)
		low := p.point(x, max(min(base, top), p.y.lo))
		high := p.point(x, min(max(base, top), p.y.hi))
		low.X, high.X = low.X-width/2, high.X+width/2
		hatch(draw.Canvas{Canvas: p.marks, Rectangle: vg.Rectangle{Min: low, Max: high}}, t.look)
	}
}

// spacing is the least distance along x between the points of a kind, or 1 if there is only one.
func spacing(all []Series, of Kind) float64 {
	var xs []float64
	for _, s := range all {
		if s.Kind == of {
			xs = append(xs, s.X...)
		}
	}
	slices.Sort(xs)
	xs = slices.Compact(xs)
	if len(xs) < 2 {
		return 1
	}
	least := math.Inf(1)
	for i, x := range xs[1:] {
		least = min(least, x-xs[i])
	}
	return least
}

var hatchSlopes = map[Dash][]vg.Length{"dashed": {1}, "dotted": {-1}, "dash-dot": {1, -1}}

// hatch rules a rectangle diagonally: one way if the look is dashed, the other if dotted, and both if dash-dot.
// The lines lie on one grid across the page, so that those of neighbouring bars line up.
func hatch(c draw.Canvas, l look) {
	if c.Min.Y >= c.Max.Y {
		return
	}
	const apart = 3.2
	const dark = 0.55 // a fill of less lightness is hatched in white
	style := draw.LineStyle{Color: color.NRGBA{0, 0, 0, 190}, Width: 0.45}
	if l.Colour.lightness() < dark {
		style.Color = color.NRGBA{0xff, 0xff, 0xff, 220}
	}
	for _, slope := range hatchSlopes[l.Dash] {
		// Each line is y = slope·x + height.
		lowest := c.Min.Y - max(slope*c.Min.X, slope*c.Max.X)
		highest := c.Max.Y - min(slope*c.Min.X, slope*c.Max.X)
		first := apart * vg.Length(math.Ceil(float64(lowest/apart)))
		for height := first; height < highest; height += apart {
			diagonal := []vg.Point{{X: c.Min.X, Y: slope*c.Min.X + height}, {X: c.Max.X, Y: slope*c.Max.X + height}}
			c.StrokeLines(style, c.ClipLinesY(diagonal)...)
		}
	}
}

func (bars) addToKey(k *key, t *trace) { k.add(t.Label, swatch{look: t.look}) }

func (bars) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	fillSample(c, r, s.Colour.rgb())
	hatch(c.over(r), s.look)
}

func fillSample(c *canvas, r ink.Rect, fill color.NRGBA) {
	c.add(ink.Path{Segments: r.Outline(), Fill: fill, Stroke: Colour("#333333").rgb(), Width: float64(outline.Width)})
}
