package markdown

import (
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// source is Markdown that knows where in the author's file each byte stood.
type source struct {
	*reading
	excerpt  fault.Excerpt
	typed    prose.Sourced // the excerpt's text
	bytes    []byte
	newlines []int
	inner    bool // it stands inside a list, quotation or footnote
	isPhrase bool
}

// newSource takes an excerpt, and the origins of the bytes from its first on.
func (r *reading) newSource(excerpt fault.Excerpt, origins []prose.Range) *source {
	s := &source{reading: r, excerpt: excerpt, bytes: []byte(excerpt.Text)}
	s.typed = prose.Sourced{Text: excerpt.Text, Origins: origins[:len(excerpt.Text)]}
	for i, c := range s.bytes {
		if c == '\n' {
			s.newlines = append(s.newlines, i)
		}
	}
	return s
}

// parse builds the tree, with the links that the body has defined.
func (s *source) parse(p parser.Parser) ast.Node {
	context := parser.NewContext()
	for _, link := range s.links {
		context.AddReference(link)
	}
	root := p.Parse(text.NewReader(s.bytes), parser.WithContext(context))
	for _, d := range doubtsIn(context) {
		s.warn(s.placeAt(d.offset), "%s", d.warning)
	}
	if s.links == nil {
		s.links = context.References()
	}
	return root
}

// descend runs read unless Markdown already stands within too much other Markdown.
func (r *reading) descend(at fault.Place, read func()) {
	const deepest = 12
	if r.depth == deepest {
		r.fail(at, "notes, scripts and commands nest at most %d deep", deepest)
		return
	}
	r.depth++
	read()
	r.depth--
}

// within converts blocks that were held as text by a node.
func (s *source) within(n ast.Node, e fault.Excerpt, origins []prose.Range) (blocks []prose.Block) {
	if err := checkNesting(e); err != nil {
		s.faults.Add(err)
		return nil
	}
	held := s.newSource(e, origins)
	held.inner = n.Parent() != nil && !s.isTopLevel(n)
	s.descend(e.Place(1), func() { blocks = held.blocks(held.parse(documentParser())) })
	return blocks
}

func (s *source) linePlace(block ast.Node, line int) fault.Place {
	return s.placeAt(block.Lines().At(line).Start)
}

func (s *source) placeAt(offset int) fault.Place {
	before, _ := slices.BinarySearch(s.newlines, offset)
	return s.excerpt.Place(before + 1)
}

func (s *source) place(n ast.Node) fault.Place {
	for n.Pos() < 0 && n.Parent() != nil {
		n = n.Parent()
	}
	return s.placeAt(n.Pos())
}

// lines cuts out the lines of an excerpt from index first, counted from 0.
func lines(e fault.Excerpt, first int, text []string) fault.Excerpt {
	cut := fault.Excerpt{File: e.File, Text: strings.Join(text, "\n")}
	for i := range max(1, len(text)) {
		cut.Lines = append(cut.Lines, e.Place(first+i+1).Line)
	}
	return cut
}

// checkNesting refuses a line that opens absurdly many lists or quotations,
// which would take goldmark quadratic time.
func checkNesting(body fault.Excerpt) error {
	const mostMarkers = 40
	number := 0
	for line := range strings.Lines(body.Text) {
		number++
		rest := strings.TrimLeft(line, " \t>+*-.)0123456789")
		markers := line[:len(line)-len(rest)]
		if len(markers) > mostMarkers && strings.Count(markers, ">")+len(strings.Fields(markers)) > mostMarkers {
			return body.Place(number).Errorf("lists and quotations are nested too deeply")
		}
	}
	return nil
}
