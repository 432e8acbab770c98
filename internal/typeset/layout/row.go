package layout

import (
	"agulhas/internal/fault"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// row is a strip across the text that no page break can cut: a line, an
// equation, a picture or a row of a table.
type row struct {
	gap      float64 // above it, unless it heads a page
	height   float64
	baseline float64
	end      float64    // of a line's last word
	marks    []ink.Mark // from the strip's top left corner
	keep     bool       // on one page with the next row
	newPage  bool       // the author has asked for one above it

	reference bool // a line of the reference list
	notes     []*prose.Note
	anchor    string
	heading   *prose.Heading // that the row starts
	float     *float         // that the row stands for
	place     fault.Place
}

// prepend adds a mark that is drawn, and read, before the others.
func (r *row) prepend(m ink.Mark) { r.marks = append([]ink.Mark{m}, r.marks...) }

// heightOf is the height of rows, without the gap above the first.
func heightOf(rows []row) float64 {
	height := 0.0
	for i, r := range rows {
		height += r.height
		if i > 0 {
			height += r.gap
		}
	}
	return height
}

// stack joins lines into one row, with padding above and below.
func stack(lines []row, padding float64) row {
	stacked := row{height: padding}
	for i, line := range lines {
		if i == 0 {
			stacked.baseline = padding + line.baseline
			stacked.place = line.place
		}
		stacked.marks = append(stacked.marks, ink.Group{Y: stacked.height, Marks: line.marks})
		stacked.notes = append(stacked.notes, line.notes...)
		stacked.height += line.height
	}
	stacked.height += padding
	return stacked
}

// unbreakableRows counts the rows at the start that must share a page. It stops before a float.
func unbreakableRows(rows []row) int {
	for i, r := range rows {
		if r.float != nil {
			return i
		}
		if !r.keep {
			return i + 1
		}
	}
	return len(rows)
}
