package markdown

import (
	"regexp"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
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
	last.form = opening
	w.spans = w.spans[:end]
	w.open = nil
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
	first, _, _ := strings.Cut(list, ";")
	switch {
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
	for _, match := range citationPattern.FindAllStringSubmatchIndex(list, -1) {
		signAt, signEnd, keyAt, keyEnd := match[2], match[3], match[4], match[5]
		joint := w.between(lead+list[start:signAt], at)
		form := inBrackets
		if signEnd > signAt {
			form = bare
		}
		w.mention(list[keyAt:keyEnd], form, at)
		w.mentions[len(w.mentions)-1].joint = joint
		lead = ""
		start = keyEnd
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
