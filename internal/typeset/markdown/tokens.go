package markdown

import (
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// token converts what scan has found.
func (w *writer) token(t *token, at fault.Place) {
	body, typed := t.body, w.body(t)
	w.here = typed.Extent()
	if t.role == citations {
		w.here = w.typed.Slice(t.Pos(), t.stop+len("]")).Extent()
	}
	switch t.role {
	case plainText:
		w.write(typed, at)
	case quoteMark:
		w.write(typed.As(curled[body]), at)
	case inlineMaths:
		w.inlineMaths(t, at)
	case displayedMaths:
		if mayBeBrackets(t) {
			w.warn(at, "a displayed equation cannot stand here, so this is printed as text; use single dollar signs")
			w.write(w.punctuate(typed), at)
		} else {
			w.fail(at, "a displayed equation cannot stand here; use single dollar signs")
		}
	case unclosedDisplay:
		w.fail(at, "this %s is not closed before the next blank line", body)
	case attributes:
		w.strayAttributes(t, at)
	case noteMark:
		w.footnote(body[2:len(body)-1], at)
	case inlineNote:
		w.inlineNote(typed.Inside(2, 1), at)
	case mention:
		w.mention(w.ownLabels(typed).Text[1:], inSentence, at)
	case citations:
		w.bracketed(typed, at)
	case numberOf:
		w.refer(unescaped(body[len(`\@ref(`):len(body)-1]), numberAsPrinted, at).forgiving = true
	case labelMark:
		w.strayLabel(t, at)
	case script:
		face := prose.Subscript
		if body[0] == '^' {
			face = prose.Superscript
		}
		w.read(typed.Inside(1, 1), face, at)
	case address:
		w.write(unescape(typed), at)
	case styledSpan:
		end := enclosed(body)
		w.warn(at, "the attribute %s has no effect; remove it, and the brackets before it", fault.Brief(body[end:]))
		w.read(typed.Slice(1, end-1), 0, at)
	case command:
		w.command(t, at)
	case definitions:
		w.defineMacros(body, at)
	default:
		typed = typed.ReplaceAll("\n", " ")
		w.warn(at, "%s is printed as typed; %s", fault.Brief(typed.Text), advice[t.role])
		w.write(typed, at)
	}
}

// strayLabel gives a \label in running text to the section that holds it, as LaTeX does.
func (w *writer) strayLabel(mark *token, at fault.Place) {
	name := markedName(mark)
	kind, _, _ := strings.Cut(name.key, ":")
	if w.outline.current != nil && !slices.Contains([]string{"fig", "tbl", "eq"}, kind) {
		w.define(name, w.outline.current)
		return
	}
	w.defineUnprinted(at, name.key)
	w.warn(at, "the label %s is left out; put it in a heading, a caption or an equation", name.key)
}
