package figures

import (
	"gonum.org/v1/plot/vg"

	"agulhas/internal/typeset/ink"
)

// kind is the behaviour that differs between kinds of series. Each implementation has a file of its own.
type kind interface {
	// traits says which numbers a series of the kind has.
	traits() traits
	// choices lists the default looks that suit the series, best first.
	choices(t *trace) choices
	// paint draws the part of the series that belongs in a layer.
	paint(p painter, t *trace, in layer)
	// strokes is its lines, not yet clipped, which tags should keep off.
	strokes(p *panel, t *trace) [][]vg.Point
	// addToKey adds the series to the key, and sample draws one of the swatches that it added.
	addToKey(k *key, t *trace)
	drawSwatch(c *canvas, s swatch, r ink.Rect)
}

var kinds = map[Kind]kind{
	Line: line{}, Points: points{}, Fan: fan{}, Interval: interval{}, Cloud: cloud{}, Dots: dots{}, Stems: stems{},
	Horizontal: rules{}, Vertical: rules{upright: true}, Quadrants: quadrants{},
	Bars: bars{}, Histogram: histogram{}, Area: area{}, Boxes: boxes{},
}

// traits says which fields a kind of series may have, and how much room it takes.
type traits struct {
	noX, noY                     bool
	takesInterval, needsInterval bool
	takesTags                    bool
	joined                       bool    // its points make a line
	marked                       bool    // it draws the look's marker at its points
	fromZero                     bool    // the y axis must show 0
	wide                         bool    // each point reaches halfway to its neighbours
	swatchWidth                  float64 // 0 for that of a line
}

func (k Kind) traits() traits {
	if known, ok := kinds[k]; ok {
		return known.traits()
	}
	return traits{}
}

// choices is the looks that a series may be given.
type choices struct {
	colours []Colour
	dashes  []Dash
	markers []Marker
}

// plain has the default methods of a kind, which embeds it and overrides the rest.
type plain struct{}

func (plain) choices(*trace) choices               { return choices{Colours, Dashes[:1], []Marker{""}} }
func (plain) strokes(*panel, *trace) [][]vg.Point  { return nil }
func (plain) addToKey(k *key, t *trace)            { k.add(t.Label, swatchOf(t)) }
func (plain) drawSwatch(*canvas, swatch, ink.Rect) {}

// layer orders the drawing, so that no band hides a line and no line a marker.
type layer int

const (
	backdrop layer = iota
	shading
	guides
	fineLines
	mainLines
	markers
)
