package markdown

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"
	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// writer gathers the spans of one paragraph.
type writer struct {
	*source
	spans prose.Text
	face  prose.Face
	url   string
	last  rune        // the character before, which decides how a quotation mark turns
	open  *prose.Span // the last span, if plain words may be added to it
}

// text converts the children of a node.
func (s *source) text(n ast.Node) prose.Text {
	w := writer{source: s}
	w.children(n)
	return w.finish()
}

// phrase converts inline Markdown that stands at one place.
func (r *reading) phrase(markdown string, at fault.Place) prose.Text {
	w := writer{source: &source{reading: r}}
	w.quote(strings.TrimSpace(markdown), 0, at)
	return w.finish()
}

// finish returns the text so far, without blanks at its ends, and starts afresh.
func (w *writer) finish() prose.Text {
	spans := w.spans
	for len(spans) > 0 {
		last := spans[len(spans)-1]
		if last.Text == "" {
			break // a formula, or a reference that is yet to be resolved
		}
		last.Text = strings.TrimRight(last.Text, " \n")
		if last.Text != "" {
			break
		}
		spans = spans[:len(spans)-1]
	}
	*w = writer{source: w.source}
	return spans
}

func (w *writer) add(span *prose.Span) {
	span.Face |= w.face
	if span.Anchor == "" && span.URL == "" {
		span.URL = w.url
	}
	w.spans = append(w.spans, span)
	w.open = nil
	w.last = 'x' // any letter, since a quotation mark after a span closes
}

func (w *writer) words(words string, at fault.Place) {
	if len(w.spans) == 0 || w.last == '\n' {
		words = strings.TrimLeft(words, " \n")
	}
	if words == "" {
		return
	}
	words = norm.NFC.String(words)
	if w.mayJoin(at) {
		w.open.Text += words
	} else {
		w.add(&prose.Span{Text: words, Place: at})
		w.open = w.spans[len(w.spans)-1]
	}
	w.last, _ = utf8.DecodeLastRuneInString(words)
}

// mayJoin says whether words at a place may be added to the last span.
func (w *writer) mayJoin(at fault.Place) bool {
	const longestJoined = 256 // keeps joining linear
	open := w.open
	return open != nil && open.Face == w.face && open.URL == w.url && open.Place == at && len(open.Text) < longestJoined
}

func (w *writer) children(n ast.Node) {
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		w.inline(child)
	}
}

func (w *writer) inline(n ast.Node) {
	at := w.place(n)
	outerFace, outerURL := w.face, w.url
	switch n := n.(type) {
	case *ast.Text:
		w.typed(n, at)
	case *ast.Emphasis:
		if n.Level == 1 {
			w.face ^= prose.Italic
		} else {
			w.face |= prose.Bold
		}
		w.children(n)
	case *ast.CodeSpan:
		if code, ok := n.FirstChild().(*ast.Text); ok {
			w.checkCode(string(w.bytes[code.Segment.Start:n.LastChild().(*ast.Text).Segment.Stop]), at)
		}
		w.face |= prose.Monospace
		w.children(n)
	case *ast.Link:
		w.hyperlink(n, at)
	case *ast.AutoLink:
		address := string(n.URL(w.bytes))
		if n.AutoLinkType == ast.AutoLinkEmail {
			address = "mailto:" + address
		}
		w.leadTo(address, at)
		w.words(string(n.Label(w.bytes)), at)
	case *ast.Image:
		w.fail(at, imageForm)
	case *ast.RawHTML:
		w.html(string(n.Segments.Value(w.bytes)), at)
		return // a tag's face lasts until its closing tag
	case *token:
		w.token(n, at)
	}
	w.face, w.url = outerFace, outerURL
}

