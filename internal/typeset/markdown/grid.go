package markdown

import (
	"regexp"
	"slices"
	"strings"

	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/internal/typeset/prose"
)

// This file reads pandoc's grid tables, whose cells are boxes of +, - and |.

var (
	gridRule    = regexp.MustCompile(`^ {0,3}\+(?::?[-=]+:?\+)+$`)
	gridLine    = regexp.MustCompile(`^ *[+|]`)
	gridSegment = regexp.MustCompile(`^\+:?[-=]+:?\+$`)
)

// box is a cell of a grid, which may cover several rows and columns.
type box struct {
	text        prose.Sourced
	row, column int // of its top left corner
}

// grid is a grid table as it is read, line by line.
type grid struct {
	edges []int    // the places of the lines between columns
	rows  [][]*box // what covers each row and column
	lines []int    // on which each row starts
	open  []*box   // in each column, or nil under a rule
}

func (s *source) gridCells(t *prose.Table, n *verbatim) {
	lines := s.typedLines(n)
	sourced := s.sourcedLines(n)
	g := newGrid(lines)
	headerRows := 0
	alignedBy := lines[0] // the rule whose colons count
	ruled := true         // the next line of words starts a row
	for i, line := range lines {
		if g.closeBoxes(characters(line)) {
			ruled = true
			if headerRows == 0 && i > 0 && gridRule.MatchString(line) && strings.Contains(line, "=") {
				headerRows = len(g.rows)
				alignedBy = line
			}
			g.addBesideRule(place(sourced[i]))
			continue
		}
		if ruled {
			g.rows = append(g.rows, make([]*box, len(g.open)))
			g.lines = append(g.lines, i)
			ruled = false
		}
		if !g.add(place(sourced[i]), s.LiveLines[s.linePlace(n, i).Line]) {
			s.warn(s.linePlace(n, i), misfitRow+`give it a | at each edge, and write \| for a bar inside a cell`)
		}
	}
	rows := []typedRow{{g.header(headerRows), t.Place}}
	for r := headerRows; r < len(g.rows); r++ {
		row := typedRow{make([]prose.Sourced, len(g.open)), s.linePlace(n, g.lines[r])}
		for c, b := range g.rows[r] {
			if b.row == r && b.column == c {
				row.cells[c] = b.text
			} else if b.row == r && b.column == c-1 {
				s.warn(row.place,
					"only a heading can span columns, so this cell is printed in the first of its own; split it")
			}
		}
		rows = append(rows, row)
	}
	s.fillCells(t, rows, g.alignments(characters(alignedBy)))
}

func newGrid(lines []string) *grid {
	g := new(grid)
	for _, line := range lines {
		for i, c := range line {
			if c == '+' && !slices.Contains(g.edges, i) && gridRule.MatchString(line) {
				g.edges = append(g.edges, i)
			}
		}
	}
	slices.Sort(g.edges)
	g.open = make([]*box, len(g.edges)-1)
	return g
}

// segment is the part of a line over a column, with both edges.
func (g *grid) segment(line []rune, column int) string {
	return string(line[min(g.edges[column], len(line)):min(g.edges[column+1]+1, len(line))])
}

// closeBoxes ends the boxes that a line rules off, and says whether there were any.
func (g *grid) closeBoxes(line []rune) (closed bool) {
	whole := gridRule.MatchString(string(line))
	for c := range g.open {
		if whole || gridSegment.MatchString(g.segment(line, c)) {
			g.open[c] = nil
			closed = true
		}
	}
	return closed
}

// addBesideRule keeps the words of a box that goes on past a rule under its neighbours.
func (g *grid) addBesideRule(line placed) {
	for c, b := range g.open {
		segment := line[min(g.edges[c], len(line)):min(g.edges[c+1]+1, len(line))]
		if words := segment.text().TrimLeft("|+ ").TrimRight("|+ "); b != nil && words.Text != "" {
			b.text = endLine(b.text, words)
		}
	}
}

// add puts a line's words in their boxes, and says whether it fitted them. A line with a bar for each edge need not
// line up, as one with a live value will not.
func (g *grid) add(line placed, live bool) (fitted bool) {
	var bars []int
	for i, c := range line {
		if c.Text == "|" && (i == 0 || line[i-1].Text != `\`) {
			bars = append(bars, i)
		}
	}
	edges := g.edges
	isBar := func(i int) bool { return slices.Contains(bars, i) }
	hasEveryBar := len(bars) == len(edges)
	if hasEveryBar {
		edges = bars
	}
	last := len(edges) - 1
	fitted = (hasEveryBar || !live) && isBar(edges[0]) && isBar(edges[last]) && edges[last] == len(line)-1
	for from, to := 0, 1; from < last; from, to = to, to+1 {
		var words prose.Sourced
		if fitted {
			for to < last && !isBar(edges[to]) {
				to++
			}
			words = line[edges[from]+1 : edges[to]].text()
		} else if from == 0 {
			words = line.text().TrimLeft(" |").TrimRight(" |")
		}
		g.fill(from, to, words)
	}
	return fitted
}

// fill adds a line of words to the box over some columns of the last row.
func (g *grid) fill(from, to int, words prose.Sourced) {
	row := len(g.rows) - 1
	b := g.open[from]
	if b == nil {
		b = &box{row: row, column: from}
	}
	b.text = endLine(b.text, words.TrimSpace())
	for c := from; c < to; c++ {
		if g.open[c] == nil {
			g.open[c] = b
		}
		g.rows[row][c] = g.open[c]
	}
}

// header gives each column's heading, after that of its group if it has one.
func (g *grid) header(rows int) []prose.Sourced {
	header := make([]prose.Sourced, len(g.open))
	for c := range header {
		var stacked []prose.Sourced // with a colon before each
		for r, row := range g.rows[:rows] {
			if words := row[c].text.TrimSpace(); row[c].row == r && words.Text != "" {
				stacked = append(stacked, prose.Unsourced(": "), words)
			}
		}
		if stacked != nil {
			stacked[len(stacked)-2] = prose.Unsourced(prose.GroupMark)
			header[c] = prose.Join(stacked[1:]...)
		}
	}
	return header
}

func (g *grid) alignments(rule []rune) []extended.Alignment {
	alignments := make([]extended.Alignment, len(g.open))
	for c := range alignments {
		segment := g.segment(rule, c)
		left, right := strings.HasPrefix(segment, "+:"), strings.HasSuffix(segment, ":+")
		switch {
		case left && right:
			alignments[c] = extended.AlignCenter
		case left:
			alignments[c] = extended.AlignLeft
		case right:
			alignments[c] = extended.AlignRight
		default:
			alignments[c] = extended.AlignNone
		}
	}
	return alignments
}
