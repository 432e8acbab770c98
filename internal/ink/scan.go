package ink

import (
	"image"
	"math"
	"slices"
)

// span is the pixels from..to of a row, all covered to the same degree.
type span struct {
	y, from, to int32
	cover       uint8
}

// scanner turns outlines into spans. Its work grows with an outline's length
// and not with its area. The spans that it returns last until its next use.
type scanner struct {
	clip        image.Rectangle
	rows        [][]cell // from the top of clip
	top, bottom int      // rows[top:bottom] are in use
	line        []Point
	spans       []span
	covers      []float32 // one row of a stroke; all zero between uses
}

// cell is a pixel that an outline touches. In a fill its value is the change
// in cover from the pixel on its left, and in a stroke the cover itself.
type cell struct {
	x     int32
	value float32
}

func (s *scanner) begin(clip image.Rectangle) {
	s.clip = clip
	s.spans = s.spans[:0]
	s.top, s.bottom = clip.Dy(), 0 // no row is in use
	if more := clip.Dy() - len(s.rows); more > 0 {
		s.rows = append(s.rows, make([][]cell, more)...)
	}
}

// rowsBetween gives the rows of the clip that heights top..bottom touch, and notes that they are in use.
func (s *scanner) rowsBetween(top, bottom float64) (first, end int) {
	first, end = max(s.clip.Min.Y, int(math.Floor(top))), min(s.clip.Max.Y, int(math.Ceil(bottom)))
	if first < end {
		s.top, s.bottom = min(s.top, first-s.clip.Min.Y), max(s.bottom, end-s.clip.Min.Y)
	}
	return first, end
}

// emit adds a span, unless it would not show. The cover's sign is only the way in which the outline winds.
func (s *scanner) emit(row int, from, to int32, cover float32) {
	if c := uint8(min(max(cover, -cover), 1)*255 + 0.5); c > 0 && from < to {
		s.spans = append(s.spans, span{int32(row + s.clip.Min.Y), from, to, c})
	}
}

// flatten calls visit with each subpath as straight lines. A closed one ends where it began.
func (s *scanner) flatten(segments []Segment, at placement, visit func(line []Point, closed bool)) {
	line := s.line[:0]
	for i := range segments {
		p := &segments[i].Points
		switch segments[i].Verb {
		case MoveTo:
			if len(line) > 1 {
				visit(line, false)
			}
			line = append(line[:0], at.point(p[0]))
		case LineTo:
			line = append(line, at.point(p[0]))
		case CurveTo:
			line = appendCurve(line, line[len(line)-1], at.point(p[0]), at.point(p[1]), at.point(p[2]))
		case Close:
			line = append(line, line[0])
			visit(line, true)
			line = line[:1]
		}
	}
	if len(line) > 1 {
		visit(line, false)
	}
	s.line = line
}

// appendCurve takes its number of steps from Wang's formula.
func appendCurve(line []Point, a, b, c, d Point) []Point {
	const tolerance = 0.03 // pixels
	bend := max(length(a.X-2*b.X+c.X, a.Y-2*b.Y+c.Y), length(b.X-2*c.X+d.X, b.Y-2*c.Y+d.Y))
	steps := math.Ceil(math.Sqrt(0.75 * bend / tolerance))
	for i := 1.0; i < steps; i++ {
		t := i / steps
		bc := between(b, c, t)
		line = append(line, between(between(between(a, b, t), bc, t), between(bc, between(c, d, t), t), t))
	}
	return append(line, d)
}

func length(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

// fill covers each pixel by the signed area of the outline within it.
func (s *scanner) fill(segments []Segment, at placement, clip image.Rectangle) []span {
	s.begin(clip)
	s.flatten(segments, at, func(line []Point, _ bool) {
		from := line[len(line)-1]
		for _, to := range line {
			s.edge(from, to)
			from = to
		}
	})
	for y := s.top; y < s.bottom; y++ {
		row := s.rows[y]
		slices.SortFunc(row, func(a, b cell) int { return int(a.x - b.x) })
		var cover float32
		for i := 0; i+1 < len(row); i++ {
			cover += row[i].value
			s.emit(y, row[i].x, row[i+1].x, cover)
		}
		s.rows[y] = row[:0]
	}
	return s.spans
}

// negligible is a length, in pixels, too short to have a direction.
const negligible = 1e-9

// edge adds the cells of one straight side of an outline.
func (s *scanner) edge(a, b Point) {
	winding := 1.0
	if a.Y > b.Y {
		a, b = b, a
		winding = -1
	}
	if b.Y-a.Y < negligible {
		return
	}
	slope := (b.X - a.X) / (b.Y - a.Y)
	first, end := s.rowsBetween(a.Y, b.Y)
	for y := first; y < end; y++ {
		top, bottom := max(float64(y), a.Y), min(float64(y+1), b.Y)
		x0, x1 := a.X+(top-a.Y)*slope, a.X+(bottom-a.Y)*slope
		row := &s.rows[y-s.clip.Min.Y]
		*row = s.appendCrossing(*row, min(x0, x1), max(x0, x1), (bottom-top)*winding)
	}
}

// appendCrossing adds an edge that runs from left to right while it falls by drop within one row.
func (s *scanner) appendCrossing(row []cell, left, right, drop float64) []cell {
	// covered is the integral of the share of the edge that lies left of x.
	covered := func(x float64) float64 {
		if x >= right {
			return x - (left+right)/2
		}
		if x <= left {
			return 0
		}
		return (x - left) * (x - left) / (2 * (right - left))
	}
	first := min(max(int(math.Floor(left)), s.clip.Min.X), s.clip.Max.X)
	last := min(max(int(math.Ceil(right)), first), s.clip.Max.X)
	previousShare := 0.0 // of the pixel on the left, that lies right of the edge
	behind := covered(float64(first))
	for x := first; x < last; x++ {
		ahead := covered(float64(x + 1))
		share := ahead - behind
		row = append(row, cell{int32(x), float32((share - previousShare) * drop)})
		previousShare = share
		behind = ahead
	}
	return append(row, cell{int32(last), float32((1 - previousShare) * drop)})
}
