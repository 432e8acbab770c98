package tablefile

import (
	"fmt"
	"slices"
	"strings"
)

// printedRows steps through a table that is to be printed. Its cells are any text, and may start with #.
type printedRows struct{ rowScanner }

// next moves to the next row of a table with so many columns.
func (p *printedRows) next(columns int) bool {
	for p.at < len(p.text) {
		line := firstLine(p.text[p.at:])
		p.passed++
		p.line = p.passed
		before := p.rowScanner
		p.splitWhole()
		switch {
		case isComment(line) && !p.isRow(line, columns):
			p.rowScanner = before // a quote in a comment opens nothing
			p.at += len(line) + 1
		case filled(p.cells) > 0:
			return true
		}
	}
	return false
}

// splitWhole is split, but a # that starts the line is text between blanks too.
func (p *printedRows) splitWhole() {
	word := firstWord(p.text[p.at:])
	if p.delimiter != blanks || len(word) < 2 || word[0] != '#' {
		p.split()
		return
	}
	p.at += len(word)
	p.split()
	p.cells = slices.Insert(p.cells, 0, word)
}

// isRow reports whether a line that starts with # is a row and not a comment: it has a cell for each column, and
// is neither prose nor a row of numbers that was commented out.
func (p *printedRows) isRow(line string, columns int) bool {
	if filled(p.cells) == 0 {
		return false
	}
	first := p.cells[slices.IndexFunc(p.cells, func(cell string) bool { return cell != "" })]
	after, spaced := strings.CutPrefix(strings.TrimLeft(first, "#"), " ")
	switch {
	case len(p.cells) < columns || filled(p.cells) > columns:
		return false
	case !spaced:
		return strings.Trim(line, "#") != ""
	}
	return nonEmpty(p.cells) > 1 && !isNumber(after) && !strings.Contains(line, string(p.delimiter)+" ")
}

// reading is a table to be printed, as one delimiter splits it.
type reading struct {
	*sheet
	rows [][]string // the first few, from the header on
}

// findAnyTable takes the delimiter that suits best. It returns nil for no text.
func findAnyTable(name, text string, delimiters []byte) *sheet {
	var readings []reading
	for _, delimiter := range delimiters {
		if delimiter == blanks && len(delimiters) > 1 {
			continue // words are no columns, unless the author says so
		}
		if r := readWith(name, printedRows{rowScanner{text: text, delimiter: delimiter}}); r.sheet != nil {
			readings = append(readings, r)
		}
	}
	if readings == nil {
		return nil
	}
	better := func(a, b reading) int { return slices.Compare(b.delimiterScores(), a.delimiterScores()) }
	slices.SortStableFunc(readings, better)
	best := readings[0]
	if len(readings) > 1 && len(best.header) > 1 && better(best, readings[1]) == 0 {
		best.rival = readings[1].body.delimiter
	}
	return best.sheet
}

// readWith takes for the header the earliest line that has several cells, or else the first.
func readWith(name string, rows printedRows) (r reading) {
	const mostTried, mostSampled = 20, 200 // rows
	for range mostTried {
		if !rows.next(rows.widthAhead()) {
			break
		}
		several := filled(rows.cells) > 1
		if r.sheet == nil || several {
			header := slices.Clone(rows.cells[:min(filled(rows.cells), mostPrintedColumns)])
			r.sheet = &sheet{name: name, header: header, headerLine: rows.line, body: rows.rowScanner, rank: exact}
			r.columns = newColumns(header)
		}
		if several {
			break
		}
	}
	if r.sheet == nil {
		return r
	}
	r.rows = [][]string{r.header}
	for rows.rowScanner = r.sheet.rows(); len(r.rows) < mostSampled && rows.next(len(r.header)); {
		r.rows = append(r.rows, slices.Clone(rows.cells))
	}
	return r
}

// widthAhead is the number of cells in the next line that does not start with #, or else in the last.
func (p *printedRows) widthAhead() int {
	ahead := p.rowScanner
	ahead.cells = nil
	if !ahead.next() {
		rest := strings.TrimRight(p.text, "\n")
		ahead.at = strings.LastIndexByte(rest, '\n') + 1
		ahead.split()
	}
	return len(ahead.cells)
}

// delimiterScores returns the evidence that the delimiter is the file's own, to be compared in lexicographic
// order. Higher is better.
func (r reading) delimiterScores() []int {
	fitting, broken, decimals := 0, 0, 0
	for _, row := range r.rows[1:] {
		if len(row) >= len(r.header) && filled(row) <= len(r.header) {
			fitting++
		}
		for _, cell := range row {
			if strings.HasPrefix(cell, `"`) || strings.Count(cell, `"`) == 1 && strings.HasSuffix(cell, `"`) {
				broken++
			}
			if strings.Contains(cell, ",") && isNumber(cell) && r.body.delimiter != ',' {
				decimals++
			}
		}
	}
	delimiter := string(r.body.delimiter)
	text := r.body.text
	return []int{
		oneIf(len(r.header) > 1),
		oneIf(fitting > 0),
		-r.headerLine,
		oneIf(fitting == len(r.rows)-1),
		oneIf(delimiter == "\t"), // which is never punctuation
		-broken,                  // quoted cells that were cut in two
		oneIf(decimals >= len(r.rows)-1),
		oneIf(strings.Count(text, delimiter+" ") < strings.Count(text, delimiter)), // punctuation has a space after it
		len(r.header),
		fitting,
	}
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// checkDelimiter refuses a file that two delimiters suit equally well.
func (s *sheet) checkDelimiter() error {
	if s.rival == 0 {
		return nil
	}
	return fmt.Errorf("%s: its cells may be separated by %s or by %s; set delimiter to the one that is meant",
		s.name, delimiterNames[s.body.delimiter], delimiterNames[s.rival])
}
