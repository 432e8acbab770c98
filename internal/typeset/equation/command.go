package equation

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// construct is a command that reads more than its own name.
type construct struct {
	arguments int // of mathematics, which need no braces
	read      func(p *parser, command token, at int) atom
}

// constructs is filled by init, since its functions lead back to it.
var constructs map[string]construct

func init() {
	constructs = map[string]construct{
		"sqrt": {1, (*parser).root}, "operatorname": {0, (*parser).operatorName}, "not": {0, (*parser).negation},
		"left": {0, (*parser).fence}, "begin": {0, (*parser).environment}, "substack": {0, (*parser).substack},
		"overset": {2, (*parser).stacked}, "stackrel": {2, (*parser).stacked}, "underset": {2, (*parser).stacked},
		"nicefrac": {2, (*parser).slantedFraction}, "sfrac": {2, (*parser).slantedFraction},
		"phantom": {1, (*parser).phantom}, "hphantom": {1, (*parser).phantom}, "vphantom": {1, (*parser).phantom},
		"bmod": {0, (*parser).modulo}, "mod": {0, (*parser).modulo}, "pmod": {1, (*parser).modulo},
		"boxed": {1, (*parser).boxed}, "xrightarrow": {1, (*parser).longArrow},
	}
	addAll(fractions, construct{2, (*parser).fraction})
	addAll(accents, construct{1, (*parser).accent})
	addAll(mathFaces, construct{1, (*parser).faced})
	addAll(forcedClasses, construct{1, (*parser).classed})
	addAll(textFaces, construct{0, (*parser).textCommand})
	for _, name := range []string{"hspace", "mspace", "kern", "mkern", "hskip"} {
		constructs[name] = construct{0, (*parser).measuredSpace}
	}
	for name := range bigSizes {
		for suffix := range bigClasses {
			constructs[name+suffix] = construct{0, (*parser).big}
		}
	}
}

func addAll[V any](table map[string]V, c construct) {
	for name := range table {
		constructs[name] = c
	}
}

var levels = map[string]level{
	"displaystyle": display, "textstyle": inline, "scriptstyle": script, "scriptscriptstyle": scriptScript,
}

// ignored are the commands that only adjust LaTeX's numbering, line breaks or size of type.
var ignored = []string{
	"nonumber", "notag", "protect", "relax", "xspace", "allowbreak", "displaybreak", "strut", "mathstrut", "hfill", "/",
	"tiny", "scriptsize", "footnotesize", "small", "smaller", "normalsize", "large", "Large", "LARGE", "huge", "Huge",
}

// command reads the arguments of a command that starts at an offset. One that sets nothing has no nucleus.
func (p *parser) command(name string, at int) atom {
	if c, ok := constructs[name]; ok {
		return c.read(p, token(`\`+name), at)
	}
	if width, ok := spacings[name]; ok {
		if name == ">" || strings.HasSuffix(name, "space") { // pandoc lacks these
			p.respell(at, width.spelling())
		}
		return atom{class: blank, nucleus: width}
	}
	if beneath, ok := functions[name]; ok {
		a := atom{class: operator, nucleus: word{name, roman, at}}
		if beneath {
			a.limits = inDisplay
		}
		return a
	}
	if l, ok := levels[name]; ok {
		p.omit(at)
		return atom{class: blank, nucleus: l}
	}
	switch {
	case switches[name] != "":
		p.face = mathFaces[switches[name]]
		p.switched = true
		p.omit(at)
	case slices.Contains(ignored, name):
		p.ignore(name, at)
	default:
		p.failWith(unsupported(name, at))
	}
	return atom{class: blank}
}

var steps = regexp.MustCompile(`^\[\d\]`)

func (p *parser) ignore(name string, at int) {
	if name == "smaller" || name == "displaybreak" {
		p.match(steps)
	}
	if name == "xspace" { // it keeps the space that follows
		p.respell(at, "{}")
		return
	}
	p.omit(at)
}

// length is a number and its unit.
const length = `\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*(em|ex|mu|pt|px|mm|cm|in)\s*`

var spaceLength = regexp.MustCompile(`^\*?\s*\{` + length + `\}|^` + length)

// units are in ems, of type of about 11 points.
var units = map[string]float64{
	"em": 1, "ex": xHeight, "mu": 1.0 / 18, "pt": 1.0 / 11, "px": 1.0 / 11, "mm": 0.26, "cm": 2.6, "in": 6.6,
}

// length converts what a pattern with one length in it has matched.
func (p *parser) length(found []string, at int) space {
	const widest = 50 // ems
	groups := slices.DeleteFunc(found[1:], func(group string) bool { return group == "" })
	digits, unit := groups[0], groups[1]
	number, _ := strconv.ParseFloat(digits, 64) // too many digits give infinity
	ems := number * units[unit]
	if max(ems, -ems) > widest {
		p.fail(at, "this space is wider than a page; shorten it")
		return 0
	}
	return space(18 * ems)
}

func (p *parser) measuredSpace(command token, at int) atom {
	var width space
	if found := p.match(spaceLength); found != nil {
		width = p.length(found, at)
	} else {
		p.fail(at, `%s needs a length, as in \hspace{1em} or \hspace{5mm}`, command)
	}
	p.omit(at)
	p.insert(bookmark{at, len(p.edits) - 1}, width.spelling())
	return atom{class: blank, nucleus: width}
}
