package figures

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"agulhas/internal/testkit"
	"agulhas/internal/typeset/ink"
)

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

// gapped has two runs, and a lone year between them.
func gapped() Series {
	s := wave("Median", 0)
	for _, values := range []*[]float64{&s.X, &s.Y, &s.Low, &s.High} {
		*values = slices.Concat((*values)[:7], (*values)[10:11], (*values)[14:])
	}
	s.Gaps = []int{7, 8}
	return s
}

func inner(s Series) Series {
	s.Kind, s.IntervalLabel = Interval, "50% interval"
	for i, y := range s.Y {
		s.Low[i], s.High[i] = y-0.06, y+0.08
	}
	return s
}

func stack(n int) Figure {
	f := small(yearAxis, Axis{Title: "Landings (t)"})
	for k := range n {
		f.Panels[0].Series = append(f.Panels[0].Series, Series{
			Kind: Bars, Label: string(rune('A' + k)), X: []float64{2001, 2002, 2003, 2005}, Y: []float64{3, float64(k), 2, 4},
		})
	}
	return f
}

func bell(kind Kind, label string, centre float64, n int) Series {
	s := Series{Kind: kind, Label: label}
	for i := range n {
		z := 6*float64(i)/float64(n-1) - 3
		s.X, s.Y = append(s.X, centre+z), append(s.Y, math.Exp(-z*z/2))
	}
	return s
}

func boxed(names ...string) Figure {
	f := small(Axis{}, Axis{Title: "Catch (t)", Min: new(0.0)})
	f.Panels[0].Names = names
	for k, label := range []string{"One", "Another"} {
		box, whiskers := Series{Kind: Boxes, Label: label}, Series{Kind: Interval, IntervalLabel: "90% interval"}
		for i := range names {
			y := float64(50 + 10*i + 15*k)
			box.X, box.Y, box.Low, box.High = append(box.X, float64(i+1)), append(box.Y, y), append(box.Low, y-10), append(box.High, y+15)
			whiskers.Low, whiskers.High = append(whiskers.Low, y-30), append(whiskers.High, y+45)
		}
		whiskers.X, whiskers.Y = box.X, box.Y
		f.Panels[0].Series = append(f.Panels[0].Series, box, whiskers)
	}
	return f
}

func many(n int) Figure {
	f := small(yearAxis, shareAxis)
	for k := range n {
		f.Panels[0].Series = append(f.Panels[0].Series, styled(wave(strconv.Itoa(k+1), float64(k)/2), Line, Style{}))
	}
	return f
}

func TestEveryKindHasAGoldenImageAndAnExample(t *testing.T) {
	examples, err := os.ReadFile("example_test.go")
	testkit.Must(t, err)
	for _, kind := range Kinds {
		_, golden := goldenFigures()[string(kind)]
		if !golden || kinds[kind] == nil || !bytes.Contains(examples, []byte("func Example_"+kind+"()")) {
			t.Errorf("%s lacks one", kind)
		}
	}
}

func TestSeriesDifferInGreyscaleOrAreWarnedOf(t *testing.T) {
	seen := map[Style]bool{}
	for _, trace := range many(14).traces() {
		grey := Style{Dash: trace.look.Dash, Marker: trace.look.Marker}
		if seen[grey] {
			t.Errorf("series %s has another's dash and marker", trace.Label)
		}
		seen[grey] = true
	}
	for _, f := range []Figure{many(14), stack(16), everyMarker()} {
		if warnings := mustDraw(t, f).Warnings; warnings != nil {
			t.Error(warnings)
		}
	}
	twins := many(2)
	for i := range 2 {
		twins.Panels[0].Series[i].Style = Style{Colour: "#123456", Dash: "solid"}
	}
	for _, f := range []Figure{twins, stack(17)} {
		if warnings := mustDraw(t, f).Warnings; len(warnings) != 1 {
			t.Errorf("warnings: %q", warnings)
		}
	}
}

