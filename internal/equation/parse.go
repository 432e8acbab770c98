package equation

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits, far above any real equation.
const (
	longest = 10_000 // bytes
	deepest = 50
)

// Parse reads TeX without its dollar signs. Its error is an *Error.
func Parse(tex string) (*Formula, error) {
	if len(tex) > longest {
		return nil, tooLong(tex)
	}
	for i, r := range tex {
		if r == utf8.RuneError || unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r) {
			return nil, errorAt(i, "the equation holds a character that cannot be printed (%U); remove it", r)
		}
	}
	p := &parser{scanner: scanner{tex: tex}}
	atoms := p.list("")
	p.expect("", 0, "")
	if len(atoms) == 0 {
		p.fail(0, "the equation is empty")
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Formula{atoms, p.portable.String() + tex[p.copied:]}, nil
}

func tooLong(tex string) *Error {
	return errorAt(0, "the equation has %d bytes, and the limit is %d; split it", len(tex), longest)
}

type parser struct {
	scanner
	depth int
	face  face
}

// strays are the tokens that end a list, with what to say when one comes unasked.
var strays = map[token]string{
	"":       "",
	"}":      `this } closes nothing; remove it, or write \} for a brace`,
	`\right`: `this \right has no \left in the same braces`,
	`\end`:   `this \end has no \begin in the same braces`,
	"&":      `& belongs directly inside \begin{aligned} or \begin{cases}; write \& for an ampersand`,
	`\\`:     `\\ belongs directly inside \begin{aligned} or \begin{cases}`,
}

// expect takes the token that closes what began at an offset.
func (p *parser) expect(closer token, began int, unclosed string) {
	switch t := p.peek(); {
	case p.take(closer):
	case t == "":
		p.fail(began, "%s", unclosed)
	default:
		p.fail(p.at, "%s", strays[t])
	}
}

// list reads atoms up to a stray token, or to the one given.
func (p *parser) list(until token) list {
	var atoms list
	for {
		if _, ends := strays[p.peek()]; ends || p.peek() == until {
			return atoms
		}
		a := atom{nucleus: list{}}
		if t := p.peek(); t != "^" && t != "_" && t != "'" {
			a = p.atom(true)
		}
		if a.class != blank {
			p.scripts(&a)
		}
		atoms = append(atoms, a)
	}
}

func (p *parser) scripts(a *atom) {
	var primes list
	for {
		t := p.peek()
		at := p.at
		switch {
		case t == `\limits` && a.class == operator:
			p.next()
			a.limits = always
		case t == `\nolimits` && a.class == operator:
			p.next()
			a.limits = never
		case (t == "'" || t == "’") && a.sup == nil:
			p.next()
			p.respell(at, "'")
			primes = append(primes, atom{nucleus: symbol{'′', at}})
		case t == "^" && a.sup == nil:
			a.sup = slices.Concat(primes, list{p.script()})
		case t == "_" && a.sub == nil:
			a.sub = list{p.script()}
		case t == "^" || t == "_" || t == "'":
			p.fail(at, "a second %s on one symbol; group with braces, as in x_{a,b} or {x^a}^b", t)
		default:
			if a.sup == nil {
				a.sup = primes
			}
			return
		}
	}
}

var severalDigits = regexp.MustCompile(`^([-+−]\d|\d\.?\d)[\d.]*`)

// script refuses x^10 and x^-1, of which TeX would raise one character and so print another number.
func (p *parser) script() atom {
	t := p.next()
	p.peek()
	if number := severalDigits.FindString(p.tex[p.at:]); number != "" {
		p.fail(p.at, "%s takes only one character of %.40s; write %[1]s{%.40[2]s}", t, number)
	}
	return atom{nucleus: p.argument(t)}
}

// argument reads a group or a single token.
func (p *parser) argument(of token) node {
	t := p.peek()
	if _, ends := strays[t]; ends || t == "^" || t == "_" || t == "'" {
		p.fail(p.at, "%s lacks an argument; put one in braces after it", of)
		return list{}
	}
	at := p.at
	a := p.atom(false)
	if a.class == blank {
		p.fail(at, "%s needs braces round an argument that starts with %s", of, t)
	}
	return a.nucleus
}

// atom reads a nucleus. With runs, a number or an upright word is one atom, and so one piece of text.
func (p *parser) atom(runs bool) atom {
	t := p.next()
	at := p.at - len(t)
	if p.depth++; p.depth > deepest+1 {
		p.fail(at, "the equation nests more than %d deep; simplify it", deepest)
	}
	defer func() { p.depth-- }()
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
	}
	return p.character(r, at)
}

func (p *parser) run(from int, within func(rune) bool) atom {
	p.at = len(p.tex) - len(strings.TrimLeftFunc(p.tex[p.at:], within))
	return atom{nucleus: word{p.tex[from:p.at], p.face, from}}
}

func (p *parser) character(r rune, at int) atom {
	a := atom{class: classOf(r), nucleus: symbol{r, at}}
	switch {
	case r == '∫':
		a.nucleus = integral{}
	case a.class == operator:
		a.limits = inDisplay
	case unicode.IsLetter(r) || isDigit(r):
		a.nucleus = word{string(r), p.face, at}
	}
	return a
}
