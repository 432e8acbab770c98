package layout

import (
	"slices"
)

// sheet is the rows that share a page.
type sheet struct {
	landscape   bool
	rows, notes []row
	used, gaps  float64 // the height of it all, and of the gaps between the rows
	afterFloat  bool
	closed      bool // by a table that goes on overleaf
}

// paginate fills pages with a galley. Gaps may close up a little if that saves a page.
func (t *typesetter) paginate(galley []row) []sheet {
	const squeeze = 0.35
	sheets := t.fill(galley, 0)
	if squeezed := t.fill(galley, squeeze); len(squeezed) < len(sheets) {
		return squeezed
	}
	return sheets
}

// filler pours rows into pages. A float goes where it stands if there is room.
// If not, it waits for the top of a later page, and text takes its place.
type filler struct {
	*typesetter
	squeeze float64 // the share of each gap that may be given up
	full    []sheet
	page    sheet
	// Figures keep their order and tables theirs, but one may pass the other.
	figures, tables []waiting
	queued          int
}

type waiting struct {
	float
	order int
}

func (t *typesetter) fill(galley []row, squeeze float64) []sheet {
	f := filler{typesetter: t, squeeze: squeeze}
	for rest := galley; len(rest) > 0; {
		if h := rest[0].heading; h != nil && h.Appendix {
			f.flush()
		}
		n := kept(rest)
		if n < len(rest) && rest[n].float != nil && (n == 0 || rest[n-1].keep) {
			rest = f.meetFloat(rest[:n], rest[n:])
			continue
		}
		f.text(rest[:n])
		rest = rest[n:]
	}
	f.flush()
	if len(f.page.rows) > 0 {
		f.full = append(f.full, f.page)
	}
	return f.full
}

// meetFloat deals with the float that starts rest, under any headings, and
// returns what remains. Headings go with the float or else with the text after it.
func (f *filler) meetFloat(headings, rest []row) []row {
	next := *rest[0].float
	if len(headings) == 0 {
		f.enqueue(next)
		return rest[1:]
	}
	headed := next
	headed.rows, headed.pinned = slices.Concat(headings, spaced(0.6*f.style.Size, slices.Clone(next.rows))), true
	text := slices.IndexFunc(rest, func(r row) bool { return r.float == nil || r.float.pinned })
	roomHere := len(*f.queue(next)) == 0 && next.landscape == f.page.landscape && f.fits(f.opening(headed))
	if !roomHere && text > 0 && rest[text].heading == nil && rest[text].float == nil {
		end := text + kept(rest[text:])
		f.text(slices.Concat(headings, spaced(0.4*f.style.Size, slices.Clone(rest[text:end]))))
		for _, r := range rest[:text] {
			f.enqueue(*r.float)
		}
		return rest[end:]
	}
	f.flush()
	f.enqueue(headed)
	return rest[1:]
}

func (f *filler) queue(of float) *[]waiting {
	if of.table {
		return &f.tables
	}
	return &f.figures
}

func (f *filler) enqueue(next float) {
	if next.pinned && len(f.tables) > 0 {
		f.flush()
	}
	f.queued++
	*f.queue(next) = append(*f.queue(next), waiting{next, f.queued})
	f.placeFloats(next.pinned)
	for next.pinned && len(*f.queue(next)) > 0 {
		f.turn(true)
	}
}

// flush places every float that is waiting.
func (f *filler) flush() {
	f.placeFloats(true)
	for len(f.figures)+len(f.tables) > 0 {
		f.turn(true)
	}
}

// text places rows that belong on one page. If no page could hold them, they part.
func (f *filler) text(rows []row) {
	for f.page.landscape || !f.fits(rows) {
		switch {
		case len(rows) > 1 && heightOf(rows)+f.notesHeight(rows, true) > f.frame(false).Height:
			for i := range rows {
				f.text(rows[i : i+1])
			}
			return
		case len(f.page.rows) == 0:
			f.overflow(rows)
			return
		}
		f.turn(false)
	}
	f.add(rows)
}

func (f *filler) overflow(rows []row) {
	f.fail(rows[len(rows)-1].place, "this does not fit on a page of its own; shorten it or split it")
	f.add(rows)
}

