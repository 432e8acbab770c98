package baseline

import (
	"math/rand/v2"
	"strings"
	"testing"

	"agulhas/figures"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/render/exhibit"
)

// snapshot is a run of 1000 simulations with some figures.
func snapshot(seed int64, drawn ...*Figure) *Snapshot {
	return &Snapshot{
		Program: program, Format: format, Seed: seed, Simulations: 1000, Figures: drawn,
	}
}

// figure has one series, called s, with years on x.
func figure(s figures.Series, o exhibit.Origin) *Figure {
	s.Name = "s"
	panel := figures.Panel{X: figures.Axis{Years: true}, Series: []figures.Series{s}}
	whole := figures.Figure{ID: "f", Panels: []figures.Panel{panel}}
	return figureOf(Heading{ID: "f"}, &exhibit.Figure{Figure: whole, Origins: [][]exhibit.Origin{{o}}})
}

// from2001 lists n years.
func from2001(n int) (years []float64) {
	for i := range n {
		years = append(years, float64(2001+i))
	}
	return years
}

// line is a figure of data from 2001.
func line(y ...float64) *Figure {
	return figure(figures.Series{X: from2001(len(y)), Y: y}, exhibit.Origin{Variation: exhibit.Exact})
}

// even is n values spread evenly from 0 to 1, so that just n·x of them are below x. The seed orders them.
func even(n, seed int) (values []float64) {
	for _, i := range rand.New(rand.NewPCG(uint64(seed), 1)).Perm(n) {
		values = append(values, (float64(i)+0.5)/float64(n))
	}
	return values
}

// stored is the snapshot as it comes back from its file.
func stored(t *testing.T, s *Snapshot) *Snapshot {
	t.Helper()
	text, err := s.Encode()
	testkit.Must(t, err)
	read, err := Decode("baseline.json", text)
	testkit.Must(t, err)
	return read
}

func compared(t *testing.T, old, now *Snapshot) *Report {
	t.Helper()
	r, err := Compare(stored(t, old), now, Options{})
	testkit.Must(t, err)
	return r
}

func written(r *Report) string {
	var b strings.Builder
	_ = r.WriteText(&b) // a builder cannot fail
	return b.String()
}

func says(t *testing.T, r *Report, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(written(r), phrase) {
			t.Errorf("the report lacks %q:\n%s", phrase, written(r))
		}
	}
}

func saysNot(t *testing.T, r *Report, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(written(r), phrase) {
			t.Errorf("the report has %q:\n%s", phrase, written(r))
		}
	}
}

// judged checks the verdict on the first of some items, and that the whole check goes by it.
func judged(t *testing.T, r *Report, items []*Item, want Verdict) {
	t.Helper()
	passes := want == Same || want == Noise || want == Fragile
	if len(items) == 0 || items[0].Verdict != want || r.Passed() != passes {
		t.Errorf("want %s, and passed = %v:\n%s", want, passes, written(r))
	}
}

// zOf is the result of the test of one number of the first figure.
func zOf(t *testing.T, r *Report, point, what string) float64 {
	t.Helper()
	for _, g := range r.Figures[0].series[0].gaps {
		if g.point == point && g.what == what && g.tested {
			return g.z
		}
	}
	t.Fatalf("the %s of %s is not tested", what, point)
	return 0
}
