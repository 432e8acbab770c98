package equation

type fraction struct {
	above, below node
	level        level
	bare         bool // with no bar
}

// The font parameters of rule 15, in ems, by their names in Appendix G: in a display, and elsewhere.
const (
	num1, num2     = 0.677, 0.394 // the least rise of a numerator
	denom1, denom2 = 0.686, 0.345 // the least drop of a denominator
)

// set follows rule 15 of Appendix G.
func (f fraction) set(s style) box {
	if f.level != inherited {
		s = s.at(f.level)
	}
	em := s.em()
	smaller := s.at(min(s.level+1, scriptScript))
	above, below := f.above.set(smaller), f.below.set(smaller.cramp())
	up, down, gap := num2*em, denom2*em, 1.4*rule*em
	if s.level == display {
		up, down, gap = num1*em, denom1*em, 3*rule*em
	}
	width := max(above.outerWidth(), below.outerWidth()) + 0.06*em
	b := box{width: width + 2*nullDelimiter*em}
	b.centre(above, max(up, (axis+rule/2)*em+gap+above.depth))
	if !f.bare {
		b.centre(overbar(width, rule*em), (axis-rule/2)*em)
	}
	b.centre(below, -max(down, below.height+gap-(axis-rule/2)*em))
	return b
}

type binomial fraction

func (c binomial) set(s style) box {
	if c.level != inherited {
		s = s.at(c.level)
	}
	height := bigSizes["big"]
	if s.level == display {
		height = bigSizes["bigg"]
	}
	margin := nullDelimiter * s.em()
	b := s.delimiter('(', height)
	b.width -= margin
	b.append(fraction(c).set(s))
	b.width -= margin
	b.append(s.delimiter(')', height))
	return b
}

// phantom takes up the room of its body, across or up and down or both, and prints nothing.
type phantom struct {
	body       node
	wide, tall bool
}

func (p phantom) set(s style) box {
	body := p.body.set(s)
	var b box
	if p.wide {
		b.width = body.outerWidth()
	}
	if p.tall {
		b.height, b.depth = body.height, body.depth
	}
	return b
}

type framed struct{ body node }

func (f framed) set(s style) box {
	em := s.em()
	body := f.body.set(s)
	margin, thickness := 0.3*em, rule*em
	top, bottom := body.height+margin, body.depth+margin
	b := box{width: body.outerWidth() + 2*margin}
	b.centre(body, 0)
	b.place(overbar(b.width, thickness), 0, top-thickness)
	b.place(overbar(b.width, thickness), 0, -bottom)
	b.place(verticalRule(top+bottom, thickness), thickness/2, -bottom)
	b.place(verticalRule(top+bottom, thickness), b.width-thickness/2, -bottom)
	return b
}

// longArrow is as long as what is written over and under it.
type longArrow struct{ above, below list }

func (a longArrow) set(s style) box {
	em := s.em()
	above, below := a.above.set(s.sup()), a.below.set(s.sub())
	shaft := arrowAccent(max(above.outerWidth(), below.outerWidth(), 0)/em+0.7, em)
	b := box{width: shaft.width}
	b.place(shaft, 0, axis*em-shaft.height/2)
	b.centre(above, (axis+0.2)*em+above.depth)
	b.centre(below, (axis-0.2)*em-below.height)
	return b
}

type root struct {
	index list
	body  node
}

// set follows rule 11 of Appendix G. The sign is drawn to fit, though never shorter than a bracket.
func (r root) set(s style) box {
	em := s.em()
	body := r.body.set(s.cramp())
	gap := 1.9 * rule * em
	if s.level == display {
		gap = (rule + xHeight/4) * em
	}
	top, bottom := body.height+gap+rule*em, body.depth+0.02*em
	if short := plainBracket*em - top - bottom; short > 0 {
		top, bottom = top+short/2, bottom+short/2
	}
	sign, hook := radical(top+bottom, body.outerWidth()+0.08*em, em)
	var b box
	if len(r.index) > 0 {
		index := r.index.set(s.at(scriptScript))
		const overHook = 0.42 // how far into the sign the index reaches
		b.width = max(0, index.outerWidth()-overHook*em)
		b.place(index, b.width+overHook*em-index.outerWidth(), hook+0.13*em+index.depth-bottom)
	}
	b.place(sign, b.width, -bottom)
	b.width += sign.width + 0.03*em
	b.append(body)
	b.width += 0.09 * em
	b.height += rule * em
	return b
}
