package baseline

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"agulhas/figures"
)

// Cause is a table, a setting or a parameter that differs from the baseline's.
type Cause struct {
	Section string // of the study, such as "fit.autoc"
	Text    string
}

func tableCauses(old, now *Snapshot) (causes []Cause) {
	for name, pair := range paired(old.Tables, now.Tables, func(t *Table) string { return t.Data + ", " + t.Quantity }) {
		was, is := pair[0], pair[1]
		add := func(t *Table, format string, args ...any) {
			causes = append(causes, Cause{"data." + t.Data, "table " + name + ": " + fmt.Sprintf(format, args...)})
		}
		switch {
		case was == nil:
			add(is, "new")
		case is == nil:
			add(was, "gone")
		case was.Draws != is.Draws:
			add(is, "had %d draws, now %d", was.Draws, is.Draws)
		default:
			if years := differingYears(was, is); years == "0" {
				add(is, "differs") // it has no years
			} else if years != "" {
				add(is, "differs in %s", years)
			}
		}
	}
	return causes
}

// differingYears lists them, with runs of years as ranges.
func differingYears(a, b *Table) string {
	differs := func(year int) bool { return a.digest(year) != b.digest(year) }
	var runs []string
	for year := min(a.FirstYear, b.FirstYear); year < max(a.FirstYear+len(a.Digests), b.FirstYear+len(b.Digests)); year++ {
		switch {
		case differs(year) && !differs(year-1):
			runs = append(runs, strconv.Itoa(year))
		case differs(year) && !differs(year+1):
			runs[len(runs)-1] += "–" + strconv.Itoa(year)
		}
	}
	return strings.Join(runs, ", ")
}

func (t *Table) digest(year int) string {
	if i := year - t.FirstYear; i >= 0 && i < len(t.Digests) {
		return t.Digests[i]
	}
	return ""
}

func settingCauses(old, now *Snapshot) (causes []Cause) {
	keys := slices.Concat(slices.Collect(maps.Keys(old.Settings)), slices.Collect(maps.Keys(now.Settings)))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		was, is := old.setting(key), now.setting(key)
		if was == is || key == "seed" || key == "simulations" { // the report's heading gives those
			continue
		}
		path := strings.Split(key, ".")
		section := path[0]
		if len(path) > 2 {
			section += "." + path[1]
		}
		causes = append(causes, Cause{section, fmt.Sprintf("setting %s: was %s, now %s", key, was, is)})
	}
	return causes
}

func (s *Snapshot) setting(key string) string {
	text, ok := s.Settings[key]
	switch {
	case !ok:
		return "not set"
	case text == "":
		return "empty"
	}
	return text
}

// restyling lists the differences in labels, axes and marks. A default that has
// changed since release 1, as former has it, is none.
func restyling(old, now, former figures.Figure) []string {
	panels := former.Panels
	former = now
	former.Panels = panels
	before := differentLooks(old, former)
	return slices.DeleteFunc(differentLooks(old, now), func(note string) bool {
		what, _, _ := strings.Cut(note, ": was ")
		return !slices.ContainsFunc(before, func(other string) bool { return other == note || strings.HasPrefix(other, what+": was ") })
	})
}

func differentLooks(old, now figures.Figure) (notes []string) {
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
	for p := range min(len(old.Panels), len(now.Panels)) {
		was, is, panel := old.Panels[p], now.Panels[p], "panel "+now.PanelName(p)+", "
		note(panel+"letter", was.Letter, is.Letter)
		note(panel+"title", was.Title, is.Title)
		note(panel+"names", strings.Join(was.Names, "; "), strings.Join(is.Names, "; "))
		note(panel+"x title", was.X.Title, is.X.Title)
		note(panel+"y title", was.Y.Title, is.Y.Title)
		note(panel+"x limits", limits(was.X), limits(is.X))
		note(panel+"y limits", limits(was.Y), limits(is.Y))
		var order []int
		for _, s := range is.Series {
			if k := indexOf(was, s.Name); k >= 0 {
				order = append(order, k)
				note(panel+"marks of "+s.Name, marks(was.Series[k]), marks(s))
				note(panel+"labels of "+s.Name, labels(was.Series[k]), labels(s))
			}
		}
		if !slices.IsSorted(order) {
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
