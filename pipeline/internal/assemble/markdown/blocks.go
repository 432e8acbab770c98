package markdown

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/pipeline/internal/assemble/prose"
)

const deepestNesting = 6

// blocks converts the children of a node.
func (s *source) blocks(parent ast.Node) []prose.Block {
	var blocks []prose.Block
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		if float, last := s.float(n); float != nil {
			s.requireTopLevel(n, "a figure or table")
			blocks, n = append(blocks, float), last
			continue
		}
		blocks = append(blocks, s.block(n)...)
	}
	return blocks
}

func (s *source) requireTopLevel(n ast.Node, what string) {
	if n.Parent().Kind() != ast.KindDocument {
		s.fail(s.place(n), "%s cannot stand inside a list, quotation or footnote; start it at the left margin", what)
	}
}

func (s *source) block(n ast.Node) []prose.Block {
	switch n := n.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		return s.paragraph(n)
	case *ast.Heading:
		s.requireTopLevel(n, "a heading")
		return []prose.Block{s.heading(n)}
	case *ast.List:
		list := &prose.List{Ordered: n.IsOrdered(), Start: n.Start, Tight: n.IsTight}
		for item := n.FirstChild(); item != nil; item = item.NextSibling() {
			list.Items = append(list.Items, s.nested(item))
		}
		return []prose.Block{list}
	case *ast.Blockquote:
		return []prose.Block{&prose.Quote{Blocks: s.nested(n)}}
	case *ast.FencedCodeBlock, *ast.CodeBlock:
		return []prose.Block{s.code(n)}
	case *ast.ThematicBreak:
		return []prose.Block{&prose.Rule{}}
	case *ast.HTMLBlock:
		html := string(n.Lines().Value(s.bytes))
		if n.HasClosure() {
			html += string(n.ClosureLine.Value(s.bytes))
		}
		s.html(html, n)
	}
	return nil // definitions of links and footnotes
}

func (s *source) nested(n ast.Node) []prose.Block {
	depth := 0
	for outer := n; outer != nil; outer = outer.Parent() {
		if kind := outer.Kind(); kind == ast.KindList || kind == ast.KindBlockquote || kind == extended.KindFootnote {
			depth++
		}
	}
	if depth > deepestNesting {
		s.fail(s.place(n), "lists and quotations nest at most %d deep", deepestNesting)
		return nil
	}
	return s.blocks(n)
}

var commentPattern = regexp.MustCompile(`(?s)<!--.*?-->`)

// html lets comments pass, and nothing else.
func (s *source) html(html string, n ast.Node) {
	switch {
	case strings.TrimSpace(commentPattern.ReplaceAllString(html, "")) == "":
	case strings.HasPrefix(strings.TrimSpace(html), "<!--"):
		s.fail(s.place(n), "a comment that starts a line must end one, with -->")
	default:
		s.fail(s.place(n), `HTML is not read here; use Markdown, or write \< for a less-than sign`)
	}
}

func (s *source) code(n ast.Node) *prose.Code {
	code := &prose.Code{}
	for _, line := range n.Lines().Sliced(0, n.Lines().Len()) {
		typed := strings.ReplaceAll(strings.TrimRight(string(line.Value(s.bytes)), " \n"), "\t", "    ")
		if typed == "" {
			typed = " "
		}
		code.Lines = append(code.Lines, prose.Literal(typed, prose.Monospace, s.placeAt(line.Start))...)
	}
	return code
}

var tableRulePattern = regexp.MustCompile(`^[\s|:-]*-[\s:]*\|[\s|:-]*$`)

// paragraph converts a paragraph, which displayed equations cut into several blocks.
func (s *source) paragraph(n ast.Node) []prose.Block {
	for _, word := range []string{"Figure", "Table"} {
		if s.isCaption(n, word) {
			s.fail(s.place(n), `this caption follows no %s; put it directly after one, or write %s\: to keep it as text`, strings.ToLower(word), word)
			return nil
		}
	}
	for _, line := range n.Lines().Sliced(0, n.Lines().Len()) {
		if tableRulePattern.Match(line.Value(s.bytes)) {
			s.fail(s.placeAt(line.Start), "this looks like a table, but its header and this line differ in their number of columns")
		}
	}
	var blocks []prose.Block
	w := writer{source: s}
	flush := func() {
		if text := w.finish(); len(text) > 0 {
			blocks = append(blocks, &prose.Paragraph{Text: text})
		}
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if t, ok := child.(*token); ok && t.role == displayedMaths {
			flush()
			blocks = append(blocks, s.display(t))
		} else {
			w.inline(child)
		}
	}
	flush()
	return blocks
}

func (s *source) display(t *token) *prose.Display {
	d := &prose.Display{Maths: s.maths(t), Place: s.place(t)}
	a := s.takeAttributes(s.skipBlanks(t.NextSibling(), ast.Node.NextSibling), "eq")
	if a.unnumbered {
		if a.label != "" {
			s.fail(d.Place, "an equation with a label needs its number; remove the - or the label")
		}
		return d
	}
	s.equations++
	d.Number = strconv.Itoa(s.equations)
	d.Anchor = s.define(a.label, &label{kind: "eq", number: d.Number, place: d.Place})
	return d
}

// skipBlanks steps from n to the first node that is not white space or a comment.
func (s *source) skipBlanks(n ast.Node, step func(ast.Node) ast.Node) ast.Node {
	for ; n != nil; n = step(n) {
		switch n := n.(type) {
		case *ast.Text:
			if strings.TrimSpace(string(n.Value(s.bytes))) != "" {
				return n
			}
		case *ast.RawHTML:
			if !commentPattern.Match(n.Segments.Value(s.bytes)) {
				return n
			}
		default:
			return n
		}
	}
	return nil
}
