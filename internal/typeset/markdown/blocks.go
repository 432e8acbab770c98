package markdown

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/internal/typeset/prose"
)

const deepestNesting = 6

// blocks converts the children of a node.
func (s *source) blocks(parent ast.Node) []prose.Block {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		if i, ok := n.(*item); ok && s.isTopLevel(n) {
			s.release(i)
		}
	}
	var blocks []prose.Block
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		var next []prose.Block
		next, n = s.group(n)
		blocks = append(blocks, next...)
	}
	return blocks
}

// group converts n with the nodes that belong to it, and returns the last of them too.
func (s *source) group(n ast.Node) (blocks []prose.Block, last ast.Node) {
	if float, last := s.float(n); float != nil {
		s.requireTopLevel(n, "a figure or table")
		return []prose.Block{float}, last
	}
	if first, ok := n.(*item); ok && !first.colon {
		list, last := s.lettered(first)
		return []prose.Block{list}, last
	}
	if s.isTerm(n) {
		return s.defined(n)
	}
	s.joinAcrossComments(n)
	return s.block(n), n
}

func (s *source) isTopLevel(n ast.Node) bool {
	return n.Parent().Kind() == ast.KindDocument && !s.inner
}

func (s *source) requireTopLevel(n ast.Node, what string) {
	if !s.isTopLevel(n) {
		s.fail(s.place(n), "%s cannot stand inside a list, quotation or footnote; start it at the left margin", what)
	}
}

func isParagraph(n ast.Node) bool {
	return n != nil && (n.Kind() == ast.KindParagraph || n.Kind() == ast.KindTextBlock)
}

func asParagraph(text prose.Text) []prose.Block {
	if len(text) == 0 {
		return nil
	}
	return []prose.Block{&prose.Paragraph{Text: text}}
}

// afterBlankLine says whether the line above n is empty, but for the margin of a quotation.
func (s *source) afterBlankLine(n ast.Node) bool {
	end := max(0, bytes.LastIndexByte(s.bytes[:max(0, n.Pos())], '\n'))
	start := bytes.LastIndexByte(s.bytes[:end], '\n') + 1
	return len(bytes.Trim(s.bytes[start:end], " \t>")) == 0
}

func (s *source) block(n ast.Node) []prose.Block {
	switch n := n.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		if place := s.markList(n); place != nil {
			return place
		}
		s.checkLines(n)
		return s.paragraph(n)
	case *ast.Heading:
		s.requireTopLevel(n, "a heading")
		return s.heading(n)
	case *ast.List:
		list := &prose.List{Ordered: n.IsOrdered(), Start: n.Start, Tight: n.IsTight}
		if n.Marker == ')' {
			list.Delimiter = prose.OneParen
		}
		for item := n.FirstChild(); item != nil; item = item.NextSibling() {
			list.Items = append(list.Items, s.nested(item))
		}
		return []prose.Block{list}
	case *item:
		s.warn(s.place(n),
			`this caption or definition follows no table or term; put it after one, or write \: for a colon`)
		return s.nested(n)
	case *ast.Blockquote:
		return []prose.Block{&prose.Quote{Blocks: s.nested(n)}}
	case *ast.FencedCodeBlock:
		return s.fenced(n)
	case *ast.CodeBlock:
		return s.code(n)
	case *ast.ThematicBreak:
		return []prose.Block{&prose.Rule{}}
	case *ast.HTMLBlock:
		return s.htmlBlock(n)
	case *verbatim:
		return s.verbatim(n)
	}
	return nil // definitions of links and footnotes
}

func (s *source) verbatim(n *verbatim) []prose.Block {
	at := s.place(n)
	switch n.shape {
	case runningText:
		return s.paragraph(n)
	case lineBlock:
		var lines []prose.Sourced
		for _, line := range s.sourcedLines(n) {
			lines = append(lines, prose.Unsourced("<br>"), line.From(1).TrimSpace())
		}
		return asParagraph(s.sourcedPhrase(prose.Join(lines[1:]...), at))
	case divFence:
		return s.div(n)
	case texFloat:
		s.texFloat(n)
	case yamlMetadata:
		s.warn(at, "front matter is read only at the top of the file, so this is left out; move it there")
	default:
		s.warn(at, "a table cannot stand inside a list, quotation or footnote, so this is printed as code; "+
			"start it at the left margin")
		return s.code(n)
	}
	return nil
}

func (s *source) nested(n ast.Node) []prose.Block {
	depth := 0
	for outer := n; outer != nil; outer = outer.Parent() {
		switch outer.Kind() {
		case ast.KindList, ast.KindBlockquote, extended.KindFootnote, itemKind:
			depth++
		}
	}
	if depth > deepestNesting {
		s.fail(s.place(n), "lists and quotations nest at most %d deep", deepestNesting)
		return nil
	}
	return s.blocks(n)
}

// typedLines gives a block's lines without their trailing blanks.
func (s *source) typedLines(n ast.Node) []string {
	var typed []string
	for _, line := range s.sourcedLines(n) {
		typed = append(typed, line.Text)
	}
	return typed
}

func (s *source) code(n ast.Node) []prose.Block {
	code := &prose.Code{}
	for i, typed := range s.sourcedLines(n) {
		typed = typed.ReplaceAll("\t", "    ")
		if typed.Text == "" {
			typed = prose.Unsourced(" ")
		}
		code.Lines = append(code.Lines, literal(typed, prose.Monospace, s.linePlace(n, i))...)
	}
	return []prose.Block{code}
}

var (
	tableRule      = regexp.MustCompile(`^[\s|:-]*-[\s:]*\|[\s|:-]*$`)
	strayRule      = regexp.MustCompile(`^[\s|+:=-]*[-=]{2}[\s:]*[+\s][\s:]*[-=]{2}[\s|+:=-]*$|^\s*\+[-=:]{2,}\+$`)
	crampedHeading = regexp.MustCompile(`^#{1,6}\p{Lu}\pL`)
)

// checkLines reports what was meant to be something other than a paragraph.
func (s *source) checkLines(n ast.Node) {
	for _, word := range []string{"Figure", "Table"} {
		if s.isCaption(n, word) {
			s.fail(s.place(n),
				`this caption follows no %s; put it directly after one, or write %s\: to keep it as text`,
				strings.ToLower(word), word)
		}
	}
	for i, line := range s.typedLines(n) {
		at := s.linePlace(n, i)
		switch {
		case tableRule.MatchString(line):
			s.fail(at, "this looks like a table, but its header and this line differ in their number of columns")
		case strayRule.MatchString(line):
			s.warn(at,
				"this looks like a table, but is printed as text; leave a blank line before it, or type it with bars")
			return
		case crampedHeading.MatchString(line):
			s.warn(at, `this looks like a heading, but is printed as text; put a space after the #, or write \#`)
		case strings.HasPrefix(line, ":::"):
			s.warn(at, "this ::: is printed as typed; remove it")
		}
	}
}

// paragraph converts a paragraph, which displayed equations and page breaks cut into several blocks.
func (s *source) paragraph(n ast.Node) []prose.Block {
	var blocks []prose.Block
	w := writer{source: s}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		switch {
		case asToken(child, displayedMaths) != nil:
			blocks = append(blocks, asParagraph(w.finish())...)
			blocks = append(blocks, s.displays(child.(*token))...)
		case isPageBreak(child) && s.isTopLevel(n):
			blocks = append(blocks, asParagraph(w.finish())...)
			blocks = append(blocks, &prose.PageBreak{})
		default:
			w.inline(child)
		}
	}
	return append(blocks, asParagraph(w.finish())...)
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
