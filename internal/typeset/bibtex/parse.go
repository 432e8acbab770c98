package bibtex

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"strings"
	"time"

	"agulhas/internal/fault"
)

const (
	longestValue    = 1 << 20 // @string can double a value on every line
	mostBroken      = 200     // a broken entry may be read to the end of the file
	mostDefinitions = 500
	digits          = "0123456789"
)

var (
	entryStart = regexp.MustCompile(`(?m)^[\pZ\t]*@`)
	definition = regexp.MustCompile(`\\(?:def|newcommand|providecommand)\b`)
	strayField = regexp.MustCompile(`^\s*,?\s*(\w+)\s*=\s*[{"\d]`)
)

// Parse reads BibTeX files as one, so that each may use the @string of those before it. Text
// between entries is a comment. An entry that cannot be read is an error only when it is cited.
func Parse(sources ...fault.Excerpt) (*Bibliography, error) {
	defined := map[string]field{}
	for month := time.January; month <= time.December; month++ {
		defined[strings.ToLower(month.String()[:3])] = field{tex: month.String()}
	}
	b := &Bibliography{entries: map[string][]*entry{}}
	for _, source := range sources {
		if err := b.read(scanner{source: source, rest: source.Text, line: 1, strings: defined}); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// read adds the entries of one file.
func (b *Bibliography) read(s scanner) error {
	var broken []error
	hasEntry := false
	for s.findEntry() {
		e := s.entryOrSkip()
		if e.err != nil {
			broken = append(broken, e.err)
		}
		switch {
		case len(broken) > mostBroken:
			return fmt.Errorf("%w; over %d entries cannot be read", broken[0], mostBroken)
		case e.kind == "string":
			maps.Copy(s.strings, e.fields)
		case e.kind == "preamble":
			b.define(e.fields[e.kind].tex)
		case e.key != "":
			b.entries[e.key] = append(b.entries[e.key], e)
			hasEntry = true
		}
	}
	if !hasEntry && len(broken) > 0 {
		return broken[0]
	}
	return nil
}

// define takes in the commands that a preamble defines. One that is not understood stays unknown.
func (b *Bibliography) define(preamble string) {
	for _, at := range definition.FindAllStringIndex(preamble, mostDefinitions) {
		_, _ = b.macros.Define(preamble[at[0]:])
	}
}

// entryOrSkip reads an entry as BibTeX does, counting every brace, or else as TeX
// would, without the escaped ones. If both fail, it moves to the next entry.
func (s *scanner) entryOrSkip() *entry {
	var first *entry
	for _, escapes := range []bool{false, true} {
		attempt := *s
		attempt.escapes = escapes
		e := &entry{place: s.place(), fields: map[string]field{}}
		if err := attempt.entry(e); err != nil {
			e.err = attempt.place().Errorf("%w", err)
		} else if e.stray == "" {
			*s = attempt
			return e
		}
		first = cmp.Or(first, e)
	}
	if next := entryStart.FindStringIndex(s.rest); next != nil {
		s.take(next[0])
	} else {
		s.rest = ""
	}
	return first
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

// entry reads what follows an @. It gives no key to what cannot be cited.
func (s *scanner) entry(e *entry) error {
	e.kind = strings.ToLower(s.word())
	closer := "}"
	if s.accept("(") {
		closer = ")"
	} else if !s.accept("{") {
		return nil // an @ in a comment
	}
	switch e.kind {
	case "comment", "preamble":
		body, err := s.balanced(closer[0])
		e.fields[e.kind] = body
		return err
	case "string":
		return s.fields(e.fields, closer)
	}
	s.skip()
	key := strings.TrimFunc(s.until(",\n="+closer), isBlank)
	if !strings.HasPrefix(s.rest, "=") {
		e.key = key
	}
	if !s.accept(",") && !strings.HasPrefix(s.rest, closer) {
		return fmt.Errorf("an entry starts with its key and a comma, as in @%s{smith2014,", e.kind)
	}
	if err := s.fields(e.fields, closer); err != nil {
		return err
	}
	if stray := strayField.FindStringSubmatch(s.rest); stray != nil {
		e.stray = strings.ToLower(stray[1])
	}
	return nil
}

func (s *scanner) fields(into map[string]field, closer string) error {
	for !s.accept(closer) {
		if s.accept(",") {
			continue
		}
		name := strings.ToLower(s.word())
		if name == "" || !s.accept("=") {
			return fmt.Errorf("expected a field such as title = {…}, or %s to end the entry", closer)
		}
		value, err := s.value()
		if err != nil {
			return err
		}
		earlier := into[name]
		if earlier.tex != "" && earlier.tex != value.tex {
			value.doubt = fmt.Sprintf("%s is also given on line %d; the last is printed, so delete one",
				name, earlier.place.Line)
		}
		if value.tex != "" || earlier.tex == "" {
			into[name] = value
		}
		if !s.accept(",") && !strings.HasPrefix(s.rest, closer) {
			return fmt.Errorf("expected a comma or %s after the %s field", closer, name)
		}
	}
	return nil
}

// value reads parts joined by #.
func (s *scanner) value() (field, error) {
	value := field{place: s.place()}
	var tex strings.Builder
	for more := true; more; more = s.accept("#") {
		part, err := s.part()
		if err != nil {
			return value, err
		}
		tex.WriteString(part.tex)
		value.doubt = cmp.Or(value.doubt, part.doubt)
		if tex.Len() > longestValue {
			return value, errors.New("this value is over a megabyte long")
		}
	}
	value.tex = tex.String()
	return value, nil
}

func (s *scanner) part() (field, error) {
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
	if strings.Trim(word, digits+"-") == "" {
		return field{tex: word}, nil
	}
	doubt := fmt.Sprintf("no @string defines %q, so it is printed as it stands; define it, or put it in braces", word)
	return field{tex: word, doubt: doubt}, nil
}
