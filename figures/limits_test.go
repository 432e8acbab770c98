package figures

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"agulhas/internal/testkit"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// dots is points at x = 0, 1, 2… with the given heights.
func dotted(ys ...float64) Series {
	s := Series{Name: "dots", Kind: Points, Y: ys}
	for i := range ys {
		s.X = append(s.X, float64(i))
	}
	return s
}

func TestLimitsOfOneAxis(t *testing.T) {
	for name, c := range map[string]struct {
		axis   Axis
		series Series
		want   extent
	}{
		"out to round ticks":      {Axis{}, dotted(-1.13, 1.41), extent{-1.5, 1.5}},
		"from zero":               {Axis{Min: new(0.0)}, dotted(3100, 6420), extent{0, 7000}},
		"given limits win":        {Axis{Min: new(0.13), Max: new(0.9)}, dotted(0, 5), extent{0.13, 0.9}},
		"rounding is no excess":   {Axis{}, dotted(0, math.Nextafter(0.3, 1)), extent{0, 0.3}},
		"years keep close":        {Axis{Years: true}, dotted(1994, 2011), extent{1994, 2011}},
		"one year":                {Axis{Years: true}, dotted(2011), extent{2010, 2012}},
		"constant":                {Axis{}, dotted(50, 50), extent{44, 56}},
		"all zero":                {Axis{}, dotted(0, 0), extent{-1, 1}},
		"all zero, from zero":     {Axis{Min: new(0.0)}, dotted(0, 0), extent{0, 1}},
		"all below the minimum":   {Axis{Min: new(0.0)}, dotted(-5, -3), extent{0, 1}},
		"no data":                 {Axis{}, dotted(), extent{0, 1}},
		"stems start at zero":     {Axis{}, styled(dotted(3, 4), Stems, Style{}), extent{0, 4}},
		"intervals count":         {Axis{}, Series{Kind: Fan, X: []float64{1}, Y: []float64{5}, Low: []float64{2}, High: []float64{9}}, extent{2, 9}},
		"horizontal rules count":  {Axis{}, Series{Kind: Horizontal, Y: []float64{10, 40}}, extent{10, 40}},
		"vertical rules stay out": {Axis{}, Series{Kind: Vertical, X: []float64{10, 40}}, extent{0, 1}},
	} {
		got := small(Axis{}, c.axis, c.series).Limits()[0]
		if got.YMin != c.want.lo || got.YMax != c.want.hi {
			t.Errorf("%s: got %g to %g, want %v", name, got.YMin, got.YMax, c.want)
		}
	}
}

func TestHiddenPointsDoNotStretchTheOtherAxis(t *testing.T) {
	got := small(Axis{Max: new(1.0)}, Axis{}, dotted(0, 4, 900)).Limits()[0]
	if want := (Limits{0, 1, 0, 4}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSharing(t *testing.T) {
	f := Figure{Columns: 2}
	for i, title := range []string{"A", "B", "B", "A", "B"} {
		f.Panels = append(f.Panels, Panel{Y: Axis{Title: title, Min: new(0.0)}, Series: []Series{dotted(float64(i + 1))}})
	}
	f.Panels[4].Y.Max = new(0.5)
	for how, want := range map[Sharing][]float64{
		"":          {4, 3, 3, 4, 0.5},
		ShareNone:   {1, 2, 3, 4, 0.5},
		ShareRow:    {2, 2, 4, 4, 0.5},
		ShareColumn: {3, 4, 3, 4, 0.5},
		ShareAll:    {4, 4, 4, 4, 0.5},
	} {
		f.ShareY = how
		var got []float64
		for _, l := range f.Limits() {
			got = append(got, l.YMax)
		}
		if !slices.Equal(got, want) {
			t.Errorf("sharing %q: got maxima %v, want %v", how, got, want)
		}
	}
}

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		r      extent
		years  bool
		length float64
		want   string // with _ for a thin space
	}{
		{extent{0, 1}, false, 200, "0.0 0.2 0.4 0.6 0.8 1.0"},
		{extent{0, 1}, false, 50, "0.0 0.5 1.0"},
		{extent{-1.5, 1}, false, 200, "−1.5 −1.0 −0.5 0.0 0.5 1.0"},
		{extent{0, 6000}, false, 70, "0 2000 4000 6000"},
		{extent{0, 2e6}, false, 50, "0 1_000_000 2_000_000"},
		{extent{0, 2e10}, false, 50, "0 1×$10^{10}$ 2×$10^{10}$"},
		{extent{-1e-7, 1e-7}, false, 50, "−1×$10^{-7}$ 0 1×$10^{-7}$"},
		{extent{0, 15}, false, 400, "0 5 10 15"},
		{extent{1994, 2011}, true, 400, "1995 2000 2005 2010"},
		{extent{2010, 2012}, true, 400, "2010 2011 2012"},
		{extent{1, 9}, false, 25, "2 8"},
		{extent{0, 1}, false, 15, ""},
	} {
		var labels []string
		for _, tick := range chooseTicks(c.r, c.years, c.length, func(string) float64 { return 16 }) {
			labels = append(labels, strings.ReplaceAll(tick.Label, thinSpace, "_"))
		}
		if diff := cmp.Diff(c.want, strings.Join(labels, " ")); diff != "" {
			t.Errorf("%v over %g points:\n%s", c.r, c.length, diff)
		}
	}
}

// anyNumbers is a few numbers of one magnitude, perhaps far from zero, perhaps equal.
func anyNumbers(t *rapid.T, n int) []float64 {
	scale := math.Pow10(rapid.IntRange(-12, 12).Draw(t, "magnitude"))
	offset := rapid.SampledFrom([]float64{0, 0, 0, 20, -2000, 1e7}).Draw(t, "offset")
	numbers := rapid.SliceOfN(rapid.Float64Range(-10, 10), n, n).Draw(t, "numbers")
	for i, v := range numbers {
		numbers[i] = (offset + v) * scale
	}
	return numbers
}

func TestTicksAreRoundTrueAndWithinLimitsThatHoldTheData(t *testing.T) {
	plain := strings.NewReplacer(minus, "-", thinSpace, "", "×$10^{", "e", "}$", "")
	testkit.Property(t, func(t *rapid.T) {
		ys := anyNumbers(t, 3)
		axis := Axis{Years: rapid.Bool().Draw(t, "years")}
		l := small(Axis{}, axis, dotted(ys...)).Limits()[0]
		r := extent{l.YMin, l.YMax}
		if !r.holds(slices.Min(ys)) || !r.holds(slices.Max(ys)) {
			t.Fatalf("%v leaves out some of %v", r, ys)
		}
		ticks := chooseTicks(r, axis.Years, 1000, func(string) float64 { return 10 })
		if len(ticks) < 2 || len(ticks) > mostSteps+1 {
			t.Fatalf("%v has ticks %v", r, ticks)
		}
		gap := ticks[1].Value - ticks[0].Value
		if digits := strconv.FormatFloat(gap, 'e', 3, 64)[:5]; !slices.Contains([]string{"1.000", "2.000", "5.000"}, digits) {
			t.Fatalf("ticks are %g apart", gap)
		}
		for _, tick := range ticks {
			read, err := strconv.ParseFloat(plain.Replace(tick.Label), 64)
			if err != nil || math.Abs(read-tick.Value) > gap*1e-4 || !r.holds(tick.Value) || axis.Years && read != math.Trunc(read) {
				t.Fatalf("%v has the tick %v", r, tick)
			}
		}
	})
}
