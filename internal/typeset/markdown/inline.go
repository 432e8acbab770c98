package markdown

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"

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
	here  prose.Range // of the token that is being read, for which any words of the program's own stand
}

// text converts the children of a node.
func (s *source) text(n ast.Node) prose.Text {
	w := writer{source: s}
	w.children(n)
	return w.finish()
}

// phrase converts inline Markdown that the document does not hold, such as a generated cell.
func (r *reading) phrase(markdown string, at fault.Place) prose.Text {
	return r.sourcedPhrase(prose.Unsourced(markdown), at)
}

// sourcedPhrase converts inline Markdown that stands at one place.
func (r *reading) sourcedPhrase(markdown prose.Sourced, at fault.Place) prose.Text {
	w := writer{source: &source{reading: r}}
	w.read(markdown.TrimSpace(), 0, at)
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
		last.Set(last.Sourced().TrimRight(" \n"))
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
	if span.Origins == nil && span.Source.Empty() {
		span.Source = w.here
	}
	if span.Anchor == "" && span.URL == "" {
		span.URL = w.url
	}
	w.spans = append(w.spans, span)
	w.open = nil
	w.last = 'x' // any letter, since a quotation mark after a span closes
}

// words adds the program's own words.
func (w *writer) words(words string, at fault.Place) { w.write(prose.Standing(words, w.here), at) }

// write adds words as they are.
func (w *writer) write(words prose.Sourced, at fault.Place) {
	if len(w.spans) == 0 || w.last == '\n' {
		words = words.TrimLeft(" \n")
	}
	if words.Text == "" {
		return
	}
	words = words.Composed()
	if w.mayJoin(at) {
		w.open.Set(prose.Join(w.open.Sourced(), words))
	} else {
		span := &prose.Span{Place: at}
		span.Set(words)
		w.add(span)
		w.open = span
	}
	w.last, _ = utf8.DecodeLastRuneInString(words.Text)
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
		w.textNode(n, at)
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
		w.write(w.typed.From(n.Pos()+len("<")).Slice(0, len(n.Label(w.bytes))), at)
	case *ast.Image:
		w.fail(at, imageForm)
	case *ast.RawHTML:
		w.html(w.segments(n.Segments), at)
		return // a tag's face lasts until its closing tag
	case *token:
		outer := w.here
		w.token(n, at)
		w.here = outer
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

func (w *writer) textNode(n *ast.Text, at fault.Place) {
	words := w.segment(n.Segment)
	if n.IsRaw() {
		words = words.ReplaceAll("\n", " ")
	} else {
		w.checkAsterisks(n, at)
		words = w.punctuate(words)
	}
	if n.SoftLineBreak() {
		words = prose.Join(words, w.lineEnd(n.Segment.Stop).As(" "))
	}
	w.write(words, at)
	if n.HardLineBreak() {
		w.lineBreak(w.lineEnd(n.Segment.Stop).Extent(), at)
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

func (w *writer) lineBreak(typed prose.Range, at fault.Place) {
	if len(w.spans) == 0 {
		return
	}
	if w.open != nil && strings.TrimSpace(w.open.Text) != "" {
		w.open.Set(w.open.Sourced().TrimRight(" "))
	}
	w.add(&prose.Span{Text: "\n", Place: at, Source: typed})
	w.last = '\n'
}

// quote adds inline Markdown that the program has made of a token, such as the meaning of a macro.
func (w *writer) quote(markdown string, at fault.Place) {
	w.read(prose.Standing(markdown, w.here), 0, at)
}

// read adds inline Markdown that a token held, with the blanks at its ends.
func (w *writer) read(markdown prose.Sourced, face prose.Face, at fault.Place) {
	outer, outerFace := w.source, w.face
	if face == prose.Italic {
		w.face ^= face
	} else {
		w.face |= face
	}
	markdown = markdown.ReplaceAll("\n", " ")
	if mayHoldMarkup(markdown.Text) {
		w.descend(at, func() {
			held := markdown.TrimLeft(" \t")
			w.source = w.newSource(fault.Excerpt{File: at.File, Text: held.Text, Lines: []int{at.Line}}, held.Origins)
			w.isPhrase = true
			w.write(markdown.Inside(0, len(markdown.TrimLeft(" ").Text)), at)
			if paragraph := w.parse(phraseParser()).FirstChild(); paragraph != nil {
				w.children(paragraph)
			}
			w.write(markdown.From(len(markdown.TrimRight(" ").Text)), at)
		})
	} else {
		w.write(w.punctuate(markdown), at)
	}
	w.source, w.face = outer, outerFace
}

// mayHoldMarkup spares most of a table's cells the parser.
func mayHoldMarkup(markdown string) bool {
	return strings.ContainsAny(markdown, "$@[{<*_`'\\^~/") || strings.Contains(markdown, "(ref:")
}
