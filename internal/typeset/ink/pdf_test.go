package ink

import (
	"bytes"
	"image"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
)

func pdfOf(t *testing.T, info Info, pages ...Picture) []byte {
	t.Helper()
	return written(t, func(w io.Writer, _ Picture) error { return WritePDF(w, info, pages) }, Picture{})
}

func byPoppler(t *testing.T, p Picture, dpi string) image.Image {
	t.Helper()
	return decoded(t, run(t, pdfOf(t, Info{}, p), "pdftoppm", "-png", "-r", dpi, "FILE"))
}

func TestPopplerDrawsThePDFAsWeDrawThePNG(t *testing.T) {
	p := everyMark()
	user, err := ParseFont(goregular.TTF)
	if err != nil {
		t.Fatal(err)
	}
	p.Marks = append(p.Marks, Text{X: 20, Y: 150, Font: user, Size: 14, String: "A user’s font ∈"})
	theirs := byPoppler(t, p, "288")
	ours := decoded(t, written(t, func(w io.Writer, p Picture) error { return WritePNG(w, p, 288) }, p))
	// The two may put an edge a pixel apart, which is a twelfth of a block.
	const block = 12
	for y := 0; y < ours.Bounds().Dy(); y += block {
		for x := 0; x < ours.Bounds().Dx(); x += block {
			part := image.Rect(x, y, x+block, y+block)
			if a, b := inked(ours, part), inked(theirs, part); math.Abs(a-b) > 2*block {
				t.Errorf("%v has %.0f of ink, and in the PDF %.0f", part, a, b)
			}
		}
	}
}

func TestPDFTextCanBeCopied(t *testing.T) {
	lines := []string{`Müller and Ngcobo-Łukasz (a\b) “fit”`, "σ ∈ Ω, −1 ≤ ρ", "", "", ""}
	for i := range rune(64) { // more than one font of a byte a character can hold
		lines[2], lines[3], lines[4] = lines[2]+string('А'+i), lines[3]+string('Ā'+i%48), lines[4]+string('Ḁ'+i)
	}
	page := Picture{Width: 700, Height: 200}
	for i, line := range lines {
		page.Marks = append(page.Marks, Text{X: 10, Y: 20 + 14*float64(i), Font: Serif().Regular, Size: 10, WordSpacing: 1.5, String: line})
	}
	file := pdfOf(t, Info{}, page)
	if got := strings.TrimSpace(string(run(t, file, "pdftotext", "-enc", "UTF-8", "-eol", "unix", "FILE", "-"))); got != strings.Join(lines, "\n") {
		t.Errorf("got\n%s", got)
	}
	fonts := string(run(t, file, "pdffonts", "FILE"))
	if len(regexp.MustCompile(`\+LiberationSerif +TrueType +\w+ +yes yes`).FindAllString(fonts, -1)) != 2 || strings.Count(fonts, "TrueType") != 2 {
		t.Errorf("want two embedded subsets of the one face used, got\n%s", fonts)
	}
}

func TestPDFStructure(t *testing.T) {
	raster := NewRaster(quadrants(4, 4))
	file := pdfOf(t, Info{Title: "Łukasz (σ) 🐟", Author: "A. Author"},
		Picture{200, 300, []Mark{
			Bookmark{Title: "Première 🐟", Y: 10}, Bookmark{Title: "Skips a level", Level: 3, Y: 20},
			Group{X: 100, Y: 200, Scale: 2, Turned: true, Marks: []Mark{Link{Rect: Rect{5, 10, 20, 4}, Anchor: "end"}}},
			Link{Rect: Rect{1, 2, 3, 4}, URL: "https://example.org/é (1)"},
			Image{Rect{0, 0, 9, 9}, raster},
		}},
		Picture{400, 100, []Mark{Group{Y: 30, Marks: []Mark{Anchor{"end", 5}}}, Image{Rect{0, 0, 9, 9}, raster}}},
	)
	for _, want := range []string{
		"/MediaBox [0 0 200.00 300.00]", "/MediaBox [0 0 400.00 100.00]",
		"/Rect [120.00 150.00 128.00 110.00] /Border [0 0 0] /Dest [5 0 R /XYZ 0 65.00 null]",
		`/URI (https://example.org/%C3%A9%20\(1\))`, "/Dest [3 0 R /XYZ 0 290.00 null]", "/CreationDate (D:19700101000000)",
	} {
		if !bytes.Contains(file, []byte(want)) {
			t.Errorf("no %s", want)
		}
	}
	if n := bytes.Count(file, []byte("/ColorSpace /DeviceRGB")); n != 1 {
		t.Errorf("the image is embedded %d times", n)
	}
	run(t, file, "qpdf", "--check", "FILE")
	outline := string(run(t, file, "qpdf", "--json", "FILE"))
	for _, want := range []string{`"title": "Première 🐟"`, `"title": "Skips a level"`, "Łukasz (σ) 🐟"} {
		if !strings.Contains(outline, want) {
			t.Errorf("qpdf finds no %s", want)
		}
	}
}

func TestPDFFaults(t *testing.T) {
	if WritePDF(io.Discard, Info{}, nil) == nil {
		t.Error("accepts no pages")
	}
	err := WritePDF(io.Discard, Info{}, []Picture{{9, 9, []Mark{Link{Anchor: "lost"}}}})
	if err == nil || !strings.Contains(err.Error(), `"lost"`) {
		t.Errorf("got %v", err)
	}
}
