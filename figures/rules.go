package figures

import (
	"gonum.org/v1/plot/vg"

	"agulhas/internal/typeset/ink"
)

// rules is lines across the whole panel, or up it.
type rules struct {
	plain
	upright bool
}

func (r rules) traits() traits {
	if r.upright {
		return traits{noY: true, swatchWidth: 2 * markerReach}
	}
	return traits{noX: true}
}

func (rules) choices(*trace) choices { return choices{[]Colour{"grey"}, Dashes[1:], []Marker{""}} }

func (r rules) paint(p painter, t *trace, in layer) {
	if in == guides {
		p.stroke(t.look.line(), r.strokes(p.panel, t)...)
	}
}

func (rules) strokes(p *panel, t *trace) (lines [][]vg.Point) {
	for _, y := range t.Y {
		lines = append(lines, p.across(y))
	}
	for _, x := range t.X {
		lines = append(lines, p.upright(x, p.y.lo, p.y.hi))
	}
	return lines
}

func (r rules) drawSwatch(c *canvas, s swatch, within ink.Rect) {
	d := c.over(within)
	mid := d.Center()
	if r.upright {
		const extra = 1.3 // at each end, to show more of the dashes
		d.StrokeLine2(s.line(), mid.X, d.Min.Y-extra, mid.X, d.Max.Y+extra)
	} else {
		d.StrokeLine2(s.line(), d.Min.X, mid.Y, d.Max.X, mid.Y)
	}
}

func (k Kind) rule() bool { return k == Horizontal || k == Vertical }
