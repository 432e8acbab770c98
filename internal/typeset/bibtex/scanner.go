package bibtex

import (
	"fmt"
	"strings"
	"unicode"

	"agulhas/internal/fault"
)

// scanner is a position in a file. A copy of it is a place to come back to.
type scanner struct {
	source  fault.Excerpt
	rest    string
	line    int
	strings map[string]field
	escapes bool // whether \{ and \} are left out of the count of braces
}

func (s *scanner) place() fault.Place { return s.source.Place(s.line) }

func (s *scanner) take(n int) string {
	taken := s.rest[:n]
	s.line += strings.Count(taken, "\n")
	s.rest = s.rest[n:]
	return taken
}

// until takes the text before the first of the characters.
func (s *scanner) until(characters string) string {
	return s.while(func(r rune) bool { return !strings.ContainsRune(characters, r) })
}

func (s *scanner) while(wanted func(rune) bool) string {
	return s.take(len(s.rest) - len(strings.TrimLeftFunc(s.rest, wanted)))
}

// isBlank includes the no-break and invisible spaces that come with text pasted from the web.
func isBlank(r rune) bool { return r <= ' ' || unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// skip passes blanks and % comments.
func (s *scanner) skip() {
	s.while(isBlank)
	for strings.HasPrefix(s.rest, "%") {
		s.until("\n")
		s.while(isBlank)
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
	return s.while(func(r rune) bool { return !isBlank(r) && !strings.ContainsRune(`{}(),=#"%@`, r) })
}

// balanced takes the text up to the closer that is outside all braces.
func (s *scanner) balanced(closer byte) (field, error) {
	n := closing(s.rest, closer, s.escapes)
	if n == len(s.rest) {
		return field{}, fmt.Errorf("the %c that should end this value is missing", closer)
	}
	tex := s.take(n)
	s.take(1) // the closer
	return field{tex: tex}, nil
}

// closing finds the closer that is outside all braces, or else the end of s.
func closing(s string, closer byte, escapes bool) int {
	depth := 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\' && (escapes || strings.HasPrefix(s[i:], `\"`)):
			i++
		case c == closer && depth == 0:
			return i
		case c == '{':
			depth++
		case c == '}':
			depth--
		}
	}
	return len(s)
}
