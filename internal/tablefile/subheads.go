package tablefile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

const mostHeaderRows = 5

// joinHeaderRows makes one header of several rows, such as names above ages above units.
// A unit counts as if it stood in brackets after its name, so that it is checked as any other is.
func (r *reader) joinHeaderRows(s *sheet) {
	top, topLine, rows := r.topOfHeader(s)
	if !r.saysYears(s.header, true) && topLine == s.headerLine {
		return
	}
	var below [][]string
	var lines []int
	body := rows
	for rows.next() && isSubhead(rows.cells, top, rows.delimiter) {
		below = append(below, slices.Clone(rows.cells))
		lines = append(lines, rows.line)
		body = rows
	}
	if below == nil || len(below) >= mostHeaderRows || !slices.ContainsFunc(rows.cells, isNumber) {
		return
	}
	s.header, s.headerLine, s.body = joinedNames(top, below), topLine, body
	s.titleLines = slices.DeleteFunc(s.titleLines, func(line int) bool { return line >= topLine })
	s.sample = nil
	s.measure()
	r.note(s.name, "%s, as more of the header", listLines(lines))
}

// topOfHeader returns the header's first row, its line, and a scanner after it. The row that says "year"
// may be a later one, if it names no quantity and a row above it does.
func (r *reader) topOfHeader(s *sheet) (top []string, line int, rest rowScanner) {
	year := slices.IndexFunc(s.header, isYearName)
	if year >= 0 && !slices.ContainsFunc(s.columns, r.isQuantity) {
		rows := rowScanner{text: s.body.text, delimiter: s.body.delimiter}
		for rows.next() && rows.line < s.headerLine {
			near := rows.line > s.headerLine-mostHeaderRows
			if !near || len(rows.cells) != len(s.header) || rows.cells[year] != "" && !isYearName(rows.cells[year]) {
				continue
			}
			if r.namesQuantity(rows, s) {
				top, line = rows.cells, rows.line
				rows.cells = nil
				return top, line, rows
			}
		}
	}
	return s.header, s.headerLine, s.rows()
}

// namesQuantity holds if a row above the header names a quantity, alone or with the words below it.
// A name over several columns counts alone only if the header repeats itself, and so needs that row.
func (r *reader) namesQuantity(rows rowScanner, s *sheet) bool {
	top := rows.cells
	repeats := len(slices.Compact(slices.Sorted(slices.Values(s.names())))) < len(s.names())
	for c, name := range top {
		spans := c+1 < len(top) && top[c+1] == "" && s.header[c+1] != ""
		if r.isQuantity(newColumn(name)) && (!spans || repeats) {
			return true
		}
	}
	var below [][]string
	for rows.cells = nil; rows.next() && isSubhead(rows.cells, top, rows.delimiter); {
		below = append(below, slices.Clone(rows.cells))
	}
	return slices.ContainsFunc(newColumns(joinedNames(top, below)), r.isQuantity)
}

func isYearName(cell string) bool { return slices.Contains(yearNames, newColumn(cell).key) }

// unitIn returns the unit that a cell names, without any brackets, or "".
func unitIn(cell string) string {
	name := strings.TrimPrefix(strings.Trim(cell, "()[] "), "in ")
	if unitNamed(name).measure == "" && !slices.Contains(percentNames, canonical(name)) {
		return ""
	}
	return name
}

var startsAsYear = regexp.MustCompile(`^\d{4}`)

// isSubhead holds for a row of words, with nothing in it that is or stands for a value.
// Beside words, or under a name that heads several columns, a percentage is the level of a quantile.
func isSubhead(cells, header []string, delimiter byte) bool {
	if filled(cells) > len(header) || delimiter == blanks && len(cells) != len(header) {
		return false
	}
	words := 0
	for c, cell := range cells[:filled(cells)] {
		switch {
		case cell == "":
		case cells[0] == "" && isNumber(cell) && strings.HasSuffix(cell, "%"):
			if header[c] == "" || header[c] == header[c-1] {
				words++
			}
		case unitIn(cell) != "":
			words++
		case !isText(cell), errorCell.MatchString(cell), date.MatchString(cell), startsAsYear.MatchString(cell):
			return false
		case isYearName(cell) && header[c] != "" && !isYearName(header[c]) && slices.ContainsFunc(header, isYearName):
			return false // the row above was a title
		default:
			words++
		}
	}
	return words > 0
}

// joinedNames names each column. A name that heads several columns gets the words below it, as in "SSB low".
func joinedNames(top []string, below [][]string) []string {
	words, unitOf := make([][]string, len(top)), make([]string, len(top))
	for _, row := range below {
		for c, cell := range row[:filled(row)] {
			if unit := unitIn(cell); unit != "" {
				unitOf[c] = cmp.Or(unitOf[c], unit)
			} else if cell != "" {
				words[c] = append(words[c], cell)
			}
		}
	}
	times := map[string]int{}
	for _, name := range top {
		times[name]++
	}
	names := slices.Clone(top)
	heading := "" // the latest name in the top row
	for c, name := range top {
		heading = cmp.Or(name, heading)
		spans := c+1 < len(top) && top[c+1] == "" && words[c+1] != nil
		stem, unit := cutUnit(heading)
		switch {
		case name == "" && slices.ContainsFunc(words[c], isYearName):
			names[c] = yearNames[0]
		case isYearName(name):
			heading = ""
		case words[c] != nil && (name == "" || spans || times[name] > 1):
			names[c] = strings.TrimSpace(strings.TrimSpace(stem) + " " + strings.Join(words[c], " "))
			unitOf[c] = cmp.Or(unit, unitOf[c])
		}
		if _, own := cutUnit(names[c]); own == "" && names[c] != "" && unitOf[c] != "" {
			names[c] += " (" + unitOf[c] + ")"
		}
	}
	return names
}
