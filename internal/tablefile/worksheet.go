package tablefile

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// tsvWriter builds tab-separated text from a worksheet's cells.
type tsvWriter struct {
	text         []byte
	ends         []int   // of each line in text
	at           address // of the latest cell
	tabs, width  int     // of the latest line, and the most cells in any
	uncalculated []uncalculated
}

// uncalculated is a formula that has no stored value.
type uncalculated struct {
	address
	inComment bool // its row starts with #
}

// sheetText writes a sheet as tab-separated text, a line a row and all of one width.
func (w *workbook) sheetText(title string, room int64) (text string, formulas []uncalculated, err error) {
	part, isWorksheet := w.parts[title]
	if !isWorksheet { // a chart
		return "", nil, nil
	}
	p := &tsvWriter{text: make([]byte, 0, len(part)/4)} // a guess: most of the XML is tags
	var cell []byte
	var merges []*merge
	for t := (&xmlScanner{rest: part}); t.next(); {
		switch {
		case t.closes && string(t.name) == "worksheet":
			text, err = fillMerges(p.padded(), merges, room)
			return text, p.uncalculated, err
		case t.opens && string(t.name) == "mergeCells" && merges == nil:
			merges = findMerges(t.rest)
		case t.opens && string(t.name) == "row":
			err = p.startRow(t.reference)
		case t.opens && string(t.name) == "c":
			reference, kind := t.reference, w.kindOf(t)
			var calculated bool
			if cell, calculated, err = w.cell(t, cell[:0]); err == nil {
				err = p.add(reference, kind.written(cell, w.from1904), calculated)
			}
		}
		if err != nil {
			return "", nil, damaged(err)
		}
		if int64(len(p.text))+int64(p.width)*int64(p.at.line) > room {
			return "", nil, errTooLarge
		}
	}
	return "", nil, damaged(errors.New("a sheet is cut short"))
}

var errOutOfOrder = errors.New("its cells are out of order")

// startRow ends the lines before a row. One with no number follows the last.
func (p *tsvWriter) startRow(number []byte) error {
	line := p.at.line + 1
	if number != nil {
		line, _ = strconv.Atoi(string(number))
	}
	if line <= p.at.line || line > excelize.TotalRows {
		return errOutOfOrder
	}
	for len(p.ends) < line-1 {
		p.ends = append(p.ends, len(p.text))
	}
	p.at = address{line: line, column: -1}
	p.tabs = 0
	return nil
}

// add writes a cell at a reference such as B3. One with none follows the last.
func (p *tsvWriter) add(reference, cell []byte, calculated bool) error {
	column := p.at.column + 1
	if reference != nil {
		column = columnOf(reference)
	}
	if p.at.line == 0 || column <= p.at.column || column >= excelize.MaxColumns {
		return errOutOfOrder
	}
	p.at.column = column
	if !calculated {
		p.uncalculated = append(p.uncalculated, uncalculated{p.at, p.inComment()})
	}
	if len(cell) == 0 && calculated {
		return nil
	}
	for ; p.tabs < column; p.tabs++ {
		p.text = append(p.text, '\t')
	}
	p.text = appendCell(p.text, cell)
	p.width = max(p.width, column+1)
	return nil
}

// columnOf returns 0 for A1 and 26 for AA1.
func columnOf(reference []byte) int {
	n := 0
	for _, b := range reference {
		const lowerCaseBit = 'a' - 'A'
		if letter := b &^ lowerCaseBit; letter >= 'A' && letter <= 'Z' && n <= excelize.MaxColumns {
			n = 26*n + int(letter-'A') + 1
		}
	}
	return n - 1
}

func (p *tsvWriter) inComment() bool {
	start := 0
	if len(p.ends) > 0 {
		start = p.ends[len(p.ends)-1]
	}
	line := bytes.TrimLeft(p.text[start:], "\t")
	return len(line) > 0 && line[0] == '#' && isComment(string(line))
}

// escapedControl matches how a workbook stores a character such as a carriage return.
var escapedControl = regexp.MustCompile(`_x00[01][0-9A-Fa-f]_`)

// appendCell keeps a cell's text from ending the cell or the line.
func appendCell(text, cell []byte) []byte {
	if slices.Contains(cell, '_') {
		cell = escapedControl.ReplaceAll(cell, []byte(" "))
	}
	for _, b := range cell {
		switch b {
		case '\t', '\n', '\r':
			b = ' '
		case '"':
			b = '\''
		}
		text = append(text, b)
	}
	return text
}

// padded gives every line that is not empty the same number of cells.
func (p *tsvWriter) padded() string {
	var all strings.Builder
	all.Grow(len(p.text) + len(p.ends) + p.width)
	start := 0
	for _, end := range append(p.ends, len(p.text)) {
		if line := p.text[start:end]; len(line) > 0 {
			all.Write(line)
			all.WriteString(strings.Repeat("\t", p.width-1-bytes.Count(line, []byte{'\t'})))
		}
		all.WriteByte('\n')
		start = end
	}
	return all.String()
}
