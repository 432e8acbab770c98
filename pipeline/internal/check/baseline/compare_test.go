package baseline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"agulhas/figures"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/exhibit"
)

func TestDataAreHeldToOnePartInAMillionUnderAnySeed(t *testing.T) {
	for _, c := range []struct {
		now  []float64
		want Verdict
	}{
		{[]float64{100.00009, 0}, Same},
		{[]float64{100.00011, 0}, Changed},
		{[]float64{100, 0.9e-6}, Same}, // 0 is held as a hundredth of the largest value is
		{[]float64{100, 1.1e-6}, Changed},
	} {
		r := compared(t, snapshot(1, line(100, 0)), snapshot(2, line(c.now...)))
		judged(t, r, r.Figures, c.want)
	}
	r := compared(t, snapshot(1, line(100)), snapshot(1, line(100.002)))
	says(t, r, "was 100, now 100.002; not simulated, so exact\n", "no estimate, setting or parameter explains it")
}

func TestTheLargestChangeIsNamed(t *testing.T) {
	r := compared(t, snapshot(1, line(10, 20, 30, 40)), snapshot(1, line(11, 15, 32, 40)))
	says(t, r, "s, 2002, value: was 20, now 15; not simulated, so exact; 2 more of its numbers changed\n")
}

func TestSharedYearsAreComparedWhenOthersComeAndGo(t *testing.T) {
	now := figures.Series{X: []float64{2002, 2003, 2004, 2005, 2007}, Y: []float64{26, 29, 1, 1, 1}}
	exact := exhibit.Origin{Variation: exhibit.Exact}
	r := compared(t, snapshot(1, line(10, 20, 30)), snapshot(1, figure(now, exact)))
	// Of 20 + 30, the revisions are 6 + 1 and 6 − 1.
	says(t, r, "it gains 2004–2005, 2007 and loses 2001; "+
		"the 2 shared years are revised by 14% on average (net +10%), and most in 2002, from 20 to 26")
	r = compared(t, snapshot(1, line(10, 20)), snapshot(2, line(10, 20, 30)))
	judged(t, r, r.Figures, Changed)
	says(t, r, "it gains 2003; the 2 shared years are not revised")
	saysNot(t, r, "explains it")
}

func TestPointsWithNamesAreMatchedByThem(t *testing.T) {
	boxes := func(names []string, y ...float64) *Snapshot {
		f := figure(figures.Series{X: []float64{1, 2, 3}[:len(y)], Y: y}, exhibit.Origin{Variation: exhibit.Exact})
		f.Look.Panels[0].X.Years, f.Look.Panels[0].Names = false, names
		return snapshot(1, f)
	}
	old := boxes([]string{"A", "B"}, 1, 2)
	r := compared(t, old, boxes([]string{"B", "A"}, 2, 1))
	judged(t, r, r.Figures, Restyled)
	r = compared(t, old, boxes([]string{"A", "Reworded"}, 1, 2))
	judged(t, r, r.Figures, Restyled)
	says(t, compared(t, old, boxes([]string{"C", "B", "D"}, 7, 3, 8)),
		"it gains C and gains D and loses A\n", "s, B, value: was 2, now 3")
}

func TestASeriesOfAnotherShapeHasChanged(t *testing.T) {
	curve := func(x ...float64) *Snapshot {
		f := figure(figures.Series{X: x, Y: x}, exhibit.Origin{Variation: exhibit.Exact})
		f.Look.Panels[0].X.Years = false
		return snapshot(1, f)
	}
	says(t, compared(t, curve(1, 2), curve(3, 4, 5)), "it had 2 points, from 1 to 2, and has 3, from 3 to 5")
	says(t, compared(t, curve(1), curve(3, 4)), "it had 1 points, from 1 to 1, and has 2")

	narrower := fan(10, trueLevels)
	narrower.Numbers[0][0].Interval = 80
	for _, now := range []*Figure{line(0.5), narrower} {
		says(t, compared(t, snapshot(1, fan(10, trueLevels)), snapshot(2, now)), "it shows other statistics than it did")
	}
}

// called gives a figure an id, and its series a name.
func called(id, series string, f *Figure) *Figure {
	f.ID, f.Look.ID, f.Look.Panels[0].Series[0].Name = id, id, series
	return f
}

