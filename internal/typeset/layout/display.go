package layout

import (
	"slices"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// displayGap is the space around an equation, as a share of the type size.
const displayGap = 0.7

// alignedWith gives the equation with which blocks start, and the rows of the same align after it.
func alignedWith(blocks []prose.Block) (rows []*prose.Display) {
	for i, b := range blocks {
		d, ok := b.(*prose.Display)
		if !ok || i > 0 && !d.Continues {
			break
		}
		rows = append(rows, d)
	}
	return rows
}

// displays centres equations as one, each with its number at the right. What
// is too wide first moves left, then shrinks.
func (t *typesetter) displays(all []*prose.Display, s setting) []row {
	const smallestScale = 0.8
	const leastHeight, leastDepth, rowGap = 0.8, 0.3, 0.4 // ems
	font := t.font(0)
	room := s.width
	boxes := make([]equation.Box, len(all))
	leads := make([]float64, len(all)) // the width of each before the point at which they line up
	after := 0.0                       // the greatest width after that point
	for i, d := range all {
		var err error
		if boxes[i], err = d.Maths.Display(t.style.Family, s.size); err != nil {
			t.fail(d.Place, "%w", err)
		}
		leads[i] = boxes[i].Width / 2
		if d.Lead != nil {
			lead, _ := d.Lead.Display(t.style.Family, s.size) // its faults are those of the whole
			leads[i] = lead.Width
		}
		after = max(after, boxes[i].Width-leads[i])
		if d.Number != "" {
			room = min(room, s.width-font.Width(d.Tag(), s.size)-s.size)
		}
	}
	before := slices.Max(leads)
	scale := min(1, room/(before+after))
	if scale < smallestScale {
		report := t.fail
		if all[0].MayShrink {
			report = t.warn
		}
		report(all[0].Place, "this equation is %.0f mm wide, but there is room for %.0f mm; split it over two lines",
			(before+after)/ink.MM, room/ink.MM)
	}
	width := scale * (before + after)
	left := s.left + min((s.width-width)/2, room-width)
	rows := make([]row, len(all))
	for i, d := range all {
		baseline := max(scale*boxes[i].Height, leastHeight*s.size)
		depth := max(scale*boxes[i].Depth, leastDepth*s.size)
		r := row{gap: rowGap * s.size, height: baseline + depth, baseline: baseline, anchor: d.Anchor, place: d.Place}
		start := left + scale*(before-leads[i])
		r.marks = []ink.Mark{ink.Group{X: start, Y: baseline, Scale: scale, Marks: boxes[i].Marks}}
		if tag := t.printable(d.Tag(), font, d.Place); tag != "" {
			x := s.left + s.width - font.Width(tag, s.size)
			r.marks = append(r.marks, ink.Text{X: x, Y: baseline, Font: font, Size: s.size, String: tag})
		}
		rows[i] = r
	}
	return spaced(displayGap*s.size, withoutWidows(rows))
}
