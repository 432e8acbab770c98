package equation

import (
	"strings"
)

// bigSizes are the heights of \big and its kin, in ems.
var bigSizes = map[string]float64{"big": 1.2, "Big": 1.7, "bigg": 2.3, "Bigg": 2.9}

// bigClasses are by the last letter of \bigl and its kin.
var bigClasses = map[string]class{"": ordinary, "l": opening, "r": closing, "m": relation}

// bracketSpellings are for the brackets that are not typed as themselves.
var bracketSpellings = map[rune]string{
	'{': `\{`, '}': `\}`, '‖': `\|`, '⟨': `\langle`, '⟩': `\rangle`,
	'⌊': `\lfloor`, '⌋': `\rfloor`, '⌈': `\lceil`, '⌉': `\rceil`,
}

// asBrackets are the relations that mean a bracket where one is expected.
var asBrackets = map[rune]rune{'<': '⟨', '>': '⟩', '∣': '|'}

func (p *parser) big(command token, at int) atom {
	name := string(command[1:])
	size := strings.TrimRight(name, "lrm")
	bracket := p.delimiter(command, `\`+size, at) // pandoc lacks \Bigl
	if bracket == '.' {
		p.respell(at, "{}")
	}
	return atom{class: bigClasses[name[len(size):]], nucleus: bigDelimiter{bracket, bigSizes[size]}}
}

// fence reads from \left to \right. Pandoc cannot make a slash grow, so it gets a plain one.
func (p *parser) fence(_ token, at int) atom {
	var f fenced
	add := func(command token, from int, withSlash string) {
		f.brackets = append(f.brackets, p.delimiter(command, string(command), from))
		if f.brackets[len(f.brackets)-1] == '/' {
			p.respell(from, withSlash)
		}
	}
	add(`\left`, at, `\left./`)
	f.parts = []list{p.list("")}
	for p.take(`\middle`) {
		add(`\middle`, p.at-len(`\middle`), "/")
		f.parts = append(f.parts, p.list(""))
	}
	p.expect(`\right`, at, `this \left has no \right; write \right. for none that shows`)
	add(`\right`, p.at-len(`\right`), `/\right.`)
	return atom{class: inner, nucleus: f}
}

// delimiter reads the bracket of a command that starts at an offset, and returns '.' for none.
func (p *parser) delimiter(command token, portable string, at int) rune {
	t := p.next()
	bracket := t.char()
	if meant, ok := asBrackets[bracket]; ok {
		bracket = meant
	}
	if t == "{" || t == "}" || !strings.ContainsRune(delimiters+".", bracket) {
		p.fail(p.at-len(t), `%s needs a bracket after it: one of ( ) [ ] \{ \} | \| or a full stop for none`, command)
	}
	if spelling, ok := bracketSpellings[bracket]; ok {
		p.respell(at, portable+spelling)
	} else {
		p.respell(at, portable+string(bracket))
	}
	return bracket
}
