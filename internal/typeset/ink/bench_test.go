package ink

import (
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

// size counts the bytes written to it.
type size int

func (s *size) Write(b []byte) (int, error) {
	*s += size(len(b))
	return len(b), nil
}

func benchmarkWriter(b *testing.B, name string, write func(io.Writer) error) {
	b.Run(name, func(b *testing.B) {
		var written size
		b.ReportAllocs()
		for b.Loop() {
			written = 0
			if err := write(&written); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(written)/1000, "kB")
	})
}

// report is 35 pages of shuffled words, 22 of them with a figure.
func report() []Picture {
	words := strings.Fields("each November a proportion of the west coast one-year-olds moves south for good and management " +
		"procedures are tested on simulated futures so somebody has to say how the share of catch will behave 0.905 σ −1")
	random, family := rand.New(rand.NewPCG(1, 2)), Serif()
	pages := make([]Picture, 35)
	for i := range pages {
		page, top := Picture{Width: 210 * MM, Height: 297 * MM}, 70.0
		if i < 22 {
			page.Marks, top = []Mark{Group{X: 70, Y: 70 + float64(i), Marks: typicalFigure().Marks}}, 420
		}
		for y := top; y < 770; y += 14 {
			random.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
			page.Marks = append(page.Marks,
				Text{X: 70, Y: y, Font: family.Regular, Size: 11, WordSpacing: random.Float64(), String: strings.Join(words[:14], " ")},
				Text{X: 480, Y: y, Font: family.Italic, Size: 11, String: words[14]})
		}
		pages[i] = page
	}
	return pages
}

func cloud() Picture {
	random, m := rand.New(rand.NewPCG(1, 2)), image.NewNRGBA(image.Rect(0, 0, 1500, 1000))
	for range 20_000 {
		x, y := 700+int(150*random.NormFloat64()), 500+int(100*random.NormFloat64())
		for i := range 16 {
			m.Set(x+i%4, y+i/4, blue)
		}
	}
	return Picture{Width: 160 * MM, Height: 110 * MM, Marks: []Mark{Image{Rect{40, 30, 360, 240}, NewRaster(m)}}}
}

func BenchmarkWrite(b *testing.B) {
	figure, pages, points := typicalFigure(), report(), cloud()
	for _, dpi := range []int{150, 300} {
		benchmarkWriter(b, fmt.Sprint("figure-png-", dpi), func(w io.Writer) error { return WritePNG(w, figure, dpi) })
	}
	benchmarkWriter(b, "cloud-png-150", func(w io.Writer) error { return WritePNG(w, points, 150) })
	benchmarkWriter(b, "figure-svg", func(w io.Writer) error { return WriteSVG(w, figure) })
	benchmarkWriter(b, "figure-pdf", func(w io.Writer) error { return WritePDF(w, Info{}, []Picture{figure}) })
	benchmarkWriter(b, "report-pdf", func(w io.Writer) error { return WritePDF(w, Info{}, pages) })
}

func BenchmarkWidth(b *testing.B) {
	font := Serif().Regular
	for b.Loop() {
		font.Width("recruitment", 11)
	}
}
