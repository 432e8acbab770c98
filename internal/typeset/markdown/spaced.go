package markdown

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/internal/typeset/prose"
)

// This file reads pandoc's simple and multiline tables, whose columns are marked by runs of dashes.

var (
	dashedLine = regexp.MustCompile(`^ {0,3}-+(?:[ \t]+-+)*$`)
	dashes     = regexp.MustCompile(`-+`)
	wideGap    = regexp.MustCompile(` {2,}`)
	notHeader  = regexp.MustCompile("^ {0,3}(?:#+ |```|~~~|>|<!--)")
)

func isRule(line string) bool { return dashedLine.MatchString(line) && strings.Contains(line, "--") }

func isColumnRule(line string) bool {
	return isRule(line) && strings.ContainsAny(strings.TrimSpace(line), " \t")
}

func isRow(line string) bool {
	return !isRule(line) && !strings.HasPrefix(line, "Table:") && !strings.HasPrefix(line, ": ") &&
		!strings.HasPrefix(line, ":::")
}

// measureSpacedTable counts the lines of a table, or gives 0.
func measureSpacedTable(a *ahead) int {
	if !isRule(a.at(0)) {
		end := 0
		if isColumnRule(a.at(1)) && !notHeader.MatchString(a.at(0)) {
			end = a.run(2, isRow)
		}
		switch {
		case end <= 2:
			return 0
		case isRule(a.at(end)):
			return end + 1
		}
		return end
	}
	// One that opens with a rule may hold blank lines, and must close with a rule.
	columns := 0
	if end := a.run(1, isRow); isColumnRule(a.at(end)) && a.at(end+1) != "" && isRow(a.at(end+1)) {
		columns = end
	}
	if !isColumnRule(a.at(columns)) || a.at(columns+1) == "" {
		return 0
	}
	end := a.find(columns+1, func(line string) bool { return !isRow(line) || strings.HasPrefix(line, "## ") })
	if end <= columns+1 || !isRule(a.at(end)) {
		return 0
	}
	return end + 1
}

// tabWidth is the distance between tab stops, which is also the indent of a block of code.
const tabWidth = 4

// placed is a line with one character in each place, as an editor shows it.
type placed []prose.Sourced

func place(line prose.Sourced) (all placed) {
	line = line.Composed()
	for line.Text != "" {
		r, size := utf8.DecodeRuneInString(line.Text)
		if character := line.Slice(0, size); r == '\t' {
			all = append(all, slices.Repeat(placed{character.As(" ")}, tabWidth-len(all)%tabWidth)...)
		} else {
			all = append(all, character)
		}
		line = line.From(size)
	}
	return all
}

func (p placed) text() prose.Sourced { return prose.Join(p...) }

// characters is place, for a line whose origins are not needed.
func characters(line string) []rune { return []rune(place(prose.Unsourced(line)).text().Text) }

// endLine adds words to a cell, as a line of their own.
func endLine(cell, words prose.Sourced) prose.Sourced {
	return prose.Join(cell, words, prose.Unsourced("\n"))
}

func (s *source) spacedCells(t *prose.Table, n *verbatim) {
	lines := s.typedLines(n)
	rule := slices.IndexFunc(lines[:len(lines)-1], isColumnRule)
	if under := 1 + slices.IndexFunc(lines[1:len(lines)-1], isColumnRule); under > 0 {
		rule = under
	}
	columns := dashes.FindAllStringIndex(string(characters(lines[rule])), -1)
	// Blank lines part the rows of a multiline table. In a simple one each line is a row.
	multiline := slices.Contains(lines, "") || rule > 1
	rows := []typedRow{{make([]prose.Sourced, len(columns)), t.Place}}
	for i, line := range lines {
		if line == "" || isRule(line) {
			continue
		}
		if i > rule && (!multiline || i == rule+1 || lines[i-1] == "") {
			rows = append(rows, typedRow{make([]prose.Sourced, len(columns)), s.linePlace(n, i)})
		}
		for c, words := range s.cut(n, i, columns) {
			if cells := rows[len(rows)-1].cells; words.Text != "" {
				cells[c] = endLine(cells[c], words)
			}
		}
	}
	model := lines[rule+1]
	if rule > 0 {
		model = lines[rule-1]
	}
	s.fillCells(t, rows, spacedAlignments(characters(model), columns))
}

// cut parts line i of a table into cells. A live value seldom is as wide as its name, so a line that has one is
// parted at its gaps; so is one in which a word crosses into the next column.
func (s *source) cut(n *verbatim, i int, columns [][]int) []prose.Sourced {
	at := s.linePlace(n, i)
	line := s.segment(n.Lines().At(i)).TrimRight(" \t\n")
	rest := place(line)
	cells := make([]prose.Sourced, len(columns))
	linedUp := !s.LiveLines[at.Line]
	for c := len(columns) - 1; c >= 0; c-- {
		start := min(columns[c][0], len(rest))
		if c == 0 {
			start = 0
		}
		linedUp = linedUp && (start == 0 || start == len(rest) || rest[start-1].Text == " " || rest[start].Text == " ")
		cells[c] = rest[start:].text().TrimSpace()
		rest = rest[:start]
	}
	if linedUp {
		return cells
	}
	if atGaps := splitAtGaps(place(line).text().TrimSpace()); len(atGaps) == len(columns) {
		return atGaps
	}
	s.warn(at, misfitRow+"put two spaces between cells and fill each, or type the table with bars")
	return []prose.Sourced{line.TrimSpace()}
}

func splitAtGaps(line prose.Sourced) (cells []prose.Sourced) {
	from := 0
	for _, gap := range wideGap.FindAllStringIndex(line.Text, -1) {
		cells = append(cells, line.Slice(from, gap[0]))
		from = gap[1]
	}
	return append(cells, line.From(from))
}

const misfitRow = "this line does not fit the table's columns, so all of it is printed in the first; "

// spacedAlignments tells each column's alignment from where a line stands over or under the dashes.
func spacedAlignments(model []rune, columns [][]int) []extended.Alignment {
	filled := func(i int) bool { return i < len(model) && model[i] != ' ' }
	alignments := make([]extended.Alignment, len(columns))
	for c, column := range columns {
		from, to := column[0], column[1]
		empty := strings.TrimSpace(string(model[min(from, len(model)):min(to, len(model))])) == ""
		left := filled(from)
		right := filled(to-1) || filled(to)
		switch {
		case empty || left && right:
			alignments[c] = extended.AlignNone
		case left:
			alignments[c] = extended.AlignLeft
		case right:
			alignments[c] = extended.AlignRight
		default:
			alignments[c] = extended.AlignCenter
		}
	}
	return alignments
}
