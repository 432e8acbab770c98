package layout

import (
	"image/color"
	"strings"

	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// Gaps between blocks, as shares of the type size.
const (
	paragraphGap = 0.6
	underHeading = 0.4
	referenceGap = 0.35
	tightGap     = 0.2 // between footnotes, and between the items of a tight list
)

// hairline is the weight of a rule across the text or above footnotes, in points.
const hairline = 0.4

// spaced sets the gap above the first of the rows.
func spaced(gap float64, rows []row) []row {
	if len(rows) > 0 {
		rows[0].gap = gap
	}
	return rows
}

// keptTogether forbids a page break between the rows, and after them if tied.
func keptTogether(rows []row, tied bool) []row {
	for i := range rows {
		rows[i].keep = tied || i < len(rows)-1
	}
	return rows
}

// withoutWidows forbids a page break after the first row or before the last, so that there is no orphan or widow.
func withoutWidows(rows []row) []row {
	if n := len(rows); n > 1 {
		rows[0].keep, rows[n-2].keep = true, true
	}
	return rows
}

var black = color.NRGBA{A: 255}

func rule(left, width, y, weight float64) ink.Path {
	line := ink.Polyline(ink.Point{X: left, Y: y}, ink.Point{X: left + width, Y: y})
	return ink.Path{Segments: line, Stroke: black, Width: weight}
}

// galley sets blocks as one long column, in which an empty row stands for each float.
func (t *typesetter) galley(blocks []prose.Block, s setting) []row {
	var rows []row
	var before prose.Block
	for i, b := range blocks {
		var set []row
		switch b := b.(type) {
		case *prose.PageBreak:
			before = b
			if len(rows) > 0 {
				rows[len(rows)-1].keep = false
			}
		case *prose.Display:
			if !b.Continues {
				set = t.displays(alignedWith(blocks[i:]), s)
			}
		default:
			set = t.block(b, s, rows)
		}
		if len(set) == 0 {
			continue
		}
		switch before := before.(type) {
		case *prose.PageBreak:
			set[0].newPage = true
		case *prose.Heading:
			set[0].gap = underHeading * s.size
		case *prose.Display:
			set[0].gap = max(set[0].gap, displayGap*s.size)
		case *prose.Paragraph:
			rows[len(rows)-1].keep = introduces(before, b)
		}
		rows = append(rows, set...)
		before = b
	}
	return rows
}

// introduces says whether a paragraph leads into the next block, and so must end on the same page.
func introduces(p *prose.Paragraph, next prose.Block) bool {
	switch next.(type) {
	case *prose.Display:
		return true
	case *prose.List, *prose.Code, *prose.Quote:
		return strings.HasSuffix(p.Text[len(p.Text)-1].Text, ":")
	}
	return false
}

// block sets one block, which follows the rows above.
func (t *typesetter) block(b prose.Block, s setting, above []row) []row {
	gap := paragraphGap * s.size
	switch b := b.(type) {
	case *prose.Heading:
		return t.heading(b, s)
	case *prose.Paragraph:
		if b.Reference != "" {
			return t.reference(b, s)
		}
		return spaced(gap, withoutWidows(t.lines(b.Text, s)))
	case *prose.List:
		return spaced(gap, t.list(b, s))
	case *prose.Quote:
		return t.galley(b.Blocks, s.indented(indent(s), indent(s)))
	case *prose.Code:
		return spaced(gap, withoutWidows(t.code(b, s)))
	case *prose.Rule:
		return []row{{gap: gap, height: s.size, marks: []ink.Mark{rule(s.left, s.width, s.size/2, hairline)}}}
	case *prose.Figure:
		return []row{{float: t.figure(b, headroom(above))}}
	case *prose.Table:
		return []row{{float: t.table(b)}}
	}
	return nil
}

// indent is one step inwards, which is smaller where the text is narrow.
func indent(s setting) float64 { return min(2*s.size, s.width/10) }

// headroom is the height taken by the headings that end the rows.
func headroom(rows []row) float64 {
	first := len(rows)
	for first > 0 && rows[first-1].keep {
		first--
	}
	if first == len(rows) {
		return 0
	}
	return rows[first].gap + heightOf(rows[first:])
}

func anchored(anchor string, rows []row) []row {
	if len(rows) > 0 {
		rows[0].anchor = anchor
	}
	return rows
}

// headingLook is a heading's type, and the gap above it, as shares of the text's size.
type headingLook struct {
	scale, gap float64
	face       prose.Face
}

func lookOf(level int) headingLook {
	switch level {
	case 1:
		return headingLook{scale: 1.18, gap: 1.5, face: prose.Bold}
	case 2:
		return headingLook{scale: 1, gap: 1.2, face: prose.Bold}
	}
	return headingLook{scale: 1, gap: 1, face: prose.Italic}
}

func (t *typesetter) heading(h *prose.Heading, s setting) []row {
	const lastLook = 3 // each deeper level has this one's look, a step further in
	look := lookOf(h.Level)
	steps := float64(max(0, h.Level-lastLook))
	title := t.setting(look.scale*s.size, flushLeft).indented(steps*indent(s)/2, 0)
	title.face = look.face
	rows := t.lines(h.Title(t.style.NumberSections), title)
	if len(rows) > 0 {
		rows[0].heading = h
	}
	return anchored(h.Anchor, spaced(look.gap*s.size, keptTogether(rows, true)))
}

func (t *typesetter) reference(entry *prose.Paragraph, s setting) []row {
	s.hang = indent(s)
	s.align = flushLeft
	rows := withoutWidows(t.lines(entry.Text, s))
	for i := range rows {
		rows[i].reference = true
	}
	return anchored(entry.Reference, spaced(referenceGap*s.size, rows))
}

func (t *typesetter) list(l *prose.List, s setting) []row {
	font := t.font(0)
	marker := func(i int) string {
		switch {
		case l.Ordered:
			return l.Marker(i)
		case t.listDepth%2 == 1:
			return "•"
		}
		return "–"
	}
	t.listDepth++
	defer func() { t.listDepth-- }()
	widest := 0.0
	for i := range l.Items {
		widest = max(widest, font.Width(marker(i), s.size))
	}
	const markerRoom, markerGap = 0.6, 0.5 // ems beside the widest marker, and between each and its text
	inner := s.indented(min(s.width/4, max(indent(s), widest+markerRoom*s.size)), 0)
	gap := paragraphGap * s.size
	if l.Tight {
		gap = tightGap * s.size
	}
	var rows []row
	for i, item := range l.Items {
		set := t.galley(item, inner)
		if len(set) == 0 {
			set = []row{t.blankLine(s)}
		}
		for j := range set {
			if l.Tight && set[j].gap == paragraphGap*s.size {
				set[j].gap = gap
			}
		}
		x := inner.left - markerGap*s.size - font.Width(marker(i), s.size)
		set[0].prepend(ink.Text{X: x, Y: set[0].baseline, Font: font, Size: s.size, String: marker(i)})
		rows = append(rows, spaced(gap, set)...)
	}
	return rows
}

func (t *typesetter) blankLine(s setting) row {
	return t.line([]atom{{run: &run{span: &prose.Span{}}}}, s, 0, 0)
}

// code keeps the blanks of each line, and carries over what does not fit.
func (t *typesetter) code(c *prose.Code, s setting) []row {
	s = s.indented(indent(s)/2, 0)
	const scale, lineSpacing = 0.82, 1.25
	s.size *= scale
	s.leading = lineSpacing * s.size
	s.align = flushLeft
	var rows []row
	for _, line := range c.Lines {
		r := &run{span: line, font: monospace(), size: s.size}
		typed := t.printable(line.Text, r.font, line.Place)
		rows = append(rows, t.setAtoms([]atom{{run: r, text: typed, width: r.font.Width(typed, r.size)}}, s)...)
	}
	return rows
}

// note sets a footnote.
func (t *typesetter) note(n *prose.Note) []row {
	if rows, ok := t.notes[n]; ok {
		return rows
	}
	s := t.setting(t.smaller(2), t.bodyAlignment())
	mark := t.lines(prose.Text{{Text: n.Mark, Face: prose.Superscript}}, s)[0]
	const leastIndent = 0.9 // ems
	markWidth := t.font(0).Width(n.Mark+" ", scriptScale*s.size)
	rows := t.galley(n.Blocks, s.indented(max(leastIndent*s.size, markWidth), 0))
	if len(rows) == 0 {
		rows = []row{t.blankLine(s)}
	}
	rows[0].prepend(ink.Group{Y: rows[0].baseline - mark.baseline, Marks: mark.marks})
	if heightOf(rows) > t.frame(false).Height/2 {
		t.fail(rows[0].place, "this footnote would fill over half a page; make it an appendix")
	}
	t.notes[n] = anchored(n.Anchor, spaced(tightGap*s.size, rows))
	return rows
}
