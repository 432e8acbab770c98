package equation

type fraction struct {
	above, below node
	level        level
}

// set is rule 15.
func (f fraction) set(s style) box {
	if f.level != inherited {
		s = s.at(f.level)
	}
	em, smaller := s.em(), s.at(min(s.level+1, scriptScript))
	above, below := f.above.set(smaller), f.below.set(smaller.cramp())
	up, down, gap := 0.394*em, 0.345*em, 1.4*rule*em
	if s.level == display {
		up, down, gap = 0.677*em, 0.686*em, 3*rule*em
	}
	width := max(above.outerWidth(), below.outerWidth()) + 0.06*em
	b := box{width: width + 2*nullDelimiter*em}
	b.centre(above, max(up, (axis+rule/2)*em+gap+above.depth))
	b.centre(overbar(width, rule*em), (axis-rule/2)*em)
	b.centre(below, -max(down, below.height+gap-(axis-rule/2)*em))
	return b
}

type root struct {
	index list
	body  node
}

// set is rule 11. The sign is drawn to fit, though never shorter than a bracket.
func (r root) set(s style) box {
	em, body := s.em(), r.body.set(s.cramp())
	gap := 1.9 * rule * em
	if s.level == display {
		gap = (rule + xHeight/4) * em
	}
	top, bottom := body.height+gap+rule*em, body.depth+0.02*em
	if short := 0.95*em - top - bottom; short > 0 {
		top, bottom = top+short/2, bottom+short/2
	}
	sign, hook := radical(top+bottom, body.outerWidth()+0.08*em, em)
	var b box
	if len(r.index) > 0 {
		index := r.index.set(s.at(scriptScript))
		b.width = max(0, index.outerWidth()-0.42*em)
		b.place(index, b.width+0.42*em-index.outerWidth(), hook+0.13*em+index.depth-bottom)
	}
	b.place(sign, b.width, -bottom)
	b.width += sign.width + 0.03*em
	b.append(body)
	b.width += 0.09 * em
	b.height += rule * em
	return b
}

type accentKind uint8

const (
	hat accentKind = iota
	tilde
	dot
	doubleDot
	bar
	arrow
	overline
	wideHat
	wideTilde
)

type accent struct {
	kind accentKind
	body node
}

// set is rules 9 and 12. A letter keeps its scripts where they were without the accent.
func (a accent) set(s style) box {
	em, body := s.em(), a.body.set(s.cramp())
	b := box{width: body.width, italic: body.italic, lean: body.lean, plain: body.plain && a.kind < overline}
	b.place(body, 0, 0)
	gap, width := 0.075*em, body.outerWidth()
	var mark box
	switch a.kind {
	case bar:
		mark, gap = overbar(max(0.36*em, min(0.62*width, 0.5*em)), 0.9*rule*em), 0.1*em
	case arrow:
		mark = arrowAccent(em)
	case overline:
		mark, gap, body.lean = overbar(max(width-0.04*em, 0), rule*em), 2.5*rule*em, 0
	case wideHat:
		mark, body.lean = hatAccent(max(width-0.1*em, 0.36*em), em), body.lean/2
	case wideTilde:
		mark, body.lean = tildeAccent(max(width-0.1*em, 0.36*em), em), body.lean/2
	default:
		char := [...]rune{hat: 'ˆ', tilde: '˜', dot: '˙', doubleDot: '¨'}[a.kind]
		bounds := s.family.Regular.Bounds(char, em)
		mark.width = bounds.Width
		mark.place(s.letters(string(char), s.family.Regular, em, 0), -bounds.X, bounds.Y+bounds.Height)
		mark.depth = 0
	}
	left := (width-mark.width)/2 + body.lean
	b.place(mark, left, max(body.height, xHeight*em)+gap)
	b.italic = max(b.italic, left+mark.width-b.width)
	return b
}

// environment is the layout of a grid.
type environment struct {
	left, right rune // its brackets, if any
	level       level
	mostColumns int        // 0 for any number
	align       [2]float64 // of odd and even columns: 0 left, 1 right
	gaps        [2]float64 // after them, in ems
	leading     float64    // the least distance between baselines, in ems
}

var environments = map[string]environment{
	"aligned": {level: display, align: [2]float64{1, 0}, gaps: [2]float64{0, 2}, leading: 1.5},
	"cases":   {left: '{', right: '.', level: inline, mostColumns: 2, gaps: [2]float64{1, 1}, leading: 1.4},
	"pmatrix": {left: '(', right: ')', level: inline, align: [2]float64{0.5, 0.5}, gaps: [2]float64{1, 1}, leading: 1.25},
	"bmatrix": {left: '[', right: ']', level: inline, align: [2]float64{0.5, 0.5}, gaps: [2]float64{1, 1}, leading: 1.25},
}

type grid struct {
	environment
	rows [][]list
}

func (g grid) set(s style) box {
	s = style{job: s.job, level: g.level}
	em := s.em()
	cells, widths := g.cells(s)
	var stack box
	baseline, depth := 0.0, 0.0
	for i, row := range cells {
		line := box{height: 0.8 * em, depth: 0.3 * em}
		for j, cell := range row {
			line.place(cell, line.width+(widths[j]-cell.outerWidth())*g.align[j%2], 0)
			stack.width = max(stack.width, line.width+widths[j])
			line.width += widths[j] + g.gaps[j%2]*em
		}
		if i > 0 {
			baseline += depth + line.height + (g.leading-1.1)*em
		}
		stack.place(line, 0, -baseline)
		depth = line.depth
	}
	margin := 0.0
	if g.left != 0 {
		margin = 0.12 * em
	}
	b := box{width: stack.width + 2*margin}
	b.place(stack, margin, axis*em-(stack.height-stack.depth)/2)
	return b
}

func (g grid) cells(s style) (cells [][]box, widths []float64) {
	cells = make([][]box, len(g.rows))
	for i, row := range g.rows {
		for j, cell := range row {
			if j%2 == 1 && g.gaps[0] == 0 { // it continues the cell before, so a leading sign has an operand
				cell = append(list{{nucleus: list{}}}, cell...)
			}
			if j == len(widths) {
				widths = append(widths, 0)
			}
			cells[i] = append(cells[i], cell.set(s))
			widths[j] = max(widths[j], cells[i][j].outerWidth())
		}
	}
	return cells, widths
}
