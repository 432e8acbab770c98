package equation

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	aligned  = environment{portable: "aligned", level: display, columns: "rl", gaps: [2]float64{0, 2}, leading: 1.5}
	gathered = environment{portable: "gathered", level: display, columns: "c", mostColumns: 1, leading: 1.5}
	substack = environment{level: script, columns: "c", mostColumns: 1, leading: 1.1}
)

// environments leaves out the star, which only stops LaTeX from numbering.
var environments = map[string]environment{
	"aligned": aligned, "align": aligned, "flalign": aligned, "split": aligned,
	"alignat":   {portable: "aligned", level: display, columns: "rl", leading: 1.5},
	"alignedat": {portable: "aligned", level: display, columns: "rl", leading: 1.5},
	"gathered":  gathered, "gather": gathered, "multline": gathered, "multlined": gathered,
	"eqnarray": {
		portable: "eqnarray", level: display, columns: "rcl", mostColumns: 3, gaps: [2]float64{0.3, 0.3}, leading: 1.5,
	},
	"cases": cases(inline), "dcases": cases(display),
	"array":  matrix("array", 0, 0),
	"matrix": matrix("matrix", 0, 0), "pmatrix": matrix("pmatrix", '(', ')'), "bmatrix": matrix("bmatrix", '[', ']'),
	"Bmatrix": matrix("Bmatrix", '{', '}'), "vmatrix": matrix("vmatrix", '|', '|'),
	"Vmatrix":     matrix("Vmatrix", '‖', '‖'),
	"smallmatrix": {portable: "smallmatrix", level: script, columns: "c", gaps: [2]float64{0.5, 0.5}, leading: 1.1},
}

func cases(l level) environment {
	return environment{
		portable: "cases", left: '{', right: '.', level: l, columns: "l", mostColumns: 2, gaps: [2]float64{1, 1},
		leading: 1.4,
	}
}

func matrix(name string, left, right rune) environment {
	return environment{
		portable: name, left: left, right: right, level: inline, columns: "c", gaps: [2]float64{1, 1}, leading: 1.25,
	}
}

var (
	placement  = regexp.MustCompile(`^\[[tbc]\]`)
	rowSpacing = regexp.MustCompile(`^\*?(?:\s*\[` + length + `\])?`)
	// repeatedColumns is *{3}{c}; columnExtras are @{…} and the width of p{…}.
	repeatedColumns = regexp.MustCompile(`\*\{(\d\d?)\}(?:\{([lcr|]{1,9})\}|([lcr]))`)
	columnExtras    = regexp.MustCompile(`@\{(?:\\[,:;! ]|\\q?quad)*\}|\{` + length + `\}|\s`)
)

// lines reads a whole equation, which \\ may break into centred lines.
func (p *parser) lines() list {
	start := p.mark()
	first := p.list("")
	if p.peek() != `\\` {
		return first
	}
	g := grid{environment: gathered, rows: []row{{cells: []list{first}}}}
	p.insert(start, `\begin{gathered}{}`)
	for p.rowBreak(&g, "") {
		g.rows = append(g.rows, row{cells: []list{p.list("")}})
	}
	p.respell(p.at, `\end{gathered}`)
	return list{{nucleus: g}}
}

func (p *parser) environment(_ token, at int) atom {
	name := p.rawArgument(`\begin`)
	kind, ok := environments[strings.TrimSuffix(name, "*")]
	if !ok {
		p.failWith(unsupportedEnvironment(name, slices.Sorted(maps.Keys(environments)), at))
		return atom{nucleus: list{}}
	}
	g := grid{environment: kind}
	opening := `\begin{` + kind.portable + `}`
	if kind.portable == "array" || strings.HasSuffix(name, "ed") {
		p.match(placement)
	}
	if kind.portable == "array" {
		p.columns(&g)
		opening += "{" + g.columns + "}"
	} else if strings.HasPrefix(name, "align") && strings.Contains(name, "at") {
		p.rawArgument(`\begin{` + token(name) + `}`) // how many pairs of columns
	}
	p.respell(at, opening)
	p.rows(&g, `\end`)
	p.expect(`\end`, at, `this \begin{`+name+`} has no \end{`+name+`}`)
	end := p.at - len(`\end`)
	if p.rawArgument(`\end`) != name {
		p.fail(end, `this \end does not match \begin{%s}`, name)
	}
	p.respell(end, `\end{`+kind.portable+`}`)
	if kind.left == 0 {
		return atom{nucleus: g}
	}
	body := list{{nucleus: g}}
	return atom{class: inner, nucleus: fenced{brackets: []rune{kind.left, kind.right}, parts: []list{body}}}
}

