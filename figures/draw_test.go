package figures

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/internal/typeset/ink"
)

var anyPhrase = rapid.SampledFrom([]string{"", "Year", "Catch (t)", `Spread $\sigma_y^2$`, "Biomass west of the cape (thousand t)"})

func anySeries(t *rapid.T) Series {
	n := rapid.IntRange(0, 5).Draw(t, "points")
	s := Series{
		Kind: rapid.SampledFrom(slices.DeleteFunc(slices.Clone(Kinds), func(k Kind) bool { return k == Interval })).Draw(t, "kind"), X: anyNumbers(t, n), Y: anyNumbers(t, n),
		Label: anyPhrase.Draw(t, "label"), IntervalLabel: anyPhrase.Draw(t, "interval label"),
	}
	switch s.Kind {
	case Horizontal:
		s.X = nil
	case Vertical:
		s.Y = nil
	case Points, Fan, Boxes:
		for _, y := range s.Y {
			s.Low, s.High = append(s.Low, y-math.Abs(y)/4), append(s.High, y+math.Abs(y))
		}
		if s.Kind == Points {
			s.Tags = slices.Repeat([]string{"Tag"}, n)
		}
	}
	return s
}

func anyFigure(t *rapid.T) Figure {
	anyAxis := rapid.Custom(func(t *rapid.T) Axis {
		a := rapid.SampledFrom([]Axis{{}, {Min: new(0.0)}, {Max: new(3.3)}, shareAxis, yearAxis}).Draw(t, "limits")
		a.Title = anyPhrase.Draw(t, "title")
		return a
	})
	anyPanel := rapid.Custom(func(t *rapid.T) Panel {
		p := Panel{
			Title: anyPhrase.Draw(t, "title"), X: anyAxis.Draw(t, "x"), Y: anyAxis.Draw(t, "y"),
			Series: rapid.SliceOfN(rapid.Custom(anySeries), 0, 3).Draw(t, "series"),
		}
		p.Y.Log = p.Y.Min == nil && !p.Y.Years && rapid.Bool().Draw(t, "log")
		if n := len(p.Series); n > 0 && p.Series[n-1].Low != nil {
			further := p.Series[n-1]
			further.Kind, further.Tags = Interval, nil
			p.Series = append(p.Series, further)
		}
		return p
	})
	return Figure{
		Columns: rapid.IntRange(0, 3).Draw(t, "columns"),
		Width:   rapid.SampledFrom([]float64{0, 0, 240, 90, 30}).Draw(t, "width"),
		Height:  rapid.SampledFrom([]float64{0, 0, 150, 60}).Draw(t, "height"),
		ShareY:  rapid.SampledFrom(Sharings).Draw(t, "sharing"),
		Note:    anyPhrase.Draw(t, "note"),
		Panels:  rapid.SliceOfN(anyPanel, 1, 7).Draw(t, "panels"),
	}
}

func TestAnyFigureIsLegibleOrRefusedAsTooSmall(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		d, err := Draw(anyFigure(t), ink.Serif(), textWidth)
		if errors.Is(err, errTooSmall) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		p, whole := inspect(d.Picture), ink.Rect{Width: d.Picture.Width, Height: d.Picture.Height}
		for _, at := range p.points {
			if gap(whole, at) != 0 {
				t.Fatalf("ink at %v is outside %v", at, whole)
			}
		}
		for i, box := range p.boxes {
			if !contains(whole, box) || p.sizes[i] < 8 {
				t.Fatalf("%q, of size %g at %v, is too small or outside %v", p.text[i], p.sizes[i], box, whole)
			}
			for j, other := range p.boxes[:i] {
				if overlap(box, other) {
					t.Fatalf("%q at %v overlaps %q at %v", p.text[i], box, p.text[j], other)
				}
			}
		}
	})
}

func TestDataAreasAreEqualLineUpAndAreClearOfTheKey(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		f := anyFigure(t)
		s, err := arrange(f, ink.Serif(), textWidth)
		if errors.Is(err, errTooSmall) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		n, first := f.columns(), s.panels[0].area
		for i, p := range s.panels {
			want := ink.Rect{X: s.panels[i%n].area.X, Y: s.panels[i-i%n].area.Y, Width: first.Width, Height: first.Height}
			if p.area != want {
				t.Fatalf("panel %d is at %v, not %v", i, p.area, want)
			}
			if slices.ContainsFunc(s.key.entries, func(e *entry) bool { return overlap(e.box, p.area) }) {
				t.Fatalf("the key covers panel %d", i)
			}
		}
	})
}

