package ink

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"strconv"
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

// moved has its origin at p.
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

// longest bounds every length and position: 200 inches, the side of the largest PDF page.
const longest = 14400

// check refuses a picture that no format could show faithfully.
func (p Picture) check() error {
	if !(p.Width > 0 && p.Width <= longest && p.Height > 0 && p.Height <= longest) {
		return fmt.Errorf("cannot draw a picture of %.4g × %.4g mm; each side must be above 0 and at most %.0f mm",
			p.Width/MM, p.Height/MM, longest/MM)
	}
	sound := true
	walk(p.Marks, placement{scale: 1}, func(m Mark, at placement) { sound = sound && at.holds(m) })
	if !sound {
		return errors.New("cannot draw a mark that lacks its font or image, or whose size or position is not a reasonable number")
	}
	return nil
}

func (at placement) holds(m Mark) bool {
	if !(at.scale > 0) || !near(1, at.origin.X, at.origin.Y) {
		return false
	}
	switch m := m.(type) {
	case Text:
		return m.Font != nil && m.Size >= 0 && near(at.scale, m.X, m.Y, m.Size, m.WordSpacing)
	case Path:
		ok := m.Width >= 0 && near(at.scale, m.Width) && near(at.scale, m.Dashes...)
		for i := range m.Segments {
			p := &m.Segments[i].Points
			ok = ok && near(at.scale, p[0].X, p[0].Y, p[1].X, p[1].Y, p[2].X, p[2].Y)
		}
		return ok && (len(m.Segments) == 0 || m.Segments[0].Verb == MoveTo)
	case Stamps:
		ok := at.holds(m.Shape)
		for _, p := range m.At {
			ok = ok && near(at.scale, p.X, p.Y)
		}
		return ok
	case Image:
		return m.Raster != nil && m.Raster.pixels != nil && !m.Raster.pixels.Rect.Empty() && near(at.scale, m.X, m.Y, m.Width, m.Height)
	case Link:
		return near(at.scale, m.X, m.Y, m.Width, m.Height)
	case Anchor:
		return near(at.scale, m.Y)
	case Bookmark:
		return near(at.scale, m.Y)
	}
	return false
}

// near is false for NaN, and for lengths far beyond any page.
func near(scale float64, lengths ...float64) bool {
	for _, x := range lengths {
		if !(math.Abs(x*scale) <= 10*longest) {
			return false
		}
	}
	return true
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
	if period < 0.2 {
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

// appendNumber writes x to three decimals, with no trailing zeros. It is
// several times faster than strconv's fixed notation.
func appendNumber(b []byte, x float64) []byte {
	n := int64(math.Round(x * 1000))
	if n < 0 {
		b, n = append(b, '-'), -n
	}
	b = strconv.AppendInt(b, n/1000, 10)
	if n %= 1000; n > 0 {
		b = append(b, '.')
	}
	for ; n > 0; n = n % 100 * 10 {
		b = append(b, byte('0'+n/100))
	}
	return b
}

// appendNumbers writes each number and a space.
func appendNumbers(b []byte, xs ...float64) []byte {
	for _, x := range xs {
		b = append(appendNumber(b, x), ' ')
	}
	return b
}

// coarse rounds to a hundredth of a point, which no printer resolves, to keep files small.
func (p Point) coarse() Point { return Point{math.Round(p.X*100) / 100, math.Round(p.Y*100) / 100} }

// advance is how far g moves the pen.
func (t Text) advance(g *glyph) float64 {
	width := float64(g.advance) * t.Size / 1000
	if g.char == ' ' {
		width += t.WordSpacing
	}
	return width
}