func TestFiguresAreKnownByWhatTheyShow(t *testing.T) {
	old := snapshot(1, called("p-1", "a", line(1)), called("p-2", "b", line(2)), called("p-9", "c", line(3)))
	now := snapshot(1, called("p-1", "d", line(4)), called("p-2", "a", line(1)), called("p-3", "b", line(5)))
	says(t, compared(t, old, now),
		"figure p-3: changed\n    it was p-2\n", "figure p-9: missing\nfigure p-1: new\nfigure p-2: same\n    it was p-1\n",
		"Figures: 1 changed, 1 missing, 1 new, 1 same. Fits: none.\n")
}

// beside joins the panels of some figures.
func beside(parts ...*Figure) *Snapshot {
	whole := parts[0]
	for _, f := range parts[1:] {
		whole.Look.Panels = append(whole.Look.Panels, f.Look.Panels...)
		whole.Numbers = append(whole.Numbers, f.Numbers...)
	}
	return snapshot(1, whole)
}

func TestPanelsAndSeriesComeGoAndMove(t *testing.T) {
	a := func() *Figure { return called("f", "a", line(1)) }
	b := func() *Figure { return called("f", "b", line(2)) }
	for _, c := range []struct {
		old, now   *Snapshot
		verdict    Verdict
		rearranged bool
		says       string
	}{
		{beside(a(), b()), beside(a(), b()), Same, false, ""},
		{beside(a(), b()), beside(b(), a()), Restyled, true, "the panels are in another order"},
		{beside(a()), beside(a(), b()), Changed, true, "panel b is new"},
		{beside(a(), b()), beside(a()), Changed, true, "the old panel b is gone"},
		{beside(a()), beside(b()), Changed, false, "panel a now also shows b\n    panel a no longer shows a"},
	} {
		r := compared(t, c.old, c.now)
		judged(t, r, r.Figures, c.verdict)
		says(t, r, c.says)
		if r.Figures[0].Rearranged != c.rearranged {
			t.Errorf("%q: rearranged should be %v", c.says, c.rearranged)
		}
	}
}

func TestAnotherLookIsRestyled(t *testing.T) {
	for want, restyle := range map[string]func(*figures.Figure){
		`layout: was "", now "columns 1, width 80"`:  func(f *figures.Figure) { f.Columns, f.Width = 1, 80 },
		`y title: was "", now "Catch"`:               func(f *figures.Figure) { f.Panels[0].Y.Title = "Catch" },
		`now "automatic to 2.5"`:                     func(f *figures.Figure) { f.Panels[0].X.Max = new(2.5) },
		`now "automatic to automatic, logarithmic"`:  func(f *figures.Figure) { f.Panels[0].Y.Log = true },
		`marks of s: was "", now "colour red"`:       func(f *figures.Figure) { f.Panels[0].Series[0].Style.Colour = "red" },
		`panel a, labels of s: was "", now "Survey"`: func(f *figures.Figure) { f.Panels[0].Series[0].Label = "Survey" },
	} {
		now := line(1)
		restyle(&now.Look)
		r := compared(t, snapshot(1, line(1)), snapshot(1, now))
		judged(t, r, r.Figures, Restyled)
		says(t, r, want)
	}
}

func TestDefaultsThatChangedSinceFormatOneAreNoRestyling(t *testing.T) {
	labelled := func(label string) *Figure {
		f := line(1)
		f.Look.Panels[0].Series[0].Label = label
		return f
	}
	for former, want := range map[string]Verdict{"id": Same, "another id": Restyled} {
		old, now := snapshot(1, labelled("id")), labelled("Title")
		old.Format, now.former = 1, labelled(former).Look
		r := compared(t, old, snapshot(1, now))
		judged(t, r, r.Figures, want)
		says(t, r, "The baseline is of format 1")
	}
}

func TestAnImageChangesOnlyWithItsPixels(t *testing.T) {
	with := func(file, pixels string) *Snapshot {
		s := snapshot(1)
		s.Images = []*Image{{Heading: Heading{ID: "p-1"}, Digest: file, Pixels: pixels}}
		return s
	}
	for now, want := range map[*Snapshot]Verdict{with("b", "a"): Same, with("a", "b"): Same, with("b", "b"): Changed} {
		r := compared(t, with("a", "a"), now)
		judged(t, r, r.Images, want)
	}
}