// A reader finds a value by the ticks, which gonum places, so the two must agree.
func TestAMarkerLiesLevelWithItsTicks(t *testing.T) {
	s := Series{Kind: Points, X: []float64{2020}, Y: []float64{0.6}}
	picture := mustDraw(t, small(Axis{Min: new(2012.0), Max: new(2032.0), Years: true}, shareAxis, s)).Picture
	var marker ink.Point
	for _, mark := range picture.Marks {
		if stamps, ok := mark.(ink.Stamps); ok {
			marker = stamps.At[0]
		}
	}
	p := inspect(picture)
	x, y := p.boxes[slices.Index(p.text, "2020")], p.boxes[slices.Index(p.text, "0.6")]
	if math.Abs(x.X+x.Width/2-marker.X) > 1e-6 || math.Abs(y.Y+y.Height/2-marker.Y) > 0.5 {
		t.Errorf("the marker is at %v, but its ticks' labels at %v and %v", marker, x, y)
	}
}

// An axis of names has no ticks of its own, and so takes less room.
func TestAMarkerLiesLevelWithItsTickOverNames(t *testing.T) {
	f := small(Axis{}, shareAxis, Series{Kind: Points, X: []float64{1}, Y: []float64{0.2}})
	f.Panels[0].Names = []string{"One"}
	picture := mustDraw(t, f).Picture
	p := inspect(picture)
	label := p.boxes[slices.Index(p.text, "0.2")]
	at := slices.IndexFunc(picture.Marks, func(mark ink.Mark) bool { _, ok := mark.(ink.Stamps); return ok })
	if marker := picture.Marks[at].(ink.Stamps).At[0]; math.Abs(label.Y+label.Height/2-marker.Y) > 0.5 {
		t.Errorf("the marker is at %v, but its tick's label at %v", marker, label)
	}
}

func TestCrowdedTagsKeepInsideAndOffThePoints(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		k, xs := obstacles{area: ink.Rect{Width: 300, Height: 150}}, rapid.Float64Range(0, 25)
		corner := ink.Point{X: rapid.Float64Range(0, 275).Draw(t, "left"), Y: rapid.Float64Range(0, 125).Draw(t, "top")}
		tags := make([]tag, 8)
		for i := range tags {
			tags[i] = tag{label: block{width: 40, height: 7.5}, point: ink.Point{X: corner.X + xs.Draw(t, "x"), Y: corner.Y + xs.Draw(t, "y")}}
			k.points = append(k.points, tags[i].point)
		}
		if err := k.place(tags); err != nil {
			t.Fatal(err)
		}
		for i, g := range tags {
			if !contains(k.area, g.box) || slices.ContainsFunc(tags[:i], func(other tag) bool { return overlap(g.box, other.box) }) {
				t.Fatalf("the tag at %v is outside, or on another", g.box)
			}
			for _, p := range k.points {
				if d := gap(g.box, p); d < markerReach || g.leader == nil && d < gap(g.box, g.point) {
					t.Fatalf("the tag of %v, at %v, covers or seems to name %v", g.point, g.box, p)
				}
			}
		}
	})
}

func TestDefaultHeightsLeaveRoomForACaption(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {2, 2}, {4, 2}, {6, 3}, {7, 2}, {7, 3}, {12, 2}} {
		f := grid(shape[0], shape[1])
		if mm := mustDraw(t, f).Picture.Height / ink.MM; mm < 55 || mm > 190.001 {
			t.Errorf("%d panels in %d columns are %g mm high", shape[0], shape[1], mm)
		}
	}
}

func TestWhatPanelsRepeatIsWrittenOnce(t *testing.T) {
	p := inspect(mustDraw(t, grid(7, 3)).Picture)
	for text, want := range map[string]int{"Year": 3, "Proportion": 3, "Median": 1, "90% interval": 1, "a)": 1, "g)": 1} {
		if got := p.count(text); got != want {
			t.Errorf("%q is written %d times, want %d", text, got, want)
		}
	}
	if inspect(mustDraw(t, grid(1, 1)).Picture).count("a)") > 0 {
		t.Error("a lone panel has a letter")
	}
}

func TestUnstyledSeriesDifferByLabelAndAgreeAcrossPanels(t *testing.T) {
	f := Figure{Panels: []Panel{
		{Series: []Series{wave("A", 0), wave("B", 1), styled(wave("C", 2), Fan, Style{Colour: "red"})}},
		{Series: []Series{wave("B", 0)}},
	}}
	var got []Style
	for _, trace := range f.traces() {
		got = append(got, trace.look.Style)
	}
	b := Style{Colour: "green", Dash: "dashed"}
	if diff := cmp.Diff([]Style{{Colour: "blue", Dash: "solid"}, b, {Colour: "red", Dash: "dotted"}, b}, got); diff != "" {
		t.Error(diff)
	}
}

