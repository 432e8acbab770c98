// Package markdown reads a document's Markdown, numbers its parts and resolves
// its references. The dialect is CommonMark with what pandoc, bookdown and
// Quarto add; what is recognised but not supported gives a warning.
package markdown

import (
	"cmp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"agulhas/internal/equation"
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/bibtex"
	"agulhas/pipeline/internal/assemble/prose"
	"agulhas/pipeline/internal/assemble/style"
)

// Resources is what a document may draw on.
type Resources struct {
	// ReadFile reads a file that the document names, relative to the document.
	ReadFile     func(name string) ([]byte, error)
	Bibliography *bibtex.Bibliography // may be nil
	// Table generates a table from the body of a ```table block.
	Table func(declaration fault.Excerpt) (Cells, error)
	Style *style.Style // nil means the built-in one
	// LiveLines are the author's lines whose length a live value has changed.
	LiveLines map[int]bool
}

// Cells is a generated table. Each cell is inline Markdown.
type Cells struct {
	Header []string
	Rows   [][]string
}

// reading is the state of one document as it is read.
type reading struct {
	Resources
	document *prose.Document
	faults   fault.List

	warned map[string]bool
	study  []Draft

	totals     map[string]int // of each kind of numbered thing
	counts     map[series]int
	outline    outline
	labels     map[string]*label
	labelOrder []string
	slugs      map[string]*label      // headings, by their words
	unprinted  map[string]fault.Place // labels of what is left out
	pointers   []*pointer
	mentions   []mentioned
	footnotes  footnotes
	links      []parser.Reference // the [names] that the body defines
	macros     equation.Macros
	abstract   fault.Excerpt
	openDivs   int
	depth      int // of Markdown that is read within other Markdown
}

// source is Markdown that knows where in the author's file each byte stood.
type source struct {
	*reading
	excerpt  fault.Excerpt
	bytes    []byte
	newlines []int
	inner    bool // it stands inside a list, quotation or footnote
	isPhrase bool
}

func (r *reading) newSource(excerpt fault.Excerpt) *source {
	s := &source{reading: r, excerpt: excerpt, bytes: []byte(excerpt.Text)}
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
func (s *source) within(n ast.Node, e fault.Excerpt) (blocks []prose.Block) {
	if err := checkNesting(e); err != nil {
		s.faults.Add(err)
		return nil
	}
	held := s.newSource(e)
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

func (r *reading) fail(at fault.Place, format string, args ...any) {
	r.faults.Add(at.Errorf(format, args...))
}

func (r *reading) warn(at fault.Place, format string, args ...any) {
	if warning := at.Errorf(format, args...).Error(); !r.warned[warning] {
		r.warned[warning] = true
		r.document.Warnings = append(r.document.Warnings, warning)
	}
}

// lines cuts out the lines of an excerpt from index first, counted from 0.
func lines(e fault.Excerpt, first int, text []string) fault.Excerpt {
	cut := fault.Excerpt{File: e.File, Text: strings.Join(text, "\n")}
	for i := range max(1, len(text)) {
		cut.Lines = append(cut.Lines, e.Place(first+i+1).Line)
	}
	return cut
}

// Draft is a document whose references have yet to be resolved.
type Draft struct{ *reading }

// Read reads a document whose live values have been filled in. Most faults wait for Resolve.
func Read(id string, excerpt fault.Excerpt, resources Resources) (Draft, error) {
	fence, header, body, err := splitFront(excerpt)
	if err == nil {
		err = checkNesting(body)
	}
	if err == nil && resources.Style == nil {
		resources.Style, err = style.Parse(fault.Excerpt{}, nil)
	}
	if err != nil {
		return Draft{}, err
	}
	r := &reading{
		Resources: resources, document: &prose.Document{ID: id, Language: resources.Style.Language},
		labels: map[string]*label{}, slugs: map[string]*label{}, unprinted: map[string]fault.Place{},
		totals: map[string]int{}, counts: map[series]int{}, warned: map[string]bool{},
	}
	s := r.newSource(body)
	root := s.parse(documentParser())
	s.collectFootnotes(root)
	s.front(fence, header, root)
	if r.abstract.Text != "" {
		heading := &prose.Heading{Level: 1, Text: prose.Text{{Text: "Abstract"}}, Anchor: "abstract"}
		r.document.Blocks = append([]prose.Block{heading}, s.within(root, r.abstract)...)
	}
	r.document.Blocks = append(r.document.Blocks, s.blocks(root)...)
	r.checkFootnotes()
	return Draft{r}, nil
}

// Resolve finishes the documents of a study, each of which may refer to the others.
func Resolve(drafts []Draft) ([]*prose.Document, error) {
	documents := make([]*prose.Document, len(drafts))
	var faults fault.List
	for i, d := range drafts {
		d.study = drafts
		faults.Add(d.finish())
		documents[i] = d.document
	}
	return documents, faults.Err()
}

// Parse reads and resolves a document that stands alone.
func Parse(id string, excerpt fault.Excerpt, resources Resources) (*prose.Document, error) {
	draft, err := Read(id, excerpt, resources)
	if err != nil {
		return nil, err
	}
	if _, err := Resolve([]Draft{draft}); err != nil {
		return nil, err
	}
	return draft.document, nil
}

func (r *reading) finish() error {
	d := r.document
	for _, p := range r.pointers {
		r.word(p)
	}
	// A page break stays with the block after it, though the reference list comes between.
	breaksBefore := map[prose.Block]bool{}
	var blocks []prose.Block
	for i, b := range d.Blocks {
		if _, isBreak := b.(*prose.PageBreak); !isBreak {
			blocks = append(blocks, b)
		} else if i+1 < len(d.Blocks) {
			breaksBefore[d.Blocks[i+1]] = true
		}
	}
	d.Blocks = blocks
	r.resolve()
	blocks, d.Blocks = d.Blocks, nil
	for _, b := range blocks {
		if breaksBefore[b] {
			d.Blocks = append(d.Blocks, &prose.PageBreak{})
		}
		d.Blocks = append(d.Blocks, b)
	}
	if err := r.faults.Err(); err != nil {
		return err
	}
	d.Title = d.Front.Title.Plain()
	for _, image := range d.Images {
		image.Alt = cmp.Or(image.Alt, image.Caption.Plain())
	}
	return nil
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
