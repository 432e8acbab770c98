package ink

import (
	"cmp"
	"image/color"
	"math"
)

// placement is the combined effect of the groups around a mark.
type placement struct {
	origin Point
	scale  float64
	turns  int // quarter turns anticlockwise, 0 to 3
}

// vector scales and turns p without moving it.
func (at placement) vector(p Point) Point {
	for range at.turns {
		p = Point{p.Y, -p.X}
	}
	return Point{p.X * at.scale, p.Y * at.scale}
}

func (at placement) point(p Point) Point {
	p = at.vector(p)
	return Point{at.origin.X + p.X, at.origin.Y + p.Y}
}

func (at placement) rect(r Rect) Rect {
	a, b := at.point(Point{r.X, r.Y}), at.point(Point{r.X + r.Width, r.Y + r.Height})
	return Rect{min(a.X, b.X), min(a.Y, b.Y), math.Abs(b.X - a.X), math.Abs(b.Y - a.Y)}
}

// moved returns the placement with its origin at p.
func (at placement) moved(p Point) placement { return placement{at.point(p), at.scale, at.turns} }

// walk visits every mark but the groups, in drawing order.
func walk(marks []Mark, at placement, visit func(Mark, placement)) {
	for _, m := range marks {
		g, ok := m.(Group)
		if !ok {
			visit(m, at)
			continue
		}
		inner := at.moved(Point{g.X, g.Y})
		inner.scale *= cmp.Or(g.Scale, 1)
		if g.Turned {
			inner.turns = (inner.turns + 1) % 4
		}
		walk(g.Marks, inner, visit)
	}
}

// colour is the text's paint.
func (t Text) colour() color.NRGBA {
	if t.Colour == (color.NRGBA{}) {
		return color.NRGBA{A: 255}
	}
	return t.Colour
}

func (p Path) filled() bool  { return p.Fill.A > 0 && len(p.Segments) > 0 }
func (p Path) stroked() bool { return p.Stroke.A > 0 && p.Width > 0 && len(p.Segments) > 0 }

// dashes is the pattern at a scale, or nil if it is too fine to tell from a solid line.
func (p Path) dashes(scale float64) []float64 {
	var pattern []float64
	period := 0.0
	for _, d := range p.Dashes {
		pattern = append(pattern, max(d, 0)*scale)
		period += max(d, 0) * scale
	}
	const finestPeriod = 0.2
	if period < finestPeriod {
		return nil
	}
	return pattern
}

// points are those that the verb uses.
func (s *Segment) points() []Point {
	switch s.Verb {
	case CurveTo:
		return s.Points[:]
	case Close:
		return nil
	}
	return s.Points[:1]
}

// between is the point a share t of the way from a to b.
func between(a, b Point, t float64) Point { return Point{a.X + (b.X-a.X)*t, a.Y + (b.Y-a.Y)*t} }

// advance is how far g moves the pen.
func (t Text) advance(g *glyph) float64 {
	width := float64(g.advance) * t.Size / 1000
	if g.char == ' ' {
		width += t.WordSpacing
	}
	return width
}
