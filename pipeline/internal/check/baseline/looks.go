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
		sameThing := func(other string) bool { return other == note || strings.HasPrefix(other, what+": was ") }
		return !slices.ContainsFunc(before, sameThing)
	})
}

// differentLooks lists the differences in labels, axes and marks.
func differentLooks(old, now figures.Figure, panels []alike) (notes []string) {
	note := func(what, was, is string) {
		if was != is {
			notes = append(notes, fmt.Sprintf("%s: was %q, now %q", what, was, is))
		}
	}
	note("layout", layout(old), layout(now))
	note("note", old.Note, now.Note)
	if !slices.IsSortedFunc(panels, func(a, b alike) int { return a.oldAt - b.oldAt }) {
		notes = append(notes, "the panels are in another order")
	}
	for _, p := range panels {
		was, is := old.Panels[p.oldAt], now.Panels[p.nowAt]
		panel := "panel " + now.PanelName(p.nowAt) + ", "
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

func layout(f figures.Figure) string {
	return listed(
		option("columns", f.Columns), option("width", f.Width), option("height", f.Height),
		option("share_x", f.ShareX), option("share_y", f.ShareY))
}

func marks(s figures.Series) string {
	return listed(
		option("kind", s.Kind), option("colour", s.Style.Colour), option("dash", s.Style.Dash),
		option("marker", s.Style.Marker), option("limits", s.Style.Limits))
}

func labels(s figures.Series) string {
	all := append([]string{s.Label, s.IntervalLabel}, s.Tags...)
	return strings.Join(nonEmpty(all), "; ")
}

func limits(a figures.Axis) string {
	text := limit(a.Min) + " to " + limit(a.Max)
	if a.Log {
		text += ", logarithmic"
	}
	return text
}

func limit(x *float64) string {
	if x == nil {
		return "automatic"
	}
	const digits = 7 // no more than rounding leaves alone
	return strconv.FormatFloat(*x, 'g', digits, 64)
}

// option is a name and its value, or nothing if that is not set.
func option[T comparable](name string, value T) string {
	var unset T
	if value == unset {
		return ""
	}
	return fmt.Sprintf("%s %v", name, value)
}

// listed joins the texts that are not empty.
func listed(texts ...string) string { return strings.Join(nonEmpty(texts), ", ") }

func nonEmpty(texts []string) []string {
	return slices.DeleteFunc(slices.Clone(texts), func(s string) bool { return s == "" })
}
