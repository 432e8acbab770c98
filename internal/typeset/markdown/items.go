package markdown

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"agulhas/internal/typeset/prose"
)

// item is the blocks under a marker that CommonMark lacks: a., (iv), #., or
// the colon of a definition or a caption.
type item struct {
	ast.BaseBlock
	indent int // of its text
	marker
}

type marker struct {
	colon     bool
	value     int
	counting  prose.Counting
	delimiter prose.Delimiter
}

var itemKind = ast.NewNodeKind("Item")

func (*item) Kind() ast.NodeKind              { return itemKind }
func (i *item) Dump(source []byte, level int) { ast.DumpHelper(i, source, level, nil, nil) }

// follows says whether m goes on with the list of the one before. Like 1., an a. may stand for every number.
func (m marker) follows(before marker) bool {
	return !m.colon && !before.colon && m.counting == before.counting && m.delimiter == before.delimiter &&
		(m.value == before.value+1 || m.value == 1 && before.value == 1)
}

var (
	markerPattern = regexp.MustCompile(`^ {0,3}(:|(\(?)([a-zA-Z#]|[ivx]{2,6}|[IVX]{2,6}|\d\d?)([.)]))([ \t]+)(\S)`)
	// notItemText would be read as a heading or a caption, if it started a block.
	notItemText = regexp.MustCompile(`^(?:#+(?:\s|$)|Figure:|Table:)`)
	countings   = []prose.Counting{prose.Arabic, prose.LowerRoman, prose.UpperRoman, prose.LowerAlpha, prose.UpperAlpha}
)

// readMarker reads a match of markerPattern. As in pandoc, an initial, as in "A. Author", and "p. 3" are no markers.
func readMarker(match [][]byte, before marker) (m marker, ok bool) {
	opener, numeral, closer, blanks := string(match[2]), string(match[3]), string(match[4]), string(match[5])
	isInitial := len(numeral) == 1 && numeral != strings.ToLower(numeral) && closer == "." && blanks == " "
	isPage := numeral == "p" && closer == "." && prose.LowerAlpha.Numeral(before.value+1) != "p"
	switch {
	case numeral == "":
		return marker{colon: true}, true
	case isInitial || isPage || opener == "(" && closer == "." || opener == "" && util.IsNumeric(numeral[0]):
		return m, false
	case opener == "(":
		m.delimiter = prose.TwoParens
	case closer == ")":
		m.delimiter = prose.OneParen
	}
	// The marker before decides whether i is a letter or a Roman numeral.
	if before.counting.Numeral(before.value+1) == numeral {
		m.value = before.value + 1
		m.counting = before.counting
		return m, true
	}
	const highest = 99
	numeral = strings.Replace(numeral, "#", "1", 1)
	for value := 1; value <= highest; value++ {
		for _, counting := range countings {
			if counting.Numeral(value) == numeral {
				m.value = value
				m.counting = counting
				return m, true
			}
		}
	}
	return m, false
}

type itemParser struct{}

func (itemParser) Trigger() []byte {
	return []byte(":(#abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
}
func (itemParser) CanInterruptParagraph() bool                 { return true }
func (itemParser) CanAcceptIndentedLine() bool                 { return false }
func (itemParser) Close(ast.Node, text.Reader, parser.Context) {}

func (itemParser) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, segment := r.PeekLine()
	match := markerPattern.FindSubmatch(line)
	if match == nil {
		return nil, parser.NoChildren
	}
	length := len(match[0]) - len(match[6])
	next, _, _ := bytes.Cut(r.Source()[segment.Stop:], []byte("\n"))
	if notItemText.Match(line[length:]) || tableRule.Match(next) {
		return nil, parser.NoChildren
	}
	var before marker
	if sibling, ok := parent.LastChild().(*item); ok {
		before = sibling.marker
	}
	m, ok := readMarker(match, before)
	if open, interrupts := pc.LastOpenedBlock().Node.(*ast.Paragraph); ok && interrupts {
		ok = m.interrupts(open, parent, before, r.Source())
	}
	if !ok {
		return nil, parser.NoChildren
	}
	r.Advance(length)
	indent, _ := util.IndentWidth(line, r.LineOffset())
	indent += tabWidth
	if !m.colon { // a caption must not take in the slightly indented table under it
		indent = min(indent, length)
	}
	return &item{indent: indent, marker: m}, parser.HasChildren
}

