package figures

import (
	"fmt"
	"math"
	"slices"
)

// trace is a series with its panel and its chosen look.
type trace struct {
	Series
	look      look
	panel     int
	xs        extent   // of a series whose points are joined, or a histogram
	markEvery int      // how many points apart its markers are
	density   *density // of a cloud
	// An Interval belongs to leader, and is the depth-th to do so.
	leader *trace
	depth  int
}

// traces gives every series its look. Where a style is left open, series with
// different labels are made to differ, in greyscale too, and those with the
// same label to agree. Having no label counts as one more, or the key would
// seem to name a series that it does not.
func (f Figure) traces() []*trace {
	var all, leaders []*trace
	for i, p := range f.Panels {
		for _, s := range p.Series {
			t := &trace{Series: s, look: look{Style: s.Style, kind: s.Kind}, panel: i, xs: emptyExtent, markEvery: 1}
			if s.Kind.traits().joined || s.Kind == Histogram {
				t.xs.include(s.X...)
			}
			if s.Kind == Interval {
				t.leader = leaders[len(leaders)-1]
				t.depth = all[len(all)-1].depth + 1
			} else {
				leaders = append(leaders, t)
			}
			all = append(all, t)
		}
	}
	for _, t := range leaders {
		t.choose(leaders)
	}
	for _, t := range all {
		if t.leader != nil {
			t.inheritLook()
		}
	}
	return all
}

func (t *trace) choose(all []*trace) {
	c := kinds[t.Kind].choices(t)
	behind := func(other *trace) bool { return other.Kind == Quadrants && other.panel == t.panel }
	if t.Kind.traits().marked && slices.ContainsFunc(all, behind) {
		c.colours = overQuadrants
	}
	fillIn(t, all, c.colours, (*trace).sameMarkType, func(l *look) *Colour { return &l.Colour })
	if c.dashes == nil {
		c.dashes = []Dash{hatchingOf(t.look.Colour)}
	}
	unique := fillIn(t, all, c.dashes, (*trace).needsOtherDash, func(l *look) *Dash { return &l.Dash })
	if !unique && t.Kind.traits().marked && t.Kind.traits().joined && !t.Style.Thin && t.Style.Marker == "" {
		// The dashes have run out, so a few markers along the line tell it apart.
		const few = 8
		c.markers = markerChoices
		t.markEvery = max(1, t.count()/few)
	}
	fillIn(t, all, c.markers, (*trace).sameMarkType, func(l *look) *Marker { return &l.Marker })
	for _, other := range all {
		if other != t && t.banded() && other.banded() && t.overlaps(other) {
			t.look.edged = true
		}
	}
}

// conflict reports whether two series must differ in some attribute of their look.
type conflict func(t, other *trace) bool

// fillIn sets one attribute of t's look, unless it is set. It takes that of a series with the same label, or else
// the first choice that the fewest conflicting series have. It returns false if every choice was taken.
func fillIn[S ~string](t *trace, all []*trace, choices []S, rival conflict, attribute func(*look) *S) (unique bool) {
	own := attribute(&t.look)
	if *own != "" {
		return true
	}
	*own = choices[0]
	taken := map[S][]string{} // by which labels
	for _, other := range all {
		theirs := *attribute(&other.look)
		switch {
		case other == t:
		case other.Label != t.Label:
			if rival(t, other) && !slices.Contains(taken[theirs], other.Label) {
				taken[theirs] = append(taken[theirs], other.Label)
			}
		case t.sameMarkType(other) && other.Style == t.Style && theirs != "":
			*own = theirs
			t.markEvery = other.markEvery
			return true
		}
	}
	*own = slices.MinFunc(choices, func(a, b S) int { return len(taken[a]) - len(taken[b]) })
	return taken[*own] == nil
}

// sameMarkType reports whether the two series make the same sort of mark.
func (t *trace) sameMarkType(other *trace) bool {
	return t.Kind == other.Kind || t.Kind.traits().joined && other.Kind.traits().joined
}

// needsOtherDash reports whether only a dash would tell the two series apart in greyscale.
func (t *trace) needsOtherDash(other *trace) bool {
	if t.Kind.rule() {
		return t.Kind == other.Kind
	}
	return t.overlaps(other) && t.sameMarkType(other) && !other.Style.Thin && t.Style.Marker == other.Style.Marker
}

func (t *trace) overlaps(other *trace) bool {
	return t.panel == other.panel && t.xs.lo < other.xs.hi && other.xs.lo < t.xs.hi
}

func (t *trace) banded() bool { return t.Kind == Fan && t.Style.Limits == "" }

// lookalikes warns of series in a panel that have different labels, and that a reader could not tell apart.
func (f Figure) lookalikes(all []*trace) (warnings []string) {
	const warning = "panel %s: %q looks like %q%s; give one another dash or marker, or use more panels"
	for i, t := range all {
		first := slices.IndexFunc(all[:i], t.looksLike)
		if first < 0 {
			continue
		}
		other := all[first]
		how := ""
		if t.look.Colour != other.look.Colour {
			how = " in greyscale"
		}
		warnings = append(warnings, fmt.Sprintf(warning, f.PanelName(t.panel), t.Label, other.Label, how))
	}
	return warnings
}

func (t *trace) looksLike(other *trace) bool {
	const leastContrast = 0.08
	a, b := t.look, other.look
	rivals := t.panel == other.panel && t.Label != other.Label && t.Label != "" && other.Label != ""
	sameShape := t.sameMarkType(other) && a.Dash == b.Dash && a.Marker == b.Marker && a.Thin == b.Thin
	if !rivals || !sameShape {
		return false
	}
	apart := t.Kind.traits().joined && !t.overlaps(other) // as a history and its projection are
	chosen := t.Style.Colour != "" && other.Style.Colour != ""
	if a.Colour == b.Colour {
		return !apart || !chosen
	}
	return !apart && !chosen && math.Abs(a.Colour.lightness()-b.Colour.lightness()) < leastContrast
}