// hyperlink adds a link to the web, or to a #label.
func (w *writer) hyperlink(n *ast.Link, at fault.Place) {
	destination := unescaped(string(n.Destination))
	key, isLabel := strings.CutPrefix(destination, "#")
	if !isLabel {
		w.leadTo(destination, at)
		w.children(n)
		return
	}
	first := len(w.spans)
	w.open = nil
	w.children(n)
	w.open = nil
	if spans := slices.Clone(w.spans[first:]); len(spans) > 0 {
		w.pointers = append(w.pointers, &pointer{keys: []string{key}, spans: spans, wording: ownWords, forgiving: true})
	}
}

var runsCode = regexp.MustCompile(`^(?i:javascript|vbscript|data):`)

// leadTo links what follows to an address. One that leads nowhere on the web leaves the words without a link.
func (w *writer) leadTo(address string, at fault.Place) {
	const rule = `must start with https://, http://, ftp://, mailto: or doi:; if it is no link, write \[`
	w.url = prose.Target(address)
	switch {
	case runsCode.MatchString(address):
		w.fail(at, "the link to %q "+rule, address)
	case w.url == "":
		w.warn(at, "the link to %q is left out, since a link "+rule, address)
	}
}

func (w *writer) typed(n *ast.Text, at fault.Place) {
	words := string(n.Value(w.bytes))
	if n.IsRaw() {
		words = strings.ReplaceAll(words, "\n", " ")
	} else {
		w.checkAsterisks(n, at)
		words = w.punctuate(words)
	}
	if n.SoftLineBreak() {
		words += " "
	}
	w.words(words, at)
	if n.HardLineBreak() {
		w.lineBreak(at)
	}
}

var meantBold = regexp.MustCompile(`^\*\*[^\s*][^*\n]*\*\*`)

// checkAsterisks warns of **Note:**text and **text **, which CommonMark does not make bold.
func (w *writer) checkAsterisks(n *ast.Text, at fault.Place) {
	i := bytes.Index(n.Value(w.bytes), []byte("**"))
	if start := n.Segment.Start + i; i >= 0 && (start == 0 || util.IsSpace(w.bytes[start-1])) {
		if typed := meantBold.Find(w.bytes[start:]); typed != nil {
			w.warn(at, `%s is printed as typed; for bold put a space after the closing ** and none before it`,
				fault.Brief(typed))
		}
	}
}

func (w *writer) lineBreak(at fault.Place) {
	if len(w.spans) == 0 {
		return
	}
	if w.open != nil && strings.TrimSpace(w.open.Text) != "" {
		w.open.Text = strings.TrimRight(w.open.Text, " ")
	}
	w.add(&prose.Span{Text: "\n", Place: at})
	w.last = '\n'
}

// quote adds inline Markdown that a token held, with the blanks at its ends.
func (w *writer) quote(markdown string, face prose.Face, at fault.Place) {
	outer, outerFace := w.source, w.face
	if face == prose.Italic {
		w.face ^= face
	} else {
		w.face |= face
	}
	markdown = strings.ReplaceAll(markdown, "\n", " ")
	if mayHoldMarkup(markdown) {
		w.descend(at, func() {
			w.source = w.newSource(fault.Excerpt{File: at.File, Text: markdown, Lines: []int{at.Line}})
			w.isPhrase = true
			w.words(markdown[:len(markdown)-len(strings.TrimLeft(markdown, " "))], at)
			w.bytes = bytes.TrimLeft(w.bytes, " \t")
			if paragraph := w.parse(phraseParser()).FirstChild(); paragraph != nil {
				w.children(paragraph)
			}
			w.words(markdown[len(strings.TrimRight(markdown, " ")):], at)
		})
	} else {
		w.words(w.punctuate(markdown), at)
	}
	w.source, w.face = outer, outerFace
}

// mayHoldMarkup spares most of a table's cells the parser.
func mayHoldMarkup(markdown string) bool {
	return strings.ContainsAny(markdown, "$@[{<*_`'\\^~/") || strings.Contains(markdown, "(ref:")
}