// interrupts says whether the marker starts an item although no blank line has ended the paragraph.
func (m marker) interrupts(open *ast.Paragraph, parent ast.Node, before marker, source []byte) bool {
	lines := open.Lines()
	switch {
	case open.Parent() != parent && !m.colon && !inList(open):
		return m.value == 1 && !inMidSentence(open, source)
	case open.Parent() != parent:
		return m.follows(before) || m.colon && before.colon || m.value == 1
	case m.colon: // under a term or a table
		last := lines.At(lines.Len() - 1)
		return lines.Len() == 1 || bytes.ContainsRune(last.Value(source), '|')
	}
	return m.value == 1 && (parent.Kind() == ast.KindListItem || parent.Kind() == itemKind)
}

func (itemParser) Continue(n ast.Node, r text.Reader, _ parser.Context) parser.State {
	line, _ := r.PeekLine()
	if util.IsBlank(line) {
		r.AdvanceToEOL()
		return parser.Continue | parser.HasChildren
	}
	position, padding := util.IndentPosition(line, r.LineOffset(), n.(*item).indent)
	if position < 0 {
		return parser.Close
	}
	r.AdvanceAndSetPadding(position, padding)
	return parser.Continue | parser.HasChildren
}

// release ends an item at its first heading, figure or table, none of which can stand in one. What was
// indented under "(a) Estimates" then follows it.
func (s *source) release(i *item) {
	var first ast.Node
	for n := i.FirstChild(); n != nil && first == nil; n = n.NextSibling() {
		if inner, ok := n.(*item); ok {
			s.release(inner)
		}
		if s.needsTopLevel(n) {
			first = n
		}
	}
	for last := i.LastChild(); first != nil && first.Parent() == i; last = i.LastChild() {
		i.Parent().InsertAfter(i.Parent(), i, last)
	}
}

func (s *source) needsTopLevel(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Heading, *extended.Table:
		return true
	case *ast.FencedCodeBlock:
		language := string(n.Language(s.bytes))
		return language == "figure" || language == "table"
	case *verbatim:
		return n.shape == gridTable || n.shape == spacedTable
	}
	return isParagraph(n) && n.HasChildren() && n.FirstChild().Kind() == ast.KindImage
}

// lettered converts the list that starts at an item, and returns its last item too.
func (s *source) lettered(first *item) (list *prose.List, last *item) {
	list = &prose.List{Ordered: true, Tight: true, Start: first.value}
	list.Counting = first.counting
	list.Delimiter = first.delimiter
	for last = first; ; {
		list.Items = append(list.Items, s.nested(last))
		next, ok := last.NextSibling().(*item)
		if !ok || !next.follows(last.marker) {
			return list, last
		}
		list.Tight = list.Tight && !s.afterBlankLine(next)
		last = next
	}
}

func isDefinition(n ast.Node) bool {
	i, ok := n.(*item)
	return ok && i.colon
}

// isTerm says whether n is the one line over a definition.
func (s *source) isTerm(n ast.Node) bool {
	next := n.NextSibling()
	return isParagraph(n) && n.Lines().Len() == 1 && isDefinition(next) && !s.isTable(next.NextSibling())
}

// defined sets a term in bold, with its definitions indented under it.
func (s *source) defined(term ast.Node) (blocks []prose.Block, last ast.Node) {
	w := writer{source: s, face: prose.Bold}
	w.children(term)
	blocks = asParagraph(w.finish())
	for last = term; isDefinition(last.NextSibling()); {
		last = last.NextSibling()
		blocks = append(blocks, &prose.Quote{Blocks: s.nested(last)})
	}
	return blocks, last
}
