package equation

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// scanner reads TeX a token at a time. After its first fault it is at the end, so that parsing unwinds.
type scanner struct {
	tex string
	at  int
	err *Error

	portable strings.Builder // tex[:copied], respelt
	copied   int
}

// token is a command with its backslash, or one character. It is empty at the end.
type token string

func (s *scanner) fail(offset int, format string, args ...any) {
	s.failWith(errorAt(offset, format, args...))
}

func (s *scanner) failWith(err *Error) {
	if s.err == nil {
		s.err = err
	}
	s.at = len(s.tex)
}

// peek passes over blanks, and returns the token that follows.
func (s *scanner) peek() token {
	s.at = len(s.tex) - len(strings.TrimLeft(s.tex[s.at:], " \t\r\n"))
	return s.here()
}

func (s *scanner) here() token {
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

func (s *scanner) next() token {
	t := s.peek()
	s.at += len(t)
	return t
}

// take passes over the next token if it is t.
func (s *scanner) take(t token) bool {
	if s.peek() != t {
		return false
	}
	s.at += len(t)
	return true
}

// enclosed reads from the opening token that is next to its closer, and returns the source between.
func (s *scanner) enclosed(closer token) string {
	opener := s.next()
	from := s.at
	for depth := 0; s.peek() != ""; {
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
func (s *scanner) rawArgument(of token) string {
	switch s.peek() {
	case "{":
		return s.enclosed("}")
	case "", "}":
		s.fail(s.at, "%.40s lacks an argument; put one in braces after it", of)
	}
	return string(s.next())
}

// respell has the portable TeX say otherwise for what was read since an offset.
func (s *scanner) respell(from int, spelling string) {
	if s.err == nil {
		s.portable.WriteString(s.tex[s.copied:from])
		s.portable.WriteString(spelling)
		s.copied = s.at
	}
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
	return r
}

var ligatures = strings.NewReplacer("---", "—", "--", "–", "'", "’")

// words reads the braces that follow a command such as \text.
func (s *scanner) words(command token) string {
	if !s.take("{") {
		s.fail(s.at, "%s needs its text in braces, as in %[1]s{west}", command)
	}
	open := s.at - 1
	var text []byte
	for s.err == nil {
		at, t := s.at, s.here()
		s.at += len(t)
		name, isCommand := t.command()
		switch {
		case t == "}":
			return ligatures.Replace(string(text))
		case t == "":
			s.fail(open, "this { is never closed; add a }")
		case t == " " || t == "\n" || t == "\r" || t == "\t":
			s.peek()
			text = append(text, ' ')
		case t == "~":
			text = append(text, ' ')
		case len(name) == 1 && (strings.ContainsAny(name, "%_&#") || isCommand && strings.ContainsAny(name, "${} ")):
			s.respell(at, `\`+name)
			text = append(text, name...)
			if at = s.at; s.peek() != "" && s.at > at { // pandoc would drop a plain space here
				s.respell(at, `\ `)
				text = append(text, ' ')
			}
		case isCommand || t == "$" || t == "{":
			s.fail(at, "%.40s cannot stand inside %s{…}; close the braces before it", t, command)
		default:
			text = append(text, t...)
		}
	}
	return ""
}
