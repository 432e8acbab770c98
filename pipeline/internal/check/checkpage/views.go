package checkpage

import (
	"slices"

	"agulhas/figures"
	"agulhas/pipeline/internal/check/baseline"
)

type view struct {
	figures.Figure
	title string
}

// views gives the old figure, the new one, and the two overlaid where their
// panels match. A changed figure has the same axes in all three.
func views(item *baseline.Item) []view {
	switch {
	case item.Old == nil:
		return []view{{item.Now.Figure(false), "New"}}
	case item.Now == nil:
		return []view{{item.Old.Figure(false), "Before"}}
	}
	old, now := item.OnSameAxes(item.Old.Figure(false), item.Now.Figure(false))
	if item.Rearranged {
		return []view{{old, "Before"}, {now, "Now"}}
	}
	both := overlay(item.Old.Figure(true), item.Now.Figure(true))
	for p, panel := range now.Panels {
		both.Panels[p].X, both.Panels[p].Y = panel.X, panel.Y
	}
	return []view{{old, "Before"}, {now, "Now"}, {both, "Overlaid"}}
}

// overlay draws the baseline in blue and dashes, under the new figure in red.
func overlay(old, now figures.Figure) figures.Figure {
	oldStyle := figures.Style{Colour: "blue", Dash: "dashed", Marker: "open-circle"}
	nowStyle := figures.Style{Colour: "red", Dash: "solid", Marker: "cross"}
	both := now
	both.Panels = slices.Clone(now.Panels)
	for p := range both.Panels {
		both.Panels[p].Series = slices.Concat(
			recoloured(old.Panels[p].Series, "Before", oldStyle),
			recoloured(now.Panels[p].Series, "Now", nowStyle))
	}
	return both
}

func recoloured(all []figures.Series, label string, style figures.Style) []figures.Series {
	all = slices.Clone(all)
	for i := range all {
		s := &all[i]
		s.Label = label
		s.IntervalLabel = ""
		s.Tags = nil
		s.Style = figures.Style{Colour: style.Colour, Dash: style.Dash, Thin: s.Style.Thin}
		switch s.Kind {
		case figures.Points, figures.Stems, figures.Bars: // which would stack
			s.Kind = figures.Points
			s.Style = figures.Style{Colour: style.Colour, Marker: style.Marker}
		case figures.Horizontal, figures.Vertical:
			s.Label = ""
		case figures.Fan:
			s.Style.Limits = style.Dash
			s.IntervalLabel = label + ", limits"
		}
		if s.Style.Thin {
			s.Label = ""
		}
	}
	return all
}
