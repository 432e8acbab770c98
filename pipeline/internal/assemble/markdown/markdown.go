// Package markdown reads a document's Markdown, numbers its parts and resolves
// its references.
package markdown

import (
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/bibtex"
	"agulhas/pipeline/internal/assemble/prose"
)

// Resources is what a document may draw on.
type Resources struct {
	// ReadFile reads a file that the document names, relative to the document.
	ReadFile     func(name string) ([]byte, error)
	Bibliography *bibtex.Bibliography // may be nil
	// Table generates a table from the body of a ```table block.
	Table func(declaration fault.Excerpt) (Cells, error)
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

	figures, tables, equations int
	outline                    outline
	labels                     map[string]*label
	labelOrder                 []string
	mentions                   []mentioned
	footnotes                  footnotes
}

// source is Markdown that knows where in the author's file each byte stood.
type source struct {
	*reading
	excerpt  fault.Excerpt
	bytes    []byte
	newlines []int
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
	r.document.Warnings = append(r.document.Warnings, at.Errorf(format, args...).Error())
}

// lines cuts out the lines of an excerpt from index first, counted from 0.
func lines(e fault.Excerpt, first int, text []string) fault.Excerpt {
	cut := fault.Excerpt{File: e.File, Text: strings.Join(text, "\n")}
	for i := range max(1, len(text)) {
		cut.Lines = append(cut.Lines, e.Place(first+i+1).Line)
	}
	return cut
}

// Parse reads a document whose live values have been filled in.
func Parse(id string, excerpt fault.Excerpt, resources Resources) (*prose.Document, error) {
	header, body, err := splitFront(excerpt)
	if err != nil {
		return nil, err
	}
	if err := checkNesting(body); err != nil {
		return nil, err
	}
	r := &reading{Resources: resources, document: &prose.Document{ID: id}, labels: map[string]*label{}}
	s := r.newSource(body)
	root := documentParser().Parse(text.NewReader(s.bytes))
	s.collectFootnotes(root)
	r.front(header)
	r.document.Blocks = s.blocks(root)
	r.checkFootnotes()
	r.resolve()
	if err := r.faults.Err(); err != nil {
		return nil, err
	}
	r.document.Title = r.document.Front.Title.Plain()
	return r.document, nil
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
