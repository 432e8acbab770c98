package equation

type accentKind uint8

const (
	hat accentKind = iota
	tilde
	dot
	doubleDot
	acute
	grave
	check
	breve
	ring
	bar
	arrow
	overline
	wideHat
	wideTilde
	wideArrow
	overbrace
	underline
	underbrace
)

var accentMarks = [...]rune{
	hat: 'ˆ', tilde: '˜', dot: '˙', doubleDot: '¨', acute: '´', grave: '`', check: 'ˇ', breve: '˘', ring: '˚',
}

// In ems.
const (
	accentGap     = 0.075 // from a body to its accent
	narrowestMark = 0.36
	shortestArrow = 0.44
)

type accent struct {
	kind accentKind
	body node
}

// set follows rules 9 and 12 of Appendix G. A letter keeps its scripts where they were without the accent.
func (a accent) set(s style) box {
	em := s.em()
	body := a.body.set(s.cramp())
	b := box{width: body.width, italic: body.italic, lean: body.lean, plain: body.plain && a.kind < overline}
	b.place(body, 0, 0)
	gap := accentGap * em
	width := body.outerWidth()
	lean := body.lean
	var mark box
	switch a.kind {
	case bar:
		mark = overbar(max(narrowestMark*em, min(0.62*width, 0.5*em)), 0.9*rule*em)
		gap = 0.1 * em
	case arrow:
		mark = arrowAccent(shortestArrow, em)
	case wideArrow:
		mark = arrowAccent(max(width/em, shortestArrow), em)
		lean /= 2
	case underline:
		b.place(overbar(max(width, 0), rule*em), 0, -body.depth-4*rule*em)
		return b
	case overbrace, underbrace:
		return braced(body, em, a.kind == overbrace)
	case overline:
		mark = overbar(max(width-0.04*em, 0), rule*em)
		gap = 2.5 * rule * em
		lean = 0
	case wideHat:
		mark = hatAccent(max(width-0.1*em, narrowestMark*em), em)
		lean /= 2
	case wideTilde:
		mark = tildeAccent(max(width-0.1*em, narrowestMark*em), em)
		lean /= 2
	default:
		char := accentMarks[a.kind]
		bounds := s.family.Regular.Bounds(char, em)
		mark.width = bounds.Width
		mark.place(s.letters(string(char), s.family.Regular, em, 0), -bounds.X, bounds.Y+bounds.Height)
		mark.depth = 0
	}
	left := (width-mark.width)/2 + lean
	b.place(mark, left, max(body.height, xHeight*em)+gap)
	b.italic = max(b.italic, left+mark.width-b.width)
	return b
}

func braced(body box, em float64, over bool) box {
	brace := horizontalBrace(body.outerWidth(), em, over)
	gap := accentGap * em
	b := box{width: brace.width}
	b.centre(body, 0)
	if over {
		b.centre(brace, body.height+gap)
	} else {
		b.centre(brace, -body.depth-gap-brace.height)
	}
	return b
}
