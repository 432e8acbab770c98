package layout

import (
	"slices"

	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// Weights of a table's rules, as in booktabs.
const heavyRule, lightRule = 0.8, 0.45

// A table's vertical measures, as shares of the type size.
const (
	cellLeading  = 1.17
	cellPadding  = 0.13
	groupPadding = 0.2
	ruleHeight   = 0.45
	underCaption = 0.3
	tallRow      = 4
)

// tableSetter sets the rows of one table.
type tableSetter struct {
	*typesetter
	grid
	table *prose.Table
	needs []columnWidths
	left  float64
}

func (t *typesetter) table(table *prose.Table) *float {
	needs := t.needs(table)
	g, fits := t.chooseGrid(needs)
	if !fits {
		const tooWide = "this table is too wide for a landscape page, even in %d pt type; split it or drop columns"
		t.fail(table.Place, tooWide, smallestType)
		return &float{rows: []row{{}}}
	}
	room := t.frame(g.landscape).Width
	s := tableSetter{typesetter: t, grid: g, table: table, needs: needs, left: (room - g.width()) / 2}
	header := []row{s.rule(heavyRule)}
	if table.Groups != nil {
		header = append(header, s.groups())
	}
	if slices.ContainsFunc(table.Header, func(cell prose.Text) bool { return len(cell) > 0 }) {
		header = append(header, s.row(table.Header, true), s.rule(lightRule))
	}
	f := &float{table: true, landscape: g.landscape, pinned: table.Number == 0, foot: []row{s.rule(lightRule)}}
	if table.Number > 0 {
		header[0].gap = underCaption * t.style.Size
		f.rows = anchored(table.Anchor, t.caption(table.FullCaption(), 0, room))
		f.head = t.caption(prose.Literal(" (continued)", 0, table.Place).After(table.Name(), prose.Bold), 0, room)
	}
	f.rows = keptTogether(append(f.rows, header...), true)
	f.head = keptTogether(append(f.head, header...), true)
	for i := range f.head {
		f.head[i].notes = nil
	}
	for i, cells := range table.Rows {
		r := s.row(cells, false)
		// A page has two rows at least, unless they are tall.
		last := len(table.Rows) - 1 // which stays with the rule under it
		r.keep = i == last || (i == 0 || i == last-1) && r.height < tallRow*g.size
		f.rows = append(f.rows, r)
	}
	f.rows = append(f.rows, s.rule(heavyRule))
	return f
}

func (s tableSetter) rule(weight float64) row {
	height := ruleHeight * s.size
	return row{height: height, place: s.table.Place, marks: []ink.Mark{rule(s.left, s.width(), height/2, weight)}}
}

// groups sets the headings that span columns, each over a rule of its own.
func (s tableSetter) groups() row {
	type heading struct {
		row
		left, width float64
	}
	var headings []heading
	r := row{place: s.table.Place}
	left := s.left
	column := 0
	for _, g := range s.table.Groups {
		width := sum(s.widths[column:column+g.Columns]) + s.gutter*float64(g.Columns-1)
		if g.Text != nil {
			set := s.cellSetting(left, width, centred)
			set.face = prose.Bold
			lines := stack(s.lines(g.Text, set), 0)
			headings = append(headings, heading{lines, left, width})
			r.height = max(r.height, lines.height)
		}
		left = left + width + s.gutter
		column += g.Columns
	}
	padding := groupPadding * s.size
	r.height += 2 * padding
	for _, h := range headings {
		words := ink.Group{Y: r.height - padding - h.height, Marks: h.marks}
		r.marks = append(r.marks, words, rule(h.left, h.width, r.height-lightRule, lightRule))
		r.notes = append(r.notes, h.notes...)
	}
	return r
}

// row sets cells side by side: a header's on their last baselines, and others on their first.
func (s tableSetter) row(texts []prose.Text, header bool) row {
	padding := cellPadding * s.size
	cells := make([]row, len(texts))
	above, below := s.size, 0.0
	x := s.left
	for c, text := range texts {
		lines := s.cell(text, c, x, header)
		x += s.widths[c] + s.gutter
		cells[c] = stack(lines, 0)
		if header && len(lines) > 0 {
			last := lines[len(lines)-1]
			cells[c].baseline = cells[c].height - last.height + last.baseline
		}
		above = max(above, cells[c].baseline+padding)
		below = max(below, cells[c].height-cells[c].baseline)
	}
	r := row{height: above + below + padding, place: s.table.Place}
	for _, cell := range cells {
		if len(cell.marks) > 0 {
			r.marks = append(r.marks, ink.Group{Y: above - cell.baseline, Marks: cell.marks})
			r.notes = append(r.notes, cell.notes...)
		}
	}
	return r
}

func (s tableSetter) cellSetting(left, width float64, align alignment) setting {
	return setting{size: s.size, leading: cellLeading * s.size, left: left, width: width, align: align}
}

// alignmentOf centres whatever is no number in a column of numbers.
func alignmentOf(column prose.Align) alignment {
	switch column {
	case prose.Left:
		return flushLeft
	case prose.Right:
		return flushRight
	}
	return centred
}

func (s tableSetter) cell(text prose.Text, column int, left float64, header bool) []row {
	set := s.cellSetting(left, s.widths[column], alignmentOf(s.table.Align[column]))
	if header {
		set.face = prose.Bold
	}
	atoms := s.atoms(text, set.size, set.face)
	if whole, aligns := s.wholeWidth(s.table, column, text, atoms); aligns && !header {
		n := s.needs[column]
		point := left + (set.width+(n.whole-n.rest)*s.size)/2
		return []row{s.line(atoms, set, point-whole, 0)}
	}
	return s.setAtoms(atoms, set)
}