func TestALogAxisIsLabelledInItsOwnUnits(t *testing.T) {
	for want, y := range map[string][]float64{
		"0.5 1 2 5 10 20":             {0.7, 13},
		"0.0001 0.001 0.01 0.1 1 10":  {math.Exp(-9), math.Exp(3)},
		"110 120 130 140 150 160 170": {112, 168},
	} {
		for _, axis := range []Axis{{Log: true}, {Logarithms: true}} {
			s := Series{Kind: Points, X: []float64{2001, 2002}, Y: y}
			if axis.Logarithms {
				s.Y = []float64{math.Log(y[0]), math.Log(y[1])}
			}
			labels := inspect(mustDraw(t, small(yearAxis, axis, s)).Picture).text
			if got := strings.Join(labels, " "); got != "2001 2002 "+want+" Year" {
				t.Errorf("%v is labelled %s", y, got)
			}
		}
	}
}

func TestBarsStackAwayFromZero(t *testing.T) {
	bars := func(y float64) Series { return Series{Kind: Bars, X: []float64{1}, Y: []float64{y}} }
	if got := small(Axis{}, Axis{}, bars(30), bars(-10), bars(20), bars(-10)).Limits()[0]; got.YMin != -20 || got.YMax != 50 {
		t.Errorf("the limits are %+v", got)
	}
}

func TestAnArcIsRound(t *testing.T) {
	var path vg.Path
	path.Arc(vg.Point{X: 3, Y: -4}, 10, 0.3, 5)
	list := segments(path)
	for i, s := range list[2:] {
		from := list[i+1].Points[2*min(i, 1)]
		middle := func(a, b, c, d float64) float64 { return (a + 3*b + 3*c + d) / 8 }
		x, y := middle(from.X, s.Points[0].X, s.Points[1].X, s.Points[2].X), middle(from.Y, s.Points[0].Y, s.Points[1].Y, s.Points[2].Y)
		testkit.Near(t, "the radius", math.Hypot(x-3, y-4), 10, 1e-9)
	}
	testkit.Near(t, "the end", list[len(list)-1].Points[2].X, 3+10*math.Cos(5.3), 1e-9)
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
		"gaps":       small(yearAxis, shareAxis, gapped()),
		"interval":   small(yearAxis, shareAxis, wave("Median", 0), inner(wave("", 0))),
		"log": small(Axis{Title: "Narrow", Log: true}, Axis{Title: "Recruits (billions)", Log: true},
			Series{Kind: Points, X: []float64{110, 150, 320}, Y: []float64{0.03, 2, 40}, Low: []float64{0, 1, 20}, High: []float64{0.1, 5, 90}}),
		"bars":      stack(10),
		"histogram": small(Axis{Title: "Depletion"}, Axis{Title: "Density"}, bell(Histogram, "One", 0, 9), bell(Histogram, "Another", 1.5, 9)),
		"area":      small(Axis{Title: "Depletion"}, Axis{Title: "Density"}, bell(Area, "One", 0, 60), bell(Area, "Another", 1.5, 60)),
		"boxes":     boxed("No catch", "A constant catch of fish", "Two areas"),
		"names":     boxed("Unfished", "Proportional", "Precautionary", "Constant catch", "Two areas", "Approximate"),
		"dots":      small(Axis{Title: "Ratio"}, shareAxis, styled(swarm(400), Dots, Style{})),
		"quadrants": small(Axis{Title: "Stock", Min: new(0.0)}, Axis{Title: "Fishing", Min: new(0.0)},
			Series{Kind: Quadrants, X: []float64{1}, Y: []float64{1}},
			Series{Kind: Line, X: []float64{2, 1.4, 0.6, 1.2}, Y: []float64{0.3, 1.3, 1.5, 0.6}, Tags: []string{"1990", "", "", "2020"}}),
		"many": many(9),
		"grid": grid(5, 3),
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

func TestGoldenImages(t *testing.T) {
	for name, f := range goldenFigures() {
		t.Run(name, func(t *testing.T) { testkit.Golden(t, filepath.Join("testdata", name+".png"), render(t, f)) })
	}
}

func TestGoldenToleranceSeesAMovedPointButNotRounding(t *testing.T) {
	nudged := func(by float64) []byte {
		s := wave("Median", 0)
		s.Y[10] += by
		return render(t, small(yearAxis, shareAxis, s))
	}
	if !testkit.Alike(t, nudged(0), nudged(1e-9)) {
		t.Error("rounding counts as a change")
	}
	if testkit.Alike(t, nudged(0), nudged(0.005)) {
		t.Error("a point moved by 0.005 goes unseen")
	}
}