// fitted is a run with a fit that has a parameter a, and a figure that rests on the fit.
func fitted(values ...float64) *Snapshot {
	f := line(values[0])
	f.Numbers[0][0].origin.Uses = provenance.Uses{"parameters.m"}
	s := snapshot(1, f)
	s.Fits = []*Fit{{ID: "m", Parameters: []Parameter{{"a", values}}, uses: provenance.Uses{"fit.m", "parameters.m"}}}
	return s
}

func TestAParameterIsACauseButNotItsOwn(t *testing.T) {
	now := fitted(2.5, 1, 2, 3)
	now.Seed = 2
	r := compared(t, fitted(2, 1, 2, 3), now)
	says(t, r, "parameter a of fit m: its estimate was 2, now 2.5\n", "rests on parameter a of fit m\n"+
		"fit m: changed\n    a, estimate: was 2, now 2.5; not simulated, so exact\n    no estimate, setting")
	says(t, compared(t, fitted(2, 1, 2, 3), fitted(2, 1, 2, 4)), "a, 95% point of the draws: was 3, now 4")
	says(t, compared(t, fitted(2, 1, 2, 3), fitted(2)), "has gained or lost its draws")

	r = compared(t, fitted(2, -1, 0, 1), fitted(2, -1, 2e-8, 1)) // which is rounding, in a range of 3
	judged(t, r, r.Fits, Same)
}

func TestOnlyTheSettingsThatAChangeReadsAreItsCauses(t *testing.T) {
	old, now := snapshot(1, line(1)), snapshot(1, line(2))
	now.Figures[0].Numbers[0][0].origin.Uses = provenance.Uses{"scenario.a", "setting.horizon"}
	old.Settings = settings{"seed": "1", "scenario.a.scale": "1", "scenario.a.label": "A", "scenario.b.scale": "1"}
	now.Settings = settings{"seed": "2", "scenario.a.scale": "2", "scenario.a.label": "", "horizon": "9"}
	r := compared(t, old, now)
	says(t, r, "exact\n    rests on setting horizon; setting scenario.a.scale\n\n",
		"setting horizon: was not set, now 9", "setting scenario.a.scale: was 1, now 2",
		"setting scenario.a.label: was A, now empty", "setting scenario.b.scale: was 1, now not set")
	saysNot(t, r, "setting seed")
}

func TestASectionIsRenamedIfTwoThirdsOfItAgree(t *testing.T) {
	section := func(id string, values ...string) settings {
		s := settings{"scenario." + id + ".label": id}
		for i, v := range values {
			s[fmt.Sprintf("scenario.%s.key%d", id, i)] = v
		}
		return s
	}
	old := section("a", "1", "2", "3")
	both := section("b", "1", "2", "3")
	both["scenario.a.key0"] = "1"
	for _, c := range []struct {
		now     settings
		renamed bool
	}{
		{section("b", "1", "2", "x"), true},
		{section("b", "1", "x", "x"), false},
		{section("b", "1", "2", "3", "4", "5"), false},
		{both, false},
	} {
		if got := findRenames(old, c.now); slices.Equal(got, renames{{"scenario", "a", "b"}}) != c.renamed {
			t.Errorf("%v gives %v", c.now, got)
		}
	}
	all := renames{{"scenario", "a", "b"}}
	if got := all.dotted("risk.a.x + fit.a.x + scenario.ab", true); got != "risk.b.x + fit.a.x + scenario.ab" {
		t.Error(got)
	}
	if got := all.words("a move ab", true) + all.words(" a", false) + all.dotted(" risk.a", false); got != "b move ab a risk.a" {
		t.Error(got)
	}
}

func TestALongListIsCutShort(t *testing.T) {
	for lines, want := range map[string]string{"a b c": "a b c", "a b c d e": "a b and 3 more"} {
		var b strings.Builder
		writeList(&b, strings.Fields(lines), 2)
		if got := strings.Join(strings.Fields(b.String()), " "); got != want {
			t.Errorf("%s gives %s", lines, got)
		}
	}
}
