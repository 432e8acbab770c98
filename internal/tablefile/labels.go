package tablefile

import (
	"fmt"
	"slices"
	"strings"
)

const notADraw = "put # before a row that is no draw"

// findRemarks finds the unused columns that are mostly numbers or empty, in a table with a row a draw.
// A row that has Total or the like in one of them is left out.
func (p *plan) findRemarks() {
	for c, column := range p.columns {
		if p.year >= 0 || p.age >= 0 || p.roles[c] != unusedRole || column.number >= 0 {
			continue
		}
		words := 0
		for _, row := range p.sample {
			if c < len(row) && isWord(row[c]) {
				words++
			}
		}
		if 2*words > len(p.sample) {
			continue
		}
		names := isSummary
		if p.numbersDraws() { // then a remark such as "max depth" may well be about a draw
			names = summary.MatchString
		} else {
			p.remarks = append(p.remarks, c)
		}
		marks := func(cells []string) bool { return c < len(cells) && isWord(cells[c]) && names(cells[c]) }
		p.omissions = append(p.omissions, omission{c, marks, "a summary"})
	}
}

// isWord is isText, and quick for a number.
func isWord(cell string) bool {
	_, short := parseShortDecimal(cell, '.')
	return !short && cell != "" && isText(cell)
}

// numbersDraws holds if a column says which draw a row is. R's row names do not: it numbers the rows of anything.
func (p *plan) numbersDraws() bool {
	return p.draw >= 0 && (p.draw != p.rowNames || p.options.DrawColumn != "")
}

// refuseRemark records the fault of a row that a word sets apart, and says whether there is one.
func (rs *records) refuseRemark(row *rowScanner) bool {
	for _, c := range rs.remarks {
		if cell := row.cells[c]; isWord(cell) && rs.isLabel(c, cell) {
			rs.badRow("rows that may be no draws", row, func() error {
				if strings.EqualFold(rs.columns[c].name, "age") {
					return fmt.Errorf("%s: %q is an age, and no quantity is read by age; %s", rs.place(row.line, c), shown(cell), setByAge)
				}
				return fmt.Errorf("%s: %q sets this row apart from the draws; "+
					"%s, choose rows with where (--where), or number them in a draw column",
					rs.place(row.line, c), shown(cell), notADraw)
			})
			return true
		}
	}
	return false
}

// checkLabels refuses a draw called Base among others that are called 1, 2, 3… or draw1, draw2, draw3….
func (rs *records) checkLabels() error {
	if rs.draw < 0 {
		return nil
	}
	const plainNumber, noNumber = "#", ""
	kinds := make([]string, len(rs.ids.ids))
	times := map[string]int{}
	usual := plainNumber
	for d, id := range rs.ids.ids {
		if isNumber(id.draw) {
			kinds[d] = plainNumber
		} else if stem, n := cutNumber(id.draw); n >= 0 {
			kinds[d] = stem + plainNumber
		}
		times[kinds[d]]++
		if kinds[d] != noNumber && times[kinds[d]] > max(times[usual], 1) {
			usual = kinds[d]
		}
	}
	odd := slices.IndexFunc(kinds, func(kind string) bool {
		return kind != usual && (kind == noNumber || times[kind] == 1)
	})
	if odd < 0 || 2*times[usual] < len(kinds) {
		return nil
	}
	line := rs.lines[slices.Index(rs.draws, int32(odd))]
	return fmt.Errorf("%s: %q is unlike the other draws, such as %q; number it as they are, or %s",
		rs.place(int(line), rs.draw), shown(rs.ids.ids[odd].draw),
		shown(rs.ids.ids[slices.Index(kinds, usual)].draw), notADraw)
}
