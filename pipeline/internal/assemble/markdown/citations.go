package markdown

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/bibtex"
	"agulhas/pipeline/internal/assemble/prose"
)

// mentioned is a span whose words wait until the whole document has been read.
type mentioned struct {
	span *prose.Span
	key  string
	form form
	// joint is the comma or semicolon that alone parts this from the key before it in brackets, if one does.
	joint *prose.Span
}

type form uint8

const (
	inSentence form = iota // @key
	inBrackets             // [@key]
	bare                   // [-@key]
	opening                // @key [p. 3], whose bracket is closed by what follows
)

func (w *writer) mention(key string, form form, at fault.Place) {
	span := &prose.Span{Place: at}
	w.add(span)
	w.mentions = append(w.mentions, mentioned{span: span, key: unbraced(key), form: form})
}

func unbraced(key string) string { return strings.Trim(key, "{}") }

// reopen takes back the blank after a citation in the sentence, and leaves its
// bracket open for more. It says whether the text so far ends in one.
func (w *writer) reopen() bool {
	end := len(w.spans)
	for end > 0 && w.spans[end-1].Text != "" && strings.Trim(w.spans[end-1].Text, " ") == "" {
		end--
	}
	if end == 0 || len(w.mentions) == 0 {
		return false
	}
	last := &w.mentions[len(w.mentions)-1]
	if last.span != w.spans[end-1] || last.form != inSentence || isLabel(last.key) {
		return false
	}
	last.form, w.spans, w.open = opening, w.spans[:end], nil
	return true
}

// citations converts what stood between brackets: "see @a, p. 3; @b", or the "p. 3" of "@a [p. 3]".
func (w *writer) citations(typed string, at fault.Place) {
	list := strings.TrimLeft(strings.TrimRight(typed, " \n;"), " \n;,")
	if key, minus := strings.CutPrefix(list, "-@"); minus && isLabel(key) && wholeKey.MatchString(key) {
		w.mention(key, bare, at) // a lone [-@fig:name] is a bare number
		return
	}
	lead := "" // punctuation that is owed before the next words
	switch first, _, _ := strings.Cut(list, ";"); {
	case w.reopen():
		lead = ", "
		if citationPattern.MatchString(first) {
			lead = "; "
		}
	case isCitationList(list):
		w.words("(", at)
	default: // ordinary brackets, after a label
		w.words("[", at)
		w.aside(typed, at)
		w.words("]", at)
		return
	}
	start := 0
	for _, key := range citationPattern.FindAllStringSubmatchIndex(list, -1) {
		joint := w.between(lead+list[start:key[2]], at)
		form := inBrackets
		if key[3] > key[2] {
			form = bare
		}
		w.mention(list[key[4]:key[5]], form, at)
		w.mentions[len(w.mentions)-1].joint = joint
		lead, start = "", key[1]
		if locator.MatchString(list[start:]) {
			lead = ","
		}
	}
	w.between(lead+list[start:], at)
	w.words(")", at)
}

var (
	locator     = regexp.MustCompile(`^\s+(?:pp?\.|\d)`)
	anyEntity   = regexp.MustCompile(`&#?\w+;`)
	semicolon   = regexp.MustCompile(anyEntity.String() + `|\s*;\s*`)
	tieLocators = strings.NewReplacer("p. ", "p.\u00a0")
)

// between adds what stands between keys. If that is only a comma or semicolon, it returns its span.
func (w *writer) between(markdown string, at fault.Place) (joint *prose.Span) {
	if mark := strings.TrimSpace(markdown); mark == "," || mark == ";" {
		joint = &prose.Span{Text: mark + " ", Place: at}
		w.add(joint)
		return joint
	}
	markdown = semicolon.ReplaceAllStringFunc(markdown, func(match string) string {
		if strings.HasPrefix(match, "&") {
			return match // an entity
		}
		return "; "
	})
	if strings.HasSuffix(markdown, ",") {
		markdown += " "
	}
	w.aside(tieLocators.Replace(markdown), at)
	return nil
}

// aside adds the Markdown before or after a key, with the blanks at its ends.
func (w *writer) aside(markdown string, at fault.Place) {
	if strings.TrimLeft(markdown, " \n") != markdown {
		w.words(" ", at)
	}
	for _, span := range w.phrase(markdown, at) {
		w.add(span)
	}
	if trimmed := strings.TrimRight(markdown, " \n"); trimmed != markdown && trimmed != "" {
		w.words(" ", at)
	}
}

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
	r.document.Blocks = withReferences(r.document.Blocks, list)
}

func referenceAnchor(key string) string { return "ref-" + key }

// cite words a citation. In a run by the same authors, it leaves out what the
// previous one has said: (Visser 2019a, b, 2020).
func (m mentioned) cite(reference, previous bibtex.Reference) {
	m.span.Anchor, m.span.URL = referenceAnchor(m.key), ""
	names, date := reference.Names, reference.Date()
	if m.joint != nil && names == previous.Names && m.key != previous.Key {
		m.joint.Text, m.span.Text = ", ", date
		if reference.Year == previous.Year {
			m.span.Text = reference.Letter
		}
		return
	}
	m.span.Text = [...]string{
		inSentence: names + " (" + date + ")",
		inBrackets: names + " " + date,
		bare:       date,
		opening:    names + " (" + date,
	}[m.form]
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
	appendices := find(0, func(h *prose.Heading) bool { return h.Appendix })
	return slices.Insert(blocks, appendices, append([]prose.Block{heading}, list...)...)
}
