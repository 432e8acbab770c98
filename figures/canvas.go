package figures

import (
	"image/color"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/ink"
)

// canvas records as ink marks what gonum/plot draws. Gonum's y grows upwards,
// and is the negative of ink's.
//
// Axes, grids, lines and polygons need only straight paths, so the rest of
// vg.Canvas (transforms, gonum's own fonts, images) is left nil.
type canvas struct {
	vg.Canvas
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

func segments(p vg.Path) []ink.Segment {
	list := make([]ink.Segment, len(p))
	for i, part := range p {
		switch part.Type {
		case vg.MoveComp:
			list[i] = ink.Segment{Verb: ink.MoveTo, Points: [3]ink.Point{inkPoint(part.Pos)}}
		case vg.CloseComp:
			list[i] = ink.Segment{Verb: ink.Close}
		default:
			list[i] = ink.Segment{Verb: ink.LineTo, Points: [3]ink.Point{inkPoint(part.Pos)}}
		}
	}
	return list
}

// tickText is the text.Handler through which gonum labels ticks, in the
// document's font. It claims no space: the grid has left room already, and
// gonum would otherwise shrink each data area by that panel's own labels.
type tickText struct {
	canvas *canvas
	text   *typesetter
}

func (tickText) Cache() *font.Cache                        { return nil }
func (tickText) Extents(font.Font) font.Extents            { return font.Extents{} }
func (tickText) Lines(string) []string                     { return nil }
func (tickText) Box(string, font.Font) (_, _, _ vg.Length) { return 0, 0, 0 }

// Draw sets a label below or to the left of the tick that ends at end.
func (t tickText) Draw(_ vg.Canvas, label string, style text.Style, end vg.Point) {
	box, at := t.text.line(label, tickFace), inkPoint(end)
	if style.YAlign == text.YTop {
		at.X -= box.Width / 2
		at.Y += tickGap + ascent*tickFace.size
	} else {
		at.X -= tickGap + box.Width
		at.Y += capHeight * tickFace.size / 2
	}
	t.canvas.add(ink.Group{X: at.X, Y: at.Y, Marks: box.Marks})
}
