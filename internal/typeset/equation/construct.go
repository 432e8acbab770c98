package equation

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

var fractions = map[string]level{
	"frac": inherited, "dfrac": display, "tfrac": inline, "cfrac": display,
	"binom": inherited, "dbinom": display, "tbinom": inline,
}

func (p *parser) fraction(command token, at int) atom {
	isBinomial := strings.HasSuffix(string(command), "binom")
	if isBinomial {
		p.respell(at, `\binom`)
	} else if command == `\cfrac` {
		p.respell(at, `\dfrac`)
	}
	above := p.argument(command)
	below := p.argument(command)
	f := fraction{above: above, below: below, level: fractions[string(command[1:])], bare: isBinomial}
	if isBinomial {
		return atom{nucleus: binomial(f)}
	}
	return atom{nucleus: f}
}

func (p *parser) slantedFraction(command token, at int) atom {
	p.respell(at, `{{}^{`)
	above := list{{nucleus: p.argument(command)}}
	p.respell(p.at, `}/_{`)
	below := list{{nucleus: p.argument(command)}}
	p.respell(p.at, `}}`)
	kern := atom{class: blank, nucleus: space(-1.5)}
	return atom{nucleus: list{
		{nucleus: list{}, sup: above}, kern, {nucleus: symbol{'/', at}}, kern,
		{nucleus: list{{class: blank, nucleus: script}, {nucleus: below}}},
	}}
}

// option reads what is in square brackets, if there are any.
func (p *parser) option(command token, at int) list {
	if !p.take("[") {
		return nil
	}
	option := p.list("]")
	p.expect("]", at, `the [ of this `+string(command)+` is never closed; add a ]`)
	return option
}

func (p *parser) root(command token, at int) atom {
	return atom{nucleus: root{p.option(command, at), p.argument(command)}}
}

func (p *parser) longArrow(command token, at int) atom {
	start := bookmark{at, len(p.edits)}
	p.respell(at, "")
	var below list
	if p.take("[") {
		p.insert(start, `\underset`)
		p.respell(p.at-1, "{")
		below = p.list("]")
		p.expect("]", at, `the [ of this \xrightarrow is never closed; add a ]`)
		p.respell(p.at-1, "}")
	}
	p.respell(p.at, `{\overset`)
	above := list{{nucleus: p.argument(command)}}
	p.respell(p.at, `{\longrightarrow}}`)
	return atom{class: relation, nucleus: longArrow{above, below}}
}

var accents = map[string]accentKind{
	"hat": hat, "tilde": tilde, "dot": dot, "ddot": doubleDot, "bar": bar, "vec": arrow,
	"acute": acute, "grave": grave, "check": check, "breve": breve, "mathring": ring,
	"overline": overline, "widehat": wideHat, "widetilde": wideTilde, "overrightarrow": wideArrow,
	"underline": underline, "overbrace": overbrace, "underbrace": underbrace,
}

func (p *parser) accent(command token, _ int) atom {
	kind := accents[string(command[1:])]
	a := atom{nucleus: accent{kind, p.argument(command)}}
	if kind == overbrace || kind == underbrace {
		a.limits = always
	}
	return a
}

// stacked is \overset and its kin. A relation or a binary operator stays one.
func (p *parser) stacked(command token, _ int) atom {
	note := list{{nucleus: p.argument(command)}}
	base := p.argument(command)
	stack := atom{nucleus: base, sup: note, limits: always}
	if command == `\underset` {
		stack.sup, stack.sub = nil, note
	}
	a := atom{nucleus: stack}
	if group, ok := base.(list); ok && len(group) == 1 && group[0].class != blank {
		a.class = group[0].class
	} else if sign, ok := base.(symbol); ok {
		a.class = classOf(sign.char)
	}
	if command == `\stackrel` {
		a.class = relation
	}
	return a
}

func (p *parser) faced(command token, at int) atom {
	f := mathFaces[string(command[1:])]
	p.respell(at, `\`+faceCommands[f])
	defer p.inFace(f.within(p.face, false), false)()
	return atom{nucleus: p.argument(command)}
}

func (p *parser) textCommand(command token, at int) atom {
	f := textFaces[string(command[1:])]
	if f == mathItalic { // there is no text round it, whose face it could keep
		f = roman
	}
	return atom{nucleus: p.text(command, at, f)}
}

// negation is \not before a relation that has a struck-out form.
func (p *parser) negation(_ token, at int) atom {
	const stroke = "\u0338"
	struck := []rune(norm.NFC.String(string(p.next().char()) + stroke))
	if len(struck) != 1 {
		p.fail(at, `\not must come before a relation such as = or \in`)
	}
	p.respell(at, string(struck[0]))
	return atom{class: relation, nucleus: atom{nucleus: symbol{struck[0], at}}}
}

func (p *parser) phantom(command token, at int) atom {
	p.respell(at, `\phantom`)
	body := p.argument(command)
	if command == `\vphantom` {
		p.respell(at, "{}")
	}
	return atom{nucleus: phantom{body: body, wide: command != `\vphantom`, tall: command != `\hphantom`}}
}

func (p *parser) boxed(command token, _ int) atom {
	return atom{nucleus: framed{p.argument(command)}}
}

func (p *parser) modulo(command token, at int) atom {
	name := atom{nucleus: word{"mod", roman, at}}
	gap := func(width space) atom { return atom{class: blank, nucleus: width} }
	if command != `\pmod` {
		p.respell(at, `{\;\text{mod}\;}`)
		return atom{nucleus: list{gap(5), name, gap(5)}}
	}
	modulus := atom{nucleus: p.argument(command)}
	return atom{nucleus: list{gap(12), p.character('(', at), name, gap(6), modulus, p.character(')', at)}}
}
