package equation

import "agulhas/internal/typeset/ink"

// level is one of TeX's four styles.
type level uint8

const (
	display level = iota
	inline
	script
	scriptScript
	inherited // a fraction's, when it has none of its own
)

// TeX's font parameters, in ems of the current style.
const (
	axis    = 0.255 // the height of a minus sign and of a fraction's bar
	xHeight = 0.45
	rule    = 0.048
	slant   = 0.28 // of italics, across for each unit up

	nullDelimiter = 0.1 // the blank on each side of a fraction
)

// settingContext is the state that all styles share while one formula is set.
type settingContext struct {
	family *ink.Family
	size   float64
	err    error
}

type style struct {
	*settingContext
	level   level
	cramped bool // under a bar or in a subscript, where superscripts are lower
}

func newStyle(family *ink.Family, size float64, l level) style {
	return style{settingContext: &settingContext{family: family, size: size}, level: l}
}

// levelSizes are shares of the size of the text.
var levelSizes = [...]float64{display: 1, inline: 1, script: 0.73, scriptScript: 0.58}

func (s style) em() float64 { return s.size * levelSizes[s.level] }

func (s style) at(l level) style { return style{s.settingContext, l, s.cramped} }
func (s style) cramp() style     { return style{s.settingContext, s.level, true} }
func (s style) sup() style       { return s.at(min(max(s.level+1, script), scriptScript)) }
func (s style) sub() style       { return s.sup().cramp() }

// box is marks about a baseline.
type box struct {
	width, height, depth float64
	marks                []ink.Mark

	// italic is how far the top of a slanted nucleus overhangs its width.
	italic float64
	// plain says that the box is just characters, whose scripts need not clear its height.
	plain bool
	// lean is how far right of the middle an accent belongs.
	lean float64
}

// place adds c with its origin x along the baseline and up above it. It leaves the width alone.
func (b *box) place(c box, x, up float64) {
	b.height, b.depth = max(b.height, c.height+up), max(b.depth, c.depth-up)
	switch {
	case x == 0 && up == 0:
		b.marks = append(b.marks, c.marks...)
	case len(c.marks) > 0:
		b.marks = append(b.marks, ink.Group{X: x, Y: -up, Marks: c.marks})
	}
}

func (b *box) append(c box) {
	b.place(c, b.width, 0)
	b.width += c.outerWidth()
}

func (b box) outerWidth() float64 { return b.width + b.italic }

// centre adds c midway along the width.
func (b *box) centre(c box, up float64) { b.place(c, (b.width-c.outerWidth())/2, up) }
