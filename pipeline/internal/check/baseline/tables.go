package baseline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"agulhas/pipeline/internal/provenance"
)

// tables pairs the generated tables, their rows and columns, and so their cells.
func (p *pairing) tables() (items []*Item) {
	layout := func(t *Printed, _ bool) string {
		return strings.Join(slices.Concat(t.columnNames(), t.rowNames()), ";")
	}
	cells := func(t *Printed, _ bool) string { return numbersOfCells(slices.Concat(t.Rows...)) }
	for _, t := range matchHeaded(p.old.Printed, p.now.Printed, cells, layout) {
		item := itemOf(t)
		items = append(items, item)
		if t.inBoth() {
			p.cells(item, t.old, t.now)
		}
	}
	return items
}

// numbersOfCells joins the texts of the cells that hold numbers.
func numbersOfCells(cells []*Datum) (texts string) {
	for _, cell := range cells {
		if cell.Numbers != nil {
			texts += cell.Text + ";"
		}
	}
	return texts
}

// stubs is how many columns name the rows: those before the first with a number, or else one.
func (t *Printed) stubs() int {
	for c := range t.Header {
		if t.hasNumbers(c) {
			return c
		}
	}
	return 1
}

func (t *Printed) hasNumbers(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []*Datum) bool { return row[column].Numbers != nil })
}

// rowNames joins each row's stubs. An empty first cell continues the one above.
func (t *Printed) rowNames() (names []string) {
	stubs := t.stubs()
	group := ""
	for i, row := range t.Rows {
		group = cmp.Or(row[0].Text, group)
		parts := []string{group}
		if stubs == 0 {
			parts[0] = fmt.Sprintf("row %d", i+1)
		}
		for _, cell := range row[1:max(stubs, 1)] {
			parts = append(parts, cell.Text)
		}
		names = append(names, listed(parts...))
	}
	return names
}

// columnNames calls a column with no heading after the one before it.
func (t *Printed) columnNames() []string {
	names := slices.Clone(t.Header)
	for c := 1; c < len(names); c++ {
		names[c] = cmp.Or(names[c], "remark on "+names[c-1])
	}
	return names
}

// matchNamed pairs rows or columns by name, then by their numbers. If as many are
// left in each, those at one place have been renamed, unless they are years.
func matchNamed(old, now []string, numbers key[int]) []pair[int] {
	name := func(i int, isOld bool) string { return side(isOld, old, now)[i] }
	renamed := func(by key[int]) key[int] {
		return func(i int, isOld bool) string {
			if _, err := strconv.Atoi(name(i, isOld)); err == nil {
				return ""
			}
			return by(i, isOld)
		}
	}
	if len(old) != len(now) {
		return matchPlaces(len(old), len(now), name, renamed(numbers))
	}
	return matchPlaces(len(old), len(now), name, renamed(numbers), renamed(byPlace))
}

// pairColumns notes the columns that came, went or were renamed, and returns those whose cells are to be compared.
func pairColumns(item *Item, old, now *Printed) (compared []pair[int]) {
	oldNames, nowNames := old.columnNames(), now.columnNames()
	byNothing := func(int, bool) string { return "" }
	for _, c := range matchNamed(oldNames, nowNames, byNothing) {
		switch {
		case c.inBoth():
			if oldNames[c.oldAt] != nowNames[c.nowAt] {
				item.restyle(fmt.Sprintf("a column was %q, now %q", oldNames[c.oldAt], nowNames[c.nowAt]))
			}
			if c.nowAt >= now.stubs() {
				compared = append(compared, c)
			}
		case c.oldAt < 0 && now.hasNumbers(c.nowAt):
			item.reshape("it gains the column %s", nowNames[c.nowAt])
		case c.nowAt < 0 && old.hasNumbers(c.oldAt):
			item.reshape("it loses the column %s", oldNames[c.oldAt])
		default: // a column of remarks is not printed while it is empty, so it is compared with empty cells
			compared = append(compared, c)
		}
	}
	return compared
}

// cells gives the item a series for each cell of the rows that both tables have.
func (p *pairing) cells(item *Item, old, now *Printed) {
	oldRows, nowRows := old.rowNames(), now.rowNames()
	oldColumns, nowColumns := old.columnNames(), now.columnNames()
	columns := pairColumns(item, old, now)
	byNumbers := func(i int, isOld bool) string { return numbersOfCells(side(isOld, old, now).Rows[i]) }
	for _, row := range matchNamed(oldRows, nowRows, byNumbers) {
		switch {
		case row.oldAt < 0:
			item.reshape("it gains the row %s", nowRows[row.nowAt])
			item.uses = item.uses.With(usesOfCells(now.Rows[row.nowAt]))
			continue
		case row.nowAt < 0:
			item.reshape("it loses the row %s", oldRows[row.oldAt])
			continue
		case oldRows[row.oldAt] != nowRows[row.nowAt]:
			item.restyle(fmt.Sprintf("a row was %q, now %q", oldRows[row.oldAt], nowRows[row.nowAt]))
		}
		for _, c := range columns {
			was, is := cellAt(old.Rows[row.oldAt], c.oldAt), cellAt(now.Rows[row.nowAt], c.nowAt)
			s := &series{name: nowRows[row.nowAt], was: was.Text, is: is.Text, uses: is.uses}
			s.gaps = p.datumGaps(was, is)
			if c.nowAt < 0 {
				s.panel = oldColumns[c.oldAt]
				s.uses = usesOfCells(now.Rows[row.nowAt])
			} else {
				s.panel = nowColumns[c.nowAt]
				s.cell = &MovedCell{Row: row.nowAt, Column: c.nowAt, Was: was.Text}
			}
			item.series = append(item.series, s)
		}
	}
}

func cellAt(row []*Datum, column int) *Datum {
	if column < 0 {
		return new(Datum)
	}
	return row[column]
}

func usesOfCells(cells []*Datum) (u provenance.Uses) {
	for _, cell := range cells {
		u = u.With(cell.uses)
	}
	return u
}
