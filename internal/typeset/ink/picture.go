// Package ink holds a drawing as plain marks, and writes it as PDF, PNG or SVG.
// Figures, equations and pages are each laid out once as marks, so that all
// formats agree.
//
// Lengths are points (1/72 inch). The origin is at the top left and y grows
// downwards.
//
// golang.org/x/image reads fonts, fills outlines and scales images. It draws no
// lines, so stroke.go turns them into outlines. The PNG writer is our own because
// a report takes 1.8 times as long with image/png, which tries five filters on each
// row. Fonts are subset here because fpdf's parser panics on damaged ones, and
// cannot mix in the fallback font's glyphs. SVG is plain text, and needs no library.
package ink

import "image/color"

// MM is a millimetre in points.
const MM = 72 / 25.4

// Picture is a figure or a page: marks, in drawing order, on white.
type Picture struct {
	Width, Height float64
	Marks         []Mark
}

// Mark is one of Text, Path, Stamps, Image, Group, Link, Anchor and Bookmark.
type Mark interface{ mark() }

// Point is a position.
type Point struct{ X, Y float64 }

// Rect is a rectangle by its top left corner and size.
type Rect struct{ X, Y, Width, Height float64 }

// Text is a string on one baseline, which starts at X, Y.
type Text struct {
	X, Y   float64
	Font   *Font
	Size   float64
	Colour color.NRGBA // the zero value is black
	// WordSpacing is added to the width of each U+0020, to justify a line.
	WordSpacing float64
	String      string
}

// Verb says what a Segment does.
type Verb uint8

// The verbs of a path.
const (
	MoveTo  Verb = iota // to Points[0]
	LineTo              // to Points[0]
	CurveTo             // a cubic Bézier: two controls, then the end
	Close
)

// Segment is one step of a path.
type Segment struct {
	Verb   Verb
	Points [3]Point
}

// Path is filled (non-zero winding), then stroked with butt caps and round
// joins. A colour whose alpha is 0 is not painted.
type Path struct {
	Segments     []Segment
	Fill, Stroke color.NRGBA
	Width        float64
	Dashes       []float64 // lengths on and off; nil is solid
}

// Stamps is one shape, drawn about the origin, repeated at many points.
type Stamps struct {
	Shape Path
	At    []Point
}

// Image is a raster stretched over a rectangle.
type Image struct {
	Rect
	Raster *Raster
}

// Group is marks that are scaled, then turned, then moved to X, Y.
type Group struct {
	X, Y   float64
	Scale  float64 // 0 means 1
	Turned bool    // a quarter turn anticlockwise, so that text reads upwards
	Marks  []Mark
}

// Link makes a rectangle of a PDF lead to an Anchor or to a URL.
type Link struct {
	Rect
	Anchor, URL string
}

// Anchor names a height on a PDF's page.
type Anchor struct {
	Name string
	Y    float64
}

// Bookmark is an entry of a PDF's outline. Level 0 is the top.
type Bookmark struct {
	Title string
	Level int
	Y     float64
}

func (Text) mark()     {}
func (Path) mark()     {}
func (Stamps) mark()   {}
func (Image) mark()    {}
func (Group) mark()    {}
func (Link) mark()     {}
func (Anchor) mark()   {}
func (Bookmark) mark() {}

// Polyline joins points by straight lines.
func Polyline(points ...Point) []Segment {
	segments := make([]Segment, len(points))
	for i, p := range points {
		segments[i] = Segment{Verb: LineTo, Points: [3]Point{p}}
	}
	if len(segments) > 0 {
		segments[0].Verb = MoveTo
	}
	return segments
}

// Outline is the rectangle as a closed path.
func (r Rect) Outline() []Segment {
	right, bottom := r.X+r.Width, r.Y+r.Height
	corners := Polyline(Point{r.X, r.Y}, Point{right, r.Y}, Point{right, bottom}, Point{r.X, bottom})
	return append(corners, Segment{Verb: Close})
}
