package ink

import (
	"encoding/binary"
	"image"
	"image/draw"
	"math"
	"slices"

	"golang.org/x/image/vector"
)

// coverageSpan is a run of pixels in row y, from one column up to another, that all have the same coverage.
type coverageSpan struct {
	y, from, to int32
	cover       uint8
}

// scanConverter turns outlines into coverage spans with x/image's rasteriser. Spans can be painted many times, as
// a glyph's are. Those that it returns are valid until its next use.
type scanConverter struct {
	rasteriser vector.Rasterizer
	line       []Point
	corners    []Point // of all the polygons to be scanned
	ends       []int   // of each polygon, in corners
	covers     []byte
	spans      []coverageSpan
}

// fill returns the spans of an outline within clip. A pixel's coverage is the share of its area that is inside.
func (s *scanConverter) fill(segments []Segment, at placement, clip image.Rectangle) []coverageSpan {
	s.flatten(segments, at, func(line []Point, _ bool) {
		s.corners = append(s.corners, line...)
		s.endPolygon()
	})
	return s.scan(clip)
}

func (s *scanConverter) endPolygon() { s.ends = append(s.ends, len(s.corners)) }

// scan converts the pending polygons to spans, and clears them. It works in horizontal bands, since the
// rasteriser's memory grows with the area.
func (s *scanConverter) scan(clip image.Rectangle) []coverageSpan {
	const bandPixels = 1 << 17
	whole := pixelsUnder(s.corners)
	area := whole.Intersect(clip)
	s.spans = s.spans[:0]
	rows := max(1, bandPixels/max(1, area.Dx()))
	for top := area.Min.Y; top < area.Max.Y; top += rows {
		band := image.Rect(area.Min.X, top, area.Max.X, min(top+rows, area.Max.Y))
		s.appendSpans(s.rasterise(band, band != whole), band)
	}
	s.corners, s.ends = s.corners[:0], s.ends[:0]
	return s.spans
}

// pixelsUnder is the smallest rectangle of whole pixels that holds the points.
func pixelsUnder(points []Point) image.Rectangle {
	if len(points) == 0 {
		return image.Rectangle{}
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low = Point{min(low.X, p.X), min(low.Y, p.Y)}
		high = Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return image.Rect(int(math.Floor(low.X)), int(math.Floor(low.Y)), int(math.Ceil(high.X)), int(math.Ceil(high.Y)))
}

// rasterise gives the cover of each pixel of the band, whose top left corner is the mask's origin.
func (s *scanConverter) rasterise(band image.Rectangle, overflows bool) *image.Alpha {
	// With no side this long the rasteriser works in fixed point, and a steep edge drifts by much of a pixel.
	const floatingPointSide = 513
	width, height := band.Dx(), band.Dy()
	if width > height {
		width = max(width, floatingPointSide)
	} else {
		height = max(height, floatingPointSide)
	}
	z := &s.rasteriser
	z.Reset(width, height)
	z.DrawOp = draw.Src
	start := 0
	for _, end := range s.ends {
		polygon := s.corners[start:end]
		start = end
		if overflows {
			polygon = clipPolygon(polygon, band)
		}
		for i, p := range polygon {
			x, y := float32(p.X-float64(band.Min.X)), float32(p.Y-float64(band.Min.Y))
			if i == 0 {
				z.MoveTo(x, y)
			} else {
				z.LineTo(x, y)
			}
		}
		z.ClosePath()
	}
	s.covers = slices.Grow(s.covers[:0], width*height)[:width*height]
	mask := &image.Alpha{Pix: s.covers, Stride: width, Rect: z.Bounds()}
	z.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	return mask
}

// clipPolygon is the part of a polygon within r, by Sutherland and Hodgman's method.
// The rasteriser would step along every edge, however far outside it lay.
func clipPolygon(polygon []Point, r image.Rectangle) []Point {
	polygon = clipToHalfPlane(polygon, func(p Point) float64 { return p.X - float64(r.Min.X) })
	polygon = clipToHalfPlane(polygon, func(p Point) float64 { return float64(r.Max.X) - p.X })
	polygon = clipToHalfPlane(polygon, func(p Point) float64 { return p.Y - float64(r.Min.Y) })
	return clipToHalfPlane(polygon, func(p Point) float64 { return float64(r.Max.Y) - p.Y })
}

// clipToHalfPlane returns the part of a polygon where depth, the signed distance from a line, is not negative.
func clipToHalfPlane(polygon []Point, depth func(Point) float64) []Point {
	kept := make([]Point, 0, len(polygon))
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		a, b := depth(from), depth(to)
		if a >= 0 {
			kept = append(kept, from)
		}
		if (a >= 0) != (b >= 0) {
			kept = append(kept, between(from, to, a/(a-b)))
		}
	}
	return kept
}

func (s *scanConverter) appendSpans(mask *image.Alpha, band image.Rectangle) {
	for y := band.Min.Y; y < band.Max.Y; y++ {
		covers := mask.Pix[mask.PixOffset(0, y-band.Min.Y):][:band.Dx()]
		for x := band.Min.X; x < band.Max.X; {
			n := runLength(covers)
			if covers[0] > 0 {
				s.spans = append(s.spans, coverageSpan{int32(y), int32(x), int32(x + n), covers[0]})
			}
			covers = covers[n:]
			x += n
		}
	}
}

// runLength counts the leading bytes that are equal. Most runs are long, so it takes eight at a time.
func runLength(b []byte) int {
	eight := uint64(b[0]) * 0x0101010101010101
	n := 1
	for n+8 <= len(b) && binary.LittleEndian.Uint64(b[n:]) == eight {
		n += 8
	}
	for n < len(b) && b[n] == b[0] {
		n++
	}
	return n
}
