package tablefile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// Limits on a table that is to be printed.
const mostPrintedRows, mostPrintedColumns = 5000, 200

// Cells is a file's table as it is written, of text as well as numbers.
type Cells struct {
	Header []string
	Rows   [][]string // each as long as Header

	sheet   *sheet
	lines   []int
	decimal string
}

// ReadCells reads any table. Its header is the first line that is no comment and no title.
func ReadCells(f File, o Options) (*Cells, error) {
	r := &reader{options: o, room: mostBytes, quantities: []Quantity{{}}, anyTable: true}
	if err := r.checkRequest([]File{f}); err != nil {
		return nil, err
	}
	s, err := r.open(f)
	if err != nil {
		return nil, err
	}
	if err := s.checkDelimiter(); err != nil {
		return nil, err
	}
	c := &Cells{Header: s.header, sheet: s, decimal: o.Decimal}
	if s.workbook {
		c.decimal = "."
	}
	for rows := (printedRows{s.rows()}); rows.next(len(c.Header)); {
		short := len(rows.cells) < len(c.Header) && !s.workbook
		if filled(rows.cells) > len(c.Header) || short {
			return nil, fault.Place{File: s.name, Line: rows.line}.Errorf(
				"the row has %s, but the header has %d; give it one cell a column, or put # before it",
				count(len(rows.cells), "cell"), len(c.Header))
		}
		row := make([]string, len(c.Header))
		copy(row, rows.cells)
		c.Rows = append(c.Rows, row)
		c.lines = append(c.lines, rows.line)
		if len(c.Rows) > mostPrintedRows {
			return nil, fmt.Errorf("%s: has more than the limit of %s for a printed table",
				s.name, count(mostPrintedRows, "row"))
		}
	}
	return c, nil
}

// Find returns the columns with the names, or all of them if there are no names.
func (c *Cells) Find(names []string) (columns []int, err error) {
	if len(names) == 0 {
		for k := range c.Header {
			columns = append(columns, k)
		}
	}
	for _, name := range names {
		found := named(c.sheet.columns, name)
		if found == nil {
			return nil, noSuchColumn([]*sheet{c.sheet}, "columns", name, (*sheet).names)
		}
		if err := c.sheet.single(found); err != nil {
			return nil, err
		}
		columns = append(columns, found[0])
	}
	for _, at := range c.sheet.uncalculated {
		_, printed := slices.BinarySearch(c.lines, at.line)
		blank := at.line >= c.sheet.headerLine && !at.inComment
		if (printed || blank) && (len(names) == 0 || slices.Contains(columns, at.column)) {
			return nil, c.sheet.notCalculated(at.address)
		}
	}
	return columns, nil
}

// HoldsYears says whether a column is named for years.
func (c *Cells) HoldsYears(column int) bool {
	return slices.Contains(yearNames, c.sheet.columns[column].key)
}

// Number reads a cell. A missing value is NaN, and text is no number.
func (c *Cells) Number(row, column int) (x float64, isNumber bool, err error) {
	cell := c.Rows[row][column]
	if cell == "" || cell == "NA" || cell == "NaN" { // a word such as None may be a name
		return math.NaN(), true, nil
	}
	if c.decimal != "" {
		x, isNumber = number(cell, c.decimal[0])
		return x, isNumber, nil
	}
	withPoint, pointOK := number(cell, '.')
	withComma, commaOK := number(cell, ',')
	delimiter := c.sheet.body.delimiter
	plainlyPoint := delimiter == ',' || delimiter != ';' && !strings.Contains(cell, ",")
	switch {
	case pointOK && commaOK && withPoint != withComma && !plainlyPoint:
		return 0, false, fmt.Errorf("%s: %q is either %g or %g; %s",
			c.sheet.place(c.lines[row], column), cell, withPoint, withComma, setDecimal)
	case pointOK:
		return withPoint, true, nil
	}
	return withComma, commaOK, nil
}
