package baseline

import (
	"fmt"
	"slices"

	"agulhas/figures"
	"agulhas/internal/numeral"
)

// OnSameAxes takes two drawable forms of the item's old and present figure, and returns copies in which each
// pair of panels has the union of their limits. A figure that is only restyled keeps its own, since
// they may be the change. So does an axis that has become logarithmic, or that shows another quantity.
func (item *Item) OnSameAxes(old, now figures.Figure) (_, _ figures.Figure) {
	if item.Verdict == Restyled {
		return old, now
	}
	oldLimits, nowLimits := old.Limits(), now.Limits()
	old.Panels, now.Panels = slices.Clone(old.Panels), slices.Clone(now.Panels)
	for _, p := range item.panels {
		share := func(a, b *figures.Axis, low, high float64) {
			sameScale := a.Log == b.Log && a.Logarithms == b.Logarithms && a.Years == b.Years
			if sameScale && (a.Title == b.Title || len(p.series) > 0) {
				a.Min, a.Max = &low, &high
				b.Min, b.Max = &low, &high
			}
		}
		was, is := &old.Panels[p.oldAt], &now.Panels[p.nowAt]
		a, b := oldLimits[p.oldAt], nowLimits[p.nowAt]
		if was.Names == nil && is.Names == nil {
			share(&was.X, &is.X, min(a.XMin, b.XMin), max(a.XMax, b.XMax))
		}
		share(&was.Y, &is.Y, min(a.YMin, b.YMin), max(a.YMax, b.YMax))
	}
	return old, now
}

// beyondBefore gives the old count of points beyond each panel's axes, by the panel's present place.
// A baseline without the counts is counted from its numbers, but for a cloud, of which it has only a sample.
func (item *Item) beyondBefore() map[int]int {
	if item.Old == nil {
		return nil
	}
	counts := item.Old.Beyond
	stored := len(counts) == len(item.Old.Look.Panels)
	if !stored {
		counts = item.Old.Figure(false).Beyond()
	}
	sampled := func(n *Numbers) bool { return n.Outline != nil && n.Outline.Points > len(n.Rows) }
	before := map[int]int{}
	for _, p := range item.panels {
		if stored || counts != nil && !slices.ContainsFunc(item.Old.Numbers[p.oldAt], sampled) {
			before[p.nowAt] = counts[p.oldAt]
		}
	}
	return before
}

// noteBeyond tells of each panel of a judged figure that has more points beyond its axes than it had, or that
// has some where the old count is not known. If the figure passes, it tells only of a panel that had none.
func (item *Item) noteBeyond() {
	if item.Now == nil || item.Verdict == Same {
		return
	}
	before := item.beyondBefore()
	for i, count := range item.Now.Beyond {
		panel, points := item.Now.Look.PanelName(i), numeral.Count(count, "point")
		was, known := before[i]
		var note string
		switch {
		case count <= was:
			continue
		case known && was == 0:
			note = fmt.Sprintf("panel %s now has %s beyond its axes, and had none", panel, points)
		case item.Verdict.Passes():
			continue
		case known:
			note = fmt.Sprintf("panel %s now has %s beyond its axes, and had %d", panel, points, was)
		default:
			note = fmt.Sprintf("panel %s has %s beyond its axes", panel, points)
		}
		item.Beyond = append(item.Beyond, note)
	}
}
