package markdown

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

// kinds gives the word for each prefix of a label.
var kinds = map[string]string{"fig": "Figure", "tbl": "Table", "eq": "equation", "app": "Appendix", "sec": "Section"}

// label is something that the text can refer to.
type label struct {
	kind, number, anchor string
	heading              *prose.Heading
	place                fault.Place
	mentioned            bool
}

// define records a label, whose name may be empty, and returns its anchor.
func (r *reading) define(name string, l *label) string {
	if l.anchor == "" {
		l.anchor = l.kind + "-" + l.number
	}
	switch earlier := r.labels[name]; {
	case name == "" && l.kind == "fig":
		r.warn(l.place, "the text never mentions Figure %s; end its caption with {#fig:name} and write @fig:name", l.number)
	case name == "":
	case earlier != nil:
		r.fail(l.place, "the label %s is already used on line %d; rename one", name, earlier.place.Line)
	default:
		r.labels[name], r.labelOrder = l, append(r.labelOrder, name)
	}
	return l.anchor
}

// attributeSet is what stands in braces after something.
type attributeSet struct {
	label      string
	unnumbered bool
	share      float64
}

var labelPattern = regexp.MustCompile(`^#([a-z]+):` + keyPattern + `$`)

func (s *source) lastInline(n ast.Node) ast.Node {
	return s.skipBlanks(n.LastChild(), ast.Node.PreviousSibling)
}

// takeAttributes reads and removes n if it is attributes. A label must have one of the prefixes.
func (s *source) takeAttributes(n ast.Node, prefixes ...string) attributeSet {
	var a attributeSet
	t, ok := n.(*token)
	if !ok || t.role != attributes {
		return a
	}
	at := s.place(t)
	for word := range strings.FieldsSeq(t.body) {
		label := labelPattern.FindStringSubmatch(word)
		width, isWidth := strings.CutPrefix(word, "width=")
		switch {
		case label != nil && slices.Contains(prefixes, label[1]) && a.label == "":
			a.label = word[1:]
		case word == "-" && (prefixes[0] == "eq" || prefixes[0] == "sec"):
			a.unnumbered = true
		case isWidth && t.Parent().FirstChild().Kind() == ast.KindImage:
			percent, err := strconv.ParseFloat(strings.TrimSuffix(width, "%"), 64)
			if a.share = percent / 100; err != nil || !strings.HasSuffix(width, "%") || !(percent >= 1 && percent <= 200) {
				s.fail(at, "an image's width is from 1%% to 200%% of the text's, not %s", width)
			}
		default:
			s.fail(at, "%s cannot stand here; the label is written {#%s:name}", word, strings.Join(prefixes, ":name} or {#"))
		}
	}
	t.Parent().RemoveChild(t.Parent(), t)
	return a
}

// isLabel tells a cross-reference from a citation.
func isLabel(key string) bool {
	prefix, _, found := strings.Cut(key, ":")
	return found && kinds[strings.ToLower(prefix)] != ""
}

// crossReference words a mention of a label.
func (r *reading) crossReference(m mentioned) {
	prefix, name, _ := strings.Cut(m.key, ":")
	key := strings.ToLower(prefix) + ":" + name
	l := r.labels[key]
	if l == nil {
		r.fail(m.span.Place, "%w", fault.Unknown("label", key, r.labelOrder))
		return
	}
	l.mentioned, m.span.Anchor, m.span.URL = true, l.anchor, ""
	word, number := kinds[l.kind]+"\u00a0", l.number
	switch {
	case m.form == bare:
		word = ""
	case l.kind == "eq":
		word, number = prefix[:1]+word[1:], "("+number+")"
	}
	m.span.Text = word + number
	if l.kind == "sec" {
		// Without numbers, a section goes by its title.
		if m.span.Text = "“" + l.heading.Text.Plain() + "”"; number != "" {
			m.span.Numbered = word + number
		}
	}
}

func (r *reading) checkFiguresMentioned() {
	for _, name := range r.labelOrder {
		if l := r.labels[name]; l.kind == "fig" && !l.mentioned {
			r.warn(l.place, "the text never mentions Figure %s; refer to it as @%s", l.number, name)
		}
	}
}
