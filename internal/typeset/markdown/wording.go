package markdown

import (
	"cmp"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// This file finds what each cross-reference names, and words it, once every document has been read.

// find looks for a label in this document, and then in the others. A key such as fig:paper/name says in which.
func (r *reading) find(key string) (found []*label) {
	if l := cmp.Or(r.labels[key], r.slugs[key]); l != nil {
		return []*label{l}
	}
	if _, isHere := r.unprinted[key]; isHere {
		return nil
	}
	for _, other := range r.study {
		l := cmp.Or(other.labels[key], other.labels[strings.Replace(key, ":"+other.document.ID+"/", ":", 1)])
		if l != nil {
			found = append(found, l)
		}
	}
	return found
}

// target finds the label that a key names, or else reports why there is none.
func (r *reading) target(key string, forgiving bool, at fault.Place) *label {
	key = labelKey(key)
	found := r.find(key)
	report := r.fail
	if forgiving {
		report = r.warn
	}
	place, isUnprinted := r.unprinted[key]
	switch {
	case len(found) == 1:
		found[0].mentioned = found[0].mentioned || found[0].owner == r
		return found[0]
	case len(found) > 1:
		first, second := found[0].owner.document.ID, found[1].owner.document.ID
		report(at, "the label %s is in both %s and %s; rename one, or say which, as in @%s",
			key, first, second, strings.Replace(key, ":", ":"+first+"/", 1))
	case isUnprinted:
		r.warn(at,
			"%s is printed as %s, since it labels what is not read on line %d; give the label to an image or a table",
			key, unresolved, place.Line)
	default:
		report(at, "%w", fault.Unknown("label", key, r.labelOrder))
	}
	return nil
}

// crossReference words a label that was mentioned like a citation.
func (r *reading) crossReference(m mentioned) {
	p := &pointer{keys: []string{m.key}, spans: prose.Text{m.span}}
	if m.form == bare {
		p.wording = numberAlone
	}
	r.word(p)
}

// word fills in a pointer's spans. Neighbours of one kind share their word, as in "Figures 1–3; Table 2".
func (r *reading) word(p *pointer) {
	var labels []*label
	for _, key := range p.keys {
		l := r.target(key, p.forgiving, p.spans[0].Place)
		if l != nil && l.isTitle && (p.wording == numberAlone || p.wording == numberAsPrinted) {
			r.warn(p.spans[0].Place, "%s labels a title, which has no number or letter, so its words are printed; "+
				"type the number, or give a title in the front matter so that this stays a heading", key)
		}
		if l == nil || !slices.Contains(labels, l) {
			labels = append(labels, l)
		}
	}
	if p.wording == ownWords {
		for _, span := range p.spans {
			r.link(span, labels[0])
		}
		return
	}
	for from, to := 0, 0; from < len(labels); from = to {
		to++
		for to < len(labels) && alike(labels[from], labels[to]) {
			to++
		}
		first := p.spans[from]
		if labels[from] == nil {
			first.Text = unresolved
		} else {
			capital := strings.HasPrefix(p.keys[from], "E") // only "equation" has none otherwise
			r.wordAlike(labels[from:to], p.spans[from:to], p.wording, capital)
		}
		if from > 0 {
			prefix(first, "; ")
		}
	}
}

func alike(a, b *label) bool {
	return a != nil && b != nil && a.kind == b.kind && a.owner == b.owner && a.kind != "sec"
}

func prefix(span *prose.Span, words string) {
	span.Text = words + span.Text
	if span.Numbered != "" {
		span.Numbered = words + span.Numbered
	}
}

// link leads a span to a label, if that is in the same file.
func (r *reading) link(span *prose.Span, l *label) {
	span.URL = ""
	if l != nil && l.owner == r {
		span.Anchor = l.anchor
	}
}

// wordAlike words labels of one kind and one document, in order, with three or more in a row as a range.
func (r *reading) wordAlike(labels []*label, spans prose.Text, how wording, capital bool) {
	slices.SortStableFunc(labels, func(a, b *label) int {
		return cmp.Or(cmp.Compare(a.series, b.series), cmp.Compare(a.position, b.position))
	})
	followed := func(i int) bool {
		return i >= 0 && i+1 < len(labels) && labels[i].position > 0 &&
			labels[i+1].series == labels[i].series && labels[i+1].position == labels[i].position+1
	}
	inRange := func(i int) bool { return followed(i-1) && followed(i) }
	var lastComma *prose.Span
	for i, l := range labels {
		if inRange(i) {
			continue
		}
		span := spans[i]
		r.link(span, l)
		span.Text = l.number
		if l.kind == "eq" && how != numberAlone {
			span.Text = "(" + l.number + ")"
		}
		if inRange(i - 1) {
			prefix(span, "–")
		} else if i > 0 {
			prefix(span, ", ")
			lastComma = span
		}
	}
	if lastComma != nil {
		lastComma.Text = " and" + lastComma.Text[1:]
	}
	first := labels[0]
	lastSpan := spans[len(spans)-1]
	if how == named {
		prefix(spans[0], kindWord(first.kind, len(labels) > 1, capital)+"\u00a0")
	}
	if first.kind == "sec" {
		// Without numbers, a section goes by its title.
		if first.number != "" {
			lastSpan.Numbered = lastSpan.Text
		}
		lastSpan.Text = "“" + first.heading.Text.Plain() + "”"
	}
	if other := first.owner.document; first.owner != r {
		of := " of " + cmp.Or(other.Number, "“"+other.Front.Title.Plain()+"”")
		lastSpan.Text += of
		if lastSpan.Numbered != "" {
			lastSpan.Numbered += of
		}
	}
}

func kindWord(kind string, plural, capital bool) string {
	word := kinds[kind]
	if capital {
		word = strings.ToUpper(word[:1]) + word[1:]
	}
	switch {
	case plural && kind == "app":
		return "Appendices"
	case plural:
		return word + "s"
	}
	return word
}
