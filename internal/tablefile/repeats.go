package tablefile

import (
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// repeat is a row with the same draw and year as an earlier one.
type repeat struct{ first, again int32 }

// reportRepeats says which columns tell such rows apart or, if none does, which rows they are.
func (rs *records) reportRepeats(repeats []repeat) {
	first := repeats[0].first
	lines := []int32{rs.lines[first]}
	for _, r := range repeats {
		if r.first == first {
			lines = append(lines, rs.lines[r.again])
		}
	}
	what := fmt.Sprintf("%s for %s", count(len(lines), "row"), rs.key(first))
	distinct := len(rs.lines) - len(repeats)
	throughout := distinct > 1 && len(rs.lines) == distinct*len(lines) // as if every row came as often as this one
	if throughout {
		what = fmt.Sprintf("%s a %s", count(len(lines), "row"), rs.keyNames())
	}
	columns, example := rs.varying(func(line int) bool {
		_, found := slices.BinarySearch(lines, int32(line))
		return found
	}, true)
	switch {
	case columns != nil:
		rs.faults.add("rows", func() error { return rs.severalSeries(what, columns, example) })
	case throughout:
		rs.faults.add("rows", func() error {
			return fmt.Errorf("%s: has %s (such as lines %d and %d), and no column tells them apart; "+
				"remove the repeats, or number them in a draw or a chain column", rs.name, what, lines[0], lines[1])
		})
	default:
		for _, r := range repeats {
			rs.faults.add("rows that come twice", func() error {
				return fault.Place{File: rs.name, Line: int(rs.lines[r.again])}.Errorf(
					"%s comes twice, here and on line %d; correct or remove one of the rows",
					rs.key(r.first), rs.lines[r.first])
			})
		}
	}
}

func (rs *records) key(row int32) string {
	var keys []string
	if rs.age >= 0 {
		keys = append(keys, fmt.Sprint("age ", rs.ages[0].age))
	}
	if rs.year >= 0 {
		keys = append(keys, fmt.Sprint("year ", rs.years[row]))
	}
	if rs.draw >= 0 || keys == nil {
		keys = append(keys, rs.ids.ids[rs.draws[row]].String())
	}
	return strings.Join(keys, " of ")
}

func (p *plan) keyNames() string {
	var names []string
	if p.draw >= 0 || p.year < 0 && p.age < 0 {
		names = append(names, "draw")
	}
	if p.year >= 0 {
		names = append(names, "year")
	}
	if p.age >= 0 {
		names = append(names, "age")
	}
	return list(names)
}

// varying returns the unused columns of text that differ between the chosen rows,
// and the first such row. Failing those, and if asked, it returns those of whole numbers.
func (p *plan) varying(chosen func(line int) bool, orWhole bool) (columns []int, example []string) {
	var text, whole []int
	differs, fractional := make([]bool, len(p.columns)), make([]bool, len(p.columns))
	for line, cells := range p.kept {
		if !chosen(line) {
			continue
		}
		if example == nil {
			example = slices.Clone(cells)
			text, whole = p.labelColumns(cells, orWhole)
		}
		if len(text)+len(whole) == 0 {
			break
		}
		for _, c := range text {
			differs[c] = differs[c] || cells[c] != example[c]
		}
		for _, c := range whole {
			_, ok := wholeNumber(cells[c])
			differs[c] = differs[c] || cells[c] != example[c]
			fractional[c] = fractional[c] || !ok
		}
	}
	tellsNothing := func(c int) bool { return !differs[c] || fractional[c] }
	for _, candidates := range [][]int{text, whole} {
		if columns = slices.DeleteFunc(candidates, tellsNothing); len(columns) > 0 {
			return columns, example
		}
	}
	return nil, nil
}

func (p *plan) labelColumns(cells []string, orWhole bool) (text, whole []int) {
	for c, role := range p.roles {
		if role != unusedRole || slices.Contains(divergenceNames, p.columns[c].key) {
			continue
		}
		if _, ok := wholeNumber(cells[c]); ok && orWhole && c != p.rowNames {
			whole = append(whole, c)
		} else if p.isLabel(c, cells[c]) {
			text = append(text, c)
		}
	}
	return text, whole
}

// labelNames head columns whose numbers say what a row is of.
var labelNames = []string{
	"quantile", "percentile", "probability", "prob", "probs", "age", "ages", "area", "fleet", "sex", "season", "seas",
}

// isLabel holds for a cell that says what its row is: a name, an age, or the level of a quantile.
func (p *plan) isLabel(column int, cell string) bool {
	if isText(cell) {
		return !strings.EqualFold(cell, "true") && !strings.EqualFold(cell, "false") && !errorCell.MatchString(cell)
	}
	onlyRowNames := column == p.rowNames && p.year < 0 && p.draw < 0 && p.age < 0
	return strings.HasSuffix(cell, "%") || onlyRowNames || slices.Contains(labelNames, p.columns[column].key)
}

func (p *plan) severalSeries(what string, columns []int, example []string) error {
	var names, conditions []string
	for _, c := range columns {
		names = append(names, fmt.Sprintf("%q", p.columns[c].name))
		conditions = append(conditions, p.columns[c].name+"="+shown(example[c]))
	}
	verb := "tell"
	otherwise := ""
	if len(columns) == 1 {
		verb = "tells"
		if slices.Contains(ageNames, p.columns[columns[0]].key) {
			otherwise = ", or " + setByAge
		} else if p.draw < 0 || p.draw == p.rowNames {
			otherwise = ", or set draw_column (--draw-column) if they are draws"
		}
	}
	return fmt.Errorf("%s: has %s, and %s %s them apart; choose with where (--where), as in %s%s",
		p.name, what, list(names), verb, list(conditions), otherwise)
}

// checkRowsAreDraws refuses a wide table without a draw column whose rows seem to
// be areas, ages or statistics. Beside named quantities, whole numbers are ordinary
// sampler output, and are let through. Rows of one name, which would be years, are checked likewise.
func (rs *records) checkRowsAreDraws() error {
	if rs.chosen != nil && rs.chosen.byPosition {
		if columns, example := rs.varying(func(int) bool { return true }, false); columns != nil {
			return rs.severalSeries(count(len(rs.lines), "row")+" of one name", columns, example)
		}
	}
	if rs.year >= 0 || rs.age >= 0 || rs.numbersDraws() {
		return nil
	}
	if columns, example := rs.varying(func(int) bool { return true }, rs.sources[0].bare); columns != nil {
		return rs.severalSeries(count(len(rs.lines), "row")+" but no draw column", columns, example)
	}
	return nil
}
