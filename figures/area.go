package figures

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"agulhas/internal/typeset/ink"
)

type area struct{ plain }

func (area) form() form { return form{joined: true, fromZero: true} }

func (area) choices(*trace) choices { return choices{shadedColours, Dashes, []Marker{""}} }

func (area) paint(p painter, t *trace, in layer) {
	switch {
	case in == shading && t.count() > 1:
		floor := max(p.y.lo, 0)
		left, right := p.point(t.X[0], floor), p.point(t.X[len(t.X)-1], floor)
		p.fill(t.look.wash(), append(p.points(t.X, t.Y), right, left))
	case in == mainLines:
		p.stroke(t.look.line(), p.joined(t, t.Y)...)
	}
}

func (area) strokes(p *panel, t *trace) [][]vg.Point { return p.joined(t, t.Y) }

func (area) sample(c *canvas, s swatch, r ink.Rect) {
	c.add(ink.Path{Segments: r.Outline(), Fill: s.wash()})
	d := c.over(r)
	d.StrokeLine2(s.line(), d.Min.X, d.Max.Y, d.Max.X, d.Max.Y)
}

// wash is paler than a band, since densities overlap widely.
func (l look) wash() color.NRGBA {
	l.edged = true
	return l.band()
}
