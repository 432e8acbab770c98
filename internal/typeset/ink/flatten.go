package ink

import "math"

// tolerance is how far straight lines may stray from the curve that they stand for, in pixels.
const tolerance = 0.03

// flatten calls visit with each subpath as straight lines. A closed one ends where it began.
func (s *scanConverter) flatten(segments []Segment, at placement, visit func(line []Point, closed bool)) {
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