// columns reads an array's {l|cr}.
func (p *parser) columns(g *grid) {
	at := p.at
	letters := columnExtras.ReplaceAllString(p.rawArgument(`\begin{array}`), "")
	letters = repeatedColumns.ReplaceAllStringFunc(letters, func(repeat string) string {
		parts := repeatedColumns.FindStringSubmatch(repeat)
		times, _ := strconv.Atoi(parts[1]) // the pattern allows only digits
		return strings.Repeat(parts[2]+parts[3], times)
	})
	g.columns = ""
	for _, letter := range strings.ReplaceAll(letters, "p", "l") {
		if letter == '|' {
			g.rules = append(g.rules, len(g.columns))
		} else {
			g.columns += string(letter)
		}
	}
	g.mostColumns = len(g.columns)
	if g.columns == "" || strings.Trim(g.columns, "lcr") != "" {
		p.fail(at, `array needs l, c or r for each column, as in \begin{array}{ll}`)
	}
}

func (p *parser) substack(t token, at int) atom {
	if !p.take("{") {
		p.fail(p.at, `%s needs its lines in braces, as in \substack{a \\ b}`, t)
	}
	g := grid{environment: substack}
	p.rows(&g, "}")
	p.expect("}", at, "this { is never closed; add a }")
	return atom{nucleus: g}
}

func (p *parser) rows(g *grid, closer token) {
	var ends []bookmark
	for more := true; more; more = p.rowBreak(g, closer) {
		r := row{above: p.rule()}
		if r.above && p.peek() == closer && len(g.rows) > 0 {
			g.rows[len(g.rows)-1].below = true
			break
		}
		if p.peek() == "[" { // which pandoc would take for an option
			p.respell(p.at, "{}")
		}
		r.cells = []list{p.list("")}
		for p.take("&") {
			if len(r.cells) == g.mostColumns {
				p.fail(p.at-1, "a row here has at most %d columns; remove this &", g.mostColumns)
			}
			r.cells = append(r.cells, p.list(""))
		}
		g.rows = append(g.rows, r)
		ends = append(ends, p.mark())
	}
	p.fillRows(g.rows, ends)
}

// fillRows gives all rows of the portable TeX as many cells, since LibreOffice scrambles a ragged grid.
func (p *parser) fillRows(rows []row, ends []bookmark) {
	most := 0
	for _, r := range rows {
		most = max(most, len(r.cells))
	}
	for i, end := range slices.Backward(ends) { // an insertion moves the bookmarks after it
		if lacking := most - len(rows[i].cells); lacking > 0 {
			p.insert(end, strings.Repeat(" & ", lacking))
		}
	}
}

// rule reads any \hline.
func (p *parser) rule() (found bool) {
	for p.take(`\hline`) {
		p.respell(p.at-len(`\hline`), " ")
		found = true
	}
	return found
}

// rowBreak reads a \\ with its spacing, and says whether another row follows.
func (p *parser) rowBreak(g *grid, closer token) bool {
	if !p.take(`\\`) {
		return false
	}
	at := p.at - len(`\\`)
	if spacing := p.match(rowSpacing); spacing[1] != "" {
		g.rows[len(g.rows)-1].after = p.length(spacing, at)
	} else if p.here() == "[" {
		p.fail(p.at, `\\ takes a length in brackets, as in \\[2pt]; write \\ {[} to start a row with a bracket`)
	}
	p.respell(at, `\\ `)
	return p.peek() != closer
}
