package equation

import (
	"regexp"
	"strings"

	"agulhas/internal/fault"
)

// mostExpansions stops macros that multiply without growing.
const mostExpansions = 2000

// builtIn comes before a command that \let has copied, which a later definition must not change.
const builtIn = "\x00"

// Expand replaces each macro in tex by its meaning. Source with no macro comes back as it is.
// Its error is an *Error, at the macro in tex that led to it.
func (m *Macros) Expand(tex string) (string, error) {
	if m == nil || len(m.defined) == 0 {
		return tex, nil
	}
	e := expansion{texLexer: texLexer{tex: withoutComments(tex)}, groups: []group{{}}}
	var outermost token
	var offset int
	for e.here() != "" {
		t := e.here()
		e.leaveFinished()
		meaning, isMacro := m.defined[t]
		if !isMacro {
			e.copy()
			continue
		}
		if len(e.open) == 0 {
			outermost = t
			offset = len(tex) - e.unread()
		}
		e.replace(t, meaning)
		switch {
		case e.err != nil:
			return "", &Error{offset, e.err.Message}
		case len(e.open) > deepest:
			const tooDeep = "%s expands more than %d deep; see whether it uses itself"
			return "", errorAt(offset, tooDeep, fault.Brief(outermost), deepest)
		case e.count > mostExpansions || len(e.out)+e.unread() > longest:
			return "", errorAt(offset, "%s expands past the limit of %d bytes or %d macros; simplify it",
				fault.Brief(outermost), longest, mostExpansions)
		}
	}
	return string(e.out), nil
}

// expansion puts each meaning back in front of the unread source, as TeX does.
type expansion struct {
	texLexer
	out    []byte
	last   token   // of out
	count  int     // of macros replaced
	open   []int   // for each meaning being read, how many bytes follow it
	groups []group // those of out that are not yet closed
}

type group struct {
	closer token
	owed   int // how many arguments its last command still lacks
}

func (e *expansion) unread() int { return len(e.tex) - e.at }

func (e *expansion) leaveFinished() {
	for len(e.open) > 0 && e.unread() <= e.open[len(e.open)-1] {
		e.open = e.open[:len(e.open)-1]
	}
}

// copy moves one token to the output, and counts the arguments that built-in commands still expect.
func (e *expansion) copy() {
	if e.here() == builtIn && len(e.open) > 0 {
		e.at += len(builtIn)
	}
	t := e.here()
	e.at += len(t)
	if endsInCommand(string(e.last)) && startsWithLetter(string(t)) {
		e.out = append(e.out, ' ')
	}
	e.out = append(e.out, t...)
	e.last = t
	current := &e.groups[len(e.groups)-1]
	switch {
	case strings.TrimSpace(string(t)) == "":
	case t == current.closer:
		e.groups = e.groups[:len(e.groups)-1]
	case t == "[" && current.owed > 0:
		e.groups = append(e.groups, group{closer: "]"})
	case t == "{":
		current.owed = max(current.owed-1, 0)
		e.groups = append(e.groups, group{closer: "}"})
	default:
		current.owed = max(current.owed-1, 0) + arity(t)
	}
}

// parameter matches #1, and also any escaped character, so that \#1 is passed over.
var parameter = regexp.MustCompile(`\\.|#[1-9]`)

func (e *expansion) replace(name token, meaning macro) {
	e.at += len(name)
	arguments := make([]string, meaning.parameters)
	for i := range arguments {
		switch {
		case i > 0 || !meaning.optional:
			arguments[i] = e.rawArgument(name)
		case e.peek() == "[":
			arguments[i] = e.enclosed("]")
		default:
			arguments[i] = meaning.fallback
		}
	}
	text := meaning.with(arguments)
	if e.groups[len(e.groups)-1].owed > 0 { // in \frac\a\b, each macro is a whole argument
		text = "{" + text + "}"
	}
	e.count++
	e.open = append(e.open, e.unread())
	e.tex = join(text, e.tex[e.at:])
	e.at = 0
}

// with puts the arguments in place of #1 to #9. It gives up once the text is too long to be accepted.
func (m macro) with(arguments []string) string {
	text := ""
	copied := 0
	for _, use := range parameter.FindAllStringIndex(m.body, -1) {
		from, to := use[0], use[1]
		if m.body[from] == '#' && len(text) <= longest {
			text = join(text, m.body[copied:from])
			text = join(text, arguments[m.body[from+1]-'1'])
			copied = to
		}
	}
	return join(text, m.body[copied:])
}

// join keeps \alpha and x from becoming \alphax.
func join(before, after string) string {
	if startsWithLetter(after) && endsInCommand(before) {
		return before + " " + after
	}
	return before + after
}

func startsWithLetter(tex string) bool { return tex != "" && isASCIILetter(rune(tex[0])) }

func endsInCommand(tex string) bool {
	stem := strings.TrimRightFunc(tex, isASCIILetter)
	return stem != tex && strings.HasSuffix(stem, `\`)
}

// arity is how many arguments a built-in token takes.
func arity(t token) int {
	if name, isCommand := t.command(); isCommand {
		return constructs[name].arguments
	}
	if t == "^" || t == "_" {
		return 1
	}
	return 0
}
