package markdown

import (
	"bytes"
	"maps"
	"regexp"
	"slices"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/prose"
)

// This file words the citations and adds the reference list, once the whole document has been read.

// resolve words every cross-reference and citation, and adds the reference list.
func (r *reading) resolve() {
	cited := map[string]bibtex.Reference{}
	for _, m := range r.mentions {
		switch {
		case isLabel(m.key):
			r.crossReference(m)
		case r.Bibliography == nil:
			r.fail(m.span.Place,
				`@%s is a citation, but there is no bibliography; name a BibTeX file in the study, or write \@`, m.key)
		case r.Bibliography.Has(m.key):
			cited[m.key] = bibtex.Reference{}
		default:
			r.fail(m.span.Place, "%w", fault.Unknown("citation", m.key, append(r.Bibliography.Keys(), r.labelOrder...)))
		}
	}
	r.checkFiguresMentioned()
	if len(cited) == 0 {
		r.placeList(nil)
		return
	}
	references, err := r.Bibliography.Cite(slices.Sorted(maps.Keys(cited)))
	r.faults.Add(err)
	var list []prose.Block
	for _, reference := range references {
		cited[reference.Key] = reference
		list = append(list, &prose.Paragraph{Text: reference.Text(), Reference: referenceAnchor(reference.Key)})
		r.document.Warnings = append(r.document.Warnings, reference.Warnings...)
	}
	var previous bibtex.Reference // zero unless the last mention printed its authors or shared them
	for _, m := range r.mentions {
		reference, ok := cited[m.key]
		if ok {
			m.cite(reference, previous)
		}
		previous = reference
		if m.form == bare {
			previous = bibtex.Reference{}
		}
	}
	if !r.placeList(list) {
		r.document.Blocks = withReferences(r.document.Blocks, list)
	}
}

var refsDiv = regexp.MustCompile(
	`^(?::{3,}\s*\{(?:[^{}]*\s)?#refs(?:\s[^{}]*)?\}[\s:]*|<div id=["']?refs\b[^<>]*>\s*(?:</div>)?)$`)

// markList takes the first ::: {#refs} or <div id="refs"> for the place of the reference list. Otherwise it gives nil.
func (s *source) markList(n ast.Node) []prose.Block {
	lines := n.Lines()
	if s.listPlace != nil || !s.isTopLevel(n) || lines.Len() > 2 || !refsDiv.Match(bytes.TrimSpace(lines.Value(s.bytes))) {
		return nil
	}
	s.listPlace = new(prose.Paragraph)
	return []prose.Block{s.listPlace}
}

// placeList puts the list where the author has marked, and says whether there is such a place.
func (r *reading) placeList(list []prose.Block) bool {
	blocks := r.document.Blocks
	i := slices.Index(blocks, prose.Block(r.listPlace))
	if i < 0 {
		return false
	}
	if len(list) > 0 { // the mark becomes the first entry, which so keeps any page break before it
		*r.listPlace = *list[0].(*prose.Paragraph)
		list[0] = r.listPlace
	}
	r.document.Blocks = slices.Replace(blocks, i, i+1, list...)
	return true
}

var listTitle = regexp.MustCompile(`(?i)^(?:references|bibliography|(?:literature|references|works) cited)$`)

func referenceAnchor(key string) string { return "ref-" + key }

// cite words a citation. In a run by the same authors, it leaves out what the
// previous one has said: (Visser 2019a, b, 2020).
func (m mentioned) cite(reference, previous bibtex.Reference) {
	m.span.Anchor = referenceAnchor(m.key)
	m.span.URL = ""
	names, date := reference.Names, reference.Date()
	if m.joint != nil && names == previous.Names && m.key != previous.Key {
		m.joint.Text = ", "
		m.span.Text = date
		if reference.Year == previous.Year {
			m.span.Text = reference.Letter
		}
		return
	}
	switch m.form {
	case inSentence:
		m.span.Text = names + " (" + date + ")"
	case inBrackets:
		m.span.Text = names + " " + date
	case bare:
		m.span.Text = date
	case opening:
		m.span.Text = names + " (" + date
	}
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
	i := find(0, func(h *prose.Heading) bool { return isTitled(h, "References") })
	if i == len(blocks) {
		i = find(0, func(h *prose.Heading) bool { return listTitle.MatchString(h.Text.Plain()) })
	}
	if i < len(blocks) {
		return slices.Insert(blocks, find(i+1, func(*prose.Heading) bool { return true }), list...)
	}
	heading := &prose.Heading{Level: 1, Text: prose.Text{{Text: "References"}}, Anchor: "references"}
	appendices := find(0, func(h *prose.Heading) bool { return h.Appendix })
	return slices.Insert(blocks, appendices, append([]prose.Block{heading}, list...)...)
}
