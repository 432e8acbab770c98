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
func (w *writer) citations(typed prose.Sourced, at fault.Place) {
	sourced := typed.TrimRight(" \n;").TrimLeft(" \n;,")
	list := sourced.Text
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
		joint := w.between(prose.Join(prose.Standing(lead, w.here), sourced.Slice(start, signAt)), at)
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
	w.between(prose.Join(prose.Standing(lead, w.here), sourced.From(start)), at)
	w.words(")", at)
}

var (
	locator          = regexp.MustCompile(`^\s+(?:pp?\.|\d)`)
	anyEntity        = regexp.MustCompile(`&#?\w+;`)
	semicolon        = regexp.MustCompile(anyEntity.String() + `|\s*;\s*`)
	pageAbbreviation = regexp.MustCompile(`p\. `)
)

// between adds what stands between keys. If that is only a comma or semicolon, it returns its span.
func (w *writer) between(markdown prose.Sourced, at fault.Place) (joint *prose.Span) {
	if mark := strings.TrimSpace(markdown.Text); mark == "," || mark == ";" {
		joint = &prose.Span{Text: mark + " ", Place: at}
		w.add(joint)
		return joint
	}
	markdown = markdown.Rewrite(semicolon, func(match prose.Sourced) prose.Sourced {
		if strings.HasPrefix(match.Text, "&") {
			return match // an entity
		}
		return match.As("; ")
	})
	if strings.HasSuffix(markdown.Text, ",") {
		markdown = prose.Join(markdown, prose.Standing(" ", w.here))
	}
	tie := func(match prose.Sourced) prose.Sourced { return match.ReplaceAll(" ", "\u00a0") }
	w.aside(markdown.Rewrite(pageAbbreviation, tie), at)
	return nil
}

// aside adds the Markdown before or after a key, with the blanks at its ends.
func (w *writer) aside(markdown prose.Sourced, at fault.Place) {
	if markdown.TrimLeft(" \n").Text != markdown.Text {
		w.words(" ", at)
	}
	for _, span := range w.sourcedPhrase(markdown, at) {
		w.add(span)
	}
	if trimmed := markdown.TrimRight(" \n").Text; trimmed != markdown.Text && trimmed != "" {
		w.words(" ", at)
	}
}
