package equation

import (
	"maps"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// command reads the arguments of a command that starts at an offset.
func (p *parser) command(name string, at int) atom {
	t := token(`\` + name)
	if width, ok := spacings[name]; ok {
		return atom{class: blank, nucleus: width}
	}
	if beneath, ok := functions[name]; ok {
		a := atom{class: operator, nucleus: word{name, roman, at}}
		if beneath {
			a.limits = inDisplay
		}
		return a
	}
	if f, ok := mathFaces[name]; ok {
		defer func(outer face) { p.face = outer }(p.face)
		p.face = f
		return atom{nucleus: p.argument(t)}
	}
	if f, ok := textFaces[name]; ok {
		return atom{nucleus: word{p.words(t), f, at}}
	}
	if l, ok := fractions[name]; ok {
		return atom{nucleus: fraction{p.argument(t), p.argument(t), l}}
	}
	if kind, ok := accents[name]; ok {
		return atom{nucleus: accent{kind, p.argument(t)}}
	}
	for suffix, c := range map[string]class{"": ordinary, "l": opening, "r": closing} {
		if base, ok := strings.CutSuffix(name, suffix); ok && bigSizes[base] > 0 {
			p.respell(at, `\`+base) // pandoc lacks \Bigl
			return atom{class: c, nucleus: bigDelimiter{p.delimiter(t), bigSizes[base]}}
		}
	}
	return p.construct(name, at)
}

func (p *parser) construct(name string, at int) atom {
	switch name {
	case "operatorname":
		return atom{class: operator, nucleus: word{p.words(`\operatorname`), roman, at}}
	case "sqrt":
		var index list
		if p.take("[") {
			index = p.list("]")
			p.expect("]", at, `the index of this \sqrt is never closed; add a ]`)
		}
		return atom{nucleus: root{index, p.argument(`\sqrt`)}}
	case "left":
		left, body := p.delimiter(`\left`), p.list("")
		p.expect(`\right`, at, `this \left has no \right; write \right. for none that shows`)
		return atom{class: inner, nucleus: fenced{left, p.delimiter(`\right`), body}}
	case "begin":
		return p.environment(at)
	case "limits", "nolimits":
		p.fail(at, `\%s must follow an operator such as \sum`, name)
	case "":
		p.fail(at, "the equation ends in a lone backslash; remove it")
	default:
		p.failWith(unsupported(name, at))
	}
	return atom{nucleus: list{}}
}

// delimiter returns '.' for none.
func (p *parser) delimiter(after token) rune {
	t := p.next()
	_, isCommand := t.command()
	allowed := "()[]|."
	if isCommand {
		allowed = delimiters
	}
	if !strings.ContainsRune(allowed, t.char()) {
		p.fail(p.at-len(t), `%s needs a bracket after it: one of ( ) [ ] \{ \} | \| or a full stop for none`, after)
	}
	return t.char()
}

func (p *parser) environment(at int) atom {
	name := p.words(`\begin`)
	kind, ok := environments[name]
	if !ok {
		p.fail(at, "%v", fault.Unknown("environment", name[:min(len(name), 40)], slices.Sorted(maps.Keys(environments))))
	}
	g := grid{environment: kind}
	for more := true; more; {
		g.rows = append(g.rows, p.row(kind))
		more = p.take(`\\`)
		if more && p.here() == "[" {
			p.fail(p.at, `\\ takes no spacing in brackets; remove it, or write \\ {[} to start a row with a bracket`)
		}
		more = more && p.peek() != `\end`
	}
	p.expect(`\end`, at, `this \begin{`+name+`} has no \end{`+name+`}`)
	if end := p.at - len(`\end`); p.words(`\end`) != name {
		p.fail(end, `this \end does not match \begin{%s}`, name)
	}
	if kind.left == 0 {
		return atom{nucleus: g}
	}
	return atom{class: inner, nucleus: fenced{kind.left, kind.right, list{{nucleus: g}}}}
}

func (p *parser) row(kind environment) []list {
	cells := []list{p.list("")}
	for p.take("&") {
		if len(cells) == kind.mostColumns {
			p.fail(p.at-1, "a row here has at most %d columns; remove this &", kind.mostColumns)
		}
		cells = append(cells, p.list(""))
	}
	return cells
}