// heads lists the queues that have a float, with the one to serve first in front.
func (f *filler) heads() []*[]waiting {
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

// turn starts a page, with the floats that were waiting for it.
func (f *filler) turn(lastOfText bool) {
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
func (f *filler) placeFloats(lastOfText bool) {
	for placed := true; placed; {
		placed = false
		for _, queue := range f.heads() {
			if placed = f.place(&(*queue)[0].float, lastOfText); placed {
				*queue = (*queue)[1:]
				break
			}
		}
	}
}

// opening is a float's rows, set off from what is above.
func (f *filler) opening(of float) []row {
	rows := slices.Clone(of.rows)
	rows[0].gap = max(rows[0].gap, floatGap*f.style.Size)
	return rows
}

// place puts a float on the page and says whether all of it is there. A table
// that no page could hold starts at once; so does a long one, if there is no
// text left to fill the page.
func (f *filler) place(next *float, lastOfText bool) bool {
	if next.landscape != f.page.landscape {
		return false
	}
	room := f.frame(next.landscape).Height
	n, height := f.fitting(next.rows, room)
	if n == len(next.rows) && f.fits(f.opening(*next)) {
		f.add(f.opening(*next))
		f.page.afterFloat, next.rows = true, nil
		return true
	}
	free := room - f.page.used
	if next.table && (n < len(next.rows) && free > room/6 || lastOfText && height > room/3 && free > room/4) {
		f.breakTable(next, n)
	}
	return false
}

// fitting counts the rows that an empty page has room for, and gives their height.
func (f *filler) fitting(rows []row, room float64) (n int, height float64) {
	height = -rows[0].gap
	for i, r := range rows {
		if height += r.gap + r.height + f.notesHeight(rows[i:i+1], false); height > room+slack {
			return i, height
		}
	}
	if height += f.notesHeight(rows, true) - f.notesHeight(rows, false); height > room+slack {
		return len(rows) - 1, height
	}
	return len(rows), height
}

// breakTable ends the page with as many as fit of a table's first n rows.
func (f *filler) breakTable(table *float, n int) {
	for ; n > 0; n-- {
		if table.rows[n-1].keep {
			continue
		}
		if part := append(f.opening(float{rows: table.rows[:n]}), table.foot...); f.fits(part) {
			f.add(part)
			f.page.closed, table.broken = true, true
			table.rows = slices.Concat(table.head, table.rows[n:])
			return
		}
	}
}

// noteGap is the space for the rule above footnotes, as a share of the type size.
const noteGap = 1.2

// notesHeight is what the rows' footnotes add to a page; first says that it has none yet.
func (t *typesetter) notesHeight(rows []row, first bool) float64 {
	height := 0.0
	for _, r := range rows {
		for _, n := range r.notes {
			note := t.note(n)
			height += note[0].gap + heightOf(note)
		}
	}
	if first && height > 0 {
		height += noteGap * t.style.Size
	}
	return height
}

// growth is what rows would add to the page's height, and to its gaps.
func (f *filler) growth(rows []row) (height, gaps float64) {
	gaps = f.gapAbove(rows[0])
	height = gaps + heightOf(rows) + f.notesHeight(rows, len(f.page.notes) == 0)
	for _, r := range rows[1:] {
		gaps += r.gap
	}
	return height, gaps
}

func (f *filler) gapAbove(r row) float64 {
	switch {
	case len(f.page.rows) == 0:
		return 0
	case f.page.afterFloat:
		return max(r.gap, floatGap*f.style.Size)
	}
	return r.gap
}

func (f *filler) fits(rows []row) bool {
	height, gaps := f.growth(rows)
	return !f.page.closed && f.page.used+height-f.squeeze*(f.page.gaps+gaps) <= f.frame(f.page.landscape).Height+slack
}

func (f *filler) add(rows []row) {
	height, gaps := f.growth(rows)
	gap, p := f.gapAbove(rows[0]), &f.page
	p.used, p.gaps, p.afterFloat = p.used+height, p.gaps+gaps, false
	p.rows = append(p.rows, rows...)
	p.rows[len(p.rows)-len(rows)].gap = gap
	for _, r := range rows {
		for _, n := range r.notes {
			p.notes = append(p.notes, f.note(n)...)
		}
	}
}
