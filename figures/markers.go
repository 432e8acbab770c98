package figures

import (
	"strings"

	"agulhas/internal/typeset/ink"
)

// markerReach is the farthest that any marker extends from its point.
const markerReach = 3.3

// marker is the look's symbol about the origin. The shapes' sizes give them
// about equal weight. An open one hides the line that it sits on, and nothing else.
func (l look) marker() ink.Path {
	const edgeWidth, crossWidth = 0.7, 0.9
	name, open := strings.CutPrefix(string(l.Marker), "open-")
	size := 1.0
	if l.Thin || l.kind == Stems {
		size = 0.75
	}
	path := ink.Path{Stroke: l.Colour.rgb(), Width: edgeWidth}
	switch name {
	case "circle":
		path.Segments = circle(1.9 * size)
	case "diamond":
		path.Segments = polygon(2.5*size, [][2]float64{{0, -1}, {0.85, 0}, {0, 1}, {-0.85, 0}})
	case "square":
		path.Segments = polygon(1.7*size, [][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
	case "triangle":
		path.Segments = polygon(2.6*size, [][2]float64{{0, -1}, {0.866, 0.5}, {-0.866, 0.5}})
	case "cross":
		path.Segments = crossedLines(2*size, 2*size)
		path.Width = crossWidth
		return path
	case "plus":
		path.Segments = crossedLines(2.7*size, 0)
		path.Width = crossWidth
		return path
	}
	switch {
	case !open:
		path.Fill = path.Stroke
	case l.kind != Points:
		path.Fill = white
	}
	return path
}

func polygon(radius float64, corners [][2]float64) []ink.Segment {
	points := make([]ink.Point, len(corners))
	for i, c := range corners {
		points[i] = ink.Point{X: radius * c[0], Y: radius * c[1]}
	}
	return append(ink.Polyline(points...), ink.Segment{Verb: ink.Close})
}

// crossedLines is the line from (x, y) through the origin, and its perpendicular.
func crossedLines(x, y float64) []ink.Segment {
	return append(
		ink.Polyline(ink.Point{X: x, Y: y}, ink.Point{X: -x, Y: -y}),
		ink.Polyline(ink.Point{X: -y, Y: x}, ink.Point{X: y, Y: -x})...)
}

// circle is four Bézier arcs, whose controls lie 4(√2 − 1)/3 radii along the tangents.
func circle(radius float64) []ink.Segment {
	const k = 0.5522847498
	x, y := radius, 0.0
	path := ink.Polyline(ink.Point{X: x, Y: y})
	for range 4 {
		path = append(path, ink.Segment{Verb: ink.CurveTo, Points: [3]ink.Point{
			{X: x - k*y, Y: y + k*x}, {X: k*x - y, Y: x + k*y}, {X: -y, Y: x},
		}})
		x, y = -y, x
	}
	return append(path, ink.Segment{Verb: ink.Close})
}
