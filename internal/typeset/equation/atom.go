package equation

import (
	"slices"
	"strings"
	"unicode"
)

// nest increases the depth of nesting, which is limited. Calling leave restores it.
func (p *parser) nest(at int) (leave func()) {
	p.depth++
	if p.depth > deepest+1 {
		p.fail(at, "the equation nests more than %d deep; simplify it", deepest)
	}
	return func() { p.depth-- }
}

// atom reads a nucleus. With runs, a number or an upright word is one atom, and so one piece of text.
func (p *parser) atom(runs bool) atom {
	t := p.next()
	at := p.at - len(t)
	defer p.nest(at)()
	name, isCommand := t.command()
	r := t.char()
	switch {
	case t == "{":
		group := p.list("")
		p.expect("}", at, "this { is never closed; add a }")
		return atom{nucleus: group}
	case isCommand && r == 0:
		return p.command(name, at)
	case typedSpaces[r] != "":
		p.respell(at, `\`+typedSpaces[r])
		return atom{class: blank, nucleus: spacings[typedSpaces[r]]}
	case t == "$" || t == "#":
		p.fail(at, `%s cannot stand in an equation; write \%[1]s to print it`, t)
	case t == `"` || t == "`":
		p.fail(at, `%s cannot stand in an equation; write ' for a prime, or put it in \text{…}`, t)
	case r == '√':
		p.fail(at, `write \sqrt{…} for a root, so that its extent is clear`)
	case t == "%":
		p.respell(at, `\%`)
	case r == '–':
		p.respell(at, `\text{–}`)
	case runs && !isCommand && isDigit(r):
		return p.run(at, func(r rune) bool { return isDigit(r) || r == '.' })
	case runs && !isCommand && unicode.IsLetter(r) && p.face != mathItalic && p.face != boldMath:
		return p.run(at, unicode.IsLetter)
	case isCommand && slices.Contains(unknownToPandoc, name):
		p.respell(at, string(r))
	}
	if c, ok := namedClasses[name]; ok && isCommand {
		return atom{class: c, nucleus: symbol{r, at}}
	}
	return p.character(r, at)
}

func (p *parser) run(from int, within func(rune) bool) atom {
	p.at = len(p.tex) - len(strings.TrimLeftFunc(p.tex[p.at:], within))
	return atom{nucleus: p.word(p.tex[from:p.at], from)}
}

func (p *parser) word(text string, from int) word {
	if p.switched && p.err == nil {
		p.respell(from, `{\`+faceCommands[p.face]+"{"+text+"}}")
	}
	return word{text, p.face, from}
}

func (p *parser) character(r rune, at int) atom {
	a := atom{class: classOf(r), nucleus: symbol{r, at}}
	switch {
	case r == '∫' || r == '∬' || r == '∭':
		a.nucleus = integral{count: int(r-'∫') + 1}
	case a.class == operator:
		a.limits = inDisplay
	case unicode.IsLetter(r) || isDigit(r):
		a.nucleus = p.word(string(r), at)
	}
	return a
}
