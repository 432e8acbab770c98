package markdown

import (
	"bytes"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

// mentioned is a span whose words wait until the whole document has been read.
type mentioned struct {
	span *prose.Span
	key  string
	form form
}

type form uint8

const (
	inSentence form = iota // @key
	inBrackets             // [@key]
	bare                   // [-@key]
)

func (w *writer) mention(key string, form form, at fault.Place) {
	span := &prose.Span{Place: at}
	w.add(span)
	w.mentions = append(w.mentions, mentioned{span, key, form})
}

// citations converts what stood between brackets, such as "see @a, p. 3; @b".
func (w *writer) citations(body string, at fault.Place) {
	parts := strings.Split(body, ";")
	// A lone [-@fig:name] is a bare number.
	if only := citationPattern.FindStringSubmatch(body); only != nil && only[0] == "-@"+only[3] && isLabel(only[3]) {
		w.mention(only[3], bare, at)
		return
	}
	w.words("(", at)
	for i, part := range parts {
		if i > 0 {
			w.words("; ", at)
		}
		match := citationPattern.FindStringSubmatch(strings.TrimSpace(part))
		prefix, minus, key, suffix := match[1], match[2], match[3], match[4]
		w.aside(prefix, at)
		if minus == "" {
			w.mention(key, inBrackets, at)
		} else {
			w.mention(key, bare, at)
		}
		w.aside(tieLocators.Replace(suffix), at)
	}
	w.words(")", at)
}

var tieLocators = strings.NewReplacer("p. ", "p.\u00a0")

// aside adds the Markdown before or after a key, with the blanks at its ends.
func (w *writer) aside(markdown string, at fault.Place) {
	if strings.TrimLeft(markdown, " \n") != markdown {
		w.words(" ", at)
	}
	for _, span := range w.phrase(markdown, at) {
		w.add(span)
	}
	if strings.TrimRight(markdown, " \n") != markdown {
		w.words(" ", at)
	}
}

// resolve words every cross-reference and citation, and adds the reference list.
func (r *reading) resolve() {
	cited := map[string][]mentioned{}
	for _, m := range r.mentions {
		switch {
		case isLabel(m.key):
			r.crossReference(m)
		case r.Bibliography == nil:
			r.fail(m.span.Place, `@%s is a citation, but there is no bibliography; name a BibTeX file in the study, or write \@`, m.key)
		case r.Bibliography.Has(m.key):
			cited[m.key] = append(cited[m.key], m)
		default:
			r.fail(m.span.Place, "%w", fault.Unknown("citation", m.key, append(r.Bibliography.Keys(), r.labelOrder...)))
		}
	}
	r.checkFiguresMentioned()
	if len(cited) == 0 {
		return
	}
	references, err := r.Bibliography.Cite(slices.Sorted(maps.Keys(cited)))
	r.faults.Add(err)
	var list []prose.Block
	for _, reference := range references {
		anchor := "ref-" + reference.Key
		list = append(list, &prose.Paragraph{Text: reference.Text(), Reference: anchor})
		for _, m := range cited[reference.Key] {
			m.span.Anchor, m.span.URL = anchor, ""
			m.span.Text = [...]string{
				inSentence: reference.Names + " (" + reference.Year + ")",
				inBrackets: reference.Names + " " + reference.Year,
				bare:       reference.Year,
			}[m.form]
		}
	}
	r.document.Blocks = withReferences(r.document.Blocks, list)
}

// withReferences puts the list at the end of the text under the author's
// heading for it, or else under a new one before the appendices.
func withReferences(blocks, list []prose.Block) []prose.Block {
	find := func(from int, wanted func(*prose.Heading) bool) int {
		for i := from; i < len(blocks); i++ {
			if h, ok := blocks[i].(*prose.Heading); ok && wanted(h) {
				return i
			}
		}
		return len(blocks)
	}
	if i := find(0, func(h *prose.Heading) bool { return isTitled(h, "References") }); i < len(blocks) {
		return slices.Insert(blocks, find(i+1, func(*prose.Heading) bool { return true }), list...)
	}
	heading := &prose.Heading{Level: 1, Text: prose.Text{{Text: "References"}}, Anchor: "references"}
	return slices.Insert(blocks, find(0, func(h *prose.Heading) bool { return h.Appendix }), append([]prose.Block{heading}, list...)...)
}

// citationPattern parts one citation into prefix, minus sign, key and suffix.
var citationPattern = regexp.MustCompile(`(?s)^(|.*?[\s(])(-?)@(` + keyPattern + `)(.*)$`)

func readCitations(r text.Reader) ast.Node {
	r.Advance(1)
	body, rest := readUntil(r, "[]")
	if rest == nil || rest[0] == '[' {
		return nil
	}
	// Brackets before a parenthesis are a link's, unless that is a panel's letter.
	if bytes.HasPrefix(rest, []byte("](")) && !strings.HasPrefix(body, "-@") {
		return nil
	}
	for part := range strings.SplitSeq(body, ";") {
		if !citationPattern.MatchString(part) {
			return nil
		}
	}
	r.Advance(1)
	return &token{role: citations, body: body}
}
