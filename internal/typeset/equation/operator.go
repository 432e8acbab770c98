package equation

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// plainName is the braces of an \operatorname that holds only letters and spaces, or other plain text.
var plainName = regexp.MustCompile(`^\{(?:[^\\{}$^]|\\[,:; %_&#$])*\}`)

var thinSpaces = strings.NewReplacer(`\,`, "\u2009", `\:`, " ", `\;`, " ")

func (p *parser) operatorName(command token, at int) atom {
	a := atom{class: operator}
	if p.take("*") {
		a.limits = inDisplay
	}
	p.peek()
	name := plainName.FindString(p.tex[p.at:])
	if name == "" {
		p.respell(at, `\mathrm`)
		defer p.inFace(roman, false)()
		a.nucleus = list{{nucleus: p.argument(command)}}
		return a
	}
	p.at += len(name)
	text := (&texLexer{tex: thinSpaces.Replace(name[1:])}).words()
	a.nucleus = word{text, roman, at}
	if strings.TrimFunc(text, isASCIILetter) != "" || text == "" {
		p.respellOperator(at, text, a.limits)
	}
	return a
}

var forcedClasses = map[string]class{
	"mathop": operator, "mathbin": binary, "mathrel": relation, "mathord": ordinary,
	"mathopen": opening, "mathclose": closing, "mathpunct": punctuation, "ensuremath": ordinary,
}

// classed parses \mathop and its kin. The portable TeX keeps only the argument, since pandoc drops from \mathop
// anything but text.
func (p *parser) classed(command token, at int) atom {
	p.respell(at, " ")
	body := p.argument(command)
	a := atom{class: forcedClasses[string(command[1:])], nucleus: list{{nucleus: body}}}
	if a.class != operator {
		return a
	}
	a.limits = inDisplay
	if name, ok := nameOf(body); ok {
		a.nucleus = atom{nucleus: body}
		p.respellOperator(at, name, a.limits)
	}
	return a
}

func (p *parser) respellOperator(at int, name string, limits limitRule) {
	if utf8.RuneCountInString(name) == 1 && strings.Contains(operators, name) {
		p.respell(at, name)
		return
	}
	p.respell(at, `\mathop{\text{`+special.ReplaceAllStringFunc(name, escaped)+`}}`)
	if limits == inDisplay && p.peek() == "_" {
		p.respell(p.at, `\limits`)
	}
}

// nameOf is the text of n, if n is only upright words, spaces and signs such as that of a sum.
func nameOf(n node) (name string, ok bool) {
	switch n := n.(type) {
	case list:
		for _, a := range n {
			part, ok := nameOf(a.nucleus)
			if !ok || a.sub != nil || a.sup != nil {
				return "", false
			}
			name += part
		}
		return name, true
	case word:
		return n.text, n.face == roman
	case symbol:
		return string(n.char), classOf(n.char) == operator
	case space:
		return " ", true
	}
	return "", false
}
