package markdown

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

// pointer is one or more labels named together, whose words wait until every document has been read.
type pointer struct {
	keys    []string
	spans   prose.Text // one for each key
	wording wording
	// forgiving means that a label that does not exist is only a warning, as in bookdown.
	forgiving bool
}

type wording uint8

const (
	named           wording = iota // Figure 1, equation (1)
	numberAlone                    // 1
	numberAsPrinted                // 1, (1)
	ownWords                       // the text of a link
)

// unresolved stands for a number that is not known, as it does in LaTeX.
const unresolved = "??"

func (w *writer) refer(key string, how wording, at fault.Place) *pointer {
	return w.referToAll([]string{key}, how, at)
}

func (w *writer) referToAll(keys []string, how wording, at fault.Place) *pointer {
	w.untie()
	p := &pointer{wording: how}
	for _, key := range keys {
		span := &prose.Span{Place: at}
		w.add(span)
		p.keys, p.spans = append(p.keys, strings.TrimSpace(key)), append(p.spans, span)
	}
	w.pointers = append(w.pointers, p)
	return p
}

var (
	keyInText = regexp.MustCompile(`@` + keyPattern)
	// labelGroup parts what stood in brackets into the words before, the keys, and the words after.
	labelGroup = regexp.MustCompile(`^(|[^@]*\s)(-?@` + keyPattern + `(?:\s*[;,]\s*-?@` + keyPattern + `)*)([^@]*)$`)
)

// ownLabels rewrites each @fig-name as @fig:name, unless it is the key of a citation.
func (r *reading) ownLabels(typed string) string {
	return keyInText.ReplaceAllStringFunc(typed, func(at string) string {
		key := canonical(at[1:])
		if key == at[1:] || r.Bibliography != nil && r.Bibliography.Has(at[1:]) {
			return at
		}
		return "@" + strings.ToUpper(key[:1]) + key[1:] // Quarto prints "Equation" with a capital
	})
}

// bracketed converts [@a; @b], whose keys are labels, citations or both.
func (w *writer) bracketed(body string, at fault.Place) {
	body = w.ownLabels(body)
	group := labelGroup.FindStringSubmatch(body)
	var keys []string
	for _, typed := range keyInText.FindAllString(body, -1) {
		keys = append(keys, typed[1:])
	}
	if group == nil || slices.ContainsFunc(keys, func(key string) bool { return !isLabel(key) }) {
		w.citations(body, at)
		return
	}
	before, after, how := group[1], group[3], named
	if group[2][0] == '-' {
		how = numberAlone
	}
	// Numbers alone need no parentheses, and nor does what the author has put in some.
	if w.last != '(' && (how == named || before+after != "") {
		before, after = "("+before, after+")"
	}
	w.quote(before, 0, at)
	w.referToAll(keys, how, at)
	w.quote(after, 0, at)
}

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
	if prefix, name, _ := strings.Cut(key, ":"); isLabel(key) {
		key = strings.ToLower(prefix) + ":" + name
	}
	key = canonical(key)
	found := r.find(key)
	report := r.fail
	if forgiving {
		report = r.warn
	}
	switch place, isUnprinted := r.unprinted[key]; {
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
		for to++; to < len(labels) && alike(labels[from], labels[to]); {
			to++
		}
		first := p.spans[from]
		if labels[from] == nil {
			first.Text = unresolved
		} else {
			r.wordAlike(labels[from:to], p.spans[from:to], p.wording, strings.HasPrefix(p.keys[from], "E"))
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
	if span.Text = words + span.Text; span.Numbered != "" {
		span.Numbered = words + span.Numbered
	}
}

// link leads a span to a label, if that is in the same file.
func (r *reading) link(span *prose.Span, l *label) {
	if span.URL = ""; l != nil && l.owner == r {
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
		if span.Text = l.number; l.kind == "eq" && how != numberAlone {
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
	first, last := labels[0], spans[len(spans)-1]
	if how == named {
		prefix(spans[0], kindWord(first.kind, len(labels) > 1, capital)+"\u00a0")
	}
	if first.kind == "sec" {
		// Without numbers, a section goes by its title.
		if first.number != "" {
			last.Numbered = last.Text
		}
		last.Text = "“" + first.heading.Text.Plain() + "”"
	}
	if other := first.owner.document; first.owner != r {
		of := " of " + cmp.Or(other.Number, "“"+other.Front.Title.Plain()+"”")
		if last.Text += of; last.Numbered != "" {
			last.Numbered += of
		}
	}
}

func kindWord(kind string, plural, capital bool) string {
	word := kinds[kind]
	if capital {
		word = strings.ToUpper(word[:1]) + word[1:]
	}
	if plural {
		return strings.Replace(word+"s", "ixs", "ices", 1)
	}
	return word
}
