package figures

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/typeset/ink"
)

// canvas records as ink marks what gonum/plot draws. Gonum's y grows upwards,
// and is the negative of ink's.
//
// The plotters in use need only paths, so the rest of vg.Canvas (transforms,
// gonum's own fonts, images) is left nil.
type canvas struct {
	vg.Canvas
	text   *typesetter
	shades shades // of the figure's clouds

	marks  []ink.Mark
	colour color.NRGBA
	width  float64
	dashes []float64
}

func (c *canvas) add(marks ...ink.Mark) { c.marks = append(c.marks, marks...) }

// over is the part of the canvas that r covers.
func (c *canvas) over(r ink.Rect) draw.Canvas {
	return draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{
		Min: vg.Point{X: vg.Length(r.X), Y: vg.Length(-r.Y - r.Height)},
		Max: vg.Point{X: vg.Length(r.X + r.Width), Y: vg.Length(-r.Y)},
	}}
}

func inkPoint(p vg.Point) ink.Point { return ink.Point{X: float64(p.X), Y: -float64(p.Y)} }

func (c *canvas) SetColor(colour color.Color) {
	c.colour = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

func (c *canvas) SetLineWidth(width vg.Length) { c.width = float64(width) }

func (c *canvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.dashes = nil
	for _, length := range pattern {
		c.dashes = append(c.dashes, float64(length))
	}
}

func (c *canvas) Stroke(p vg.Path) {
	c.add(ink.Path{Segments: segments(p), Stroke: c.colour, Width: c.width, Dashes: c.dashes})
}

func (c *canvas) Fill(p vg.Path) { c.add(ink.Path{Segments: segments(p), Fill: c.colour}) }

func segments(p vg.Path) (list []ink.Segment) {
	var at ink.Point
	add := func(verb ink.Verb, points ...ink.Point) {
		s := ink.Segment{Verb: verb}
		copy(s.Points[:], points)
		list = append(list, s)
		at = points[len(points)-1]
	}
	for _, part := range p {
		end := inkPoint(part.Pos)
		switch {
		case part.Type == vg.MoveComp:
			add(ink.MoveTo, end)
		case part.Type == vg.CloseComp:
			list = append(list, ink.Segment{Verb: ink.Close})
		case part.Type == vg.ArcComp:
			start, curves := arc(part)
			if len(list) == 0 {
				add(ink.MoveTo, start)
			}
			add(ink.LineTo, start)
			for _, c := range curves {
				add(ink.CurveTo, c[:]...)
			}
		case len(part.Control) == 2:
			add(ink.CurveTo, inkPoint(part.Control[0]), inkPoint(part.Control[1]), end)
		case len(part.Control) == 1: // a quadratic, raised to a cubic
			c := inkPoint(part.Control[0])
			toward := func(p ink.Point) ink.Point { return ink.Point{X: (p.X + 2*c.X) / 3, Y: (p.Y + 2*c.Y) / 3} }
			add(ink.CurveTo, toward(at), toward(end), end)
		default:
			add(ink.LineTo, end)
		}
	}
	return list
}

// arc gives Bézier curves of at most a quarter turn each. The controls of one
// through an angle θ lie 4/3·tan(θ/4) radii along the tangents.
func arc(a vg.PathComp) (start ink.Point, curves [][3]ink.Point) {
	on := func(angle, along float64) ink.Point {
		sin, cos := math.Sincos(angle)
		offset := vg.Point{X: vg.Length(cos - along*sin), Y: vg.Length(sin + along*cos)} // in radii
		return inkPoint(a.Pos.Add(offset.Scale(a.Radius)))
	}
	pieces := math.Ceil(math.Abs(a.Angle) / (math.Pi / 2))
	turn := a.Angle / pieces
	reach := 4.0 / 3 * math.Tan(turn/4)
	for i := range int(pieces) {
		from := a.Start + float64(i)*turn
		curves = append(curves, [3]ink.Point{on(from, reach), on(from+turn, -reach), on(from+turn, 0)})
	}
	return on(a.Start, 0), curves
}

// tickText is the text.Handler through which gonum labels ticks, in the
// document's font. It claims no space: the grid has left room already, and
// gonum would otherwise shrink each data area by that panel's own labels.
type tickText struct{ canvas *canvas }

func (tickText) Cache() *font.Cache                        { return nil }
func (tickText) Extents(font.Font) font.Extents            { return font.Extents{} }
func (tickText) Lines(string) []string                     { return nil }
func (tickText) Box(string, font.Font) (_, _, _ vg.Length) { return 0, 0, 0 }

// Draw sets a label below or to the left of the tick that ends at end.
func (t tickText) Draw(_ vg.Canvas, label string, style text.Style, end vg.Point) {
	box := t.canvas.text.line(label, tickFace)
	at := inkPoint(end)
	if style.YAlign == text.YTop {
		at.X -= box.Width / 2
		at.Y += tickGap + ascent*tickFace.size
	} else {
		at.X -= tickGap + box.Width
		at.Y += capHeight * tickFace.size / 2
	}
	t.canvas.add(ink.Group{X: at.X, Y: at.Y, Marks: box.Marks})
}
