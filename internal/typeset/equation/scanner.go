package equation

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
)

// texLexer reads TeX a token at a time. After its first error it stays at the end of the source, so that the
// parser unwinds.
type texLexer struct {
	tex string
	at  int
	err *Error
}

// token is a command with its backslash, or one character. It is empty at the end.
type token string

func (s *texLexer) fail(offset int, format string, args ...any) {
	s.failWith(errorAt(offset, format, args...))
}

func (s *texLexer) failWith(err *Error) {
	if s.err == nil {
		s.err = err
	}
	s.at = len(s.tex)
}

// peek passes over blanks, and returns the token that follows.
func (s *texLexer) peek() token {
	s.at = len(s.tex) - len(strings.TrimLeft(s.tex[s.at:], " \t\r\n"))
	return s.here()
}

func (s *texLexer) here() token {
	rest := s.tex[s.at:]
	_, n := utf8.DecodeRuneInString(rest)
	if strings.HasPrefix(rest, `\`) {
		n = len(rest) - len(strings.TrimLeftFunc(rest[1:], isASCIILetter))
		if n == 1 {
			_, size := utf8.DecodeRuneInString(rest[1:])
			n += size
		}
	}
	return token(rest[:n])
}

func (s *texLexer) next() token {
	t := s.peek()
	s.at += len(t)
	return t
}

// take passes over the next token if it is t.
func (s *texLexer) take(t token) bool {
	if s.peek() != t {
		return false
	}
	s.at += len(t)
	return true
}

// enclosed reads from the opening token that is next to its closer, and returns the source between.
func (s *texLexer) enclosed(closer token) string {
	opener := s.next()
	from := s.at
	depth := 0
	for s.peek() != "" {
		switch t := s.next(); {
		case t == closer && depth == 0:
			return s.tex[from : s.at-len(t)]
		case t == "{":
			depth++
		case t == "}":
			depth--
		}
	}
	s.fail(from-len(opener), "this %s is never closed; add a %s", opener, closer)
	return ""
}

// rawArgument is the source of a group without its braces, or of a single token.
func (s *texLexer) rawArgument(of token) string {
	switch s.peek() {
	case "{":
		return s.enclosed("}")
	case "", "}":
		s.fail(s.at, "%s lacks an argument; put one in braces after it", fault.Brief(of))
	}
	return string(s.next())
}

// match passes over what an anchored pattern matches here, and returns its groups, or nil.
func (s *texLexer) match(pattern *regexp.Regexp) []string {
	found := pattern.FindStringSubmatch(s.tex[s.at:])
	if found != nil {
		s.at += len(found[0])
	}
	return found
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
func isDigit(r rune) bool       { return '0' <= r && r <= '9' }

// command is the name after the backslash. A line end there counts as a space.
func (t token) command() (name string, ok bool) {
	name, ok = strings.CutPrefix(string(t), `\`)
	if name == "\n" || name == "\r" || name == "\t" {
		name = " "
	}
	return name, ok
}

// char is the character that the token stands for, or 0 if it is some other command.
func (t token) char() rune {
	if name, ok := t.command(); ok || t == "" {
		return characters[name]
	}
	r, _ := utf8.DecodeRuneInString(string(t))
	if meant, ok := lookalikes[r]; ok {
		return meant
	}
	return plainLetter(r)
}

// plainLetter turns Unicode's italic letters, such as the 𝑖 that is pasted from Word, into ordinary ones.
func plainLetter(r rune) rune {
	if '𝐴' <= r && r <= '𝑧' || '𝛢' <= r && r <= '𝜔' || r == 'ℎ' {
		r, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(r)))
	}
	return r
}

// comment matches a % that starts a line, follows \\, ends a line after {, or follows a blank but not a number.
var comment = regexp.MustCompile(`(?m)(?:^|[^\d\s\\][ \t]|\\\\)[ \t]*(%.*)|\{(%)[ \t]*$`)

// withoutComments turns comments to blanks. Only an equation of several lines has any, and %SPR is never one.
func withoutComments(tex string) string {
	lines := strings.ReplaceAll(tex, "\r", "\n")
	if !strings.Contains(strings.TrimSpace(lines), "\n") {
		return tex
	}
	kept := []byte(tex)
	for _, found := range comment.FindAllStringSubmatchIndex(lines, -1) {
		from, to := max(found[2], found[4]), max(found[3], found[5]) // the other group is at -1
		if !strings.HasPrefix(tex[from:], "%SPR") {
			erase(kept[from:to])
		}
	}
	return string(kept)
}

// erase keeps the line ends, by which a fault's line is found.
func erase(tex []byte) {
	for i, c := range tex {
		if c != '\n' && c != '\r' {
			tex[i] = ' '
		}
	}
}
