package baseline

import (
	"slices"
	"testing"

	"agulhas/figures"
	"agulhas/pipeline/internal/render/exhibit"
)

// plotted is a figure of one series of data, on the given axes.
func plotted(kind figures.Kind, x, y []float64, yAxis figures.Axis) *Figure {
	origin := exhibit.Origin{Variation: exhibit.Exact}
	if kind == figures.Cloud {
		origin = exhibit.Origin{Variation: exhibit.Cloud, Simulations: len(x), Simulation: make([]int32, len(x))}
	}
	panel := figures.Panel{Y: yAxis, Series: []figures.Series{{Name: "s", Kind: kind, X: x, Y: y}}}
	whole := figures.Figure{ID: "f", Panels: []figures.Panel{panel}}
	return figureOf(Heading{ID: "f"}, &exhibit.Figure{Figure: whole, Origins: [][]exhibit.Origin{{origin}}})
}

func TestPointsNewlyBeyondTheAxesAreMentioned(t *testing.T) {
	upTo := func(limit float64, y ...float64) *Figure {
		return plotted(figures.Points, []float64{1, 2, 3}, y, figures.Axis{Max: &limit})
	}
	cloud := func(beyond int) *Figure {
		y := even(6000, 1)
		for i := range beyond {
			y[4*i+1] = 2 // the baseline keeps every fourth point, and so none of these
		}
		return plotted(figures.Cloud, even(6000, 2), y, figures.Axis{Max: new(1.0)})
	}
	uncounted := func(f *Figure) *Figure {
		f.Beyond = nil
		return f
	}
	for name, c := range map[string]struct {
		old, now *Figure
		want     string
	}{
		"moved out":           {upTo(5, 1, 2, 3), upTo(5, 1, 6, 7), "panel a now has 2 points beyond its axes, and had none"},
		"one more":            {upTo(5, 1, 2, 6), upTo(5, 1, 6, 7), "panel a now has 2 points beyond its axes, and had 1"},
		"a lower limit":       {upTo(5, 1, 2, 4), upTo(3, 1, 2, 4), "panel a now has 1 point beyond its axes, and had none"},
		"as many":             {upTo(5, 1, 2, 6), upTo(5, 1, 3, 7), ""},
		"an older baseline":   {uncounted(upTo(5, 1, 2, 6)), upTo(5, 1, 6, 7), "panel a now has 2 points beyond its axes, and had 1"},
		"a cloud":             {cloud(2), cloud(3), "panel a now has 3 points beyond its axes, and had 2"},
		"an older cloud":      {uncounted(cloud(2)), cloud(3), "panel a has 3 points beyond its axes"},
		"an older cloud, too": {uncounted(cloud(2)), cloud(2), ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := compared(t, snapshot(1, c.old), snapshot(1, c.now))
			if c.want == "" {
				saysNot(t, r, "beyond its axes")
			} else {
				says(t, r, "    "+c.want+"\n")
			}
		})
	}
}

func TestAFigureBeforeAndAfterHasTheSameAxes(t *testing.T) {
	diagonal := func(low, high float64, y figures.Axis) *Figure {
		return plotted(figures.Points, []float64{low, high}, []float64{10 * low, 10 * high}, y)
	}
	free := figures.Axis{}
	for name, c := range map[string]struct {
		old, now *Figure
		want     [2]figures.Limits
	}{
		"moved": {diagonal(1, 4, free), diagonal(3, 8, free), [2]figures.Limits{
			{XMin: 1, XMax: 8, YMin: 10, YMax: 80}, {XMin: 1, XMax: 8, YMin: 10, YMax: 80},
		}},
		"only restyled": {diagonal(1, 4, free), diagonal(1, 4, figures.Axis{Max: new(90.0)}), [2]figures.Limits{
			{XMin: 1, XMax: 4, YMin: 10, YMax: 40}, {XMin: 1, XMax: 4, YMin: 10, YMax: 90},
		}},
	} {
		item := compared(t, snapshot(1, c.old), snapshot(1, c.now)).Figures[0]
		old, now := item.OnSameAxes(item.Old.Figure(false), item.Now.Look)
		if got := slices.Concat(old.Limits(), now.Limits()); !slices.Equal(got, c.want[:]) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
		if item.Now.Look.Panels[0].X.Min != nil {
			t.Errorf("%s: the run's own figure was changed", name)
		}
	}
}
