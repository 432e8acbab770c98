// Package document turns Markdown into the pages of a working-group document.
//
// The work is done below: markdown (with bibtex) reads a document into prose,
// which layout sets as pages in a style, and word hands to pandoc.
package document

import (
	"context"
	"io"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/bibtex"
	"agulhas/pipeline/internal/assemble/layout"
	"agulhas/pipeline/internal/assemble/markdown"
	"agulhas/pipeline/internal/assemble/prose"
	"agulhas/pipeline/internal/assemble/style"
	"agulhas/pipeline/internal/assemble/word"
)

type (
	// Resources is what a document may draw on.
	Resources = markdown.Resources
	// Cells is a generated table. Each cell is inline Markdown.
	Cells = markdown.Cells
	// Document is a parsed document whose references all resolve.
	Document = prose.Document
	// Draft is a document whose references have yet to be resolved.
	Draft = markdown.Draft
	// Figure is a ```figure block. The caller draws it before the document is typeset.
	Figure = prose.Figure
	// Bibliography is the entries of a BibTeX file.
	Bibliography = bibtex.Bibliography
	// Style is a series' look.
	Style = style.Style
	// Pages is a typeset document.
	Pages = layout.Pages
	// Cover is the text of a report's title page; any of it may be empty.
	Cover = layout.Cover
)

// Prepare readies the author's text for its live values to be filled in.
func Prepare(source fault.Excerpt) fault.Excerpt { return markdown.Prepare(source) }

// Descriptions gives the first and the end byte of each alt text in a document.
func Descriptions(text string) [][]int { return markdown.Descriptions(text) }

// Read reads a document whose live values have been filled in. Safe for concurrent use.
func Read(id string, source fault.Excerpt, r Resources) (Draft, error) {
	return markdown.Read(id, source, r)
}

// Resolve finishes the documents of a study, each of which may refer to the others.
func Resolve(drafts []Draft) ([]*Document, error) { return markdown.Resolve(drafts) }

// Parse reads and resolves a document that stands alone. Safe for concurrent use.
func Parse(id string, source fault.Excerpt, r Resources) (*Document, error) {
	return markdown.Parse(id, source, r)
}

// ParseBibliography reads a BibTeX file.
func ParseBibliography(source fault.Excerpt) (*Bibliography, error) { return bibtex.Parse(source) }

// ParseStyle reads a style file; readFile finds its fonts and logo.
func ParseStyle(source fault.Excerpt, readFile func(name string) ([]byte, error)) (*Style, error) {
	return style.Parse(source, readFile)
}

// Typeset lays the document out. Safe for concurrent use.
func Typeset(d *Document, s *Style) (*Pages, error) { return layout.Typeset(d, s) }

// WriteReport binds documents behind a title page and contents, with bookmarks.
func WriteReport(w io.Writer, cover Cover, s *Style, documents []*Pages) error {
	return layout.WriteReport(w, cover, s, documents)
}

// FindPandoc returns an error that says how to get pandoc if it is not installed.
func FindPandoc() error { return word.FindPandoc() }

// WriteWord writes the document as .docx, through pandoc. The same document gives the same bytes.
func WriteWord(ctx context.Context, w io.Writer, d *Document, s *Style) error {
	return word.Write(ctx, w, d, s)
}
