package figures

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"

	"agulhas/internal/typeset/ink"
)

type line struct{}

func (line) traits() traits {
	return traits{takesInterval: true, takesTags: true, joined: true, marked: true}
}

func (line) choices(t *trace) choices {
	c := choices{Colours, Dashes, []Marker{""}}
	if t.Style.Thin {
		c.dashes = Dashes[:1]
	}
	if t.count() == 1 {
		c.markers = markerChoices
	}
	return c
}

func (line) paint(p painter, t *trace, in layer) {
	if in == fineLines && t.Style.Thin || in == mainLines && !t.Style.Thin {
		p.stroke(t.look.line(), p.joined(t, t.Y)...)
	}
	if in == fineLines {
		p.errorBars(t, run{0, len(t.Low)}, t.look.errorBar(), capReach)
	}
}

func (line) strokes(p *panel, t *trace) [][]vg.Point {
	return append(p.joined(t, t.Y), p.barLines(t)...)
}

func (line) addToKey(k *key, t *trace) {
	s := swatchOf(t)
	if !slices.ContainsFunc(t.runs(), func(r run) bool { return !r.lone() }) {
		s.kind = Points
		s.Marker = cmp.Or(s.Marker, "circle")
	}
	k.add(t.Label, s)
}

func (line) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	d := c.over(r)
	d.StrokeLine2(s.line(), d.Min.X, d.Center().Y, d.Max.X, d.Center().Y)
	points{}.drawSwatch(c, s, r)
}

// run is the points from one index up to, and not including, another.
type run struct{ from, to int }

func (r run) lone() bool { return r.to-r.from == 1 }

// runs divides a series at its gaps.
func (s Series) runs() (all []run) {
	from := 0
	for _, to := range append(slices.Clone(s.Gaps), s.count()) {
		all = append(all, run{from, to})
		from = to
	}
	return all
}

// joined is the lines through some of the series' values, which break at its gaps.
func (p *panel) joined(t *trace, ys []float64) (lines [][]vg.Point) {
	for _, r := range t.runs() {
		if r.to-r.from > 1 {
			lines = append(lines, p.points(t.X[r.from:r.to], ys[r.from:r.to]))
		}
	}
	return lines
}
