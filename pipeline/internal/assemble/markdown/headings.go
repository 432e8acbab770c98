package markdown

import (
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/pipeline/internal/assemble/prose"
)

const deepestHeading = 3

// outline counts headings.
type outline struct {
	headings, sections, appendices int
	number                         [deepestHeading]string // of the section that is open at each level
	counts                         [deepestHeading]int
}

// next numbers a heading. One under an unnumbered heading has no number.
func (o *outline) next(level int, appendix, unnumbered bool) string {
	clear(o.counts[level:])
	clear(o.number[level-1:])
	switch {
	case appendix:
		o.number[0] = strings.Repeat(string(rune('A'+o.appendices%26)), 1+o.appendices/26)
		o.appendices++
	case unnumbered:
	case level == 1:
		o.sections++
		o.number[0] = strconv.Itoa(o.sections)
	case o.number[level-2] != "":
		o.counts[level-1]++
		o.number[level-1] = o.number[level-2] + "." + strconv.Itoa(o.counts[level-1])
	}
	return o.number[level-1]
}

func (s *source) heading(n *ast.Heading) *prose.Heading {
	at := s.place(n)
	a := s.takeAttributes(s.lastInline(n), "sec", "app")
	h := &prose.Heading{Level: min(n.Level, deepestHeading), Text: s.text(n), Appendix: strings.HasPrefix(a.label, "app:")}
	switch {
	case n.Level > deepestHeading:
		s.fail(at, "headings go down to ###; use bold text for a lower one")
	case len(h.Text) == 0:
		s.fail(at, "this heading is empty")
	case h.Appendix && n.Level > 1:
		s.fail(at, "an appendix has a heading with one #")
	}
	h.Number = s.outline.next(h.Level, h.Appendix, a.unnumbered || isTitled(h, "References") || isTitled(h, "Summary"))
	s.outline.headings++
	h.Anchor = "heading-" + strconv.Itoa(s.outline.headings)
	kind, _, _ := strings.Cut(a.label, ":")
	s.define(a.label, &label{kind: kind, number: h.Number, anchor: h.Anchor, heading: h, place: at})
	return h
}

func isTitled(h *prose.Heading, title string) bool { return strings.EqualFold(h.Text.Plain(), title) }
