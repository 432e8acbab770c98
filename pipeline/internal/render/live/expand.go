package live

import (
	"errors"
	"regexp"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// tag matches an HTML comment, which is left alone, or {{…}}. In a run of
// braces, as in TeX's x^{{{a}}}, the last two open the tag.
var tag = regexp.MustCompile(`(?s)<!--.*?-->|\{\{((?:"[^"\n]*"|[^{}"])*)\}\}`)

// branch is an {{if}} that has not ended.
type branch struct {
	line    int
	showing bool // this arm is shown
	shown   bool // no later arm can be: one has been, or the whole {{if}} is hidden
	hadElse bool
	from    int     // in the expanded text
	quotes  []Quote // its conditions so far
}

type expander struct {
	names   Names
	src     fault.Excerpt
	line    int // of src
	at      int // the offset in src of what is next to be read
	open    []branch
	out     []byte
	origins []prose.Range // of each byte of out
	lines   []int         // for each line of out, the author's line that it came from
	start   int           // of the last line of out
	inTOML  bool          // within front matter, or a figure or table block
	inFront string        // the fence of the front matter, until that closes
	faults  fault.List
	quotes  []Quote
}

// Expanded is a document with its live values filled in, and what each of them said.
type Expanded struct {
	fault.Excerpt
	Quotes []Quote
	// Origins has, for each byte of Text, the bytes of the author's text that it came from:
	// the one that it copies, or the whole {{…}} of which it is the value.
	Origins []prose.Range
}

// Typed gives the bytes of the author's text from which some bytes of Text came, such as a span's Source.
func (e Expanded) Typed(r prose.Range) prose.Range {
	return prose.Sourced{Text: e.Text, Origins: e.Origins}.Slice(r.From, r.To).Extent()
}

// Expand replaces each {{value}} by its text, and keeps the arm of each
// {{if}} … {{else}} … {{end}} that holds. Names are checked in every arm.
func (names Names) Expand(src fault.Excerpt) (Expanded, error) {
	e := &expander{names: names, src: src, line: 1, lines: []int{1}}
	for rest := src.Text; rest != ""; {
		e.at = len(src.Text) - len(rest)
		at := tag.FindStringSubmatchIndex(rest)
		if at == nil {
			e.text(rest)
			break
		}
		e.text(rest[:at[0]])
		whole := rest[at[0]:at[1]]
		if at[2] < 0 { // a comment
			e.copy(whole)
			rest = rest[at[1]:]
			continue
		}
		startsLine := at[0] == 0 && e.atLineStart() || strings.HasSuffix(rest[:at[0]], "\n")
		control := e.tag(strings.TrimSpace(rest[at[2]:at[3]]), prose.Range{From: e.at, To: e.at + len(whole)})
		e.line += strings.Count(whole, "\n")
		rest = rest[at[1]:]
		// A line that holds only a condition leaves no blank line, which would end a paragraph.
		after, endsLine := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "\n")
		if control && endsLine && (startsLine || e.atLineStart()) {
			rest = after
			e.line++
		}
	}
	for _, b := range e.open {
		e.faults.Add(src.Place(b.line).Errorf("this {{if}} has no {{end}}; add one"))
	}
	return Expanded{fault.Excerpt{File: src.File, Text: string(e.out), Lines: e.lines}, e.quotes, e.origins}, e.faults.Err()
}

func (e *expander) atLineStart() bool { return len(e.out) == e.start }

func (e *expander) showing() bool { return len(e.open) == 0 || e.open[len(e.open)-1].showing }

func (e *expander) fault(err error) { e.faults.Add(e.src.Place(e.line).Errorf("%w", err)) }

// unclosed matches the start of a name after braces that never close.
var unclosed = regexp.MustCompile(`\{\{\s*(if\s|else|end|\pL+\.\pL)`)

// text copies what lies between tags, and reports what was meant for a tag and is none.
func (e *expander) text(text string) {
	place := func(offset int) fault.Place { return e.src.Place(e.line + strings.Count(text[:offset], "\n")) }
	if at := unclosed.FindStringIndex(text); at != nil {
		e.faults.Add(place(at[0]).Errorf("this {{ is not closed; end it with }}, and pair any quotes in it"))
	}
	for _, at := range singleBraces.FindAllStringSubmatchIndex(text, -1) {
		if name := text[at[2]:at[3]]; e.names.has(name) {
			e.faults.Add(place(at[0]).Errorf("%s is a live value, and needs double braces: {{%s}}", name, name))
		}
	}
	e.copy(text)
}

// singleBraces matches a dotted name in one pair of braces.
var singleBraces = regexp.MustCompile(`\{\s*(\pL+\.[\pL\pN_.-]+)\s*[|}]`)

