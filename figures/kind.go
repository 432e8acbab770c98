package figures

import (
	"cmp"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/ink"
)

// kind is all that differs between kinds of series. Each has a file of its own.
type kind interface {
	// form says which numbers a series of the kind has.
	form() form
	// choices lists the default looks that suit the series, best first.
	choices(t *trace) choices
	// paint draws the part of the series that belongs in a layer.
	paint(p painter, t *trace, in layer)
	// strokes is its lines, not yet clipped, which tags should keep off.
	strokes(p *panel, t *trace) [][]vg.Point
	// explain adds the series to the key, and sample draws one of the swatches that it added.
	explain(k *key, t *trace)
	sample(c *canvas, s swatch, r ink.Rect)
}

var kinds = map[Kind]kind{
	Line: line{}, Points: points{}, Fan: fan{}, Interval: interval{}, Cloud: cloud{}, Dots: dots{}, Stems: stems{},
	Horizontal: rules{}, Vertical: rules{upright: true}, Quadrants: quadrants{},
	Bars: bars{}, Histogram: histogram{}, Area: area{}, Boxes: boxes{},
}

// form is what a kind's series may hold, and the room that they take.
type form struct {
	noX, noY                     bool
	takesInterval, needsInterval bool
	takesTags                    bool
	joined                       bool    // its points make a line
	marked                       bool    // it draws the look's marker at its points
	filled                       bool    // it is told from others by its fill
	fromZero                     bool    // the y axis must show 0
	wide                         bool    // each point reaches halfway to its neighbours
	swatchWidth                  float64 // 0 for that of a line
}

func (k Kind) form() form {
	if known, ok := kinds[k]; ok {
		return known.form()
	}
	return form{}
}

// choices is the looks that a series may be given.
type choices struct {
	colours []Colour
	dashes  []Dash
	markers []Marker
}

// plain is what most kinds do. A kind embeds it, and overrides the rest.
type plain struct{}

func (plain) choices(*trace) choices              { return choices{Colours, Dashes[:1], []Marker{""}} }
func (plain) strokes(*panel, *trace) [][]vg.Point { return nil }
func (plain) explain(k *key, t *trace)            { k.add(t.Label, swatchOf(t)) }
func (plain) sample(*canvas, swatch, ink.Rect)    {}

// layer orders the drawing, so that no band hides a line and no line a marker.
type layer int

const (
	backdrop layer = iota
	shading
	guides
	fineLines
	mainLines
	markers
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
	if !t.Kind.form().marked {
		return nil
	}
	for _, run := range t.runs() {
		for i := run.from; i < run.to; i++ {
			if (t.look.Marker != "" && (i-run.from)%t.markEvery == 0 || run.lone()) && p.shows(t.X[i], t.Y[i]) {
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

// near brings a y that lies far beyond the axis close to it, where arithmetic on it loses nothing.
func (p *panel) near(y float64) float64 {
	return min(max(y, p.y.lo-p.y.length()), p.y.hi+p.y.length())
}
