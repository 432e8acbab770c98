package ink

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"

	"golang.org/x/image/draw"
	"pgregory.net/rapid"
)

// drawn is 100 pixels square, at a pixel a point.
func drawn(t rapid.TB, marks ...Mark) image.Image {
	return decoded(t, written(t, writers["png"], Picture{100, 100, marks}))
}

// inked is the area of black that would be as dark as a part of the image, by its green.
func inked(m image.Image, part image.Rectangle) (area float64) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			_, g, _, _ := m.At(x, y).RGBA()
			area += 1 - float64(g)/0xFFFF
		}
	}
	return area
}

func TestMarksCoverTheirArea(t *testing.T) {
	slope := Polyline(Point{10, 10}, Point{58, 74}) // 80 long
	hole := Polyline(Point{20, 20}, Point{20, 30}, Point{30, 30}, Point{30, 20})
	for name, c := range map[string]struct {
		mark Mark
		want float64
	}{
		"disc":         {Stamps{Path{Segments: circle(20), Fill: black}, []Point{{50.3, 49.6}}}, math.Pi * 400},
		"ring":         {Stamps{Path{Segments: circle(20), Stroke: black, Width: 3}, []Point{{50, 50}}}, 2 * math.Pi * 20 * 3},
		"corner discs": {Stamps{Path{Segments: circle(20), Fill: black}, []Point{{0, 0}, {100, 100}, {-900, 50}}}, math.Pi * 200},
		"huge stamp":   {Stamps{Path{Segments: circle(900), Fill: black}, []Point{{50, 50}}}, 10_000},
		"line":         {Path{Segments: slope, Stroke: black, Width: 2}, 160},
		"hairline":     {Path{Segments: slope, Stroke: black, Width: 0.25}, 20},
		"level hair":   {Path{Segments: Polyline(Point{10, 9.3}, Point{90, 9.3}), Stroke: black, Width: 0.4}, 32},
		"dashes":       {Path{Segments: slope, Stroke: black, Width: 2, Dashes: []float64{6, 4}}, 96},
		"odd dashes":   {Path{Segments: slope, Stroke: black, Width: 2, Dashes: []float64{5}}, 80},
		"empty dashes": {Path{Segments: slope, Stroke: black, Width: 2, Dashes: []float64{0, 0}}, 160},
		"round join":   {Path{Segments: Polyline(Point{10, 10}, Point{40, 50}, Point{80, 20}), Stroke: black, Width: 10}, 1000 - 25 + math.Pi*25/4},
		"far line":     {Path{Segments: Polyline(Point{-9000, -9000}, Point{9000, 9000}), Stroke: black, Width: 2}, 200*math.Sqrt2 - 2},
		"hole":         {Path{Segments: append(Rect{10, 10, 30, 30}.Outline(), hole...), Fill: black}, 800},
		"overlap":      {Path{Segments: append(Rect{10, 10, 30, 30}.Outline(), Rect{20, 20, 30, 30}.Outline()...), Fill: black}, 1400},
		"off the edge": {Path{Segments: Polyline(Point{-100, 0}, Point{200, 0}, Point{-100, 75}), Fill: black}, 3750},
		"translucent":  {Path{Segments: Rect{0.5, 0.5, 50, 50}.Outline(), Fill: color.NRGBA{A: 51}}, 500},
		"scaled":       {Group{X: 50, Y: 50, Scale: 3, Turned: true, Marks: []Mark{Path{Segments: Rect{0, 0, 5, 4}.Outline(), Fill: black}}}, 180},
		"image":        {Image{Rect{10.5, 10.5, 41, 21}, NewRaster(quadrants(100, 6))}, 41 * 21 * (2 + 128.0/255) / 4},
	} {
		m := drawn(t, c.mark)
		if got := inked(m, m.Bounds()); math.Abs(got-c.want) > 0.015*c.want {
			t.Errorf("%s covers %.1f, want %.1f", name, got, c.want)
		}
	}
}

func TestATriangleCoversItsArea(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		var p [3]Point
		for i := range p {
			p[i] = Point{rapid.Float64Range(0, 100).Draw(t, "x"), rapid.Float64Range(0, 100).Draw(t, "y")}
		}
		want := math.Abs((p[1].X-p[0].X)*(p[2].Y-p[0].Y)-(p[2].X-p[0].X)*(p[1].Y-p[0].Y)) / 2
		m := drawn(t, Path{Segments: Polyline(p[:]...), Fill: black})
		// At most 600 pixels lie on an edge, each rounded to a 255th.
		if got := inked(m, m.Bounds()); math.Abs(got-want) > 600*0.5/255 {
			t.Fatalf("covers %g, want %g", got, want)
		}
	})
}