func (names Names) has(name string) bool {
	_, err := names.Find(name)
	return err == nil
}

func (e *expander) copy(text string) {
	for line := range strings.Lines(text) {
		if e.showing() {
			e.write(line)
			for i := range len(line) {
				e.origins = append(e.origins, prose.Range{From: e.at + i, To: e.at + i + 1})
			}
		}
		e.at += len(line)
		if strings.HasSuffix(line, "\n") {
			e.line++
		}
	}
}

// write adds at most one line, and notes whether that opens or closes TOML.
func (e *expander) write(text string) {
	if e.atLineStart() {
		e.lines[len(e.lines)-1] = e.src.Place(e.line).Line
	}
	e.out = append(e.out, text...)
	if !strings.HasSuffix(text, "\n") {
		return
	}
	line := strings.TrimSpace(string(e.out[e.start:]))
	opening := e.inFront == "" && isBlank(e.out[:e.start])
	if opening && (line == "+++" || line == "---") {
		e.inFront = line
	} else if line == e.inFront || e.inFront == "---" && line == "..." {
		e.inFront = ""
	}
	if line == "+++" {
		e.inTOML = !e.inTOML
	} else if strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~") {
		info := strings.TrimSpace(strings.TrimLeft(line, "`~"))
		e.inTOML = info == "figure" || info == "table"
	}
	e.start = len(e.out)
	e.lines = append(e.lines, e.src.Place(e.line+1).Line)
}

// tag acts on the inside of {{…}}, and says whether it was part of a condition.
func (e *expander) tag(inside string, whole prose.Range) (control bool) {
	word, condition := firstWord(inside)
	switch {
	case word == "if":
		e.open = append(e.open, branch{line: e.line, shown: !e.showing(), from: len(e.out)})
		e.enter(condition)
	case (word == "else" || word == "end") && len(e.open) == 0:
		e.fault(errors.New("{{" + word + "}} has no {{if}} before it"))
	case inside == "end":
		b := e.open[len(e.open)-1]
		e.open = e.open[:len(e.open)-1]
		for _, q := range b.quotes {
			e.record(q, b.from)
		}
	case word == "else":
		e.otherwise(condition)
	default:
		if r, ok := e.evaluate(inside, e.showing()); ok {
			from := len(e.out)
			text := r.rounding.write(r.Value, e.inTOML, func(text string) string { return e.escape(text, whole.To) })
			if r.Maths && e.inMaths(whole.To) {
				text = strings.Trim(text, "$")
			}
			e.write(text)
			e.origins = append(e.origins, prose.Standing(text, whole).Origins...)
			r.quote.rounding = r.rounding
			e.record(r.quote, from)
		}
		return false
	}
	return true
}

// otherwise acts on {{else}} or {{else if …}}, given what follows the else.
func (e *expander) otherwise(rest string) {
	b := &e.open[len(e.open)-1]
	if b.hadElse {
		e.fault(errors.New("this {{if}} has had its {{else}} already"))
	}
	word, condition := firstWord(rest)
	if word == "if" {
		e.enter(condition)
		return
	}
	b.showing = !b.shown
	b.hadElse = true
	if word != "" {
		e.fault(errors.New("write {{else}} or {{else if …}}"))
	}
}

// record keeps a quote that has just ended.
func (e *expander) record(q Quote, from int) {
	q.From, q.To = from, len(e.out)
	e.quotes = append(e.quotes, q)
}

func firstWord(text string) (word, rest string) {
	if i := strings.IndexAny(text, " \t\n("); i >= 0 {
		return text[:i], strings.TrimSpace(text[i:])
	}
	return text, ""
}

// enter starts an arm of the innermost {{if}}.
func (e *expander) enter(condition string) {
	b := &e.open[len(e.open)-1]
	v, ok := e.evaluate(condition, !b.shown)
	if ok {
		v.quote.Condition = true
		b.quotes = append(b.quotes, v.quote)
	}
	if ok && v.Kind != TruthKind {
		e.fault(errors.New("{{if}} needs a condition, such as a < b, and " + condition + " is not one"))
	}
	b.showing = ok && v.Truth
	b.shown = b.shown || b.showing
}

// evaluate works out an expression and reports its faults. One that is not needed may lack a value.
func (e *expander) evaluate(expression string, needed bool) (result, bool) {
	r, err := e.names.evaluate(expression)
	r.quote.Line = e.src.Place(e.line).Line
	r.quote.InTOML = e.inTOML
	if err != nil && (needed || !errors.Is(err, errAbsent)) {
		if !strings.Contains(expression, ".") {
			err = errors.Join(err, errors.New("  (in TeX, write two opening braces apart: { {)"))
		}
		e.fault(err)
	}
	return r, err == nil && needed
}
