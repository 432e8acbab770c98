package ink

import (
	"image"
	"image/color"
	"math"
)

var (
	black = color.NRGBA{A: 255}
	red   = color.NRGBA{R: 255, A: 255}
	blue  = color.NRGBA{B: 255, A: 255}
)

func circle(radius float64) []Segment {
	const k = 0.5522847498
	path := []Segment{{MoveTo, [3]Point{{radius, 0}}}}
	for turns := range 4 {
		at := placement{scale: radius, turns: turns}
		path = append(path, Segment{CurveTo, [3]Point{at.point(Point{1, -k}), at.point(Point{k, -1}), at.point(Point{0, -1})}})
	}
	return append(path, Segment{Verb: Close})
}

// quadrants is red, green, blue and half-transparent black, in reading order.
func quadrants(width, height int) *image.NRGBA {
	colours := []color.NRGBA{red, {G: 255, A: 255}, blue, {A: 128}}
	m := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			m.SetNRGBA(x, y, colours[2*(2*y/height)+2*x/width])
		}
	}
	return m
}

// panel is a fan chart of about 190 × 110 points.
func panel(seed float64) []Mark {
	family := Serif()
	var median, band []Point
	for i := range 41 {
		median = append(median, Point{4.5 * float64(i), 50 + 20*math.Sin(seed+float64(i)/4)})
		band = append(band, Point{median[i].X, median[i].Y - 22 - 3*math.Sin(float64(i))})
	}
	for i := range median {
		band = append(band, Point{median[40-i].X, median[40-i].Y + 25})
	}
	marks := []Mark{
		Path{Segments: Polyline(band...), Fill: color.NRGBA{0, 114, 178, 60}},
		Path{Segments: Polyline(band[:41]...), Stroke: black, Width: 0.6, Dashes: []float64{3, 2}},
		Path{Segments: Polyline(median...), Stroke: blue, Width: 1.2},
		Stamps{Shape: Path{Segments: circle(1.8), Fill: color.NRGBA{255, 255, 255, 255}, Stroke: red, Width: 0.6}, At: band[41:]},
		Path{Segments: Rect{0, 0, 180, 100}.Outline(), Stroke: black, Width: 0.5},
		Text{Y: -5, Font: family.Bold, Size: 9, String: "a) Favourable regime"},
		Group{X: -22, Y: 95, Turned: true, Marks: []Mark{Text{Font: family.Regular, Size: 9, String: "Proportion moving south"}}},
	}
	for i, label := range []string{"1990", "2000", "2010", "2020", "2030"} {
		x, y := 10+40*float64(i), 100-25*float64(i)
		marks = append(marks,
			Path{Segments: Polyline(Point{x, 100}, Point{x, 103}), Stroke: black, Width: 0.5},
			Path{Segments: Polyline(Point{-3, y}, Point{0, y}), Stroke: black, Width: 0.5},
			Text{X: x - 8, Y: 112, Font: family.Regular, Size: 8, String: label},
			Text{X: -16, Y: y + 3, Font: family.Regular, Size: 8, String: "0." + label[2:3]})
	}
	return marks
}

func typicalFigure() Picture {
	p := Picture{Width: 160 * MM, Height: 110 * MM}
	for i := range 4 {
		p.Marks = append(p.Marks, Group{X: 40 + 220*float64(i%2), Y: 25 + 145*float64(i/2), Marks: panel(float64(i))})
	}
	return p
}

// everyMark has each kind of mark that shows, also scaled and turned.
func everyMark() Picture {
	family := Serif()
	tile := []Mark{
		Image{Rect{0, 0, 60, 30}, NewRaster(quadrants(8, 6))},
		Text{Y: 42, Font: family.Italic, Size: 11, Colour: red, String: "Müller σ ∈ (−1, 1)"},
		Stamps{Shape: Path{Segments: circle(6), Fill: color.NRGBA{G: 160, A: 100}, Stroke: blue, Width: 1}, At: []Point{{70, 10}, {76, 14}}},
		Path{Segments: Polyline(Point{0, 50}, Point{30, 62}, Point{60, 50}, Point{80, 50}), Stroke: black, Width: 3, Dashes: []float64{40, 4}},
	}
	return Picture{Width: 432, Height: 288, Marks: []Mark{
		Group{X: 40, Y: 20, Marks: panel(0)},
		Group{X: 240, Y: 10, Marks: tile},
		Group{X: 330, Y: 140, Scale: 1.5, Turned: true, Marks: tile},
		Group{X: 420, Y: 280, Turned: true, Marks: []Mark{Group{X: 70, Turned: true, Marks: tile}}},
		Text{X: 20, Y: 170, Font: family.Regular, Size: 12, WordSpacing: 6, String: "Ngcobo-Łukasz & <co> “fit” 20\u202F000\u00A0t, 5\u2009% a\\b"},
		Text{X: 20, Y: 195, Font: family.BoldItalic, Size: 12, String: "αβγ ΣΩ ≤ ≈ → ∞ ∼ Жук"},
		Text{X: 20, Y: 270, Font: family.Regular, Size: 70, String: "Qgé&8"},
	}}
}
