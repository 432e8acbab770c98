package layout

import "slices"

// float is a figure or table, which may wait for a page that has room.
type float struct {
	rows      []row
	table     bool
	landscape bool
	// pinned floats hold back the text after them: nothing else tells the
	// reader where they belong.
	pinned bool
	// Where a table may break, the foot ends the page and the head starts the next.
	head, foot []row
	broken     bool // rows is the rest of a table begun on an earlier page
}

// floatGap is the space around a float, as a share of the type size.
const floatGap = 1.4

// handleFloat deals with the float that starts rest, under any headings, and
// returns what remains. Headings go with the float or else with the text after it.
func (f *pageBuilder) handleFloat(headings, rest []row) []row {
	next := *rest[0].float
	if len(headings) == 0 {
		f.enqueue(next)
		return rest[1:]
	}
	headed := next
	headed.rows = slices.Concat(headings, spaced(paragraphGap*f.style.Size, slices.Clone(next.rows)))
	headed.pinned = true
	// Text may pass the floats that come before this row.
	text := slices.IndexFunc(rest, func(r row) bool { return r.float == nil || r.float.pinned || r.newPage })
	textFollows := text > 0 && rest[text].heading == nil && rest[text].float == nil && !rest[text].newPage
	roomHere := len(*f.queue(next)) == 0 && next.landscape == f.page.landscape && f.fits(f.opening(headed))
	if !roomHere && textFollows {
		end := text + unbreakableRows(rest[text:])
		f.text(slices.Concat(headings, spaced(underHeading*f.style.Size, slices.Clone(rest[text:end]))))
		for _, r := range rest[:text] {
			f.enqueue(*r.float)
		}
		return rest[end:]
	}
	f.enqueue(headed)
	return rest[1:]
}

func (f *pageBuilder) queue(of float) *[]waiting {
	if of.table {
		return &f.tables
	}
	return &f.figures
}

func (f *pageBuilder) enqueue(next float) {
	if next.pinned && len(*f.queue(next)) > 0 {
		f.flush()
	}
	f.queued++
	*f.queue(next) = append(*f.queue(next), waiting{next, f.queued})
	f.placeFloats(next.pinned)
	for next.pinned && len(*f.queue(next)) > 0 {
		f.newPage(true)
	}
}

// flush places every float that is waiting.
func (f *pageBuilder) flush() {
	f.placeFloats(true)
	for len(f.figures)+len(f.tables) > 0 {
		f.newPage(true)
	}
}

// heads lists the queues that have a float, with the one to serve first in front.
func (f *pageBuilder) heads() []*[]waiting {
	switch {
	case len(f.figures) == 0 && len(f.tables) == 0:
		return nil
	case len(f.figures) == 0:
		return []*[]waiting{&f.tables}
	case len(f.tables) == 0:
		return []*[]waiting{&f.figures}
	case f.tables[0].broken || f.tables[0].order < f.figures[0].order:
		return []*[]waiting{&f.tables, &f.figures}
	}
	return []*[]waiting{&f.figures, &f.tables}
}

// newPage starts a page, with the floats that were waiting for it.
func (f *pageBuilder) newPage(lastOfText bool) {
	if len(f.page.rows) > 0 {
		f.full = append(f.full, f.page)
	}
	f.page = sheet{}
	heads := f.heads()
	if len(heads) == 0 {
		return
	}
	first := &(*heads[0])[0]
	f.page.landscape = first.landscape
	if !f.place(&first.float, lastOfText) && len(f.page.rows) == 0 {
		f.overflow(first.rows)
		first.rows = nil
	}
	if len(first.rows) == 0 {
		*heads[0] = (*heads[0])[1:]
	}
	f.placeFloats(lastOfText)
}

// placeFloats puts on the page whichever waiting floats it can take.
func (f *pageBuilder) placeFloats(lastOfText bool) {
	for f.placeNext(lastOfText) {
	}
}

// placeNext places the first float of either queue, and says whether it could.
func (f *pageBuilder) placeNext(lastOfText bool) bool {
	for _, queue := range f.heads() {
		if f.place(&(*queue)[0].float, lastOfText) {
			*queue = (*queue)[1:]
			return true
		}
	}
	return false
}

// opening returns a float's rows, with the gap above them.
func (f *pageBuilder) opening(of float) []row {
	rows := slices.Clone(of.rows)
	rows[0].gap = max(rows[0].gap, floatGap*f.style.Size)
	return rows
}

// place puts a float on the page and says whether all of it is there. A table
// that no page could hold starts at once; so does a long one, if there is no
// text left to fill the page.
func (f *pageBuilder) place(next *float, lastOfText bool) bool {
	if next.landscape != f.page.landscape || f.page.closed {
		return false
	}
	room := f.frame(next.landscape).Height
	n, height := f.fitting(next.rows, room)
	if n == len(next.rows) && f.fits(f.opening(*next)) {
		f.add(f.opening(*next))
		f.page.afterFloat = true
		next.rows = nil
		return true
	}
	free := room - f.page.used
	mustBreak := n < len(next.rows) && free > room/6
	fillsPage := lastOfText && height > room/3 && free > room/4
	if next.table && (mustBreak || fillsPage) {
		f.breakTable(next, n)
	}
	return false
}

// fitting counts the rows that an empty page has room for, and gives their height.
func (f *pageBuilder) fitting(rows []row, room float64) (n int, height float64) {
	height = -rows[0].gap
	for i, r := range rows {
		height += r.gap + r.height + f.notesHeight(rows[i:i+1], false)
		if height > room+slack {
			return i, height
		}
	}
	height += f.notesHeight(rows, true) - f.notesHeight(rows, false) // the rule above any footnotes
	if height > room+slack {
		return len(rows) - 1, height
	}
	return len(rows), height
}

// breakTable ends the page with as many as fit of a table's first n rows.
func (f *pageBuilder) breakTable(table *float, n int) {
	for ; n > 0; n-- {
		if table.rows[n-1].keep {
			continue
		}
		if part := append(f.opening(float{rows: table.rows[:n]}), table.foot...); f.fits(part) {
			f.add(part)
			if !table.broken {
				table.rows = slices.Clone(table.rows)
			}
			f.page.closed = true
			table.broken = true
			// The head takes the place of the last rows that were set, so that the rest need not be copied.
			done := max(0, n-len(table.head))
			table.rows = slices.Replace(table.rows[done:], 0, n-done, table.head...)
			return
		}
	}
}
