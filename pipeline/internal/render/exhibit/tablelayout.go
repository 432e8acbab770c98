package exhibit

import (
	"fmt"
	"slices"
	"strings"

	"agulhas/pipeline/internal/render/live"
)

// headsQuantities says that headers has one for each quantity or measure, and not one for each column.
// The two counts always differ, since a table's first column names its rows.
func (t *tableBlock) headsQuantities() bool {
	inColumns := t.Show != "quantities"
	return inColumns && len(t.Headers) > 0 && len(t.Headers) == len(t.Quantities)+len(t.Measures)
}

// heading is the author's for the k-th quantity or measure, or else the usual one.
func (t *tableBlock) heading(k int, usual string) string {
	if t.headsQuantities() {
		return t.Headers[k]
	}
	return usual
}

// rehead gives each column the author's header.
func (t *tableBlock) rehead(out *Table) error {
	if !t.Has("headers") || t.headsQuantities() {
		return nil
	}
	if len(t.Headers) != len(out.Header) {
		const miscounted = "there are %d headers for %d columns; give one for each of %q"
		return fmt.Errorf(miscounted, len(t.Headers), len(out.Header), out.Header)
	}
	out.Header = t.Headers
	return nil
}

// listGroups lists the scenarios of the groups, one group after another, for a table with a row a scenario.
func (t *tableBlock) listGroups() error {
	if !t.Has("groups") && !t.Has("rows") {
		return nil
	}
	if len(t.Groups) == 0 || len(t.RowNames) == 0 || t.Has("scenarios") || t.Has("grid") {
		const usage = `rows = ["Rule 1", "Rule 2"] and groups = { A = ["a1", "a2"], B = ["b1", "b2"] }`
		return t.Of("groups").Errorf("rows and groups go together, in place of scenarios or grid, as in %s", usage)
	}
	for _, name := range t.Keys("groups") {
		ids := t.Groups[name]
		if len(ids) != len(t.RowNames) {
			const uneven = "group %s has %d scenarios for %d rows; give one for each"
			return t.Of("groups."+name).Errorf(uneven, name, len(ids), len(t.RowNames))
		}
		t.Scenarios = append(t.Scenarios, ids...)
	}
	return nil
}

// sideBySide moves each group's rows into columns of their own. They were built as one table, so they round alike.
func (t *tableBlock) sideBySide(out *Table) {
	header := []string{""}
	rows := make([][]Cell, len(t.RowNames))
	for i, name := range t.RowNames {
		rows[i] = []Cell{title(name)}
	}
	groups := slices.Collect(slices.Chunk(out.Rows, len(rows)))
	for g, name := range t.Keys("groups") {
		for _, heading := range out.Header[out.stubs:] {
			flat := strings.ReplaceAll(heading, spanMark, ": ") // a header has only two levels
			header = append(header, spanned(live.Markdown(name), flat))
		}
		for i, row := range groups[g] {
			rows[i] = append(rows[i], row[out.stubs:]...)
		}
	}
	*out = Table{Header: header, Rows: rows}
}
