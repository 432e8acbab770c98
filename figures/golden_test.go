package figures

import (
	"bytes"
	"flag"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"agulhas/internal/ink"
)

var update = flag.Bool("update", false, "rewrite the images in testdata")

const textWidth = 160 * ink.MM

var (
	yearAxis  = Axis{Title: "Year", Years: true}
	shareAxis = Axis{Title: "Proportion", Min: new(0.0), Max: new(1.0)}
)

// wave is a fan over 21 years, whose median swings about 0.5.
func wave(label string, phase float64) Series {
	s := Series{Name: "wave", Kind: Fan, Label: label, IntervalLabel: "90% interval"}
	for i := range 21 {
		y := 0.5 + 0.25*math.Sin(phase+float64(i)/3)
		s.X, s.Y = append(s.X, float64(2012+i)), append(s.Y, y)
		s.Low, s.High = append(s.Low, y-0.15), append(s.High, y+0.2)
	}
	return s
}

func styled(s Series, kind Kind, style Style) Series {
	if s.Kind, s.Style = kind, style; kind != Fan {
		s.Low, s.High = nil, nil
	}
	return s
}

// swarm is n noisy points about a rising curve, some cut off at exactly 1.
func swarm(n int) Series {
	random := rand.New(rand.NewPCG(1, 2))
	s := Series{Name: "swarm", Kind: Cloud, Label: "Simulated"}
	for range n {
		x := math.Exp(1.2 + 0.7*random.NormFloat64())
		s.X, s.Y = append(s.X, x), append(s.Y, min(1, (1-math.Exp(-x/2))*(0.9+0.08*random.NormFloat64())))
	}
	return s
}

func small(x, y Axis, series ...Series) Figure {
	return Figure{Width: 90, Height: 62, Panels: []Panel{{X: x, Y: y, Series: series}}}
}

func grid(panels, columns int) Figure {
	f := Figure{Columns: columns, Note: "Drawn from invented numbers."}
	for i := range panels {
		f.Panels = append(f.Panels, Panel{Title: "Switching, σ = 0.57", X: yearAxis, Y: shareAxis, Series: []Series{wave("Median", float64(i))}})
	}
	return f
}

func crowd() Series {
	return Series{
		Kind: Points,
		X:    []float64{0, 0.41, 0.42, 0.43, 0.6, 0.3},
		Y:    []float64{200, 120, 126, 117, 80, 140},
		Tags: []string{"First", "Second", "Third", "Fourth", "Fifth", "Sixth"},
	}
}

func everyMarker() Figure {
	f := small(Axis{}, Axis{Min: new(0.0)})
	for i, marker := range Markers {
		x := float64(i)
		s := Series{Kind: Points, Label: string(marker), X: []float64{x}, Y: []float64{1000 + 300*x}, Style: Style{Marker: marker, Colour: Colours[i%len(Colours)]}}
		if i < 2 {
			s.Low, s.High = []float64{500}, []float64{2000}
		}
		f.Panels[0].Series = append(f.Panels[0].Series, s)
	}
	return f
}

func goldenFigures() map[string]Figure {
	return map[string]Figure{
		"line": small(yearAxis, Axis{Title: "Clipped at 0.7", Max: new(0.7)},
			styled(wave("Plain", 0), Line, Style{}),
			styled(wave("Marked", 2), Line, Style{Marker: "open-circle"}),
			styled(wave("Thin", 4), Line, Style{Thin: true})),
		"points": everyMarker(),
		"tags":   small(Axis{Title: "Risk"}, Axis{Title: "Catch (t)"}, crowd()),
		"fan":    small(yearAxis, shareAxis, wave("One", 0), wave("Another", 2)),
		"limits": small(yearAxis, shareAxis, styled(wave("Median", 0), Fan, Style{Colour: "black", Limits: "dotted"})),
		"cloud":  small(Axis{Title: "Ratio", Min: new(0.0), Max: new(15.0)}, shareAxis, swarm(8000)),
		"stems": small(yearAxis, Axis{Title: "Residual ε"},
			Series{Kind: Stems, X: []float64{2001, 2002, 2003, 2004}, Y: []float64{0.8, -1.2, 0, 0.3}}),
		"horizontal": small(yearAxis, shareAxis, wave("", 0), Series{Kind: Horizontal, Label: "Equilibria", Y: []float64{0, 1}}),
		"vertical":   small(yearAxis, shareAxis, wave("", 0), Series{Kind: Vertical, Label: "Switch", X: []float64{2008, 2020}}),
		"grid":       grid(5, 3),
	}
}

func mustDraw(t testing.TB, f Figure) Drawing {
	t.Helper()
	d, err := Draw(f, ink.Serif(), textWidth)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func render(t *testing.T, f Figure) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := ink.WritePNG(&file, mustDraw(t, f).Picture, 120); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// alike allows the faint differences of another processor's rounding, and a stray pixel or two.
func alike(t *testing.T, a, b []byte) bool {
	t.Helper()
	var images [2]image.Image
	for i, file := range [][]byte{a, b} {
		var err error
		if images[i], err = png.Decode(bytes.NewReader(file)); err != nil {
			t.Fatal(err)
		}
	}
	bounds := images[0].Bounds()
	if bounds != images[1].Bounds() {
		return false
	}
	const faint, strays = 0x1000, 4
	apart := func(a, b uint32) bool { return max(a, b)-min(a, b) > faint }
	differing := 0
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			r0, g0, b0, _ := images[0].At(x, y).RGBA()
			r1, g1, b1, _ := images[1].At(x, y).RGBA()
			if apart(r0, r1) || apart(g0, g1) || apart(b0, b1) {
				differing++
			}
		}
	}
	return differing <= strays
}

func TestGoldenImages(t *testing.T) {
	for name, f := range goldenFigures() {
		t.Run(name, func(t *testing.T) {
			got, path := render(t, f), filepath.Join("testdata", name+".png")
			if *update {
				if err := os.WriteFile(path, got, 0o644); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if !alike(t, got, want) {
				t.Errorf("the drawing differs from %s; if that is meant, run go test ./figures -update and look at it", path)
			}
		})
	}
}

func TestGoldenToleranceSeesAMovedPointButNotRounding(t *testing.T) {
	nudged := func(by float64) []byte {
		s := wave("Median", 0)
		s.Y[10] += by
		return render(t, small(yearAxis, shareAxis, s))
	}
	if !alike(t, nudged(0), nudged(1e-9)) {
		t.Error("rounding counts as a change")
	}
	if alike(t, nudged(0), nudged(0.005)) {
		t.Error("a point moved by 0.005 goes unseen")
	}
}
