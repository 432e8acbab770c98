package layout

import (
	"slices"

	"agulhas/internal/typeset/prose"
)

// columnWidths are the candidate widths of a table's column, in ems.
type columnWidths struct {
	least   float64 // its longest word
	decent  float64 // text wraps, but not at every word
	body    float64 // only the header wraps, to about two lines
	natural float64 // nothing wraps
	// The widest parts of a column's numbers before and after the decimal point.
	whole, rest float64
}

// The gaps between columns, in ems.
const (
	leastGutter  = 0.9
	decentGutter = 1.2 // worth more than keeping cells from wrapping
	fullGutter   = 1.7
)

func leastOf(n columnWidths) float64   { return n.least }
func decentOf(n columnWidths) float64  { return n.decent }
func bodyOf(n columnWidths) float64    { return n.body }
func naturalOf(n columnWidths) float64 { return n.natural }

func (t *typesetter) needs(table *prose.Table) []columnWidths {
	const (
		decentText  = 14             // ems
		longestWord = 2 * decentText // so that no word may claim the whole page
		twoLines    = 0.65           // the share of its length that a header needs to wrap just once
	)
	needs := make([]columnWidths, len(table.Header))
	for c := range needs {
		n := &needs[c]
		for _, cells := range table.Rows {
			atoms := t.atoms(cells[c], 1, 0)
			width := extent(atoms, forced)
			if whole, ok := t.wholeWidth(table, c, cells[c], atoms); ok {
				n.whole = max(n.whole, whole)
				n.rest = max(n.rest, width-whole)
			} else {
				n.least = max(n.least, extent(atoms, inFormula))
				n.body = max(n.body, width)
			}
		}
		header := t.atoms(table.Header[c], 1, prose.Bold)
		word := max(n.least, extent(header, inFormula))
		n.least = max(min(word, longestWord), n.whole+n.rest)
		n.body = max(n.body, n.least)
		n.decent = max(n.least, min(n.body, decentText))
		n.natural = max(n.body, extent(header, forced))
		n.body = max(n.body, min(twoLines*n.natural, decentText))
	}
	t.widenForGroups(table, needs)
	return needs
}

// widenForGroups shares among a group's columns whatever its heading needs beyond their own widths.
func (t *typesetter) widenForGroups(table *prose.Table, needs []columnWidths) {
	for _, g := range table.Groups {
		heading := t.atoms(g.Text, 1, prose.Bold)
		own := needs[:g.Columns]
		needs = needs[g.Columns:]
		lacking := func(wanted float64, which func(columnWidths) float64) float64 {
			return max(0, wanted-sum(widthsOf(own, which))-leastGutter*float64(g.Columns-1)) / float64(g.Columns)
		}
		forWord := lacking(extent(heading, inFormula), leastOf)
		forAll := lacking(extent(heading, forced), naturalOf)
		for i := range own {
			n := &own[i]
			n.least += forWord
			n.decent = max(n.decent, n.least)
			n.body = max(n.body, n.least)
			n.natural = max(n.natural+forAll, n.least)
		}
	}
}

// wholeWidth measures a cell up to its decimal point, and says whether it aligns on that.
func (t *typesetter) wholeWidth(table *prose.Table, column int, cell prose.Text, atoms []atom) (float64, bool) {
	endsLine := func(a atom) bool { return a.penalty == forced }
	if table.Align[column] != prose.Decimal || len(atoms) == 0 || slices.ContainsFunc(atoms, endsLine) {
		return 0, false
	}
	whole := prose.WholePart(cell)
	return atoms[0].font.Width(whole, atoms[0].size), whole != ""
}

func widthsOf(needs []columnWidths, which func(columnWidths) float64) []float64 {
	widths := make([]float64, len(needs))
	for i, n := range needs {
		widths[i] = which(n)
	}
	return widths
}

func sum(xs []float64) float64 {
	total := 0.0
	for _, x := range xs {
		total += x
	}
	return total
}

// grid is a table's columns in points.
type grid struct {
	size, gutter float64
	widths       []float64
	landscape    bool
}

func (g grid) width() float64 { return sum(g.widths) + g.gutter*float64(len(g.widths)-1) }

// chooseGrid takes the largest type at which a table reads well upright, or else
// in landscape; failing that, whatever fits.
func (t *typesetter) chooseGrid(needs []columnWidths) (g grid, fits bool) {
	gutters := leastGutter * float64(len(needs)-1)
	for _, floor := range []func(columnWidths) float64{decentOf, leastOf} {
		widths := widthsOf(needs, floor)
		for _, landscape := range []bool{false, true} {
			room := t.frame(landscape).Width
			if size := min(t.smaller(1.5), room/(sum(widths)+gutters)); size >= smallestType {
				g = share(needs, widths, room/size)
				for i := range g.widths {
					g.widths[i] *= size
				}
				g.size = size
				g.gutter *= size
				g.landscape = landscape
				return g, true
			}
		}
	}
	return g, false
}

// share widens columns to fill room, in ems: first the gutters a little, then
// so that cells need not wrap, then headers, then the gutters fully.
func share(needs []columnWidths, widths []float64, room float64) grid {
	gaps := float64(max(1, len(needs)-1))
	g := grid{widths: widths, gutter: min(decentGutter, (room-sum(widths))/gaps)}
	widen(widths, widthsOf(needs, bodyOf), room-g.width())
	widen(widths, widthsOf(needs, naturalOf), room-g.width())
	g.gutter = min(fullGutter, (room-sum(widths))/gaps)
	return g
}

// widen spends spare width on the narrowest columns first, none beyond its limit.
// It finds by bisection the highest level to which all can be raised.
func widen(widths, limits []float64, spare float64) {
	const precision = 0.01 // ems
	cost := func(level float64) (total float64) {
		for i, w := range widths {
			total += max(w, min(level, limits[i])) - w
		}
		return total
	}
	low, high := 0.0, slices.Max(limits)
	if cost(high) <= spare {
		low = high
	}
	for high-low > precision {
		if middle := (low + high) / 2; cost(middle) <= spare {
			low = middle
		} else {
			high = middle
		}
	}
	for i, w := range widths {
		widths[i] = max(w, min(low, limits[i]))
	}
}
