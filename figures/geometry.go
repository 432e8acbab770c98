package figures

import (
	"math"

	"agulhas/internal/typeset/ink"
)

// stroke is a straight line between two points.
type stroke [2]ink.Point

func grown(r ink.Rect, by float64) ink.Rect {
	return ink.Rect{X: r.X - by, Y: r.Y - by, Width: r.Width + 2*by, Height: r.Height + 2*by}
}

func overlap(a, b ink.Rect) bool {
	return a.X < b.X+b.Width && b.X < a.X+a.Width && a.Y < b.Y+b.Height && b.Y < a.Y+a.Height
}

func contains(outer, r ink.Rect) bool {
	across := r.X >= outer.X && r.X+r.Width <= outer.X+outer.Width
	down := r.Y >= outer.Y && r.Y+r.Height <= outer.Y+outer.Height
	return across && down
}

// gap is the distance from r to p, which is 0 inside it.
func gap(r ink.Rect, p ink.Point) float64 {
	return math.Hypot(max(r.X-p.X, 0, p.X-r.X-r.Width), max(r.Y-p.Y, 0, p.Y-r.Y-r.Height))
}

// meets says whether s enters r: it then starts inside, ends inside or crosses a diagonal.
func (s stroke) meets(r ink.Rect) bool {
	right, bottom := r.X+r.Width, r.Y+r.Height
	falling := stroke{{X: r.X, Y: r.Y}, {X: right, Y: bottom}}
	rising := stroke{{X: r.X, Y: bottom}, {X: right, Y: r.Y}}
	return gap(r, s[0]) == 0 || gap(r, s[1]) == 0 || s.crosses(falling) || s.crosses(rising)
}

func (s stroke) crosses(t stroke) bool {
	return s.side(t[0])*s.side(t[1]) < 0 && t.side(s[0])*t.side(s[1]) < 0
}

// side returns a cross product, whose sign says on which side of s the point lies.
func (s stroke) side(p ink.Point) float64 {
	return (s[1].X-s[0].X)*(p.Y-s[0].Y) - (s[1].Y-s[0].Y)*(p.X-s[0].X)
}
