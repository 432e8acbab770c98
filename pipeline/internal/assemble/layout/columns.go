package layout

import (
	"slices"

	"agulhas/pipeline/internal/assemble/prose"
)

// need is the widths that a table's column could have, in ems.
type need struct {
	least   float64 // its longest word
	decent  float64 // text wraps, but not at every word
	body    float64 // only the header wraps, to about two lines
	natural float64 // nothing wraps
	// The widest parts of a column's numbers before and after the decimal point.
	whole, rest float64
}

// Columns stand at least, and if possible, this many ems apart.
const leastGutter, fullGutter = 0.9, 1.7

func (t *typesetter) needs(table *prose.Table) []need {
	const decentText = 14
	needs := make([]need, len(table.Header))
	for c := range needs {
		n := &needs[c]
		for _, cells := range table.Rows {
			atoms := t.atoms(cells[c], 1, 0)
			width := extent(atoms, forced)
			if whole, ok := t.wholeWidth(table, c, cells[c], atoms); ok {
				n.whole, n.rest = max(n.whole, whole), max(n.rest, width-whole)
			} else {
				n.least, n.body = max(n.least, extent(atoms, inFormula)), max(n.body, width)
			}
		}
		header := t.atoms(table.Header[c], 1, prose.Bold)
		// No word is so long that it may claim the whole page.
		n.least = max(min(2*decentText, max(n.least, extent(header, inFormula))), n.whole+n.rest)
		n.body = max(n.body, n.least)
		n.decent = max(n.least, min(n.body, decentText))
		n.natural = max(n.body, extent(header, forced))
		n.body = max(n.body, min(0.65*n.natural, decentText))
	}
	t.widenForGroups(table, needs)
	return needs
}

// widenForGroups shares among a group's columns whatever its heading needs beyond their own widths.
func (t *typesetter) widenForGroups(table *prose.Table, needs []need) {
	for _, g := range table.Groups {
		own, heading := needs[:g.Columns], t.atoms(g.Text, 1, prose.Bold)
		needs = needs[g.Columns:]
		lacking := func(wanted float64, which func(need) float64) float64 {
			return max(0, wanted-sum(widthsOf(own, which))-leastGutter*float64(g.Columns-1)) / float64(g.Columns)
		}
		forWord := lacking(extent(heading, inFormula), func(n need) float64 { return n.least })
		forAll := lacking(extent(heading, forced), func(n need) float64 { return n.natural })
		for i := range own {
			n := &own[i]
			n.least += forWord
			n.decent, n.body, n.natural = max(n.decent, n.least), max(n.body, n.least), max(n.natural+forAll, n.least)
		}
	}
}

// wholeWidth measures a cell up to its decimal point, if it aligns on that.
func (t *typesetter) wholeWidth(table *prose.Table, column int, cell prose.Text, atoms []atom) (width float64, aligns bool) {
	if table.Align[column] != prose.Decimal || len(atoms) == 0 || slices.ContainsFunc(atoms, func(a atom) bool { return a.penalty == forced }) {
		return 0, false
	}
	whole := prose.WholePart(cell)
	return atoms[0].font.Width(whole, atoms[0].size), whole != ""
}

func widthsOf(needs []need, which func(need) float64) []float64 {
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
func (t *typesetter) chooseGrid(needs []need) (g grid, fits bool) {
	gutters := leastGutter * float64(len(needs)-1)
	for _, floor := range []func(need) float64{func(n need) float64 { return n.decent }, func(n need) float64 { return n.least }} {
		widths := widthsOf(needs, floor)
		for _, landscape := range []bool{false, true} {
			room := t.frame(landscape).Width
			if size := min(t.smaller(1.5), room/(sum(widths)+gutters)); size >= smallestType {
				g = share(needs, widths, room/size)
				for i := range g.widths {
					g.widths[i] *= size
				}
				g.size, g.gutter, g.landscape = size, g.gutter*size, landscape
				return g, true
			}
		}
	}
	return g, false
}

// share widens columns to fill room, in ems: first the gutters a little, then
// so that cells need not wrap, then headers, then the gutters fully.
func share(needs []need, widths []float64, room float64) grid {
	gaps := float64(max(1, len(needs)-1))
	g := grid{widths: widths, gutter: min(1.2, (room-sum(widths))/gaps)}
	widen(widths, widthsOf(needs, func(n need) float64 { return n.body }), room-g.width())
	widen(widths, widthsOf(needs, func(n need) float64 { return n.natural }), room-g.width())
	g.gutter = min(fullGutter, (room-sum(widths))/gaps)
	return g
}

// widen spends spare width on the narrowest columns first, none beyond its limit.
func widen(widths, limits []float64, spare float64) {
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
	for high-low > 0.01 {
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
