package markdown

import (
	"regexp"
	"strings"

	"agulhas/internal/typeset/prose"
)

// This file words cross-references for those who quote a document's Markdown, as a check does.

// remember keeps each way in which a label may be printed in this document. A nil label is one that was not found.
func (r *reading) remember(key string, l *label) {
	worded := func(how wording, capital bool) string {
		if l == nil {
			return unresolved
		}
		span := new(prose.Span)
		r.wordAlike([]*label{l}, prose.Text{span}, how, capital)
		return strings.ReplaceAll(span.Words(r.Style.NumberSections), "\u00a0", " ")
	}
	r.document.Referents[labelKey(key)] = prose.Referent{
		Name:        worded(named, false),
		Capitalised: worded(named, true),
		Numeral:     worded(numberAlone, false),
		Tag:         worded(numberAsPrinted, false),
	}
}

// typedReference matches a cross-reference in any of its forms. It matches
// an escape and an e-mail address too, so that they are passed over.
var typedReference = regexp.MustCompile(strings.Join([]string{
	`~?\\(?:ref|eqref|autoref|cref|Cref)\{[^{}]+\}`,
	`\\@ref\([^\s()]+\)`,
	`\[-@` + keyPattern + `\]`,
	`[\pL\pN]?@` + keyPattern,
	`\\.`,
}, "|"))

// WordReferences gives some of a document's Markdown with each cross-reference as it is printed.
// Several that are named together are worded one by one.
func WordReferences(markdown string, d *prose.Document) string {
	return typedReference.ReplaceAllStringFunc(markdown, func(match string) string {
		typed, tied := strings.CutPrefix(match, "~")
		keys, how := referenceForm(typed)
		var words []string
		for key := range strings.SplitSeq(keys, ",") {
			key = strings.TrimSpace(key)
			referent, known := d.Referents[labelKey(key)]
			if !known || key == "" {
				return match
			}
			capital := strings.HasPrefix(key, "E") || typed[0] == '@' && otherPrefix.MatchString(key)
			words = append(words, how.of(referent, capital))
		}
		if tied {
			return " " + strings.Join(words, ", ")
		}
		return strings.Join(words, ", ")
	})
}

// referenceForm reads a match of typedReference. It gives no keys if that is no cross-reference.
func referenceForm(typed string) (keys string, how wording) {
	inside := func(opening string) string { return typed[len(opening) : len(typed)-1] }
	command, _, hasArgument := strings.Cut(typed, "{")
	switch {
	case typed[0] == '@' && isLabel(canonical(typed[1:])):
		return typed[1:], named
	case strings.HasPrefix(typed, "[-@"):
		return inside("[-@"), numberAlone
	case strings.HasPrefix(typed, `\@ref(`):
		return unescaped(inside(`\@ref(`)), numberAsPrinted
	case command == `\ref`:
		return inside(`\ref{`), numberAlone
	case command == `\eqref`:
		return inside(`\eqref{`), numberAsPrinted
	case hasArgument && command != `\`:
		return inside(command + "{"), named
	}
	return "", named
}

func (how wording) of(r prose.Referent, capital bool) string {
	switch {
	case how == numberAlone:
		return r.Numeral
	case how == numberAsPrinted:
		return r.Tag
	case capital:
		return r.Capitalised
	}
	return r.Name
}
