package markdown

import (
	"errors"
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
	"golang.org/x/text/unicode/norm"

	"agulhas/internal/equation"
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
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
	markdown = strings.TrimSpace(strings.ReplaceAll(markdown, "\n", " "))
	w := writer{source: r.newSource(fault.Excerpt{File: at.File, Text: markdown, Lines: []int{at.Line}})}
	if !strings.ContainsAny(markdown, "$@[{<*_`") {
		w.words(w.punctuate(markdown), at)
	} else if paragraph := phraseParser().Parse(text.NewReader(w.bytes)).FirstChild(); paragraph != nil {
		w.children(paragraph)
	}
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
		if last.Text = strings.TrimRight(last.Text, " \n"); last.Text != "" {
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
	w.spans, w.open, w.last = append(w.spans, span), nil, 'x'
}

func (w *writer) words(words string, at fault.Place) {
	if len(w.spans) == 0 {
		words = strings.TrimLeft(words, " \n")
	}
	if words == "" {
		return
	}
	const longestJoined = 256 // keeps joining linear
	words = norm.NFC.String(words)
	if open := w.open; open != nil && open.Face == w.face && open.URL == w.url && open.Place == at && len(open.Text) < longestJoined {
		open.Text += words
	} else {
		w.add(&prose.Span{Text: words, Place: at})
		w.open = w.spans[len(w.spans)-1]
	}
	w.last, _ = utf8.DecodeLastRuneInString(words)
}

func (w *writer) children(n ast.Node) {
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		w.inline(child)
	}
}

func (w *writer) inline(n ast.Node) {
	face, url, at := w.face, w.url, w.place(n)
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
		w.face |= prose.Monospace
		w.children(n)
	case *ast.Link:
		w.leadTo(html.UnescapeString(string(util.UnescapePunctuations(n.Destination))), at)
		w.children(n)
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
		w.html(string(n.Segments.Value(w.bytes)), n)
	case *token:
		w.token(n, at)
	}
	w.face, w.url = face, url
}

func (w *writer) leadTo(address string, at fault.Place) {
	if w.url = address; !prose.Linkable(address) {
		w.fail(at, `the link to %q must start with https://, http://, ftp:// or mailto:; if it is no link, write \[`, address)
	}
}

// strayTeX matches a command whose backslash is not itself escaped.
var strayTeX = regexp.MustCompile(`(?:^|[^\\])(?:\\\\)*(\\[a-zA-Z]+)`)

func (w *writer) typed(n *ast.Text, at fault.Place) {
	words := string(n.Value(w.bytes))
	if n.IsRaw() {
		words = strings.ReplaceAll(words, "\n", " ")
	} else {
		if m := strayTeX.FindStringSubmatch(words); m != nil {
			w.fail(at, `%s is TeX, which works only between dollar signs; cite with @key, and write \\ for a backslash`, m[1])
		}
		words = w.punctuate(words)
	}
	if n.SoftLineBreak() {
		words += " "
	}
	w.words(words, at)
	if n.HardLineBreak() && len(w.spans) > 0 {
		w.add(&prose.Span{Text: "\n", Place: at})
		w.last = ' '
	}
}

func (w *writer) token(t *token, at fault.Place) {
	switch t.role {
	case inlineMaths:
		if maths := w.maths(t); maths != nil {
			w.add(&prose.Span{Maths: maths, Place: at})
		}
	case displayedMaths:
		w.fail(at, "a displayed equation cannot stand here; use single dollar signs")
	case unclosedDisplay:
		w.fail(at, "this $$ is not closed by another before the next blank line or single $")
	case attributes:
		w.fail(at, "{%s} belongs at the end of a heading or caption, or directly after an image or a closing $$", t.body)
	case noteMark:
		w.footnote(t.body, at)
	case mention:
		w.mention(t.body, inSentence, at)
	case citations:
		w.citations(t.body, at)
	}
}

func (s *source) maths(t *token) *equation.Formula {
	maths, err := prose.ParseMaths(t.body)
	if err != nil {
		line, _ := slices.BinarySearch(s.newlines, t.Pos())
		if bad, ok := errors.AsType[*equation.Error](err); ok {
			line += strings.Count(t.body[:min(bad.Offset, len(t.body))], "\n")
		}
		s.fail(s.excerpt.Place(line+1), "%w", err)
	}
	return maths
}

var entityPattern = regexp.MustCompile(`^&#?[0-9A-Za-z]{1,32};`)

// punctuate reads escapes and entities, curls quotation marks and joins dashes and dots.
func (w *writer) punctuate(typed string) string {
	var b strings.Builder
	for typed != "" {
		n := strings.IndexAny(typed, "\\&'\"-.\t")
		if n < 0 {
			b.WriteString(typed)
			break
		}
		b.WriteString(typed[:n])
		before := w.last
		if b.Len() > 0 {
			before, _ = utf8.DecodeLastRuneInString(b.String())
		}
		printed, length := punctuation(typed[n:], before)
		b.WriteString(printed)
		typed = typed[n+length:]
	}
	return b.String()
}

// punctuation returns how the start of s is printed, and how many bytes that is.
func punctuation(s string, before rune) (printed string, length int) {
	opens := before == 0 || unicode.IsSpace(before) || strings.ContainsRune("([{“‘–—/", before)
	switch {
	case s[0] == '\\' && len(s) > 1 && util.IsPunct(s[1]):
		return s[1:2], 2
	case strings.HasPrefix(s, `\ `):
		return "\u00a0", 2
	case s[0] == '&' && entityPattern.MatchString(s):
		entity := entityPattern.FindString(s)
		return html.UnescapeString(entity), len(entity)
	case strings.HasPrefix(s, "---"):
		return "—", 3
	case strings.HasPrefix(s, "--"):
		return "–", 2
	case strings.HasPrefix(s, "..."):
		return "…", 3
	case s[0] == '"' && opens:
		return "“", 1
	case s[0] == '"':
		return "”", 1
	case s[0] == '\'' && opens:
		return "‘", 1
	case s[0] == '\'':
		return "’", 1
	case s[0] == '\t':
		return " ", 1
	}
	return s[:1], 1
}
