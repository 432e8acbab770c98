package web

import (
	"fmt"
	"html"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// writer builds a page's body.
type writer struct {
	out    strings.Builder
	style  *style.Style
	alone  bool // the report has one paper
	faults fault.List

	paper  Paper
	traces placement
	notes  []*prose.Note // the footnotes met so far
	level  int           // of the last heading, as HTML counts
}

// markup writes the program's own HTML.
func (w *writer) markup(own string) { w.out.WriteString(own) }

// open writes the program's own HTML, with each %s replaced by words that stay words.
func (w *writer) open(format string, words ...string) {
	escaped := make([]any, len(words))
	for i, word := range words {
		escaped[i] = html.EscapeString(word)
	}
	fmt.Fprintf(&w.out, format, escaped...)
}

// start opens an element. The class and the anchor may be empty.
func (w *writer) start(element, class, anchor string) {
	w.markup("<" + element)
	if class != "" {
		w.open(` class="%s"`, class)
	}
	if anchor != "" {
		w.open(` id="%s"`, w.id(anchor))
	}
	w.markup(">")
}

// id makes an anchor of the paper unique in the page. No paper's name has a colon.
func (w *writer) id(anchor string) string {
	return strings.NewReplacer(" ", "_", "%", "_").Replace(w.paper.Name + ":" + anchor)
}

// typeSize is the size in points at which mathematics is set, before it is scaled to the text around it.
const typeSize = 12

func ems(points float64) string { return strconv.FormatFloat(points/typeSize, 'f', 3, 64) + "em" }

// pixels gives a printed length on the screen, where the text is about 5/3 pixels to each point of print.
func pixels(points float64) string { return strconv.Itoa(int(points*5/3 + 0.5)) }

func hundredths(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }
