package baseline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"agulhas/figures"
)

// alike is a panel that both runs have, and the series that it has in both.
type alike struct {
	oldAt, nowAt int
	series       []pair[int]
}

// sinceReleaseOne drops the differences that are only defaults which have changed since release 1.
func sinceReleaseOne(notes []string, old figures.Figure, now *Figure, panels []alike) []string {
	former := now.Look
	former.Panels = now.former.Panels
	before := differentLooks(old, former, panels)
	return slices.DeleteFunc(notes, func(note string) bool {
		what, _, _ := strings.Cut(note, ": was ")
		return !slices.ContainsFunc(before, func(other string) bool { return other == note || strings.HasPrefix(other, what+": was ") })
	})
}

// differentLooks lists the differences in labels, axes and marks.
func differentLooks(old, now figures.Figure, panels []alike) (notes []string) {
	note := func(what, was, is string) {
		if was != is {
			notes = append(notes, fmt.Sprintf("%s: was %q, now %q", what, was, is))
		}
	}
	layout := func(f figures.Figure) string {
		return words("columns", f.Columns, "width", f.Width, "height", f.Height, "share_x", f.ShareX, "share_y", f.ShareY)
	}
	limits := func(a figures.Axis) string {
		if a.Log {
			return limit(a.Min) + " to " + limit(a.Max) + ", logarithmic"
		}
		return limit(a.Min) + " to " + limit(a.Max)
	}
	marks := func(s figures.Series) string {
		return words("kind", s.Kind, "colour", s.Style.Colour, "dash", s.Style.Dash, "marker", s.Style.Marker, "limits", s.Style.Limits)
	}
	labels := func(s figures.Series) string {
		return strings.Join(slices.DeleteFunc(append([]string{s.Label, s.IntervalLabel}, s.Tags...), func(s string) bool { return s == "" }), "; ")
	}
	note("layout", layout(old), layout(now))
	note("note", old.Note, now.Note)
	if !slices.IsSortedFunc(panels, func(a, b alike) int { return a.oldAt - b.oldAt }) {
		notes = append(notes, "the panels are in another order")
	}
	for _, p := range panels {
		was, is, panel := old.Panels[p.oldAt], now.Panels[p.nowAt], "panel "+now.PanelName(p.nowAt)+", "
		note(panel+"letter", was.Letter, is.Letter)
		note(panel+"title", was.Title, is.Title)
		note(panel+"names", strings.Join(was.Names, "; "), strings.Join(is.Names, "; "))
		note(panel+"x title", was.X.Title, is.X.Title)
		note(panel+"y title", was.Y.Title, is.Y.Title)
		note(panel+"x limits", limits(was.X), limits(is.X))
		note(panel+"y limits", limits(was.Y), limits(is.Y))
		for _, pair := range p.series {
			before, s := was.Series[pair.oldAt], is.Series[pair.nowAt]
			note(panel+"marks of "+s.Name, marks(before), marks(s))
			note(panel+"labels of "+s.Name, labels(before), labels(s))
		}
		if !slices.IsSortedFunc(p.series, func(a, b pair[int]) int { return a.oldAt - b.oldAt }) {
			notes = append(notes, panel+"the series are drawn in another order")
		}
	}
	return notes
}

func limit(x *float64) string {
	if x == nil {
		return "automatic"
	}
	return strconv.FormatFloat(*x, 'g', 7, 64)
}

// words joins names and their values, leaving out those that are not set.
func words(pairs ...any) string {
	var set []string
	for pair := range slices.Chunk(pairs, 2) {
		if value := fmt.Sprint(pair[1]); value != "" && value != "0" {
			set = append(set, fmt.Sprint(pair[0], " ", value))
		}
	}
	return strings.Join(set, ", ")
}
