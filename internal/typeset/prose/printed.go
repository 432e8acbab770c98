package prose

import (
	"regexp"
	"strings"
)

var raisable = regexp.MustCompile(`[\d−+-]`)

// Printed is the text on one line as a reader would quote it, without footnote marks.
func (t Text) Printed(numberedSections bool) string {
	var b strings.Builder
	for _, s := range t.Quoted() {
		b.WriteString(s.Printed(numberedSections).Text)
	}
	return plainSpaces.Replace(b.String())
}

// Printed is the span's characters as a reader would quote them, with their origins.
// Unlike Plain, it keeps a formula's spaces and the levels of its scripts.
func (s *Span) Printed(numberedSections bool) Sourced {
	if s.Maths != nil {
		return Standing(s.Maths.Linear(), s.Source)
	}
	printed := s.Sourced().As(s.Words(numberedSections))
	if s.Face&Superscript != 0 {
		return printed.Rewrite(raisable, func(sign Sourced) Sourced { return sign.As(raisedDigits.Replace(sign.Text)) })
	}
	return printed
}
