package ink

import (
	"image"
	"math"
	"slices"
)

// stroke fills the outline of a path's line, since the rasteriser can only fill.
func (s *scanConverter) stroke(p Path, at placement, clip image.Rectangle) []coverageSpan {
	half := p.Width * at.scale / 2
	dashes := p.dashes(at.scale)
	s.flatten(p.Segments, at, func(line []Point, closed bool) {
		if dashes == nil {
			s.outline(line, half, closed)
		} else {
			dash(line, dashes, func(piece []Point) { s.outline(piece, half, false) })
		}
	})
	return s.scan(clip)
}

// outline adds the polygon of a stroked line: its left edge, and then its right edge in reverse.
func (s *scanConverter) outline(line []Point, half float64, closed bool) {
	const negligible = 1e-9 // pixels: too short to have a direction
	coincide := func(a, b Point) bool { return length(b.X-a.X, b.Y-a.Y) < negligible }
	line = slices.CompactFunc(slices.Clone(line), coincide)
	if len(line) < 2 {
		return
	}
	s.side(line, half, closed)
	slices.Reverse(line)
	s.side(line, half, closed)
	s.endPolygon()
}

// side adds the corners of the line's left edge.
func (s *scanConverter) side(line []Point, half float64, closed bool) {
	before := leftOf(line[len(line)-2], line[len(line)-1], half)
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		offset := leftOf(a, b, half)
		if i > 1 || closed {
			s.join(a, before, offset, half)
		}
		s.corners = append(s.corners, a.plus(offset), b.plus(offset))
		before = offset
	}
}

// leftOf returns the left normal of the line from a to b, with the given length.
func leftOf(a, b Point, distance float64) Point {
	scale := distance / length(b.X-a.X, b.Y-a.Y)
	return Point{(b.Y - a.Y) * scale, (a.X - b.X) * scale}
}

// join adds a round join between two offsets at a bend. On the inside of the bend it passes through the vertex
// itself, or else short segments would leave holes.
func (s *scanConverter) join(bend, from, to Point, half float64) {
	s.corners = append(s.corners, bend.plus(from))
	cross := from.X*to.Y - from.Y*to.X
	if cross < 0 {
		s.corners = append(s.corners, bend)
		return
	}
	turn := math.Abs(math.Atan2(cross, from.X*to.X+from.Y*to.Y))
	step := math.Sqrt(8 * tolerance / half) // a chord over this angle strays from its arc by the tolerance
	for angle := step; angle < turn; angle += step {
		sin, cos := math.Sincos(angle)
		s.corners = append(s.corners, bend.plus(Point{from.X*cos - from.Y*sin, from.X*sin + from.Y*cos}))
	}
}

func (p Point) plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// dash calls visit with each piece of the line that the pattern has on.
func dash(line []Point, pattern []float64, visit func([]Point)) {
	piece := []Point{line[0]}
	turn := 0 // even turns are on
	remaining := pattern[0]
	for i, to := range line[1:] {
		from := line[i]
		total := length(to.X-from.X, to.Y-from.Y)
		done := 0.0
		for total-done > remaining {
			done += remaining
			end := between(from, to, done/total)
			if turn%2 == 0 {
				visit(append(piece, end))
			}
			turn++
			piece = append(piece[:0], end)
			remaining = pattern[turn%len(pattern)]
		}
		piece = append(piece, to)
		remaining -= total - done
	}
	if turn%2 == 0 {
		visit(piece)
	}
}
