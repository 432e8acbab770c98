package markdown

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// kinds gives the word for each prefix of a label.
var kinds = map[string]string{"fig": "Figure", "tbl": "Table", "eq": "equation", "app": "Appendix", "sec": "Section"}

// label is something that the text can refer to.
type label struct {
	kind, number, anchor string
	// Numbers run on within a series, which is an appendix's letter or else empty. A tag has no position.
	series    string
	position  int
	heading   *prose.Heading
	isTitle   bool // its heading has become the title
	owner     *reading
	place     fault.Place
	mentioned bool
}

// name is what a label is called. Its key is empty if the thing has no label.
type name struct {
	key string
	// borrowed means that it was written for LaTeX or bookdown, which only warn if it is used twice.
	borrowed bool
}

func borrowedName(typed string) name { return name{canonical(strings.TrimSpace(typed)), true} }

var otherPrefix = regexp.MustCompile(`^(?i:(?:fig|tbl|eq|sec)-|tab:)`)

// canonical turns Quarto's fig-name into fig:name, and bookdown's tab:name into tbl:name.
func canonical(key string) string {
	prefix := otherPrefix.FindString(key)
	if prefix == "" {
		return key
	}
	kind := strings.ToLower(prefix[:len(prefix)-1])
	if kind == "tab" {
		kind = "tbl"
	}
	return kind + ":" + key[len(prefix):]
}

// labelKey is the key under which a label is kept, however a reference spells its prefix.
func labelKey(typed string) string {
	if prefix, name, _ := strings.Cut(typed, ":"); isLabel(typed) {
		return strings.ToLower(prefix) + ":" + name
	}
	return canonical(typed)
}

// isLabel tells a cross-reference from a citation.
func isLabel(key string) bool {
	prefix, _, found := strings.Cut(key, ":")
	return found && kinds[strings.ToLower(prefix)] != ""
}

// series is the things that share a run of numbers.
type series struct{ kind, appendix string }

// count numbers the next figure, table or equation, unless it has a tag of its own.
func (r *reading) count(kind, tag string, at fault.Place) *label {
	r.totals[kind]++
	l := &label{kind: kind, number: tag, anchor: kind + "-" + strconv.Itoa(r.totals[kind]), owner: r, place: at}
	if tag != "" {
		return l
	}
	if r.Style.NumberByAppendix {
		l.series = r.outline.appendix
	}
	r.counts[series{kind, l.series}]++
	l.position = r.counts[series{kind, l.series}]
	l.number = strconv.Itoa(l.position)
	if l.series != "" {
		l.number = l.series + "." + l.number
	}
	return l
}

// define records a label.
func (r *reading) define(n name, l *label) {
	const twice = "the label %s is already used on line %d; rename one"
	earlier := r.labels[n.key]
	switch {
	case n.key == "" && l.kind == "fig":
		r.warn(l.place, "the text never mentions Figure %s; end its caption with {#fig:name} and write @fig:name",
			l.number)
	case n.key == "" || earlier == l:
	case earlier != nil && n.borrowed:
		r.warn(l.place, twice, n.key, earlier.place.Line)
	case earlier != nil:
		r.fail(l.place, twice, n.key, earlier.place.Line)
	default:
		r.labels[n.key] = l
		r.labelOrder = append(r.labelOrder, n.key)
	}
}

// defineUnprinted records the labels of something that is left out, so that a mention of one does not stop the run.
func (r *reading) defineUnprinted(at fault.Place, names ...string) {
	for _, typed := range names {
		r.unprinted[canonical(typed)] = cmp.Or(r.unprinted[canonical(typed)], at)
	}
}

func (r *reading) checkFiguresMentioned() {
	for _, key := range r.labelOrder {
		l := r.labels[key]
		switch {
		case l.kind != "fig" || l.mentioned:
		case isLabel(key):
			r.warn(l.place, "the text never mentions Figure %s; refer to it as @%s", l.number, key)
		default:
			r.warn(l.place, `the text never mentions Figure %s; refer to it as Figure \ref{%s}`, l.number, key)
		}
	}
}
