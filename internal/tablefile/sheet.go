package tablefile

import (
	"slices"
	"strings"
)

// sheet is a file, or a workbook's sheet, in which the table has been found.
type sheet struct {
	name     string
	form     string // how a text file was stored
	workbook bool
	title    string // of a workbook's sheet
	hidden   bool   // that sheet is
	// uncalculated lists its formulas that have no stored value. Their cells are empty.
	uncalculated []uncalculated

	rival byte // a delimiter that suits a printed table as well as its own, or 0

	rank       rank
	header     []string
	headerLine int
	body       rowScanner // at the line after the header
	columns    []column
	width      int        // cells in each row
	sample     [][]string // the first rows

	titleLines, noteLines []int // above and below the table
	comments              int   // above and below it
}

// rows returns a scanner at the start of the body.
func (s *sheet) rows() rowScanner {
	rows := s.body
	rows.cells = nil
	return rows
}

// measure settles the columns and the width that every row must have.
func (s *sheet) measure() {
	const sampled = 20
	quoted := false // whether the first row's first cell is
	for rows := s.rows(); len(s.sample) < sampled && rows.next(); {
		quoted = quoted || rows.quoted && s.sample == nil
		s.sample = append(s.sample, slices.Clone(rows.cells))
	}
	s.width = len(s.header)
	if s.sample != nil && !slices.ContainsFunc(s.sample, func(row []string) bool { return len(row) == s.width }) {
		if s.hasRowNames(quoted) {
			s.header = slices.Insert(s.header, 0, "")
		}
		s.width = max(len(s.sample[0]), filled(s.header))
	}
	s.columns = newColumns(s.header[:min(len(s.header), s.width)])
}

// hasRowNames holds if the rows have the one unheaded cell in front that R's
// write.table gives them, and not a number split in two or an unheaded last column.
func (s *sheet) hasRowNames(quoted bool) bool {
	if _, year := yearIn(s.sample[0][0]); year && !quoted && slices.Contains(yearNames, canonical(s.header[0])) {
		return false
	}
	seen := map[string]bool{}
	longer := 0 // rows with one cell more than the header
	previous := 0
	for i, row := range s.sample {
		n, whole := wholeNumber(row[0])
		counted := whole && (s.body.delimiter != ',' || i == 0 || n == previous+1)
		if seen[row[0]] || !quoted && !counted && !isText(row[0]) {
			return false
		}
		if filled(row) == len(s.header)+1 {
			longer++
		}
		seen[row[0]] = true
		previous = n
	}
	return 2*longer > len(s.sample) || quoted && longer > 0
}

// cutNotes drops the rules and lines of prose below the table, such as its source.
func (s *sheet) cutNotes() {
	text := s.body.text
	line := 1 + strings.Count(text, "\n")
	for end := len(text); end > s.body.at; line-- {
		start := strings.LastIndexByte(text[:end], '\n') + 1
		row := rowScanner{text: text[start:end], delimiter: s.body.delimiter}
		if row.next() {
			if !isNote(row.cells) {
				break
			}
			s.noteLines = append(s.noteLines, line)
		}
		s.comments += row.comments
		s.body.text = text[:start]
		end = start - 1
	}
	slices.Reverse(s.noteLines)
}

// isNote holds for a row such as "Source:", for a rule, and for several words with no value among them.
func isNote(cells []string) bool {
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	isRule := len(cells[0]) > 2 && strings.Trim(strings.Join(cells, ""), "-=_*`") == ""
	if isRule || strings.HasSuffix(cells[0], ":") {
		return true
	}
	mayBeValue := func(cell string) bool {
		digits, _ := cutDigits(cell)
		return digits != "" || !isText(cell) || errorCell.MatchString(cell)
	}
	severalWords := len(cells) > 1 || strings.Contains(cells[0], " ")
	return severalWords && !slices.ContainsFunc(cells, mayBeValue)
}

// isEmpty holds for a column with no value in any of the rows, if there are rows.
func (s *sheet) isEmpty(column int) bool {
	hasValue := func(row []string) bool { return column >= len(row) || !isMissing(row[column]) }
	if s.sample == nil || slices.ContainsFunc(s.sample, hasValue) {
		return false
	}
	for rows := s.rows(); rows.next(); {
		if hasValue(rows.cells) {
			return false
		}
	}
	return !slices.ContainsFunc(s.uncalculated, func(c uncalculated) bool { return c.column == column && !c.inComment })
}

func (s *sheet) place(line, column int) string {
	return cellPlace(s.name, line, s.columns[column].name)
}

// names returns the names of the columns, but for those that have none.
func (s *sheet) names() []string {
	var names []string
	for _, c := range s.columns {
		if !c.unnamed {
			names = append(names, c.name)
		}
	}
	return names
}
