package figures

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"agulhas/internal/typeset/ink"
)

type area struct{ plain }

func (area) traits() traits { return traits{joined: true, fromZero: true} }

func (area) choices(*trace) choices { return choices{shadedColours, Dashes, []Marker{""}} }

func (area) paint(p painter, t *trace, in layer) {
	switch {
	case in == shading && t.count() > 1:
		floor := max(p.y.lo, 0)
		left, right := p.point(t.X[0], floor), p.point(t.X[len(t.X)-1], floor)
		p.fill(t.look.areaFill(), append(p.points(t.X, t.Y), right, left))
	case in == mainLines:
		p.stroke(t.look.line(), p.joined(t, t.Y)...)
	}
}

func (area) strokes(p *panel, t *trace) [][]vg.Point { return p.joined(t, t.Y) }

func (area) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	c.add(ink.Path{Segments: r.Outline(), Fill: s.areaFill()})
	d := c.over(r)
	d.StrokeLine2(s.line(), d.Min.X, d.Max.Y, d.Max.X, d.Max.Y)
}

// areaFill returns the fill of an Area. It is paler than a fan's band, since densities overlap widely.
func (l look) areaFill() color.NRGBA {
	l.edged = true
	return l.band()
}
