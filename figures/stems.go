package figures

import (
	"gonum.org/v1/plot/vg"

	"agulhas/internal/typeset/ink"
)

type stems struct{ plain }

func (stems) traits() traits {
	return traits{marked: true, fromZero: true, swatchWidth: 2 * markerReach}
}

func (stems) choices(t *trace) choices { return points{}.choices(t) }

func (s stems) paint(p painter, t *trace, in layer) {
	switch in {
	case guides:
		p.stroke(axisLine, p.across(0))
	case mainLines:
		p.stroke(t.look.line(), s.strokes(p.panel, t)...)
	}
}

func (stems) strokes(p *panel, t *trace) (lines [][]vg.Point) {
	for i, x := range t.X {
		lines = append(lines, p.upright(x, 0, t.Y[i]))
	}
	return lines
}

func (stems) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	d := c.over(r)
	top := vg.Point{X: d.Center().X, Y: d.Max.Y - 2}
	d.StrokeLine2(s.line(), top.X, d.Min.Y, top.X, top.Y)
	c.add(ink.Stamps{Shape: s.marker(), At: []ink.Point{inkPoint(top)}})
}
