package figures

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/typeset/ink"
)

// shadedColours puts colours first, since black makes a dull band.
var shadedColours = []Colour{"blue", "red", "green", "black", "purple", "orange", "sky", "grey"}

type fan struct{}

func (fan) traits() traits {
	return traits{takesInterval: true, needsInterval: true, joined: true, marked: true}
}

func (fan) choices(t *trace) choices {
	c := line{}.choices(t)
	c.colours = shadedColours
	return c
}

func (fan) paint(p painter, t *trace, in layer) {
	p.band(t, in)
	if in == mainLines {
		p.stroke(t.look.line(), p.joined(t, t.Y)...)
	}
}

// band draws a fan's interval. That of a lone point is an error bar.
func (p painter) band(t *trace, in layer) {
	for _, r := range t.runs() {
		xs := t.X[r.from:r.to]
		low, high := p.points(xs, t.Low[r.from:r.to]), p.points(xs, t.High[r.from:r.to])
		bounds, bounded := t.look.bounds()
		switch {
		case r.lone() && in == fineLines && t.depth == 0:
			p.errorBars(t, r, t.look.errorBar(), capReach)
		case r.lone() && in == fineLines:
			p.errorBars(t, r, t.look.innerBar(t.depth), 0)
		case r.lone() || len(xs) == 0:
		case in == shading && t.Style.Limits == "":
			slices.Reverse(low)
			p.fill(t.look.band(), append(high, low...))
		case in == fineLines && bounded:
			p.stroke(bounds, low, high)
		}
	}
}

func (fan) strokes(p *panel, t *trace) [][]vg.Point { return p.joined(t, t.Y) }

func (fan) addToKey(k *key, t *trace) {
	s := swatchOf(t)
	s.kind = Line
	s.bars = false
	k.add(t.Label, s)
	k.add(t.IntervalLabel, bandSwatch(t))
}

// bandSwatch keeps only what shows of a fan's interval, so that equal intervals share a swatch.
func bandSwatch(t *trace) swatch {
	l := t.look
	s := swatch{look: look{Style: Style{Colour: l.Colour, Limits: l.Limits}, kind: Fan, edged: l.edged}, depth: t.depth}
	if l.edged {
		s.Dash = l.Dash
	}
	return s
}

func (fan) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	d := c.over(r)
	across := func(y vg.Length) []vg.Point { return []vg.Point{{X: d.Min.X, Y: y}, {X: d.Max.X, Y: y}} }
	bounds, bounded := s.bounds()
	if s.Limits != "" {
		d.StrokeLines(bounds, across(d.Center().Y-2), across(d.Center().Y+2))
		return
	}
	for range s.depth + 1 { // an inner band lies on those around it
		c.add(ink.Path{Segments: r.Outline(), Fill: s.band()})
	}
	if bounded {
		d.StrokeLines(bounds, across(d.Min.Y), across(d.Max.Y))
	}
}

// bounds is the line along each side of a fan's interval, if it has one.
func (l look) bounds() (draw.LineStyle, bool) {
	if l.Limits != "" {
		return l.stroke(mediumWidth, l.Limits), true
	}
	const edgeWidth = 0.35
	return l.stroke(edgeWidth, l.Dash), l.edged
}

// band is the translucent fill of a fan's interval.
func (l look) band() color.NRGBA {
	const opacity, opacityOfBlack = 56, 38
	fill := l.Colour.rgb()
	fill.A = opacity
	if l.Colour == "black" {
		fill.A = opacityOfBlack
	}
	if l.edged {
		fill.A /= 2
	}
	return fill
}
