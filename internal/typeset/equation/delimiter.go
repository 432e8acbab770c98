package equation

import (
	"math"
	"slices"
	"strings"
)

// fenced is \left … \middle … \right. It has one more bracket than it has parts.
type fenced struct {
	brackets []rune
	parts    []list
}

// set follows rule 19 of Appendix G. Heights go up in steps, so that like brackets match.
func (f fenced) set(s style) box {
	const factor, shortfall = 0.92, 0.3 // a bracket covers this share of its contents, or all but this many ems
	const step = 0.15
	em := s.em()
	reach := 0.0
	parts := make([]box, len(f.parts))
	for i, part := range f.parts {
		parts[i] = part.set(s)
		reach = max(reach, 2*max(parts[i].height-axis*em, parts[i].depth+axis*em)/em)
	}
	height := max(factor*reach, reach-shortfall)
	if height > plainBracket {
		height = max(bigSizes["big"], math.Ceil(height/step)*step)
	}
	var b box
	b.append(s.delimiter(f.brackets[0], height))
	for i, part := range parts {
		b.append(part)
		b.append(s.delimiter(f.brackets[i+1], height))
	}
	return b
}

type bigDelimiter struct {
	char   rune
	height float64
}

func (d bigDelimiter) set(s style) box { return s.delimiter(d.char, d.height) }

// plainBracket is the most, in ems, that the font's own brackets are asked to enclose.
const plainBracket = 0.95

// delimiter is centred on the axis. Its height is in ems.
func (s style) delimiter(char rune, height float64) box {
	if char == '.' {
		return box{width: nullDelimiter * s.em()}
	}
	if height <= plainBracket {
		return symbol{char: char}.set(s)
	}
	return s.drawnDelimiter(char, height)
}

func (s style) drawnDelimiter(char rune, height float64) box {
	em := s.em()
	closes := slices.Index([]rune(closings), char)
	if closes >= 0 {
		char = []rune(openings)[closes]
	}
	shape, width := leftDelimiter(char, height/2)
	if strings.ContainsRune("([{⟨", char) {
		shape = shape.withReflection()
	}
	if closes >= 0 {
		shape = shape.mapped(func(x, y float64) (float64, float64) { return width - x, y })
	}
	var b box
	b.place(shape.box(width, em), 0, axis*em)
	b.width = width * em
	return b
}

// leftDelimiter draws about the axis, in ems, reaching h above it. Of
// ( [ { and ⟨ it draws only the upper half, from the axis back to the axis.
func leftDelimiter(char rune, h float64) (shape outline, width float64) {
	const left, hair = 0.09, 0.042
	growth := min(h, 1.6) - 0.5
	switch char {
	case '(':
		right := left + 0.25 + 0.17*growth
		stem := 0.078 + 0.02*growth
		bend := min(h, 1.7) // the rest is straight
		straight := h - bend
		innerX := left + 0.45*(right-left) + stem/2
		return from(left, 0).line(left, straight).
			curve(left, straight+0.48*bend, left+0.42*(right-left), straight+0.8*bend, right-0.012, h).
			line(right, h-0.02).
			curve(innerX, straight+0.73*bend, left+stem, straight+0.46*bend, left+stem, straight).
			line(left+stem, 0), right + 0.04
	case '{':
		stem, arm := 0.07+0.015*growth, 0.14+0.06*growth
		x := left + arm
		turn := min(0.42*h, 0.22+0.1*growth)
		right := x + stem + arm
		return from(left, 0).line(left, 0.012).
			curve(left+0.65*arm, 0.03, x, 0.4*turn, x, turn).line(x, h-turn).
			curve(x, h-0.3*turn, x+0.5*(stem+arm), h, right, h).line(right, h-0.024).
			curve(right-0.65*arm, h-0.045, x+stem, h-0.45*turn, x+stem, h-turn).line(x+stem, turn).
			curve(x+stem, 0.4*turn, x+0.2*stem, 0.1*turn, left+0.3*arm, 0), right + 0.06
	case '⟨':
		right := left + 0.27 + 0.15*growth
		return from(left, 0).line(right-rule, h).line(right, h-0.015).line(left+1.1*rule, 0), right + 0.06
	case '/':
		right := 0.05 + 0.6*min(h, 2)
		return from(0.05, -h).line(right, h).line(right+1.1*rule, h).line(0.05+1.1*rule, -h), right + 0.1
	case '|':
		return upright(0.11, h), 0.22 + rule
	case '‖':
		return append(upright(0.11, h), upright(0.29, h)...), 0.4 + rule
	}
	// What is left is square: [ ⌈ and ⌊.
	const stem = 0.062
	x := left + 0.03
	right := x + 0.22 + 0.06*growth
	foot := -h
	if char == '[' {
		foot = 0
	}
	shape = from(x, foot).line(x, h).line(right, h).line(right, h-hair).line(x+stem, h-hair).line(x+stem, foot)
	if char == '⌊' {
		shape = shape.mapped(func(x, y float64) (float64, float64) { return x, -y })
	}
	return shape, right + 0.04
}

func upright(x, h float64) outline {
	return from(x, -h).line(x, h).line(x+rule, h).line(x+rule, -h)
}
