package equation

import "slices"

// environment is the layout of a grid.
type environment struct {
	portable    string // pandoc's name for it
	left, right rune   // its brackets, if any
	level       level
	columns     string     // l, c or r for each, repeated as needed
	mostColumns int        // 0 for any number
	gaps        [2]float64 // after odd and even columns, in ems
	leading     float64    // the least distance between baselines, in ems
}

type grid struct {
	environment
	rows  []row
	rules []int // for each upright rule, how many columns are to its left
}

type row struct {
	cells        []list
	above, below bool  // whether it has an \hline there
	after        space // extra, from \\[2pt]
}

// spareOnLeft is the share of a column's spare width that lies left of a cell, by the column's letter.
var spareOnLeft = map[byte]float64{'l': 0, 'c': 0.5, 'r': 1}

// The least height and depth of a row, in ems.
const strutHeight, strutDepth = 0.8, 0.3

func (g grid) set(s style) box {
	s = style{settingContext: s.settingContext, level: g.level}
	em := s.em()
	cells, widths := g.cells(s)
	lefts, width := g.positions(widths, em)
	var stack box
	top := 0.0
	for i, r := range g.rows {
		line := box{height: strutHeight * em, depth: strutDepth * em}
		for j, cell := range cells[i] {
			share := spareOnLeft[g.columns[j%len(g.columns)]]
			line.place(cell, lefts[j]+(widths[j]-cell.outerWidth())*share, 0)
		}
		if r.above {
			line.place(overbar(width, rule*em), 0, line.height+0.1*em)
		}
		if r.below {
			line.place(overbar(width, rule*em), 0, -line.depth-0.1*em)
		}
		stack.place(line, 0, -top-line.height)
		top += line.height + line.depth + (g.leading-(strutHeight+strutDepth))*em + r.after.set(s).width
	}
	for _, j := range g.rules {
		x := width
		if j < len(lefts) {
			x = lefts[j] - g.gaps[0]*em/2
		}
		stack.place(verticalRule(stack.depth, rule*em), x, -stack.depth)
	}
	margin := 0.0
	if g.left != 0 || g.portable == "array" {
		margin = 0.12 * em
	}
	b := box{width: width + 2*margin}
	b.place(stack, margin, axis*em-(stack.height-stack.depth)/2)
	return b
}

// positions gives the left edge of each column, and the whole width.
func (g grid) positions(widths []float64, em float64) (lefts []float64, width float64) {
	besideRule := g.gaps[0] * em / 2
	if slices.Contains(g.rules, 0) {
		width = besideRule
	}
	for j, w := range widths {
		if j > 0 {
			width += g.gaps[(j-1)%2] * em
		}
		lefts = append(lefts, width)
		width += w
	}
	if len(g.rules) > 0 && slices.Max(g.rules) >= len(widths) {
		width += besideRule
	}
	return lefts, width
}

func (g grid) cells(s style) (cells [][]box, widths []float64) {
	cells = make([][]box, len(g.rows))
	for i, r := range g.rows {
		for j, cell := range r.cells {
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
