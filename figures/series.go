package figures

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/ink"
)

// capReach is half the width of an error bar's cap.
const capReach = 1.8

// seriesPlotter is the plot.Plotter of a panel's series.
type seriesPlotter struct {
	*panel
	canvas *canvas
}

// Plot draws in layers, so that no band hides a line and no line a marker.
func (p seriesPlotter) Plot(c draw.Canvas, _ *plot.Plot) {
	for _, layer := range []func(draw.Canvas, *trace){p.shading, p.guides, p.fineLines, p.lines, p.markers} {
		for _, t := range p.traces {
			layer(c, t)
		}
	}
}

// point is where (x, y) falls on gonum's canvas.
func (p *panel) point(x, y float64) vg.Point {
	return vg.Point{
		X: vg.Length(p.area.X + p.x.share(x)*p.area.Width),
		Y: vg.Length(-p.area.Y - (1-p.y.share(y))*p.area.Height),
	}
}

func (p *panel) points(xs, ys []float64) []vg.Point {
	points := make([]vg.Point, len(xs))
	for i, x := range xs {
		points[i] = p.point(x, ys[i])
	}
	return points
}

func strokeClipped(c draw.Canvas, style draw.LineStyle, lines ...[]vg.Point) {
	c.StrokeLines(style, c.ClipLinesXY(lines...)...)
}

func (p seriesPlotter) shading(c draw.Canvas, t *trace) {
	switch {
	case t.Kind == Cloud:
		p.canvas.add(t.density.image(t.look.Colour))
	case t.banded() && t.count() > 1:
		back := p.points(t.X, t.Low)
		slices.Reverse(back)
		c.FillPolygon(t.look.band(), c.ClipPolygonXY(append(p.points(t.X, t.High), back...)))
	}
}

func (p seriesPlotter) guides(c draw.Canvas, t *trace) {
	if t.Kind == Stems {
		strokeClipped(c, axisLine, p.across(0))
	}
	if t.Kind.rule() {
		strokeClipped(c, t.look.line(), p.strokes(t)...)
	}
}

func (p seriesPlotter) fineLines(c draw.Canvas, t *trace) {
	if t.Kind == Line && t.Style.Thin {
		strokeClipped(c, t.look.line(), p.strokes(t)...)
	}
	if t.Kind != Fan || t.count() == 1 {
		strokeClipped(c, t.look.errorBar(), p.errorBars(t)...)
		p.caps(c, t)
	} else if style, drawn := t.look.bounds(); drawn {
		strokeClipped(c, style, p.points(t.X, t.Low), p.points(t.X, t.High))
	}
}

func (p seriesPlotter) lines(c draw.Canvas, t *trace) {
	if t.Kind == Fan || t.Kind == Stems || t.Kind == Line && !t.Style.Thin {
		strokeClipped(c, t.look.line(), p.strokes(t)...)
	}
}

func (p seriesPlotter) markers(_ draw.Canvas, t *trace) {
	if at := p.marked(t); len(at) > 0 {
		p.canvas.add(ink.Stamps{Shape: t.look.marker(), At: at})
	}
}

// marked lists the places of the series' markers.
func (p *panel) marked(t *trace) []ink.Point {
	if t.look.Marker == "" || t.Kind == Cloud || t.Kind.rule() {
		return nil
	}
	var at []ink.Point
	for i, x := range t.X {
		if p.shows(x, t.Y[i]) {
			at = append(at, inkPoint(p.point(x, t.Y[i])))
		}
	}
	return at
}

// strokes is the series' line, stems or rules, not yet clipped.
func (p *panel) strokes(t *trace) [][]vg.Point {
	var lines [][]vg.Point
	switch t.Kind {
	case Line, Fan:
		lines = append(lines, p.points(t.X, t.Y))
	case Stems:
		for i, x := range t.X {
			lines = append(lines, p.upright(x, 0, t.Y[i]))
		}
	case Horizontal:
		for _, y := range t.Y {
			lines = append(lines, p.across(y))
		}
	case Vertical:
		for _, x := range t.X {
			lines = append(lines, p.upright(x, p.y.lo, p.y.hi))
		}
	}
	return lines
}

func (p *panel) across(y float64) []vg.Point {
	return []vg.Point{p.point(p.x.lo, y), p.point(p.x.hi, y)}
}

func (p *panel) upright(x, from, to float64) []vg.Point {
	return []vg.Point{p.point(x, from), p.point(x, to)}
}

func (p *panel) errorBars(t *trace) [][]vg.Point {
	bars := make([][]vg.Point, len(t.Low))
	for i, low := range t.Low {
		bars[i] = p.upright(t.X[i], low, t.High[i])
	}
	return bars
}

// caps closes the error bars. One that an axis cuts short is left open.
func (p *panel) caps(c draw.Canvas, t *trace) {
	for _, ends := range [][]float64{t.Low, t.High} {
		for i, y := range ends {
			if at := p.point(t.X[i], y); p.shows(t.X[i], y) {
				c.StrokeLine2(t.look.errorBar(), at.X-capReach, at.Y, at.X+capReach, at.Y)
			}
		}
	}
}
