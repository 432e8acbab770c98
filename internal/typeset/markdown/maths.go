package markdown

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/prose"
)

// texOf is a token's mathematics without its delimiters.
func texOf(t *token) string {
	switch {
	case strings.HasPrefix(t.body, `\begin`):
		return t.body
	case t.role == inlineMaths && t.body[0] == '$':
		return t.body[1 : len(t.body)-1]
	}
	return t.body[2 : len(t.body)-2]
}

// expand takes any definitions off a token's mathematics, and expands the author's macros in the rest.
func (s *source) expand(t *token) (tex string, ok bool) {
	typed := texOf(t)
	rest := s.defineMacros(typed, s.place(t))
	if rest != typed && strings.TrimSpace(rest) == "" {
		return "", false
	}
	// The lines that the definitions took still count towards the place of a fault.
	rest = strings.Repeat("\n", strings.Count(typed, "\n")-strings.Count(rest, "\n")) + rest
	tex, err := s.macros.Expand(rest)
	return tex, s.accept(t, rest, err)
}

// accept reports a fault in a token's TeX, at its own line, and says whether there was none.
func (s *source) accept(t *token, tex string, err error) bool {
	if err == nil {
		return true
	}
	line, _ := slices.BinarySearch(s.newlines, t.Pos())
	if bad, ok := errors.AsType[*equation.Error](err); ok {
		line += min(strings.Count(tex[:min(bad.Offset, len(tex))], "\n"), strings.Count(t.body, "\n"))
	}
	at := s.excerpt.Place(line + 1)
	if mayBeBrackets(t) {
		s.warn(at, "%s is printed as text, since as mathematics it has a fault: %w", t.body[:2], err)
	} else {
		s.fail(at, "%w", err)
	}
	return false
}

// mayBeBrackets says whether a token could also be CommonMark's escaped brackets around some text.
func mayBeBrackets(t *token) bool { return t.body[0] == '\\' && !anyCommand.MatchString(t.body) }

var (
	anyCommand = regexp.MustCompile(`(?:^|[^\\])(?:\\\\)*\\[a-zA-Z]`)
	knitrCode  = regexp.MustCompile("`r [^`]*`")
)

func (s *source) formula(t *token, tex string) *equation.Formula {
	if code := knitrCode.FindString(tex); code != "" {
		s.checkCode(strings.Trim(code, "`"), s.place(t))
		tex = knitrCode.ReplaceAllString(tex, `\text{`+unresolved+`}`)
	}
	maths, err := prose.ParseMaths(tex)
	if !s.accept(t, tex, err) {
		return nil
	}
	return maths
}

func (w *writer) inlineMaths(t *token, at fault.Place) {
	tex, ok := w.expand(t)
	if !ok {
		return
	}
	if maths := w.formula(t, tex); maths != nil {
		w.add(&prose.Span{Maths: maths, Place: at})
	} else {
		w.write(w.punctuate(w.body(t)), at)
	}
}

var starred = regexp.MustCompile(`\\begin\{(?:equation|align|alignat|flalign|gather|multline|eqnarray)\*\}`)

// displays converts a displayed equation, which gives several if several of its rows have labels or tags.
func (s *source) displays(t *token) []prose.Block {
	at := s.place(t)
	after := s.skipBlanks(t.NextSibling(), ast.Node.NextSibling)
	a := s.takeAttributes(after, "eq")
	if mark := asToken(after, labelMark); mark != nil {
		a.label = takeLabel(mark)
	}
	if a.unnumbered && a.label.key != "" {
		s.fail(at, "an equation with a label needs its number; remove the - or the label")
	}
	tex, ok := s.expand(t)
	if !ok {
		return nil
	}
	parts, err := equation.Displays(tex)
	if !s.accept(t, tex, err) {
		return nil
	}
	// Between dollar signs an equation is numbered unless it says otherwise. Elsewhere LaTeX's rules hold.
	byDefault := t.body[0] == '$' && !starred.MatchString(tex) && !strings.Contains(tex, `\nonumber`) &&
		!strings.Contains(tex, `\notag`)
	var blocks []prose.Block
	sources := rowSources(s.body(t), tex, parts)
	for i, part := range parts {
		d := &prose.Display{Maths: s.formula(t, part.TeX), Place: at, Source: sources[i], Continues: i > 0}
		if d.Maths == nil && mayBeBrackets(t) {
			return asParagraph(literal(unescape(s.body(t).ReplaceAll("\n", " ")), 0, at))
		}
		if len(parts) > 1 {
			d.Lead = lead(part.TeX)
		}
		names := []name{borrowedName(part.Label)}
		if i == len(parts)-1 {
			names = append(names, a.label)
		}
		labelled := slices.ContainsFunc(names, func(n name) bool { return n.key != "" })
		if labelled || part.Tag != "" || !a.unnumbered && (part.Numbered || byDefault) {
			s.numberEquation(d, part.Tag, names)
		}
		blocks = append(blocks, d)
	}
	return blocks
}

// rowSources gives where each part of a display was typed: it is what that part keeps and its neighbour has blanked.
// Each has the whole if a macro has moved the offsets.
func rowSources(typed prose.Sourced, tex string, parts []equation.Display) []prose.Range {
	start := strings.Index(typed.Text, tex)
	if len(parts) == 1 || start < 0 || len(parts[0].TeX) != len(tex) {
		return slices.Repeat([]prose.Range{typed.Extent()}, len(parts))
	}
	sources := make([]prose.Range, len(parts))
	for i, part := range parts {
		neighbour := parts[(i+1)%len(parts)]
		for k := range len(tex) {
			if part.TeX[k] != neighbour.TeX[k] && part.TeX[k] != ' ' {
				sources[i] = sources[i].Union(typed.Origins[start+k])
			}
		}
	}
	return sources
}

// numberEquation gives an equation its tag or, if it has none, the next number.
func (s *source) numberEquation(d *prose.Display, tag string, names []name) {
	l := s.count("eq", tag, d.Place)
	d.Number, d.Anchor = l.number, l.anchor
	for _, name := range names {
		s.define(name, l)
	}
}

var (
	alignedRows = regexp.MustCompile(`(?s)^\s*\\begin\{(?:align|aligned|flalign|split|eqnarray)\*?\}(.*)\\end\{`)
	rowSigns    = regexp.MustCompile(`\\\\|\\begin|\\end|\\.|[{}&]`)
)

// lead stacks what stands before the first & of each row, or gives nil if the rows do not align.
func lead(tex string) *equation.Formula {
	match := alignedRows.FindStringSubmatch(tex)
	if match == nil {
		return nil
	}
	rows := match[1]
	var leads []string
	depth := 0
	start := 0 // of the row, or -1 after its first &
	for _, sign := range rowSigns.FindAllStringIndex(rows, -1) {
		switch typed := rows[sign[0]:sign[1]]; {
		case typed == "{" || typed == `\begin`:
			depth++
		case typed == "}" || typed == `\end`:
			depth--
		case typed == `\\` && depth == 0:
			start = sign[1]
		case typed == "&" && depth == 0 && start >= 0:
			leads = append(leads, rows[start:sign[0]])
			start = -1
		}
	}
	if leads == nil {
		return nil
	}
	maths, _ := prose.ParseMaths(`\begin{aligned}` + strings.Join(leads, `\\`) + `\end{aligned}`)
	return maths
}
