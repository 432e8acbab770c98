package bibtex

import (
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/typeset/prose"
)

// This file punctuates fields. What is absent is nil, and takes no punctuation.

func (w *wording) words(words string) prose.Text { return prose.Literal(words, 0, w.place) }

func (w *wording) around(before string, text prose.Text, after string) prose.Text {
	if text == nil {
		return nil
	}
	return slices.Concat(w.words(before), text, w.words(after))
}

func (w *wording) join(separator string, parts ...prose.Text) prose.Text {
	var whole prose.Text
	for _, part := range parts {
		if whole != nil {
			part = w.around(separator, part, "")
		}
		whole = append(whole, part...)
	}
	return whole
}

// ended gives a sentence its full stop.
func (w *wording) ended(sentence prose.Text) prose.Text {
	if endsWith(sentence, ".?!") {
		return sentence
	}
	return w.around("", sentence, ".")
}

// endsWith looks for one of the marks, within any closing quotation mark.
func endsWith(text prose.Text, marks string) bool {
	if text == nil {
		return false
	}
	last := strings.TrimRight(text[len(text)-1].Text, "”’")
	return strings.TrimRight(last, marks) != last
}

// tidied drops the blanks that commands leave doubled or at the ends of a field, and a last comma.
func tidied(text prose.Text) prose.Text {
	var kept prose.Text
	afterBlank := true
	for _, span := range text {
		span.Text = blanks.ReplaceAllString(span.Text, " ")
		if afterBlank {
			span.Text = strings.TrimPrefix(span.Text, " ")
		}
		if span.Text != "" || span.Maths != nil {
			kept = append(kept, span)
			afterBlank = strings.HasSuffix(span.Text, " ")
		}
	}
	for end := len(kept); end > 0; end-- {
		last := kept[end-1]
		last.Text = strings.TrimRight(last.Text, " ,;")
		if last.Text != "" || last.Maths != nil {
			return kept[:end]
		}
	}
	return nil
}

var blanks = regexp.MustCompile(`  +`)

// inText names people as a citation does.
func inText(people []person) string {
	switch {
	case len(people) == 1:
		return people[0].surname
	case len(people) == 2 && people[1] != others:
		return people[0].surname + " and " + people[1].surname
	}
	return people[0].surname + " et\u00a0al."
}

// inList names people as the reference list does.
func inList(people []person) string {
	var b strings.Builder
	for i, p := range people {
		switch {
		case i == 0:
		case p == others:
			return b.String() + " et\u00a0al."
		case i == len(people)-1:
			b.WriteString(" and ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(joined(", ", p.surname, p.initials, p.junior))
	}
	return b.String()
}

// joined joins the parts that are not empty.
func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), separator)
}
