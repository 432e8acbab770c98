package baseline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"agulhas/pipeline/internal/read/study"
)

// tables pairs the generated tables, their rows and columns, and so their cells.
func (p *pairing) tables() (items []*Item) {
	layout := func(t *Printed, _ bool) string {
		return strings.Join(slices.Concat(t.columnNames(), t.rowNames()), ";")
	}
	cells := func(t *Printed, _ bool) string { return numbersOfCells(slices.Concat(t.Rows...)) }
	for _, t := range matchHeaded(p.old.Printed, p.now.Printed, cells, layout) {
		item := itemOf(t)
		if items = append(items, item); t.inBoth() {
			p.cells(item, t.old, t.now)
		}
	}
	return items
}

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
	group, stubs := "", t.stubs()
	for i, row := range t.Rows {
		group = cmp.Or(row[0].Text, group)
		parts := []string{group}
		if stubs == 0 {
			parts[0] = fmt.Sprintf("row %d", i+1)
		}
		for _, cell := range row[1:max(stubs, 1)] {
			parts = append(parts, cell.Text)
		}
		names = append(names, strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", "))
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

func (p *pairing) cells(item *Item, old, now *Printed) {
	oldRows, nowRows, oldColumns, nowColumns := old.rowNames(), now.rowNames(), old.columnNames(), now.columnNames()
	rows := matchNamed(oldRows, nowRows, func(i int, isOld bool) string { return numbersOfCells(side(isOld, old, now).Rows[i]) })
	columns := matchNamed(oldColumns, nowColumns, func(int, bool) string { return "" })
	columns = slices.DeleteFunc(columns, func(c pair[int]) bool {
		switch {
		case c.oldAt < 0 && now.hasNumbers(c.nowAt):
			item.reshape("it gains the column %s", nowColumns[c.nowAt])
		case c.nowAt < 0 && old.hasNumbers(c.oldAt):
			item.reshape("it loses the column %s", oldColumns[c.oldAt])
		default: // a column of remarks is left out while it is empty
			if c.inBoth() && oldColumns[c.oldAt] != nowColumns[c.nowAt] {
				item.restyle(fmt.Sprintf("a column was %q, now %q", oldColumns[c.oldAt], nowColumns[c.nowAt]))
			}
			return c.inBoth() && c.nowAt < now.stubs()
		}
		return true
	})
	for _, row := range rows {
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
			s := &series{name: nowRows[row.nowAt], was: was.Text, is: is.Text, uses: is.uses, gaps: p.datumGaps(was, is)}
			if c.nowAt < 0 {
				s.panel, s.uses = oldColumns[c.oldAt], usesOfCells(now.Rows[row.nowAt])
			} else {
				s.panel, s.cell = nowColumns[c.nowAt], &MovedCell{row.nowAt, c.nowAt, was.Text}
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

func usesOfCells(cells []*Datum) (u study.Uses) {
	for _, cell := range cells {
		u = u.With(cell.uses)
	}
	return u
}
