package exhibit

import (
	"bytes"
	"io"

	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/render/live"
)

// fileTable prints some columns of a CSV file or a sheet. A cell stays as it is
// written, unless its column has a rounding.
func (b *Builder) fileTable(t *tableBlock, out *Table) error {
	content, err := t.readFile(t.File)
	if err != nil {
		return err
	}
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }
	options := tablefile.Options{Sheet: t.Sheet, Decimal: t.Decimal, Delimiter: t.Delimiter, Encoding: t.Encoding}
	grid, err := tablefile.ReadCells(tablefile.File{Name: t.File, Open: open}, options)
	if err != nil {
		return err
	}
	columns, err := grid.Find(t.Columns)
	if err != nil {
		return err
	}
	out.Rows = make([][]Cell, len(grid.Rows))
	for k, column := range columns {
		out.Header = append(out.Header, live.Literal(grid.Header[column]))
		// One rounding for all is not meant for the years.
		rounded := t.asked(k) != "" && (len(t.Rounds) > 1 || !grid.HoldsYears(column))
		for i, row := range grid.Rows {
			cell := words(live.Literal(row[column]))
			if rounded {
				x, isNumber, err := grid.Number(i, column)
				if err != nil {
					return err
				}
				if isNumber {
					cell = number(t.rounding(k, ""), x)
				}
			}
			out.Rows[i] = append(out.Rows[i], cell)
		}
	}
	return nil
}
