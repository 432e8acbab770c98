package equation

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"agulhas/internal/fault"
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
	p := &parser{texLexer: texLexer{tex: withoutComments(tex)}}
	atoms := p.lines()
	p.expect("", 0, "")
	portable := p.portable()
	if len(atoms) == 0 || strings.TrimSpace(portable) == "" {
		p.fail(0, "the equation is empty")
	}
	if p.err != nil {
		return nil, p.err
	}
	return &Formula{atoms, portable}, nil
}

func tooLong(tex string) *Error {
	return errorAt(0, "the equation has %d bytes, and the limit is %d; split it", len(tex), longest)
}

type parser struct {
	texLexer
	depth    int
	face     face
	switched bool // the face comes from a switch such as \rm, which pandoc lacks
	edits    []edit
}

// listTerminators are the tokens that end a list, each with the error for where it is not expected.
var listTerminators = map[token]string{
	"":        "",
	"}":       `this } closes nothing; remove it, or write \} for a brace`,
	`\right`:  `this \right has no \left in the same braces`,
	`\end`:    `this \end has no \begin in the same braces`,
	`\middle`: `this \middle has no \left in the same braces`,
	"&":       `& belongs directly inside \begin{aligned} or \begin{cases}; write \& for an ampersand`,
	`\\`:      `\\ cannot stand inside braces or \left…\right; close them first, or use \begin{aligned}`,
}

// expect takes the token that closes what began at an offset.
func (p *parser) expect(closer token, began int, unclosed string) {
	switch t := p.peek(); {
	case p.take(closer):
	case t == "":
		p.fail(began, "%s", unclosed)
	default:
		p.fail(p.at, "%s", listTerminators[t])
	}
}

// infixSpelling is the portable TeX that goes round the two parts of a fraction.
type infixSpelling struct{ before, between, after string }

// infixes make a fraction of what is before and after them.
var infixes = map[token]infixSpelling{
	`\over`:   {`\frac{`, "}{", "}"},
	`\choose`: {`\binom{`, "}{", "}"},
	`\atop`:   {`\substack{`, `\\ `, "}"},
}

// list reads atoms up to a stray token, or to the one given. A switch such as \rm lasts to its end.
func (p *parser) list(until token) list {
	defer p.inFace(p.face, p.switched)()
	start := p.mark()
	above := p.sequence(until)
	infix := p.peek()
	spelling, ok := infixes[infix]
	if !ok {
		return above
	}
	p.insert(start, spelling.before)
	p.next()
	p.respell(p.at-len(infix), spelling.between)
	below := p.sequence(until)
	if _, again := infixes[p.peek()]; again {
		p.fail(p.at, `a second %s is ambiguous; write \frac{…}{…}`, p.peek())
	}
	p.respell(p.at, spelling.after)
	f := fraction{above: above, below: below, level: inherited, bare: infix != `\over`}
	if infix == `\choose` {
		return list{{nucleus: binomial(f)}}
	}
	return list{{nucleus: f}}
}

// inFace changes the face until its result is called.
func (p *parser) inFace(f face, switched bool) (restore func()) {
	outer, outerSwitched := p.face, p.switched
	p.face, p.switched = f, switched
	return func() { p.face, p.switched = outer, outerSwitched }
}

func (p *parser) sequence(until token) list {
	var atoms list
	for {
		t := p.peek()
		if endsList(t) || t == until {
			return atoms
		}
		a := atom{nucleus: list{}}
		if t != "^" && t != "_" && t != "'" {
			a = p.atom(true)
		}
		if a.class != blank {
			p.scripts(&a)
		}
		if a.nucleus != nil {
			atoms = append(atoms, a)
		}
	}
}

func endsList(t token) bool {
	_, isStray := listTerminators[t]
	_, isInfix := infixes[t]
	return isStray || isInfix
}

func (p *parser) scripts(a *atom) {
	var primes list
	for {
		t := p.peek()
		at := p.at
		switch {
		case (t == `\limits` || t == `\nolimits`) && a.class == operator:
			p.next()
			a.limits = never
			if t == `\limits` {
				a.limits = always
			}
			if _, isGroup := a.nucleus.(list); isGroup { // which pandoc does not take for an operator
				p.respell(at, " ")
			}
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
		p.fail(p.at, "%s takes only one character of %s; write %[1]s{%[2]s}", t, fault.Brief(number))
	}
	return atom{nucleus: p.argument(t)}
}

// argument reads a group or a single token.
func (p *parser) argument(of token) node {
	t := p.peek()
	if endsList(t) || t == "^" || t == "_" || t == "'" {
		p.fail(p.at, "%s lacks an argument; put one in braces after it", of)
		return list{}
	}
	at := p.at
	if name, isCommand := t.command(); isCommand && switches[name] != "" { // as in B_\rm{MSY}
		p.next()
		p.respell(at, `\`+switches[name])
		defer p.inFace(mathFaces[switches[name]], false)()
		defer p.nest(at)()
		return p.argument(t)
	}
	a := p.atom(false)
	if a.class == blank {
		p.fail(at, "%s needs braces round an argument that starts with %s", of, t)
	}
	return a.nucleus
}
