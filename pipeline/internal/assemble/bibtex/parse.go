// Package bibtex reads BibTeX files, and words author-year citations and
// reference lists from them.
package bibtex

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// Bibliography is the entries of a BibTeX file. Their TeX is read only when
// they are cited, so that one odd entry does not spoil a shared library.
type Bibliography struct{ entries map[string]*entry }

type entry struct {
	kind, key string
	fields    map[string]string
	place     fault.Place
}

// Has says whether there is an entry with the key.
func (b *Bibliography) Has(key string) bool { return b.entries[key] != nil }

// Keys lists the entries' keys in order.
func (b *Bibliography) Keys() []string { return slices.Sorted(maps.Keys(b.entries)) }

const longestValue = 1 << 20 // @string can double a value on every line

type scanner struct {
	source  fault.Excerpt
	rest    string
	line    int
	strings map[string]string
}

// Parse reads a BibTeX file. Text between entries is a comment.
func Parse(source fault.Excerpt) (*Bibliography, error) {
	s := scanner{source: source, rest: source.Text, line: 1, strings: map[string]string{}}
	for month := range strings.FieldsSeq("January February March April May June July August September October November December") {
		s.strings[strings.ToLower(month[:3])] = month
	}
	b := &Bibliography{entries: map[string]*entry{}}
	var faults fault.List
	for s.findEntry() {
		e, err := s.entry()
		switch {
		case err != nil:
			faults.Add(source.Place(s.line).Errorf("%w", err))
		case e == nil:
		case b.Has(e.key):
			faults.Add(e.place.Errorf("the key %q is already used on line %d; rename one", e.key, b.entries[e.key].place.Line))
		default:
			b.entries[e.key] = e
		}
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return b, nil
}

func (s *scanner) take(n int) string {
	taken := s.rest[:n]
	s.line += strings.Count(taken, "\n")
	s.rest = s.rest[n:]
	return taken
}

// until takes the text before the first of the characters.
func (s *scanner) until(characters string) string {
	if n := strings.IndexAny(s.rest, characters); n >= 0 {
		return s.take(n)
	}
	return s.take(len(s.rest))
}

// skip passes blanks and % comments.
func (s *scanner) skip() {
	for {
		s.take(len(s.rest) - len(strings.TrimLeft(s.rest, " \t\r\n")))
		if !strings.HasPrefix(s.rest, "%") {
			return
		}
		s.until("\n")
	}
}

func (s *scanner) accept(token string) bool {
	s.skip()
	found := strings.HasPrefix(s.rest, token)
	if found {
		s.take(len(token))
	}
	return found
}

func (s *scanner) word() string {
	s.skip()
	return s.until(" \t\r\n{}(),=#\"%@")
}

func (s *scanner) findEntry() bool {
	for s.rest != "" {
		s.until("@%")
		if s.accept("@") {
			return true
		}
	}
	return false
}

// entry reads what follows an @. It returns nil for all that cannot be cited.
func (s *scanner) entry() (*entry, error) {
	e := &entry{place: s.source.Place(s.line), fields: map[string]string{}}
	e.kind = strings.ToLower(s.word())
	closer := "}"
	if s.accept("(") {
		closer = ")"
	} else if !s.accept("{") {
		return nil, nil // an @ in a comment
	}
	switch e.kind {
	case "comment", "preamble":
		_, err := s.balanced(closer[0])
		return nil, err
	case "string":
		return nil, s.fields(s.strings, closer)
	}
	s.skip()
	e.key = s.until(", \t\r\n=" + closer)
	if e.key == "" || !s.accept(",") {
		return nil, fmt.Errorf("an entry starts with its key and a comma, as in @%s{smith2014,", e.kind)
	}
	return e, s.fields(e.fields, closer)
}

func (s *scanner) fields(into map[string]string, closer string) error {
	for !s.accept(closer) {
		name := strings.ToLower(s.word())
		if name == "" || !s.accept("=") {
			return fmt.Errorf("expected a field such as title = {…}, or %s to end the entry", closer)
		}
		value, err := s.value()
		if err != nil {
			return err
		}
		into[name] = value
		if !s.accept(",") && !strings.HasPrefix(s.rest, closer) {
			return fmt.Errorf("expected a comma or %s after the %s field", closer, name)
		}
	}
	return nil
}

// value reads parts joined by #.
func (s *scanner) value() (string, error) {
	var value strings.Builder
	for more := true; more; more = s.accept("#") {
		part, err := s.part()
		if err != nil {
			return "", err
		}
		if value.WriteString(part); value.Len() > longestValue {
			return "", errors.New("this value is over a megabyte long")
		}
	}
	return value.String(), nil
}

func (s *scanner) part() (string, error) {
	switch {
	case s.accept("{"):
		return s.balanced('}')
	case s.accept(`"`):
		return s.balanced('"')
	}
	word := s.word()
	if value, ok := s.strings[strings.ToLower(word)]; ok {
		return value, nil
	}
	if word == "" || strings.Trim(word, "0123456789") != "" {
		return "", fmt.Errorf("%q is not a number or a @string; put the value in braces", word)
	}
	return word, nil
}

// balanced takes the text up to the closer that is outside all braces.
func (s *scanner) balanced(closer byte) (string, error) {
	depth := 0
	for i := 0; i < len(s.rest); i++ {
		switch c := s.rest[i]; {
		case c == '\\':
			i++
		case c == closer && depth == 0:
			return s.take(i + 1)[:i], nil
		case c == '{':
			depth++
		case c == '}':
			depth--
		}
	}
	s.rest = ""
	return "", fmt.Errorf("the %c that should end this value is missing", closer)
}
