// Package web writes documents as one HTML page that needs no other file, and
// no script. Every word of the author's goes through html.EscapeString or a template.
package web

import (
	"cmp"
	_ "embed" // for the template and the style sheet
	"encoding/base64"
	"html/template"
	"io"

	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// Report is what a page shows. With one paper, that paper's title is the page's.
type Report struct {
	Title, Subtitle, Date, Notice string
	Style                         *style.Style
	Papers                        []Paper
}

// Paper is a document, and what is known of its numbers.
type Paper struct {
	*prose.Document
	Name string // unique in the report
	// Source is the Markdown that the document was read from, with Values filled in.
	Source   string
	Values   []Value
	Cells    map[Cell]Trace
	Drawings map[*prose.Figure]Drawing
}

// Trace tells a reader where a number comes from.
type Trace struct {
	Text string // of several lines
	// Moved means that a what-if has changed it from Was.
	Moved bool
	Was   string
}

// Value is a live value, or the words that a condition chose.
type Value struct {
	prose.Range // of the paper's Source
	// Claim means that it is a condition, which is marked when it moves even if it has chosen no words.
	Claim bool
	Trace
}

// Cell is a place in a table's body.
type Cell struct {
	Table       *prose.Table
	Row, Column int
}

// Drawing is a figure as the page holds it. Each field but File is an address.
type Drawing struct {
	Picture string
	// Numbers is a download, to be saved as File. An author's image has none.
	Numbers, File string
	// Was is the picture before a what-if moved it.
	Was string
}

// Embed makes an address that holds the content itself.
func Embed(mediaType string, content []byte) string {
	return "data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(content)
}

// Page is a report as HTML, in the parts that a larger page can reuse.
type Page struct {
	Language, Title string
	Body            template.HTML
}

var (
	//go:embed page.html
	pageSource   string
	pageTemplate = template.Must(template.New("page").Parse(pageSource))
	//go:embed page.css
	styleSheet string
)

// StyleSheet gives the look of a Page's Body.
func (Page) StyleSheet() template.CSS { return template.CSS(styleSheet) }

// Write writes the page as a whole file.
func (p Page) Write(w io.Writer) error { return pageTemplate.Execute(w, p) }

// Compose turns a report of at least one paper into HTML.
func Compose(r Report) (Page, error) {
	w := &writer{style: r.Style, alone: len(r.Papers) == 1}
	page := Page{Language: cmp.Or(r.Papers[0].Language, "en"), Title: r.Title}
	if w.alone {
		page.Title = r.Papers[0].Title
	}
	w.contents(r.Papers)
	w.markup("<main>\n")
	if !w.alone {
		w.cover(r)
	}
	for _, paper := range r.Papers {
		w.article(paper, r.Notice)
	}
	w.markup("</main>\n")
	page.Body = template.HTML(w.out.String())
	return page, w.faults.Err()
}
