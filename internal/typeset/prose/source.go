package prose

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Range is the bytes of a text from one offset up to, but not including, another.
type Range struct{ From, To int }

// Empty says whether the range has no bytes.
func (r Range) Empty() bool { return r.From >= r.To }

// Has says whether the byte at an offset is in the range.
func (r Range) Has(offset int) bool { return r.From <= offset && offset < r.To }

// Holds says whether all of another range lies within r.
func (r Range) Holds(other Range) bool { return r.From <= other.From && other.To <= r.To }

// Overlaps says whether two ranges share a byte.
func (r Range) Overlaps(other Range) bool { return max(r.From, other.From) < min(r.To, other.To) }

// Union is the least range that holds the bytes of both.
func (r Range) Union(other Range) Range {
	switch {
	case other.Empty():
		return r
	case r.Empty():
		return other
	}
	return Range{min(r.From, other.From), max(r.To, other.To)}
}

// Sourced is a string that knows where in a source each of its bytes was typed.
type Sourced struct {
	Text string
	// Origins has a range for each byte of Text. A byte that was copied has that one byte of the source. Each byte
	// of what replaced something, as – does --, has all that was replaced. The program's own words have none.
	Origins []Range
}

// Source is a text as its own source.
func Source(text string) Sourced {
	origins := make([]Range, len(text))
	for i := range origins {
		origins[i] = Range{i, i + 1}
	}
	return Sourced{text, origins}
}

// Standing gives a text that, as a whole, stands for a range of the source.
func Standing(text string, origin Range) Sourced {
	origins := make([]Range, len(text))
	for i := range origins {
		origins[i] = origin
	}
	return Sourced{text, origins}
}

// Unsourced gives words that nobody typed.
func Unsourced(text string) Sourced { return Standing(text, Range{}) }

// Join puts texts end to end.
func Join(parts ...Sourced) Sourced {
	var text strings.Builder
	var origins []Range
	for _, part := range parts {
		text.WriteString(part.Text)
		origins = append(origins, part.Origins...)
	}
	return Sourced{text.String(), origins}
}

// Extent is the least range of the source that holds all of the text's origins.
func (s Sourced) Extent() (extent Range) {
	for _, origin := range s.Origins {
		extent = extent.Union(origin)
	}
	return extent
}

// Slice is the bytes from one offset up to another.
func (s Sourced) Slice(from, to int) Sourced { return Sourced{s.Text[from:to], s.Origins[from:to:to]} }

// From is the bytes from an offset on.
func (s Sourced) From(offset int) Sourced { return s.Slice(offset, len(s.Text)) }

// Inside is the text without some bytes at its start and at its end.
func (s Sourced) Inside(start, end int) Sourced { return s.Slice(start, len(s.Text)-end) }

// As gives another text in place of the whole of s.
func (s Sourced) As(text string) Sourced {
	if text == s.Text {
		return s
	}
	return Standing(text, s.Extent())
}

// TrimLeft is as strings.TrimLeft.
func (s Sourced) TrimLeft(cutset string) Sourced {
	return s.From(len(s.Text) - len(strings.TrimLeft(s.Text, cutset)))
}

// TrimRight is as strings.TrimRight.
func (s Sourced) TrimRight(cutset string) Sourced {
	return s.Slice(0, len(strings.TrimRight(s.Text, cutset)))
}

// TrimSpace is as strings.TrimSpace.
func (s Sourced) TrimSpace() Sourced {
	s = s.Slice(0, len(strings.TrimRightFunc(s.Text, unicode.IsSpace)))
	return s.From(len(s.Text) - len(strings.TrimSpace(s.Text)))
}

// ReplaceAll is as strings.ReplaceAll.
func (s Sourced) ReplaceAll(old, with string) Sourced {
	var parts []Sourced
	for i := strings.Index(s.Text, old); i >= 0; i = strings.Index(s.Text, old) {
		parts = append(parts, s.Slice(0, i), s.Slice(i, i+len(old)).As(with))
		s = s.From(i + len(old))
	}
	if parts == nil {
		return s
	}
	return Join(append(parts, s)...)
}

// Rewrite replaces each match of a pattern by what a function makes of it.
func (s Sourced) Rewrite(pattern *regexp.Regexp, with func(match Sourced) Sourced) Sourced {
	var parts []Sourced
	from := 0
	for _, at := range pattern.FindAllStringIndex(s.Text, -1) {
		parts = append(parts, s.Slice(from, at[0]), with(s.Slice(at[0], at[1])))
		from = at[1]
	}
	return Join(append(parts, s.From(from))...)
}

// Composed is the text in Unicode's normal form C.
func (s Sourced) Composed() Sourced {
	if norm.NFC.IsNormalString(s.Text) {
		return s
	}
	var parts []Sourced
	for s.Text != "" {
		character := s.Slice(0, norm.NFC.NextBoundaryInString(s.Text, true))
		parts = append(parts, character.As(norm.NFC.String(character.Text)))
		s = s.From(len(character.Text))
	}
	return Join(parts...)
}

// Sourced gives the span's text with its origins.
func (s *Span) Sourced() Sourced {
	if len(s.Origins) != len(s.Text) {
		return Standing(s.Text, s.Source)
	}
	return Sourced{s.Text, s.Origins}
}

// Set gives the span a text, with its origins.
func (s *Span) Set(text Sourced) {
	s.Text, s.Origins, s.Source = text.Text, text.Origins, text.Extent()
}

// Source is the least range of the source that holds all of the text.
func (t Text) Source() (source Range) {
	for _, s := range t {
		source = source.Union(s.Source)
	}
	return source
}
