package figures

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette is Okabe and Ito's, with Tol's red for their vermilion, which reads as
// orange, and a grey for their yellow, which is too pale for a line.
var palette = map[Colour]color.NRGBA{
	"black":  {0x00, 0x00, 0x00, 0xff},
	"red":    {0xcc, 0x33, 0x11, 0xff},
	"blue":   {0x00, 0x72, 0xb2, 0xff},
	"green":  {0x00, 0x9e, 0x73, 0xff},
	"orange": {0xe6, 0x9f, 0x00, 0xff},
	"purple": {0xcc, 0x79, 0xa7, 0xff},
	"sky":    {0x56, 0xb4, 0xe9, 0xff},
	"grey":   {0x70, 0x70, 0x70, 0xff},
}

var (
	white    = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	axisLine = draw.LineStyle{Color: color.NRGBA{0x33, 0x33, 0x33, 0xff}, Width: 0.5}
	gridLine = draw.LineStyle{Color: color.NRGBA{0xe8, 0xe8, 0xe8, 0xff}, Width: 0.4}
)

var dashPatterns = map[Dash][]vg.Length{
	"dashed":   {4.5, 2.2},
	"dotted":   {1.1, 1.6},
	"dash-dot": {5.5, 1.7, 1.1, 1.7},
}

func (k Kind) joined() bool { return k == Line || k == Fan }
func (k Kind) rule() bool   { return k == Horizontal || k == Vertical }

// look is a series' style with its defaults filled in.
type look struct {
	Style
	kind Kind
	// edged outlines a band that overlaps another.
	edged bool
}

func (l look) stroke(width vg.Length, dash Dash) draw.LineStyle {
	return draw.LineStyle{Color: palette[l.Colour], Width: width, Dashes: dashPatterns[dash]}
}

func (l look) line() draw.LineStyle {
	switch {
	case l.Thin:
		return l.stroke(0.5, l.Dash)
	case l.kind.rule() || l.kind == Stems || l.Marker != "":
		return l.stroke(0.8, l.Dash)
	}
	return l.stroke(1.2, l.Dash)
}

func (l look) errorBar() draw.LineStyle { return l.stroke(0.6, "solid") }

// bounds is the line along each side of a fan's interval, if it has one.
func (l look) bounds() (draw.LineStyle, bool) {
	if l.Limits != "" {
		return l.stroke(0.8, l.Limits), true
	}
	return l.stroke(0.35, l.Dash), l.edged
}

// band is the translucent fill of a fan's interval.
func (l look) band() color.NRGBA {
	fill := palette[l.Colour]
	fill.A = 56
	if l.Colour == "black" {
		fill.A = 38
	}
	if l.edged {
		fill.A /= 2
	}
	return fill
}

// trace is a series as a panel draws it.
type trace struct {
	Series
	look    look
	panel   int
	xs      span     // of a line or fan
	density *density // of a cloud
}

// traces gives every series its look. Where a style is left open, series with
// different labels are made to differ, in greyscale too, and those with the
// same label to agree.
func (f Figure) traces() []*trace {
	var all []*trace
	for i, p := range f.Panels {
		for _, s := range p.Series {
			t := &trace{Series: s, look: look{Style: s.Style, kind: s.Kind}, panel: i, xs: noSpan}
			if s.Kind.joined() {
				t.xs.include(s.X...)
			}
			all = append(all, t)
		}
	}
	for _, t := range all {
		colours, dashes, markers := t.defaults()
		fillIn(t, all, colours, (*trace).resembles, func(l *look) *Colour { return &l.Colour })
		fillIn(t, all, dashes, (*trace).tangles, func(l *look) *Dash { return &l.Dash })
		fillIn(t, all, markers, (*trace).resembles, func(l *look) *Marker { return &l.Marker })
		for _, other := range all {
			t.look.edged = t.look.edged || other != t && t.banded() && other.banded() && t.overlaps(other)
		}
	}
	return all
}

// defaults lists the styles that suit the series, best first.
func (t *trace) defaults() ([]Colour, []Dash, []Marker) {
	colours, dashes, markers := Colours, Dashes[:1], []Marker{""}
	switch {
	case t.Kind == Fan || t.Kind == Cloud:
		colours = []Colour{"blue", "red", "green", "black", "purple", "orange", "sky", "grey"}
	case t.Kind.rule():
		colours, dashes = []Colour{"grey"}, Dashes[1:]
	}
	if t.Kind.joined() && !t.Style.Thin {
		dashes = Dashes
	}
	if t.Kind == Points || t.Kind == Stems || t.Kind.joined() && t.count() == 1 {
		markers = []Marker{"circle", "open-square", "triangle", "open-diamond", "cross", "square", "open-circle", "diamond", "open-triangle", "plus"}
	}
	return colours, dashes, markers
}

// fillIn sets one attribute of t's look, unless it is set: to that of a
// namesake, or else to the first choice that no rival in the key has.
func fillIn[S ~string](t *trace, all []*trace, choices []S, rival func(t, other *trace) bool, attribute func(*look) *S) {
	own := attribute(&t.look)
	if *own != "" {
		return
	}
	*own = choices[0]
	if t.Label == "" {
		return
	}
	taken := map[S]bool{}
	for _, other := range all {
		theirs := *attribute(&other.look)
		switch {
		case other == t || other.Label == "":
		case other.Label != t.Label:
			taken[theirs] = taken[theirs] || rival(t, other)
		case other.Kind == t.Kind && other.Style == t.Style && theirs != "":
			*own = theirs
			return
		}
	}
	for _, choice := range choices {
		if !taken[choice] {
			*own = choice
			return
		}
	}
}

// resembles says that the two make the same sort of mark.
func (t *trace) resembles(other *trace) bool {
	return t.Kind == other.Kind || t.Kind.joined() && other.Kind.joined()
}

// tangles says that only a dash would tell the two apart in greyscale.
func (t *trace) tangles(other *trace) bool {
	if t.Kind.rule() {
		return t.Kind == other.Kind
	}
	return t.overlaps(other) && !other.Style.Thin && t.Style.Marker == other.Style.Marker
}

func (t *trace) overlaps(other *trace) bool {
	return t.panel == other.panel && t.xs.lo < other.xs.hi && other.xs.lo < t.xs.hi
}

func (t *trace) banded() bool { return t.Kind == Fan && t.Style.Limits == "" }
