// Package markdown reads a document's Markdown, numbers its parts and resolves
// its references. The dialect is CommonMark with what pandoc, bookdown and
// Quarto add; what is recognised but not supported gives a warning.
//
// goldmark parses the CommonMark. The additions are written here, as parsers
// that it calls, so that a PDF needs no pandoc and each fault has its line.
package markdown

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/parser"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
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
	// Macros are the commands that earlier documents have defined.
	Macros equation.Macros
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
	header     *source // the front matter
	abstract   fault.Excerpt
	hiding     hiding // of a chunk that does not say otherwise
	openDivs   int
	listPlace  *prose.Paragraph // stands where the author has asked for the reference list, if anywhere
	depth      int              // of Markdown that is read within other Markdown
}

func newReading(id string, resources Resources) *reading {
	document := &prose.Document{ID: id, Language: resources.Style.Language}
	document.NumberedSections = resources.Style.NumberSections
	return &reading{
		Resources: resources, document: document, macros: resources.Macros.Clone(),
		labels: map[string]*label{}, slugs: map[string]*label{}, unprinted: map[string]fault.Place{},
		totals: map[string]int{}, counts: map[series]int{}, warned: map[string]bool{},
	}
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

// Draft is a document whose references have yet to be resolved.
type Draft struct{ *reading }

// Read reads a document whose live values have been filled in. Most faults wait for Resolve.
// Each span has its origins in the excerpt's text.
func Read(id string, excerpt fault.Excerpt, resources Resources) (Draft, error) {
	typed := Unguard(prose.Source(excerpt.Text))
	excerpt.Text = typed.Text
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
	r := newReading(id, resources)
	headerAt := 0
	if header.Text != "" { // it starts under the first line that is not blank
		blanks := len(typed.Text) - len(strings.TrimLeftFunc(typed.Text, unicode.IsSpace))
		headerAt = blanks + strings.IndexByte(typed.Text[blanks:], '\n') + 1
	}
	r.header = r.newSource(header, typed.Origins[headerAt:])
	s := r.newSource(body, typed.Origins[len(typed.Text)-len(body.Text):])
	root := s.parse(documentParser())
	root = s.linkHeadings(root)
	s.collectFootnotes(root)
	s.front(fence, header, root)
	if r.abstract.Text != "" {
		heading := &prose.Heading{Level: 1, Text: prose.Text{{Text: "Abstract"}}, Anchor: "abstract"}
		origins := r.inFront(r.abstract.Text, r.abstract.Place(1)).Origins
		r.document.Blocks = append([]prose.Block{heading}, s.within(root, r.abstract, origins)...)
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
	r.resolveKeepingBreaks()
	if err := r.faults.Err(); err != nil {
		return err
	}
	d.Title = d.Front.Title.Plain()
	for _, image := range d.Images {
		image.Alt = cmp.Or(image.Alt, image.Caption.Plain())
	}
	return nil
}

// resolveKeepingBreaks leaves each page break before the block that it was
// written for, though resolve may put the reference list between the two.
// One before any text is dropped, as it would leave the title alone on its page.
func (r *reading) resolveKeepingBreaks() {
	d := r.document
	breaksBefore := map[prose.Block]bool{}
	var unbroken []prose.Block
	for i, b := range d.Blocks {
		if _, isBreak := b.(*prose.PageBreak); !isBreak {
			unbroken = append(unbroken, b)
		} else if len(unbroken) > 0 && i+1 < len(d.Blocks) {
			breaksBefore[d.Blocks[i+1]] = true
		}
	}
	d.Blocks = unbroken
	r.resolve()
	var broken []prose.Block
	for _, b := range d.Blocks {
		if breaksBefore[b] {
			broken = append(broken, &prose.PageBreak{})
		}
		broken = append(broken, b)
	}
	d.Blocks = broken
}
