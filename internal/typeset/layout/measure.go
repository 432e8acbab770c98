package layout

import (
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// Columns is how Typeset would fit a table to a page, for a writer that sets its own lines. Lengths are points.
type Columns struct {
	Size, Gutter float64
	Widths       []float64
	Points       []float64 // from each column's left edge to its decimal points
	Landscape    bool
}

// Measure chooses a table's columns.
func Measure(table *prose.Table, s *style.Style) (Columns, error) {
	t := newTypesetter(s, "", table.Place)
	needs := t.needs(table)
	g, fits := t.chooseGrid(needs)
	if !fits {
		return Columns{}, table.Place.Errorf("this table is too wide for a landscape page; split it or drop columns")
	}
	c := Columns{Size: g.size, Gutter: g.gutter, Widths: g.widths, Landscape: g.landscape}
	for i, n := range needs {
		c.Points = append(c.Points, (g.widths[i]+(n.whole-n.rest)*g.size)/2)
	}
	return c, nil
}