func TestBeyondCountsEachPointOnce(t *testing.T) {
	x := Axis{Max: new(3.0)}
	f := Figure{Columns: 3, Panels: []Panel{
		{X: x, Y: shareAxis, Series: []Series{dotted(0, 1, 1.01, -0.01, 0.5, 7)}},
		{X: x, Y: shareAxis, Series: []Series{styled(dotted(0, 1, 2), Cloud, Style{}), {Kind: Horizontal, Y: []float64{1, 2}}}},
		{X: x, Y: shareAxis, Series: []Series{{Kind: Fan, X: []float64{0, 1}, Y: []float64{0.5, 0.5}, Low: []float64{0, -1}, High: []float64{1, 2}}}},
	}}
	if got, want := mustDraw(t, f).Beyond, []int{4, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestACloudCountsWholeDotsEvenInItsCorners(t *testing.T) {
	p := panel{x: extent{0, 1}, y: extent{0, 1}, area: ink.Rect{Width: 50, Height: 40}}
	d := p.countDots([]float64{0, 0, 1, 1, 1, 1, 2}, []float64{0, 1, 0, 1, 1, 1, 1})
	peak, total := d.accumulate(), int32(0)
	for _, count := range d.counts {
		total += count
	}
	const pixelsInADot = 21
	if topRight := d.counts[3*d.width-3]; peak != 3 || topRight != 3 || total != 6*pixelsInADot {
		t.Errorf("peak %d, top right %d, total %d", peak, topRight, total)
	}
}

func TestFaults(t *testing.T) {
	series := func(f *Figure) *Series { return &f.Panels[1].Series[0] }
	for want, spoil := range map[string]func(*Figure){
		`panel b: series "wave": y of point 4 is NaN`:     func(f *Figure) { series(f).Y[3] = math.NaN() },
		`panel b: series "wave": high of point 1 is +Inf`: func(f *Figure) { series(f).High[0] = math.Inf(1) },
		"21 x values but 2 y values":                      func(f *Figure) { series(f).Y = []float64{1, 2} },
		"21 points but 0 low":                             func(f *Figure) { series(f).Low = nil },
		"interval of point 1 runs backwards":              func(f *Figure) { series(f).Low[0] = 9 },
		"21 points but 1 tags":                            func(f *Figure) { series(f).Kind, series(f).Tags = Points, []string{"A"} },
		"horizontal rules take no x":                      func(f *Figure) { series(f).Kind = Horizontal },
		`kind "cloud" takes no interval`:                  func(f *Figure) { series(f).Kind = Cloud },
		`unknown kind "fam"; did you mean "fan"?`:         func(f *Figure) { series(f).Kind = "fam" },
		`unknown colour "gray"; did you mean "grey"?`:     func(f *Figure) { series(f).Style.Colour = "gray" },
		`did you mean "row"?`:                             func(f *Figure) { f.ShareY = "rows" },
		"panel b: the y axis runs from 0 to 0":            func(f *Figure) { f.Panels[1].Y.Max = new(0.0) },
		"panel a: a limit of the x axis":                  func(f *Figure) { f.Panels[0].X.Min = new(math.NaN()) },
		`panel b: title "$\\nonsense$"`:                   func(f *Figure) { f.Panels[1].Title = `$\nonsense$` },
		`panel a: y axis title "鰯"`:                       func(f *Figure) { f.Panels[0].Y.Title = "鰯" },
		"too small at 160 × 20 mm":                        func(f *Figure) { f.Height = 20 },
		"panel a: the figure is too small for the title":  func(f *Figure) { f.Panels[0].Title = strings.Repeat("m", 60) },
		"-5 mm cannot be drawn":                           func(f *Figure) { f.Width = -5 },
		"this has 0":                                      func(f *Figure) { f.Panels = nil },
	} {
		f := grid(2, 2)
		spoil(&f)
		if _, err := Draw(f, ink.Serif(), textWidth); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		if got := len(f.Limits()); got != len(f.Panels) {
			t.Errorf("%s: %d limits for %d panels", want, got, len(f.Panels))
		}
	}
}

func TestPanelNames(t *testing.T) {
	f := Figure{Panels: make([]Panel, 28)}
	f.Panels[1].Letter = "a"
	for i, want := range map[int]string{0: "a1", 1: "a2", 2: "c", 25: "z", 27: "ab"} {
		if got := f.PanelName(i); got != want {
			t.Errorf("panel %d is %q, want %q", i, got, want)
		}
	}
}

func TestWriteCSV(t *testing.T) {
	f := Figure{Panels: []Panel{
		{Series: []Series{{Name: "west, median", Kind: Fan, X: []float64{2012}, Y: []float64{0.5}, Low: []float64{-0.25}, High: []float64{1.2345678}}}},
		{Series: []Series{
			{Name: "rule", Kind: Horizontal, Y: []float64{1}},
			{Name: "risk", Kind: Points, X: []float64{1, 2}, Y: []float64{3, 4}, Tags: []string{"A", `"B"`}},
		}},
	}}
	var out strings.Builder
	if err := f.WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	want := `panel,series,kind,x,y,low,high,tag
a,"west, median",fan,2012,0.5,-0.25,1.2345678,
b,rule,horizontal,NA,1,NA,NA,
b,risk,points,1,3,NA,NA,A
b,risk,points,2,4,NA,NA,"""B"""
`
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Error(diff)
	}
	f.Panels[0].Series[0].Y = nil
	if f.WriteCSV(&out) == nil {
		t.Error("a series with no y values was written")
	}
}