func TestALargeShapeHasNoSeams(t *testing.T) {
	diamond := Polyline(Point{750, 0}, Point{1500, 750}, Point{750, 1500}, Point{0, 750})
	m := decoded(t, written(t, writers["png"], Picture{1500, 1500, []Mark{Path{Segments: diamond, Fill: black}}}))
	for y := range 1500 {
		want := 2 * (750 - math.Abs(float64(y)+0.5-750))
		if got := inked(m, image.Rect(0, y, 1500, y+1)); math.Abs(got-want) > 0.1 {
			t.Fatalf("row %d has %g of ink, want %g", y, got, want)
		}
	}
}

func TestAWideLineOfShortPiecesHasNoHoles(t *testing.T) {
	// All within 17 of the centre is within 20 of the circle.
	m := drawn(t, Stamps{Path{Segments: circle(3), Stroke: black, Width: 40}, []Point{{50, 50}}})
	if got := inked(m, image.Rect(38, 38, 62, 62)); got != 24*24 {
		t.Errorf("the middle has %g of ink, want %d", got, 24*24)
	}
}

func TestAShrunkenImageKeepsItsDensity(t *testing.T) {
	stripes := image.NewNRGBA(image.Rect(0, 0, 800, 8))
	for i := 0; i < 800*8; i += 8 {
		stripes.SetNRGBA(i%800, i/800, black)
	}
	m := drawn(t, Image{Rect{0, 0, 100, 100}, NewRaster(stripes)})
	if got, want := inked(m, m.Bounds()), 100*100/8.0; math.Abs(got-want) > 0.015*want {
		t.Errorf("covers %.1f, want %.1f", got, want)
	}
}

func TestAxesAreSharp(t *testing.T) {
	m := drawn(t, Path{Segments: Rect{10.3, 20.9, 50, 50}.Outline(), Stroke: black, Width: 1.1})
	if on, all := inked(m, image.Rect(30, 20, 31, 21)), inked(m, image.Rect(30, 0, 31, 40)); on != 1 || all != 1 {
		t.Errorf("the line's pixel has %g of %g", on, all)
	}
}

func TestPNGStatesItsResolution(t *testing.T) {
	var file bytes.Buffer
	if err := WritePNG(&file, Picture{Width: 144, Height: 36}, 300); err != nil {
		t.Fatal(err)
	}
	const perMetre = "\x00\x00\x2e\x23" // 11811
	if size := decoded(t, file.Bytes()).Bounds().Size(); size != image.Pt(600, 150) || !strings.Contains(file.String(), "pHYs"+perMetre+perMetre+"\x01") {
		t.Errorf("got %v, starting %q", size, file.Bytes()[:60])
	}
	for _, dpi := range []int{0, -1, 100_000, math.MaxInt} {
		if err := WritePNG(io.Discard, typicalFigure(), dpi); err == nil {
			t.Errorf("accepts %d dpi", dpi)
		}
	}
}

func TestAnImagePartlyBeyondTheCanvasLosesNoPixel(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		side := rapid.IntRange(1, 120)
		m := image.NewNRGBA(image.Rect(0, 0, side.Draw(r, "width"), side.Draw(r, "height")))
		for range rapid.IntRange(1, 20).Draw(r, "dots") {
			m.Set(side.Draw(r, "x")%m.Rect.Dx(), side.Draw(r, "y")%m.Rect.Dy(), black)
		}
		corner := image.Pt(rapid.IntRange(-20, 20).Draw(r, "left"), rapid.IntRange(-20, 20).Draw(r, "top"))
		whole := image.Rect(0, 0, side.Draw(r, "across"), side.Draw(r, "down")).Add(corner)
		if !croppingAgrees(m, whole) {
			r.Fatal("the pixels differ")
		}
	})
}

func TestADotBeyondTheCanvasStillBlendsIntoItsEdge(t *testing.T) {
	m := image.NewNRGBA(image.Rect(0, 0, 1, 28))
	m.Set(0, 4, black)
	if !croppingAgrees(m, image.Rect(0, -1, 1, 3)) {
		t.Error("the pixels differ")
	}
}

// croppingAgrees holds an image that is stretched over whole against one that is scaled over the entire canvas.
func croppingAgrees(m *image.NRGBA, whole image.Rectangle) bool {
	got, want := newCanvas(100, 100), newCanvas(100, 100)
	got.image(m, Rect{float64(whole.Min.X), float64(whole.Min.Y), float64(whole.Dx()), float64(whole.Dy())})

	scaled := image.NewRGBA(want.bounds())
	scalerFor(m.Rect.Size(), whole.Size()).Scale(scaled, whole, m, m.Rect, draw.Src, nil)
	compositeOver(want.rgb, scaled.Pix)
	return bytes.Equal(got.rgb, want.rgb)
}
