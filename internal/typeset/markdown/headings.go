package markdown

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/util"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

const deepestHeading = 6

// outline counts headings.
type outline struct {
	headings, sections, appendices int
	number                         [deepestHeading]string // of the section that is open at each level
	counts                         [deepestHeading]int
	current                        *label // the latest heading
	appendix                       string // the letter of the one that is open
	inAppendices                   bool   // every numbered # heading from here on is one
}

// next numbers a heading. One under an unnumbered heading has no number.
func (o *outline) next(level int, appendix, unnumbered bool) string {
	clear(o.counts[level:])
	clear(o.number[level-1:])
	if level == 1 {
		o.appendix = ""
	}
	switch {
	case appendix:
		o.appendices++
		o.appendix = prose.UpperAlpha.Numeral(o.appendices)
		o.number[0] = o.appendix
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

var bookdownPart = regexp.MustCompile(`^\(PART\*?\) *`)

func (s *source) heading(n *ast.Heading) []prose.Block {
	at := s.place(n)
	blank := !n.HasChildren()
	a := s.takeAttributes(s.lastInline(n), "sec", "app")
	labelled := strings.HasPrefix(a.label.key, "app:")
	a.label = labelWithin(n, a.label)
	h := &prose.Heading{Level: n.Level, Text: s.text(n)}
	switch {
	case len(h.Text) == 0 && !blank:
		return nil // it holds only attributes, as # {.tabset} does
	case len(h.Text) == 0:
		s.fail(at, "this heading is empty")
		return nil
	case strings.HasPrefix(h.Text[0].Text, "(APPENDIX)"):
		s.outline.inAppendices = true
		return nil
	}
	if part := bookdownPart.FindString(h.Text[0].Text); part != "" {
		h.Text[0].Set(h.Text[0].Sourced().From(len(part)))
	}
	unnumbered := a.unnumbered || isTitled(h, "References") || isTitled(h, "Summary")
	h.Appendix = n.Level == 1 && (labelled || (a.appendix || s.outline.inAppendices) && !unnumbered)
	h.Number = s.outline.next(h.Level, h.Appendix, unnumbered)
	s.outline.headings++
	h.Anchor = "heading-" + strconv.Itoa(s.outline.headings)
	l := &label{kind: "sec", number: h.Number, anchor: h.Anchor, heading: h, owner: s.reading, place: at}
	if h.Appendix {
		l.kind = "app"
		l.position = s.outline.appendices
	} else if labelled && s.outline.appendix != "" && h.Number != "" && s.Style.NumberSections {
		l.kind = "app" // as in "Appendix A.1"
	}
	s.defineHeading(a.label, l)
	return []prose.Block{h}
}

var notInSlug = regexp.MustCompile(`^\PL+|[^\pL\pN_.\s-]`)

// defineHeading records a heading under its label, and under the name that pandoc makes of its words.
func (r *reading) defineHeading(n name, l *label) {
	r.define(n, l)
	r.outline.current = l
	r.slugs[headingKey(l.place)] = l
	words := notInSlug.ReplaceAllString(strings.ToLower(l.heading.Text.Plain()), "")
	slug := strings.Join(strings.Fields(words), "-")
	if r.slugs[slug] == nil {
		r.slugs[slug] = l
	}
}

func headingKey(at fault.Place) string { return "heading-on-line-" + strconv.Itoa(at.Line) }

var (
	endingAttributes = regexp.MustCompile(`\s*\{(?:[-#.]|\w+=)[^{}]*\}\s*$`)
	inSquareBrackets = regexp.MustCompile(`\[[^\[\]]+\]`)
)

// linkHeadings makes each heading's words the name of a link, as pandoc does: [Data], or [the surveys][Data].
// The author's own names come first. If the text uses a heading so, it gives a new tree.
func (s *source) linkHeadings(root ast.Node) ast.Node {
	bracketed := map[string]bool{}
	for _, name := range inSquareBrackets.FindAll(s.bytes, -1) {
		bracketed[util.ToLinkReference(name[1:len(name)-1])] = true
	}
	used := false
	for n := root.FirstChild(); n != nil; n = n.NextSibling() {
		if n.Kind() != ast.KindHeading {
			continue
		}
		words := endingAttributes.ReplaceAll(n.Lines().Value(s.bytes), nil)
		if len(words) > 0 && bracketed[util.ToLinkReference(words)] {
			s.links = append(s.links, parser.NewReference(words, []byte("#"+headingKey(s.place(n))), nil))
			used = true
		}
	}
	if used {
		return s.parse(documentParser())
	}
	return root
}

func isTitled(h *prose.Heading, title string) bool { return strings.EqualFold(h.Text.Plain(), title) }
