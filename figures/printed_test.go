package figures

import (
	"slices"

	"agulhas/internal/typeset/ink"
)

// printed is a picture's lines of text, and the places of all its other ink.
type printed struct {
	text   []string
	boxes  []ink.Rect
	sizes  []float64 // of each line's largest type, since its subscripts are smaller
	points []ink.Point
}

// placing takes a group's coordinates to the picture's.
type placing func(ink.Point) ink.Point

func inspect(picture ink.Picture) printed {
	var p printed
	p.walk(picture.Marks, func(at ink.Point) ink.Point { return at })
	return p
}

func (outer placing) within(g ink.Group) placing {
	return func(at ink.Point) ink.Point {
		if g.Turned {
			at = ink.Point{X: at.Y, Y: -at.X}
		}
		return outer(ink.Point{X: g.X + at.X, Y: g.Y + at.Y})
	}
}

func (p *printed) walk(marks []ink.Mark, place placing) {
	for _, mark := range marks {
		switch m := mark.(type) {
		case ink.Group:
			if m.Turned {
				p.walk(m.Marks, place.within(m))
				continue
			}
			l := textLine{xs: emptyExtent, ys: emptyExtent}
			l.read(m.Marks, place.within(m))
			p.text, p.sizes = append(p.text, l.text), append(p.sizes, l.size)
			p.boxes = append(p.boxes, ink.Rect{X: l.xs.lo, Y: l.ys.lo, Width: l.xs.length(), Height: l.ys.length()})
		case ink.Path:
			for _, s := range m.Segments {
				p.points = append(p.points, place(s.Points[0]))
			}
		case ink.Stamps:
			for _, at := range m.At {
				p.walk([]ink.Mark{m.Shape}, place.within(ink.Group{X: at.X, Y: at.Y}))
			}
		case ink.Image:
			p.walk([]ink.Mark{ink.Path{Segments: m.Outline()}}, place)
		}
	}
}

func (p printed) count(text string) int {
	return len(slices.DeleteFunc(slices.Clone(p.text), func(s string) bool { return s != text }))
}

type textLine struct {
	text   string
	size   float64
	xs, ys extent
}

func (l *textLine) read(marks []ink.Mark, place placing) {
	for _, mark := range marks {
		switch m := mark.(type) {
		case ink.Group:
			l.read(m.Marks, place.within(m))
		case ink.Text:
			l.text, l.size = l.text+m.String, max(l.size, m.Size)
			a := place(ink.Point{X: m.X, Y: m.Y - 0.68*m.Size})
			b := place(ink.Point{X: m.X + m.Font.Width(m.String, m.Size), Y: m.Y + 0.1*m.Size})
			l.xs.include(a.X, b.X)
			l.ys.include(a.Y, b.Y)
		}
	}
}
