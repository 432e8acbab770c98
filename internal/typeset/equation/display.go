package equation

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// Display is a displayed equation, apart from what its source says about its number.
type Display struct {
	// TeX is for Parse. What was taken out has become blanks, so its offsets are those of the source.
	TeX string
	// Label is as written: "eq:catch" from \label{eq:catch} or from bookdown's (\#eq:catch).
	Label string
	// Tag is the text of \tag{A.1}, to be printed in place of a number.
	Tag string
	// Numbered says that LaTeX would number it: it is in equation, align or the like, with no star or \nonumber.
	Numbered bool
}

// Displays takes \label, (\#eq:x), \tag, \nonumber, \notag and an outer equation or displaymath environment out
// of a display's source. It gives one Display, unless several rows have labels or tags: then each of those
// gets its own. Expand any macros first. Its error is an *Error.
func Displays(source string) ([]Display, error) {
	if len(source) > longest {
		return nil, tooLong(source)
	}
	source = withoutComments(source)
	d := displayReader{texLexer: texLexer{tex: source}, kept: []byte(source)}
	d.read()
	if d.err != nil {
		return nil, d.err
	}
	rows := d.rows()
	if d.err != nil {
		return nil, d.err
	}
	parts := partition(rows)
	displays := make([]Display, len(parts))
	for i, part := range parts {
		tex := slices.Clone(d.kept)
		erase(tex[rows[0].from:part.from])
		erase(tex[part.to:rows[len(rows)-1].to])
		displays[i] = Display{string(tex), part.label, part.tag, d.numbered && !part.unnumbered}
	}
	return displays, nil
}

// wrappers only say that their contents are displayed.
var wrappers = []string{"equation", "equation*", "displaymath", "subequations", "linenomath", "linenomath*"}

// numberedEnvironments are those that LaTeX numbers.
var numberedEnvironments = []string{"equation", "align", "alignat", "flalign", "gather", "multline", "eqnarray"}

// rowRange is one or more rows of a display, with their label, tag and numbering.
type rowRange struct {
	from, to   int
	label, tag string
	unnumbered bool
	continues  bool // it starts with &, and so goes on from the row above
}

func (s rowRange) marked() bool { return s.label != "" || s.tag != "" }

type displayReader struct {
	texLexer
	kept     []byte
	marks    []rowRange // each a label, a tag or a \nonumber
	numbered bool
}

var bookdownLabel = regexp.MustCompile(`^\(\\#(eq:[^()\s]+)\)`)

// read notes each mark, and erases it and the wrappers.
func (d *displayReader) read() {
	for d.peek() != "" {
		mark := rowRange{from: d.at}
		bookdown := bookdownLabel.FindStringSubmatch(d.tex[d.at:])
		switch t := d.next(); {
		case bookdown != nil:
			mark.label = bookdown[1]
			d.at = mark.from + len(bookdown[0])
		case t == `\label`:
			mark.label = strings.TrimSpace(d.rawArgument(t))
		case t == `\tag`:
			d.take("*")
			mark.tag = ligatures.Replace(strings.TrimSpace(d.rawArgument(t)))
			if strings.ContainsAny(mark.tag, `\${`) {
				d.fail(mark.from, `\tag takes plain text only, as in \tag{A.1}`)
			}
		case t == `\nonumber` || t == `\notag`:
			mark.unnumbered = true
		case t == `\begin` || t == `\end`:
			name := d.rawArgument(t)
			d.numbered = d.numbered || slices.Contains(numberedEnvironments, name)
			if !slices.Contains(wrappers, name) {
				continue
			}
		default:
			continue
		}
		erase(d.kept[mark.from:d.at])
		d.marks = append(d.marks, mark)
	}
}

// rows gives each mark to its row. A mark outside all rows goes to the nearest.
func (d *displayReader) rows() []rowRange {
	rows := findRows(string(d.kept))
	for _, mark := range d.marks {
		i := 0
		for i+1 < len(rows) && rows[i+1].from <= mark.from {
			i++
		}
		row := &rows[i]
		twoLabels := mark.label != "" && row.label != "" && mark.label != row.label
		twoTags := mark.tag != "" && row.tag != ""
		if twoLabels || twoTags {
			d.fail(mark.from, `a second label or tag for one number; remove it, or give it a row of its own in align`)
		}
		row.take(mark)
		row.unnumbered = row.unnumbered || mark.unnumbered
	}
	return rows
}

func (s *rowRange) take(other rowRange) {
	s.label = cmp.Or(s.label, other.label)
	s.tag = cmp.Or(s.tag, other.tag)
}

// stacks are the environments whose rows are equations in their own right.
var stacks = regexp.MustCompile(
	`(?s)^\s*\\begin\s*\{(?:(?:align|aligned|flalign|gather|gathered|split|eqnarray)\*?\}` +
		`|align(?:ed)?at\*?\}\s*\{\d+\})(.*)\\end\s*\{[a-z*]+\}[\s.,]*$`)

// findRows cuts at each \\ that is outside braces and inner environments.
func findRows(tex string) []rowRange {
	whole := rowRange{to: len(tex)}
	body := whole
	if found := stacks.FindStringSubmatchIndex(tex); found != nil {
		body = rowRange{from: found[2], to: found[3]}
	}
	s := texLexer{tex: tex[:body.to], at: body.from}
	rows := []rowRange{body}
	depth := 0
	for s.peek() != "" {
		at := s.at
		switch t := s.next(); {
		case t == "{" || t == `\begin`:
			depth++
		case (t == "}" || t == `\end`) && depth == 0:
			return []rowRange{whole}
		case t == "}" || t == `\end`:
			depth--
		case t == `\\` && depth == 0:
			s.match(rowSpacing)
			from := s.at
			for s.peek() == `\hline` {
				s.next()
			}
			if s.peek() != "" {
				rows[len(rows)-1].to = at
				rows = append(rows, rowRange{from: from, to: body.to, continues: s.peek() == "&"})
			}
		}
	}
	return rows
}

// partition joins rows into displays, none with two marked rows. A marked row takes the rows that it
// continues and those that continue it; if it is the only one, it takes them all.
func partition(rows []rowRange) []rowRange {
	var equations []rowRange
	for _, row := range rows {
		equations = extend(equations, row, row.continues)
	}
	marked := 0
	for _, e := range equations {
		if e.marked() {
			marked++
		}
	}
	var parts []rowRange
	for i, e := range equations {
		bothUnmarked := i > 0 && !e.marked() && !equations[i-1].marked()
		parts = extend(parts, e, marked <= 1 || bothUnmarked)
	}
	return parts
}

// extend adds next to the last span if that is wanted and loses no mark, or else after it.
func extend(spans []rowRange, next rowRange, wanted bool) []rowRange {
	if !wanted || len(spans) == 0 || next.marked() && spans[len(spans)-1].marked() {
		return append(spans, next)
	}
	last := &spans[len(spans)-1]
	last.to = next.to
	last.take(next)
	last.unnumbered = last.unnumbered && next.unnumbered
	return spans
}
