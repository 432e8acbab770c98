package tablefile

import (
	"fmt"
	"strings"
)

// decimalMark is a file's decimal mark, and the reason for it.
type decimalMark struct {
	mark   byte
	reason string // completes "the decimal mark is a point, …"; empty if no number has one
}

const setDecimal = `set decimal (--decimal) to "," or "."`

func (d decimalMark) name() string {
	if d.mark == ',' {
		return "comma"
	}
	return "point"
}

func markFor(comma bool) byte {
	if comma {
		return ','
	}
	return '.'
}

// separator is whichever of the point and the comma is not the decimal mark, and so may separate thousands.
func (d decimalMark) separator() byte { return markFor(d.mark == '.') }

// marksOf returns the decimal marks with which a cell is a number. Both, as for
// 1,234, make it ambiguous. A cell without a mark says nothing, and gets none.
func marksOf(cell string) (point, comma bool) {
	if !strings.ContainsAny(cell, ".,") {
		return false, false
	}
	x, point := number(cell, '.')
	y, comma := number(cell, ',')
	if point && comma && x == y {
		return false, false
	}
	return point, comma
}

// findDecimal takes the mark from the first value that can be read in only one
// way. Failing that, a cell of an unused column decides, and then the quantities' ranges.
func (p *plan) findDecimal() (decimalMark, error) {
	if p.workbook && !p.hasCommas() {
		return decimalMark{mark: '.'}, nil
	}
	if p.options.Decimal != "" {
		return decimalMark{p.options.Decimal[0], "as decimal (--decimal) says"}, nil
	}
	found := decimalMark{mark: '.'}
	var ambiguous error
	for rows := p.rows(); rows.next(); {
		if p.omissionOf(rows.cells) >= 0 {
			continue
		}
		for c, cell := range rows.cells[:min(len(rows.cells), len(p.columns))] {
			if p.roles[c] == keyRole || p.roles[c] == unusedRole && found.reason != "" ||
				p.workbook && !strings.Contains(cell, ",") {
				continue
			}
			point, comma := marksOf(cell)
			switch {
			case point != comma:
				found = decimalMark{markFor(comma), fmt.Sprintf("as in %q on line %d", shown(cell), rows.line)}
				if p.roles[c] == valueRole {
					return found, nil
				}
			case point && ambiguous == nil && p.roles[c] == valueRole && !p.plainlyDecimal(cell):
				ambiguous = fmt.Errorf("%s: %q may have a decimal mark or a separator of thousands, "+
					"and no other number shows which; %s",
					p.place(rows.line, c), cell, setDecimal)
			}
		}
	}
	switch {
	case ambiguous == nil && p.body.delimiter == ',': // a label such as "1,2" must not turn 1.234 into thousands
		return decimalMark{mark: '.'}, nil
	case found.reason != "":
		return found, nil
	case ambiguous != nil:
		if byRange, decided := p.decimalByRange(); decided {
			return byRange, nil
		}
	}
	return found, ambiguous
}

// decimalByRange finds a value in doubt that only one mark brings within range, as 29.488% for a proportion.
func (p *plan) decimalByRange() (decimalMark, bool) {
	for line, cells := range p.kept {
		for _, s := range p.sources {
			for _, m := range s.members {
				cell := cells[m.column]
				point, comma := marksOf(cell)
				if !point || !comma || p.workbook && !strings.Contains(cell, ",") {
					continue
				}
				if withComma := s.allows(cell, ','); withComma != s.allows(cell, '.') {
					reason := fmt.Sprintf("as the range of %s shows for %q on line %d", s.Name, cell, line)
					return decimalMark{markFor(withComma), reason}, true
				}
			}
		}
	}
	return decimalMark{}, false
}

// allows holds for a cell that, read with the mark, is a value that the quantity can take.
func (s *source) allows(cell string, mark byte) bool {
	x, ok := number(s.withPercent(cell), mark)
	x = x * s.times / s.over
	return ok && x >= s.Min && x <= s.Max
}

// plainlyDecimal holds for 1.234 between commas or blanks: programs that put
// points between thousands put semicolons or tabs between cells.
func (p *plan) plainlyDecimal(cell string) bool {
	return strings.Contains(cell, ".") && (p.body.delimiter == ',' || p.body.delimiter == blanks)
}

// hasCommas holds if some value has a comma, which in a workbook means that it was typed as text.
func (p *plan) hasCommas() bool {
	for _, cells := range p.kept {
		for c, role := range p.roles {
			if role == valueRole && strings.Contains(cells[c], ",") {
				return true
			}
		}
	}
	return false
}

// numberIn reads a cell with the file's decimal mark. A workbook stores its numbers
// with a point, so beside text with decimal commas its 1.234 could be either.
func (p *plan) numberIn(cell string) (float64, bool) {
	x, ok := number(cell, p.decimal.mark)
	if !p.workbook || p.decimal.mark == '.' || !strings.Contains(cell, ".") || strings.Contains(cell, ",") {
		return x, ok
	}
	x, stored := number(cell, '.')
	return x, stored && !ok
}

func (p *plan) notNumber(cell string) string {
	switch {
	case !isNumber(cell):
		return notA("number", cell) + "; correct it, or write NA if there is no value"
	case p.workbook:
		return fmt.Sprintf("%q is in doubt, as other cells hold text with a decimal %s; "+
			"have the spreadsheet convert the text to numbers",
			shown(cell), p.decimal.name())
	}
	return fmt.Sprintf("%q is not a number with a decimal %s, %s; use one decimal mark throughout, or %s",
		shown(cell), p.decimal.name(), p.decimal.reason, setDecimal)
}
