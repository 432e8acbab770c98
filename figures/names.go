package figures

import (
	"fmt"
	"math"

	"agulhas/internal/typeset/ink"
)

// nameAt is the name of a place on the axis, if it has one.
func (p Panel) nameAt(x float64) string {
	if x != math.Trunc(x) || x < 1 || x > float64(len(p.Names)) {
		return ""
	}
	return p.Names[int(x)-1]
}

// names is the labels of an axis of names.
type names struct {
	labels []block
	turned bool // to read upwards, since some word is wider than its place
	depth  float64
}

// setNames wraps each name to the width of its place.
func (p *panel) setNames(t *typesetter) error {
	const gap, longestTurned = 4, 35 * ink.MM
	p.names = names{}
	for _, turned := range []bool{false, true} {
		place := p.area.Width / float64(len(p.Names))
		n := names{turned: turned}
		fits := true
		for _, name := range p.Names {
			label := t.wrap(name, tickFace, place-gap)
			across, down := label.width+gap, label.height
			if turned {
				label = t.wrap(name, tickFace, longestTurned)
				across, down = label.height+1, label.width
			}
			n.labels = append(n.labels, label)
			n.depth = max(n.depth, down)
			fits = fits && across <= place
		}
		if fits {
			p.names = n
			return nil
		}
	}
	return fmt.Errorf("%w for the %d names on its axis", errTooSmall, len(p.Names))
}

func (p *panel) drawNames(c *canvas) {
	top := p.area.Y + p.area.Height + axisDepth
	for i, label := range p.names.labels {
		x := p.area.X + p.x.share(float64(i+1))*p.area.Width
		if p.names.turned {
			c.add(ink.Group{X: x - label.height/2, Y: top, Turned: true, Marks: label.at(0, 0, alignRight)})
		} else {
			c.add(label.at(x, top, alignCentre)...)
		}
	}
}
