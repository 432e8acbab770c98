package figures

import (
	"cmp"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/typeset/ink"
)

// painter is a panel as it is being drawn. It is the plot.Plotter of all its series.
type painter struct {
	*panel
	draw.Canvas
	marks *canvas
	plot  *plot.Plot
}

func (p painter) Plot(c draw.Canvas, g *plot.Plot) {
	p.Canvas, p.plot = c, g
	for in := backdrop; in <= markers; in++ {
		for _, t := range p.traces {
			kinds[t.Kind].paint(p, t, in)
			if in == markers {
				p.stamp(t)
			}
		}
	}
}

// add draws with one of gonum's plotters.
func (p painter) add(plotter plot.Plotter) { plotter.Plot(p.Canvas, p.plot) }

func (p painter) stroke(style draw.LineStyle, lines ...[]vg.Point) {
	p.StrokeLines(style, p.ClipLinesXY(lines...)...)
}

func (p painter) fill(colour color.Color, polygon []vg.Point) {
	p.FillPolygon(colour, p.ClipPolygonXY(polygon))
}

func (p painter) stamp(t *trace) {
	if at := p.marked(t); len(at) > 0 {
		l := t.look
		l.Marker = cmp.Or(l.Marker, "circle") // for the lone points of a line
		p.marks.add(ink.Stamps{Shape: l.marker(), At: at})
	}
}

// marked lists the places of the series' markers. A point that a line joins to no other always has one.
func (p *panel) marked(t *trace) (at []ink.Point) {
	if !t.Kind.traits().marked {
		return nil
	}
	for _, run := range t.runs() {
		for i := run.from; i < run.to; i++ {
			due := t.look.Marker != "" && (i-run.from)%t.markEvery == 0
			if (due || run.lone()) && p.shows(t.X[i], t.Y[i]) {
				at = append(at, inkPoint(p.point(t.X[i], t.Y[i])))
			}
		}
	}
	return at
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

func (p *panel) across(y float64) []vg.Point {
	return []vg.Point{p.point(p.x.lo, y), p.point(p.x.hi, y)}
}

func (p *panel) upright(x, from, to float64) []vg.Point {
	return []vg.Point{p.point(x, from), p.point(x, to)}
}

// widthOf is the length on the page of a distance along x.
func (p *panel) widthOf(distance float64) vg.Length {
	return vg.Length(distance / p.x.length() * p.area.Width)
}

// roomAt is the widest that a mark centred on x can be, and stay within the axes.
func (p *panel) roomAt(x float64) vg.Length {
	return 2 * (p.widthOf(min(x-p.x.lo, p.x.hi-x)) + capReach)
}

// clampY moves a y that lies far beyond the axis close to it, so that clipping loses no precision.
func (p *panel) clampY(y float64) float64 {
	return min(max(y, p.y.lo-p.y.length()), p.y.hi+p.y.length())
}
