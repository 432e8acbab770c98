package markdown

import (
	"path"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/typeset/prose"
)

// findTitle gives a title to a chapter whose front matter has none: its first heading, if
// that outranks all the others, or else its file's name. It fails only if the chapter is empty.
func (s *source) findTitle(root ast.Node) bool {
	const remedy = `start with "# The title", or give a title in YAML (---) or TOML (+++) front matter`
	if !root.HasChildren() {
		return false
	}
	var headings []*ast.Heading
	highest := deepestHeading
	for n := root.FirstChild(); n != nil; n = n.NextSibling() {
		if h, ok := n.(*ast.Heading); ok {
			headings = append(headings, h)
			highest = min(highest, h.Level)
		}
	}
	front := &s.document.Front
	isHighest := func(h *ast.Heading) bool { return h.Level == highest }
	if len(headings) > 0 && !slices.ContainsFunc(headings[1:], isHighest) {
		s.takeTitle(headings[0])
		raise(headings[1:], highest)
		if highest > 1 {
			s.warn(front.Place, "there is no title, so this heading is taken for one; %s", remedy)
		}
		return len(front.Title) > 0
	}
	file := path.Base(strings.ReplaceAll(s.excerpt.File, `\`, "/"))
	front.Title = prose.Literal(strings.TrimSuffix(file, path.Ext(file)), 0, front.Place)
	raise(headings, highest-1)
	s.warn(front.Place, "there is no title, so the file's name is taken for one; %s", remedy)
	return true
}

func raise(headings []*ast.Heading, levels int) {
	for _, h := range headings {
		h.Level -= levels
	}
}

// takeTitle moves a heading out of the body.
func (s *source) takeTitle(title *ast.Heading) {
	at := s.place(title)
	name := labelWithin(title, s.takeAttributes(s.lastInline(title), "sec", "app").label)
	front := &s.document.Front
	front.Title = s.text(title)
	front.Place = at
	heading := &prose.Heading{Text: front.Title}
	s.defineHeading(name, &label{kind: "sec", heading: heading, isTitle: true, owner: s.reading, place: at})
	title.Parent().RemoveChild(title.Parent(), title)
}
