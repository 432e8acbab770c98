package equation

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
)

// Macros are the commands that an author has defined. The zero value has none.
type Macros struct {
	defined map[token]macro
}

// Clone is a copy, which may be added to apart.
func (m *Macros) Clone() Macros { return Macros{maps.Clone(m.defined)} }

// Bequest is the commands that the next document starts with, and may define anew.
// Those that replace a built-in one are left out, so that no document changes how another prints.
func (m *Macros) Bequest() Macros {
	bequest := Macros{map[token]macro{}}
	builtIns := commands()
	for name, meaning := range m.defined {
		if !slices.Contains(builtIns, string(name[1:])) {
			meaning.inherited = true
			bequest.defined[name] = meaning
		}
	}
	return bequest
}

type macro struct {
	body       string // with #1 to #9 for the arguments
	parameters int
	optional   bool   // the first argument is in square brackets, and may be left out
	fallback   string // what it then is
	inherited  bool   // from another document
}

var definers = []token{
	`\newcommand`, `\renewcommand`, `\providecommand`, `\def`, `\gdef`, `\let`, `\DeclareMathOperator`,
}

// Define reads the definitions with which source starts: \newcommand, \renewcommand, \providecommand, \def,
// \let and \DeclareMathOperator, with the blanks and % comments that follow each. The rest is a suffix of
// source, and all of it if there is no definition. Its error is an *Error.
func (m *Macros) Define(source string) (rest string, err error) {
	s := &texLexer{tex: source}
	rest = source
	for slices.Contains(definers, s.peek()) {
		m.define(s)
		for s.peek() == "%" {
			s.at += strings.IndexAny(s.tex[s.at:]+"\n", "\r\n")
		}
		rest = source[s.at:]
	}
	if s.err != nil {
		return source, s.err
	}
	return rest, nil
}

func (m *Macros) define(s *texLexer) {
	at := s.at
	definer := s.next()
	starred := s.take("*")
	name := s.macroName(definer)
	var meaning macro
	switch definer {
	case `\DeclareMathOperator`:
		meaning.body = `\operatorname{` + s.body(name) + `}`
		if starred {
			meaning.body = strings.Replace(meaning.body, "{", "*{", 1)
		}
	case `\let`:
		s.take("=")
		meaning = m.meaningOf(s.macroName(definer))
	case `\def`, `\gdef`:
		meaning = s.plainDefinition(name)
	default:
		meaning = s.latexDefinition(name)
	}
	for _, use := range parameter.FindAllString(meaning.body, -1) {
		if use[0] == '#' && int(use[1]-'0') > meaning.parameters {
			s.fail(at, `%s uses %s but takes %d arguments; give their number, as in \newcommand{%[1]s}[%[4]s]{…}`,
				fault.Brief(name), use, meaning.parameters, use[1:])
		}
	}
	earlier, known := m.defined[name]
	known = known && !earlier.inherited
	if definer == `\newcommand` && known && earlier != meaning {
		s.fail(at, `%s is already defined otherwise; write \renewcommand to change it`, fault.Brief(name))
	}
	if s.err != nil {
		return
	}
	if definer == `\providecommand` && (known || slices.Contains(commands(), string(name[1:]))) {
		return
	}
	if m.defined == nil {
		m.defined = map[token]macro{}
	}
	m.defined[name] = meaning
}

func (m *Macros) meaningOf(name token) macro {
	if meaning, ok := m.defined[name]; ok {
		return meaning
	}
	return macro{body: builtIn + string(name)}
}

// macroName reads a command, with or without braces.
func (s *texLexer) macroName(definer token) token {
	braced := s.take("{")
	name := s.next()
	if len(name) < 2 || name[0] != '\\' || braced && !s.take("}") {
		s.fail(s.at, `%s needs a name of letters only, as in \newcommand{\Bmsy}{B_\text{MSY}}`, definer)
	}
	return name
}

// latexDefinition reads [2][fallback]{body}.
func (s *texLexer) latexDefinition(name token) macro {
	var meaning macro
	if s.peek() == "[" {
		at := s.at
		count, err := strconv.Atoi(strings.TrimSpace(s.enclosed("]")))
		if err != nil || count < 0 || count > 9 {
			s.fail(at, "the number of arguments of %s must be from 0 to 9", fault.Brief(name))
		}
		meaning.parameters = count
	}
	if meaning.parameters > 0 && s.peek() == "[" {
		meaning.optional = true
		meaning.fallback = s.enclosed("]")
	}
	meaning.body = s.body(name)
	return meaning
}

// plainDefinition reads #1#2{body}.
func (s *texLexer) plainDefinition(name token) macro {
	var meaning macro
	for s.take("#") {
		meaning.parameters++
		if !s.take(token(strconv.Itoa(meaning.parameters))) {
			s.fail(s.at, "the arguments of %s must be #1#2 and so on, in order", fault.Brief(name))
		}
	}
	if s.peek() != "{" {
		s.fail(s.at, `\def takes a name, any arguments as #1#2, and a meaning in braces`)
	}
	meaning.body = s.body(name)
	return meaning
}

func (s *texLexer) body(name token) string {
	if t := s.peek(); t != "{" && !strings.HasPrefix(string(t), `\`) {
		s.fail(s.at, "the definition of %s lacks its meaning; put that in braces after it", fault.Brief(name))
	}
	body := withoutComments("{" + s.rawArgument(name) + "}")
	return body[1 : len(body)-1]
}
