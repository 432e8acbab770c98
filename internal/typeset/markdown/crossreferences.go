package markdown

import (
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// pointer is one or more labels named together, whose words wait until every document has been read.
type pointer struct {
	keys    []string
	spans   prose.Text // one for each key
	wording wording
	// forgiving means that a label that does not exist is only a warning, as in LaTeX and bookdown.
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
		p.keys = append(p.keys, strings.TrimSpace(key))
		p.spans = append(p.spans, span)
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
func (r *reading) ownLabels(typed prose.Sourced) prose.Sourced {
	return typed.Rewrite(keyInText, func(at prose.Sourced) prose.Sourced {
		key := canonical(at.Text[1:])
		if key == at.Text[1:] || r.Bibliography != nil && r.Bibliography.Has(at.Text[1:]) {
			return at
		}
		return at.As("@" + strings.ToUpper(key[:1]) + key[1:]) // Quarto prints "Equation" with a capital
	})
}

// bracketed converts [@a; @b], whose keys are labels, citations or both.
func (w *writer) bracketed(body prose.Sourced, at fault.Place) {
	body = w.ownLabels(body)
	group := labelGroup.FindStringSubmatch(body.Text)
	var keys []string
	for _, typed := range keyInText.FindAllString(body.Text, -1) {
		keys = append(keys, typed[1:])
	}
	if group == nil || slices.ContainsFunc(keys, func(key string) bool { return !isLabel(key) }) {
		w.citations(body, at)
		return
	}
	before, after := body.Slice(0, len(group[1])), body.From(len(group[1])+len(group[2]))
	how := named
	if group[2][0] == '-' {
		how = numberAlone
	}
	// Numbers alone need no parentheses, and nor does what the author has put in some.
	if w.last != '(' && (how == named || before.Text+after.Text != "") {
		before, after = prose.Join(prose.Standing("(", w.here), before), prose.Join(after, prose.Standing(")", w.here))
	}
	w.read(before, 0, at)
	w.referToAll(keys, how, at)
	w.read(after, 0, at)
}
