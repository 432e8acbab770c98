package table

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
// way. Failing that, a cell of an unused column decides.
func (p *plan) findDecimal() (decimalMark, error) {
	if p.options.Decimal != "" {
		return decimalMark{p.options.Decimal[0], "as decimal (--decimal) says"}, nil
	}
	found := decimalMark{mark: '.'}
	var ambiguous error
	for rows := p.rows(); rows.next(); {
		for c, cell := range rows.cells[:min(len(rows.cells), len(p.columns))] {
			if p.roles[c] == keyRole || p.roles[c] == unusedRole && found.reason != "" ||
				p.workbook && !strings.Contains(cell, ",") {
				continue
			}
			switch point, comma := marksOf(cell); {
			case point != comma:
				found = decimalMark{'.', fmt.Sprintf("as in %q on line %d", shown(cell), rows.line)}
				if comma {
					found.mark = ','
				}
				if p.roles[c] == valueRole {
					return found, nil
				}
			case point && ambiguous == nil && p.roles[c] == valueRole && !p.plainlyDecimal(cell):
				ambiguous = fmt.Errorf("%s: %q may have a decimal mark or a separator of thousands, and no other number shows which; %s",
					p.place(rows.line, c), cell, setDecimal)
			}
		}
	}
	switch {
	case ambiguous == nil && p.body.delimiter == ',': // a label such as "1,2" must not turn 1.234 into thousands
		return decimalMark{mark: '.'}, nil
	case found.reason != "":
		return found, nil
	}
	return found, ambiguous
}

// plainlyDecimal holds for 1.234 between commas or blanks: programs that put
// points between thousands put semicolons or tabs between cells.
func (p *plan) plainlyDecimal(cell string) bool {
	return strings.Contains(cell, ".") && (p.body.delimiter == ',' || p.body.delimiter == blanks)
}
