package markdown

import (
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

var (
	commentPattern = regexp.MustCompile(`(?s)<!--.*?-->`)
	tagPattern     = regexp.MustCompile(`^\s*<(/?)([a-zA-Z][a-zA-Z0-9]*)`)
	bareTag        = regexp.MustCompile(`^</?[a-z]+>$`)

	tagFaces = map[string]prose.Face{
		"i": prose.Italic, "em": prose.Italic, "b": prose.Bold, "strong": prose.Bold,
		"code": prose.Monospace, "sup": prose.Superscript, "sub": prose.Subscript,
	}
	// elements tell HTML from text that only looks like it, such as x<y and z>0.
	elements = strings.Fields(`a abbr big blockquote caption center col colgroup details div figcaption figure font
		h1 h2 h3 h4 h5 h6 hr iframe img li ol p section small span summary table tbody td tfoot th thead tr u ul`)
)

// html reads a comment or a tag within a paragraph.
func (w *writer) html(tag prose.Sourced, at fault.Place) {
	typed := tag.Text
	if commentPattern.MatchString(typed) {
		return
	}
	var name string
	closes := strings.HasPrefix(typed, "</")
	if match := tagPattern.FindStringSubmatch(typed); match != nil {
		name = strings.ToLower(match[2])
	}
	face := tagFaces[name]
	switch {
	case name == "br":
		w.lineBreak(tag.Extent(), at)
	case face != 0 && closes:
		w.face &^= face
	case face != 0 && bareTag.MatchString(typed):
		w.face |= face
	case !slices.Contains(elements, name):
		w.warn(at, `%s is printed as typed; write \< for a less-than sign`, fault.Brief(typed))
		w.write(tag, at)
	case name == "img":
		w.warn(at, "the HTML <img> is left out; "+imageForm)
	case !closes:
		w.warn(at, `the HTML %q is left out; use Markdown, or write \< for a less-than sign`, fault.Brief(typed))
	}
}

func (s *source) htmlText(n *ast.HTMLBlock) prose.Sourced {
	html := s.segments(n.Lines())
	if n.HasClosure() {
		html = prose.Join(html, s.segment(n.ClosureLine))
	}
	return html
}

// htmlBlock leaves out what unreadHTMLParser found, but for the text that follows a comment on its line.
func (s *source) htmlBlock(n *ast.HTMLBlock) []prose.Block {
	html := s.htmlText(n)
	if tag := tagPattern.FindStringSubmatch(html.Text); tag != nil {
		s.warn(s.place(n), "the HTML <%s> is left out, with all that it holds; use Markdown", tag[2])
		return nil
	}
	after := html.Rewrite(commentPattern, func(prose.Sourced) prose.Sourced { return prose.Sourced{} }).TrimSpace()
	if strings.Contains(after.Text, "<!--") {
		s.fail(s.place(n), "this comment is not closed; end it with -->, and start any other on a line of its own")
		return nil
	}
	last := s.linePlace(n, n.Lines().Len()-1)
	if n.HasClosure() {
		last = s.placeAt(n.ClosureLine.Start)
	}
	return s.within(n, fault.Excerpt{File: last.File, Text: after.Text, Lines: []int{last.Line}}, after.Origins)
}

// joinAcrossComments mends a paragraph that CommonMark has cut at a line of comment.
func (s *source) joinAcrossComments(n ast.Node) {
	for isParagraph(n) {
		next := n.NextSibling()
		for s.isComment(next) && !s.afterBlankLine(next) {
			next = next.NextSibling()
		}
		resumes := next != n.NextSibling() && isParagraph(next) && !s.afterBlankLine(next)
		if !resumes || s.isCaption(next, "Table") || !next.HasChildren() || next.FirstChild().Kind() == ast.KindImage {
			return
		}
		s.checkLines(next)
		n.AppendChild(n, &token{role: plainText, body: " "})
		for next.HasChildren() {
			n.AppendChild(n, next.FirstChild())
		}
		for n.NextSibling() != next {
			n.Parent().RemoveChild(n.Parent(), n.NextSibling())
		}
		n.Parent().RemoveChild(n.Parent(), next)
	}
}

func (s *source) isComment(n ast.Node) bool {
	html, ok := n.(*ast.HTMLBlock)
	return ok && strings.TrimSpace(commentPattern.ReplaceAllString(s.htmlText(html).Text, "")) == ""
}
