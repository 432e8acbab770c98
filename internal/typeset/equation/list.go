package equation

// node is anything that can be a nucleus.
type node interface{ set(style) box }

// class decides the space round an atom.
type class uint8

const (
	ordinary class = iota
	operator
	binary
	relation
	opening
	closing
	punctuation
	inner
	blank // explicit space, which its neighbours look past
)

// limitRule says when an operator's scripts go above and below it.
type limitRule uint8

const (
	never limitRule = iota
	inDisplay
	always
)

type atom struct {
	class    class
	nucleus  node
	sub, sup list // nil if absent
	limits   limitRule
}

type list []atom

// space is in eighteenths of an em.
type space float64

func (w space) set(s style) box { return box{width: float64(w) * s.em() / 18} }

// As a nucleus, a level is \displaystyle or the like: it sets the rest of its list.
func (level) set(style) box { return box{} }

// gaps is the table in chapter 18 of The TeXbook: the space between a class on
// the left, by row, and one on the right. Scripts omit those that are negative here.
var gaps = [blank][blank]space{
	ordinary:    {0, 3, -4, -5, 0, 0, 0, -3},
	operator:    {3, 3, 0, -5, 0, 0, 0, -3},
	binary:      {-4, -4, 0, 0, -4, 0, 0, -4},
	relation:    {-5, -5, 0, 0, -5, 0, 0, -5},
	closing:     {0, 3, -4, -5, 0, 0, 0, -3},
	punctuation: {-3, -3, 0, -3, -3, -3, -3, -3},
	inner:       {-3, 3, -4, -5, -3, 0, -3, -3},
}

// item is a set atom, with the gap that comes before it.
type item struct {
	box   box
	class class
	gap   float64
}

func (l list) items(s style) []item {
	items := make([]item, len(l))
	previous := opening
	for i, c := range l.classes() {
		if next, ok := l[i].nucleus.(level); ok {
			s = s.at(next)
		}
		items[i] = item{box: l[i].set(s), class: c}
		if c == blank {
			continue
		}
		if gap := gaps[previous][c]; gap > 0 || s.level < script {
			items[i].gap = max(gap, -gap).set(s).width
		}
		previous = c
	}
	return items
}

// classes makes ordinary each binary operator that lacks an operand, such as the sign of −1 (rules 5 and 6).
func (l list) classes() []class {
	classes := make([]class, len(l))
	start := opening
	previous := &start
	for i, a := range l {
		classes[i] = a.class
		switch a.class {
		case blank:
			continue
		case binary:
			if *previous != ordinary && *previous != closing && *previous != inner {
				classes[i] = ordinary
			}
		case relation, closing, punctuation:
			if *previous == binary {
				*previous = ordinary
			}
		}
		previous = &classes[i]
	}
	if *previous == binary {
		*previous = ordinary
	}
	return classes
}

func (l list) set(s style) box {
	if len(l) == 1 {
		return l[0].set(s)
	}
	var b box
	for _, item := range l.items(s) {
		b.width += item.gap
		b.append(item.box)
	}
	return b
}

func (a atom) set(s style) box {
	nucleus := a.nucleus.set(s)
	switch {
	case a.sub == nil && a.sup == nil:
		return nucleus
	case a.limits == always || a.limits == inDisplay && s.level == display:
		return a.withLimits(nucleus, s)
	}
	return a.withScripts(nucleus, s)
}

// The font parameters of rule 18, in ems, by their names in Appendix G.
const (
	sup1, sup2, sup3 = 0.413, 0.363, 0.289 // the least rise of a superscript: in a display, in text, and cramped
	sub1, sub2       = 0.17, 0.247         // the least drop of a subscript: alone, and under a superscript
	supDrop, subDrop = 0.386, 0.05         // from the top and bottom of a nucleus that is not plain
	scriptSpace      = 0.04                // after the scripts
)

// The font parameters of rule 13a, in ems.
const (
	bigOpSpacing1, bigOpSpacing2 = 0.111, 0.167 // the least gap to a limit above, and to one below
	bigOpSpacing3, bigOpSpacing4 = 0.2, 0.6     // the least distance to their baselines
	bigOpSpacing5                = 0.1          // the blank beyond them
)

// withScripts attaches the subscript and superscript to the nucleus, by rule 18 of Appendix G.
func (a atom) withScripts(nucleus box, s style) box {
	em := s.em()
	sup, sub := a.sup.set(s.sup()), a.sub.set(s.sub())
	var up, down float64
	if !nucleus.plain {
		up = nucleus.height - supDrop*s.sup().em()
		down = nucleus.depth + subDrop*s.sub().em()
	}
	least := sup2
	if s.cramped {
		least = sup3
	} else if s.level == display {
		least = sup1
	}
	up = max(up, least*em, sup.depth+xHeight*em/4)
	if a.sup == nil {
		down = max(down, sub1*em, sub.height-0.8*xHeight*em)
	} else if a.sub != nil {
		down = max(down, sub2*em)
		if short := 4*rule*em - (up - sup.depth) + (sub.height - down); short > 0 {
			lift := max(0, 0.8*xHeight*em-(up-sup.depth))
			up, down = up+lift, down+short-lift
		}
	}
	b := box{width: nucleus.width}
	b.place(nucleus, 0, 0)
	if a.sub != nil {
		b.place(sub, nucleus.width, -down)
		b.width += sub.outerWidth()
	}
	if a.sup != nil {
		b.place(sup, nucleus.outerWidth(), up)
		b.width = max(b.width, nucleus.outerWidth()+sup.outerWidth())
	}
	b.width += scriptSpace * em
	return b
}

// withLimits sets the scripts below and above the nucleus, by rule 13a of Appendix G.
func (a atom) withLimits(nucleus box, s style) box {
	em := s.em()
	sup, sub := a.sup.set(s.sup()), a.sub.set(s.sub())
	b := box{width: max(nucleus.outerWidth(), sup.outerWidth(), sub.outerWidth())}
	b.centre(nucleus, 0)
	if a.sub != nil {
		b.centre(sub, -nucleus.depth-max(bigOpSpacing2*em+sub.height, bigOpSpacing4*em))
		b.depth += bigOpSpacing5 * em
	}
	if a.sup != nil {
		b.centre(sup, nucleus.height+max(bigOpSpacing1*em+sup.depth, bigOpSpacing3*em))
		b.height += bigOpSpacing5 * em
	}
	return b
}
