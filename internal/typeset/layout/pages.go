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

// paginate fills pages with a galley. A short reference list stays whole, and
// gaps keep their size, unless that would cost a page.
func (t *typesetter) paginate(galley []row) []sheet {
	const mostSqueeze = 0.35
	var best []sheet
	for _, rows := range [][]row{t.referencesWhole(galley), galley} {
		for _, squeeze := range []float64{0, mostSqueeze} {
			if sheets := t.fill(rows, squeeze); best == nil || len(sheets) < len(best) {
				best = sheets
			}
		}
	}
	return best
}

func (t *typesetter) referencesWhole(galley []row) []row {
	first := slices.IndexFunc(galley, func(r row) bool { return r.reference })
	end := max(first, 0)
	for end < len(galley) && galley[end].reference {
		end++
	}
	if first < 0 || heightOf(galley[first:end]) > t.frame(false).Height/4 {
		return galley
	}
	galley = slices.Clone(galley)
	keptTogether(galley[first:end], false)
	return galley
}

// pageBuilder pours rows into pages. A float goes where it stands if there is room.
// If not, it waits for the top of a later page, and text takes its place.
type pageBuilder struct {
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
	f := pageBuilder{typesetter: t, squeeze: squeeze}
	for rest := galley; len(rest) > 0; {
		if rest[0].newPage {
			f.flush()
			f.newPage(false)
		}
		n := unbreakableRows(rest)
		if slices.ContainsFunc(rest[:n], func(r row) bool { return r.heading != nil && r.heading.Appendix }) {
			f.flush()
		}
		if n < len(rest) && rest[n].float != nil && (n == 0 || rest[n-1].keep) {
			rest = f.handleFloat(rest[:n], rest[n:])
			continue
		}
		for n == 1 && f.needsNewPage(rest) {
			f.newPage(false)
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

// needsNewPage reports whether the page has no room for the first of the rows, or would have that one line alone
// under a float.
func (f *pageBuilder) needsNewPage(rows []row) bool {
	n := 1
	if f.page.afterFloat {
		n += unbreakableRows(rows[1:])
	}
	return len(f.page.rows) > 0 && (f.page.landscape || !f.fits(rows[:n]))
}

// text places rows that must share a page. It breaks them only if no page could hold them.
func (f *pageBuilder) text(rows []row) {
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
		f.newPage(false)
	}
	f.add(rows)
}

func (f *pageBuilder) overflow(rows []row) {
	f.fail(rows[len(rows)-1].place, "this does not fit on a page of its own; shorten it or split it")
	f.add(rows)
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
func (f *pageBuilder) growth(rows []row) (height, gaps float64) {
	gaps = f.gapAbove(rows[0])
	height = gaps + heightOf(rows) + f.notesHeight(rows, len(f.page.notes) == 0)
	for _, r := range rows[1:] {
		gaps += r.gap
	}
	return height, gaps
}

func (f *pageBuilder) gapAbove(r row) float64 {
	switch {
	case len(f.page.rows) == 0:
		return 0
	case f.page.afterFloat:
		return max(r.gap, floatGap*f.style.Size)
	}
	return r.gap
}

func (f *pageBuilder) fits(rows []row) bool {
	height, gaps := f.growth(rows)
	squeezed := f.page.used + height - f.squeeze*(f.page.gaps+gaps)
	return !f.page.closed && squeezed <= f.frame(f.page.landscape).Height+slack
}

func (f *pageBuilder) add(rows []row) {
	height, gaps := f.growth(rows)
	gap := f.gapAbove(rows[0])
	p := &f.page
	p.used += height
	p.gaps += gaps
	p.afterFloat = false
	p.rows = append(p.rows, rows...)
	p.rows[len(p.rows)-len(rows)].gap = gap
	for _, r := range rows {
		for _, n := range r.notes {
			p.notes = append(p.notes, f.note(n)...)
		}
	}
}
