package prose

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
)

// Text is a paragraph's worth of spans.
type Text []*Span

// Face is a set of type styles.
type Face uint8

// The type styles.
const (
	Italic Face = 1 << iota
	Bold
	Monospace
	Superscript
	Subscript
)

// Span is words in one face, or a formula.
type Span struct {
	Text  string            // "\n" alone is a line break, in a table's cell too
	Maths *equation.Formula // in place of Text
	Face  Face
	// Numbered replaces Text in styles that number their sections.
	Numbered    string
	Anchor, URL string // where the span leads
	Note        *Note  // the footnote of which Text is the mark
	Place       fault.Place
	// Source is where the span was typed, in the text that the document was read from. It is empty for the program's
	// own words. Origins is as in Sourced, and is nil where the span stands for its Source as a whole, as a citation does.
	Source  Range
	Origins []Range
}

// Words is the span's text as printed.
func (s *Span) Words(numberedSections bool) string {
	if numberedSections && s.Numbered != "" {
		return s.Numbered
	}
	return s.Text
}

// Note is a footnote.
type Note struct {
	Mark   string
	Anchor string
	Blocks []Block
}

// ParseMaths reads TeX without its dollar signs.
func ParseMaths(tex string) (*equation.Formula, error) { return equation.Parse(norm.NFC.String(tex)) }

// Literal is s as text, with no markup read in it.
func Literal(s string, face Face, place fault.Place) Text {
	if s == "" {
		return nil
	}
	return Text{{Text: norm.NFC.String(s), Face: face, Place: place}}
}

// After returns the text with words put before it.
func (t Text) After(words string, face Face) Text {
	first := &Span{Text: words, Face: face}
	if len(t) > 0 {
		first.Place = t[0].Place
	}
	return append(Text{first}, t...)
}

// Quoted copies the text for use elsewhere, without its footnotes and links.
func (t Text) Quoted() Text {
	var quoted Text
	for _, s := range t {
		if s.Face&Superscript == 0 || s.Anchor == "" {
			bare := *s
			bare.Anchor, bare.URL = "", ""
			quoted = append(quoted, &bare)
		}
	}
	return quoted
}

// anySize is the type size of mathematics that is set only for its characters.
const anySize = 10

var plainSpaces = strings.NewReplacer("\n", " ", "\u00a0", " ")

// Plain is the text's characters on one line, without footnote marks.
func (t Text) Plain() string {
	var b strings.Builder
	for _, s := range t.Quoted() {
		if s.Maths == nil {
			b.WriteString(s.characters())
			continue
		}
		// A formula that cannot be set is reported when its page is.
		pieces, _ := s.Maths.Inline(ink.Serif(), anySize)
		for _, piece := range pieces {
			writeCharacters(&b, piece.Marks)
		}
	}
	return plainSpaces.Replace(b.String())
}

var raisedDigits = strings.NewReplacer("0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷",
	"8", "⁸", "9", "⁹", "-", "⁻", "−", "⁻", "+", "⁺")

// characters keeps a power raised, so that 10³ is not read as 103.
func (s *Span) characters() string {
	if s.Face&Superscript != 0 {
		return raisedDigits.Replace(s.Text)
	}
	return s.Text
}

// PlainLabel is the characters of a figure's title, in which $…$ is mathematics.
func PlainLabel(label string) string {
	// A title that cannot be set is reported when its figure is drawn.
	box, _ := equation.Label(label, ink.Serif().Regular, ink.Serif(), anySize)
	var b strings.Builder
	writeCharacters(&b, box.Marks)
	return plainSpaces.Replace(b.String())
}

func writeCharacters(b *strings.Builder, marks []ink.Mark) {
	for _, m := range marks {
		switch m := m.(type) {
		case ink.Text:
			b.WriteString(m.String)
		case ink.Group:
			writeCharacters(b, m.Marks)
		}
	}
}

// Linkable says whether a document may link to an address: only the web and e-mail.
func Linkable(address string) bool {
	scheme, _, found := strings.Cut(strings.ToLower(address), ":")
	return found && (scheme == "http" || scheme == "https" || scheme == "ftp" || scheme == "mailto")
}
