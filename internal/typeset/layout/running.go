package layout

import (
	"strconv"

	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// running sets the header and the footer of a page.
func (t *typesetter) running(paper ink.Picture, d *prose.Document, number int) (header, footer []ink.Mark) {
	const farthestAbove, farthestBelow = 9 * ink.MM, 11 * ink.MM // from the text, where the margins are wide
	s := t.style
	room := paper.Width - s.Left - s.Right
	headerY := s.Top - min(s.Top/3, farthestAbove)
	footerY := paper.Height - s.Bottom + min(s.Bottom/2, farthestBelow)
	header = t.runningLine(t.filledIn(s.Header, d, number), room, headerY)
	footer = t.runningLine(t.filledIn(s.Footer, d, number), room, footerY)
	return header, footer
}

// filledIn gives the parts of a header or footer. The style answers here for its own
// characters, and the document later for those that fill its placeholders.
func (t *typesetter) filledIn(parts style.Running, d *prose.Document, number int) [3]string {
	font := t.font(0)
	parts.Left = t.printable(norm.NFC.String(parts.Left), font, parts.Of("left"))
	parts.Centre = t.printable(norm.NFC.String(parts.Centre), font, parts.Of("centre"))
	parts.Right = t.printable(norm.NFC.String(parts.Right), font, parts.Of("right"))
	return parts.Fill(d.Number, d.Front.Date, strconv.Itoa(number))
}

// runningLine sets three parts at the left, the centre and the right, at least an em apart.
func (t *typesetter) runningLine(parts [3]string, room, y float64) (marks []ink.Mark) {
	font, size := t.font(0), t.smaller(1)
	taken := t.style.Left
	for i, part := range parts {
		words := t.printable(part, font, fault.Place{})
		if words == "" {
			continue
		}
		width := font.Width(words, size)
		across := float64(i) / 2 // 0, a half or 1
		x := t.style.Left + across*(room-width)
		if x < taken-slack || width > room {
			t.fail(fault.Place{}, "%q does not fit in the header or footer, beside the rest of that line; "+
				"shorten it, or the style's other text there", words)
		}
		marks = append(marks, ink.Text{X: x, Y: y, Font: font, Size: size, String: words})
		taken = x + width + size
	}
	return marks
}
