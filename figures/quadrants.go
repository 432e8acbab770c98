package figures

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// quadrants shades a Kobe plot, with the stock on x and the fishing on y: green
// where the stock is high and fishing low, red where neither holds, and else yellow.
type quadrants struct{ plain }

// The three differ in lightness too.
var (
	safe    = color.NRGBA{0x00, 0x9e, 0x73, 44}
	unsafe  = color.NRGBA{0xcc, 0x33, 0x11, 64}
	between = color.NRGBA{0xf0, 0xe4, 0x42, 50}
)

// overQuadrants is the colours in which a thin line or a marker stands out from all three.
var overQuadrants = []Colour{"black", "blue"}

func (quadrants) traits() traits { return traits{} }

func (quadrants) addToKey(*key, *trace) {}

func (q quadrants) paint(p painter, t *trace, in layer) {
	if in == guides {
		p.stroke(axisLine, q.strokes(p.panel, t)...)
	}
	if in != backdrop {
		return
	}
	for i, x := range t.X {
		y := t.Y[i]
		field := func(colour color.NRGBA, cornerX, cornerY float64) {
			p.fill(colour, p.points([]float64{x, cornerX, cornerX, x}, []float64{y, y, cornerY, cornerY}))
		}
		field(safe, p.x.hi, p.y.lo)
		field(unsafe, p.x.lo, p.y.hi)
		field(between, p.x.lo, p.y.lo)
		field(between, p.x.hi, p.y.hi)
	}
}

func (quadrants) strokes(p *panel, t *trace) [][]vg.Point { return rules{}.strokes(p, t) }
