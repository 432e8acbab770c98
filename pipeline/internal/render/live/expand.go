package live

import (
	"errors"
	"regexp"
	"strings"

	"agulhas/internal/fault"
)

// tag matches an HTML comment, which is left alone, or {{…}}. In a run of
// braces, as in TeX's x^{{{a}}}, the last two open the tag.
var tag = regexp.MustCompile(`(?s)<!--.*?-->|\{\{((?:"[^"\n]*"|[^{}"])*)\}\}`)

// branch is an {{if}} that has not ended.
type branch struct {
	line                  int
	showing, shown, ended bool    // this arm is shown; one has been; {{else}} has come
	from                  int     // in the expanded text
	quotes                []Quote // its conditions so far
}

type expander struct {
	names  Names
	src    fault.Excerpt
	line   int // of src
	open   []branch
	out    []byte
	lines  []int
	start  int  // of the last line of out
	inTOML bool // within front matter, or a figure or table block
	faults fault.List
	quotes []Quote
}

// Expanded is a document with its live values filled in, and what each of them said.
type Expanded struct {
	fault.Excerpt
	Quotes []Quote
}

// Expand replaces each {{value}} by its text, and keeps the arm of each
// {{if}} … {{else}} … {{end}} that holds. Names are checked in every arm.
func (names Names) Expand(src fault.Excerpt) (Expanded, error) {
	e := &expander{names: names, src: src, line: 1, lines: []int{1}}
	for rest := src.Text; rest != ""; {
		at := tag.FindStringSubmatchIndex(rest)
		if at == nil {
			e.text(rest)
			break
		}
		e.text(rest[:at[0]])
		whole := rest[at[0]:at[1]]
		if at[2] < 0 {
			e.copy(whole)
			rest = rest[at[1]:]
			continue
		}
		alone := at[0] == 0 && len(e.out) == e.start || strings.HasSuffix(rest[:at[0]], "\n")
		control := e.tag(strings.TrimSpace(rest[at[2]:at[3]]))
		e.line += strings.Count(whole, "\n")
		rest = rest[at[1]:]
		// A line that holds only a condition leaves no blank line, which would end a paragraph.
		if after, ok := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "\n"); ok && control && (alone || len(e.out) == e.start) {
			rest = after
			e.line++
		}
	}
	for _, b := range e.open {
		e.faults.Add(src.Place(b.line).Errorf("this {{if}} has no {{end}}; add one"))
	}
	return Expanded{fault.Excerpt{File: src.File, Text: string(e.out), Lines: e.lines}, e.quotes}, e.faults.Err()
}

func (e *expander) showing() bool { return len(e.open) == 0 || e.open[len(e.open)-1].showing }

func (e *expander) fault(err error) { e.faults.Add(e.src.Place(e.line).Errorf("%w", err)) }

// unclosed matches the start of a name after braces that never close.
var unclosed = regexp.MustCompile(`\{\{\s*(if\s|else|end|\pL+\.\pL)`)

func (e *expander) text(text string) {
	if at := unclosed.FindStringIndex(text); at != nil {
		e.faults.Add(e.src.Place(e.line + strings.Count(text[:at[0]], "\n")).Errorf("this {{ is not closed; end it with }}, and pair any quotes in it"))
	}
	for _, at := range singleBraces.FindAllStringSubmatchIndex(text, -1) {
		if name := text[at[2]:at[3]]; e.names.has(name) {
			e.faults.Add(e.src.Place(e.line+strings.Count(text[:at[0]], "\n")).Errorf("%s is a live value, and needs double braces: {{%s}}", name, name))
		}
	}
	e.copy(text)
}

var singleBraces = regexp.MustCompile(`\{\s*(\pL+\.[\pL\pN_.-]+)\s*[|}]`)

func (names Names) has(name string) bool {
	_, err := names.Find(name)
	return err == nil
}

func (e *expander) copy(text string) {
	for line := range strings.Lines(text) {
		if e.showing() {
			e.write(line)
		}
		if strings.HasSuffix(line, "\n") {
			e.line++
		}
	}
}

// write adds at most one line, and notes whether that opens or closes TOML.
func (e *expander) write(text string) {
	if len(e.out) == e.start {
		e.lines[len(e.lines)-1] = e.src.Place(e.line).Line
	}
	e.out = append(e.out, text...)
	if !strings.HasSuffix(text, "\n") {
		return
	}
	line := strings.TrimSpace(string(e.out[e.start:]))
	if info := strings.TrimSpace(strings.TrimLeft(line, "`~")); line == "+++" {
		e.inTOML = !e.inTOML
	} else if strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~") {
		e.inTOML = info == "figure" || info == "table"
	}
	e.start, e.lines = len(e.out), append(e.lines, e.src.Place(e.line+1).Line)
}

// tag acts on the inside of {{…}}, and says whether it was part of a condition.
func (e *expander) tag(inside string) (control bool) {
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
		b := &e.open[len(e.open)-1]
		if b.ended {
			e.fault(errors.New("this {{if}} has had its {{else}} already"))
		}
		if word, condition = firstWord(condition); word == "if" {
			e.enter(condition)
		} else if b.showing, b.ended = !b.shown, true; word != "" {
			e.fault(errors.New("write {{else}} or {{else if …}}"))
		}
	default:
		if r, ok := e.evaluate(inside, e.showing()); ok {
			from := len(e.out)
			e.write(r.rounding.write(r.Value, e.inTOML, e.escape))
			e.record(r.quote, from)
		}
		return false
	}
	return true
}

// record keeps a quote that has just ended.
func (e *expander) record(q Quote, from int) {
	q.From, q.To = from, len(e.out)
	e.quotes = append(e.quotes, q)
}

// inSingleQuotes matches a line of TOML that ends within 'single quotes'.
var inSingleQuotes = regexp.MustCompile(`^([^"']|"([^"\\]|\\.)*"|'[^']*')*'[^']*$`)

// escape keeps text as it is, wherever it is about to be written.
func (e *expander) escape(text string) string {
	switch {
	case !e.inTOML:
		return Markdown(text)
	case inSingleQuotes.Match(e.out[e.start:]):
		return strings.NewReplacer("'", "’", "\n", " ").Replace(text)
	}
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", " ").Replace(text)
}

func firstWord(text string) (word, rest string) {
	if i := strings.IndexAny(text, " \t\n("); i >= 0 {
		return text[:i], strings.TrimSpace(text[i:])
	}
	return text, ""
}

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

// evaluate reports faults, but for a value's absence where it is not needed.
func (e *expander) evaluate(expression string, needed bool) (result, bool) {
	r, err := e.names.evaluate(expression)
	r.quote.Line, r.quote.InTOML = e.src.Place(e.line).Line, e.inTOML
	if err != nil && (needed || !errors.Is(err, errAbsent)) {
		if !strings.Contains(expression, ".") {
			err = errors.Join(err, errors.New("  (in TeX, write two opening braces apart: { {)"))
		}
		e.fault(err)
	}
	return r, err == nil && needed
}
