package figures

import "agulhas/internal/typeset/ink"

// dots is some hundreds of draws. Where they overlap they darken.
type dots struct{ plain }

func (dots) traits() traits { return traits{swatchWidth: 2 * markerReach} }

func (dots) choices(*trace) choices { return choices{shadedColours, Dashes[:1], []Marker{""}} }

func (dots) paint(p painter, t *trace, in layer) {
	if in != shading {
		return
	}
	stamps := ink.Stamps{Shape: dot(t.look.Colour)}
	for i, x := range t.X {
		if p.shows(x, t.Y[i]) {
			stamps.At = append(stamps.At, inkPoint(p.point(x, t.Y[i])))
		}
	}
	p.marks.add(stamps)
}

func (dots) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	d := c.over(r)
	c.add(ink.Stamps{Shape: dot(s.Colour), At: []ink.Point{inkPoint(d.Center())}})
}

func dot(colour Colour) ink.Path {
	const radius, opacity = 1.3, 120
	fill := colour.rgb()
	fill.A = opacity
	return ink.Path{Segments: circle(radius), Fill: fill}
}
