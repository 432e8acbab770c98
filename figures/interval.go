package figures

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// interval is an inner band of a fan, a thicker bar on points, or the whiskers of boxes.
type interval struct{ plain }

func (interval) traits() traits { return traits{takesInterval: true, needsInterval: true} }

func (interval) paint(p painter, t *trace, in layer) {
	switch {
	case t.leader.Kind == Fan:
		p.band(t, in)
	case t.leader.Kind == Points && in == fineLines:
		p.errorBars(t, run{0, t.count()}, t.look.innerBar(t.depth), 0)
	}
}

func (interval) addToKey(k *key, t *trace) {
	s := swatch{look: look{Style: Style{Colour: t.look.Colour}, kind: Points}, depth: t.depth}
	switch t.leader.Kind {
	case Fan:
		s = bandSwatch(t)
	case Boxes:
		s = swatch{look: look{Style: Style{Colour: "black"}, kind: Points}, bars: true}
		// It follows the last of the boxes that share it.
		k.entries = slices.DeleteFunc(k.entries, func(e *entry) bool { return e.text == t.IntervalLabel })
	}
	k.add(t.IntervalLabel, s)
}

// inheritLook gives an interval the look of its leader.
func (t *trace) inheritLook() {
	t.look, t.Style = t.leader.look, t.leader.Style
	t.look.edged = false     // the outer band's edge is enough
	if t.look.Limits != "" { // lines of one dash could not be told apart
		t.look.Limits = Dashes[(slices.Index(Dashes, t.look.Limits)+t.depth)%len(Dashes)]
	}
}

// innerBar is thicker than the error bar around it.
func (l look) innerBar(depth int) draw.LineStyle {
	const thickening = 0.9
	return l.stroke(errorBarWidth+thickening*vg.Length(depth), "solid")
}
