// Package tex writes the syntax trees of formulas as a paper prints them, in the TeX of docs/equations.md.
package tex

import (
	"errors"
	"slices"
	"strings"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
	"agulhas/pipeline/internal/formula"
)

// Notation says how to write the names of a model, a rule, a fit or a quantity.
type Notation struct {
	Symbols map[formula.Name]Symbol
	// Names are all that are in use, whose letters no index or random number may take.
	Names []formula.Name
	// Ages is the first and the last, or nil if there are none or they are not known.
	Ages []int
	// HasAges means that age is a word of the language.
	HasAges       bool
	ByAge, ByYear func(formula.Name) bool
}

// Line is an equation. Its left side may have a year, as in n[first].
type Line struct{ Left, Right *formula.Node }

// Residual is a fit's normal error, to be added to its formula.
func Residual(autocorrelated bool) *formula.Node {
	if autocorrelated {
		return call(ar1, variable("sigma"), variable("rho"))
	}
	return call("normal", variable("sigma"))
}

// ar1 is a function that no formula can have.
const ar1 = "AR(1)"

func call(function string, args ...*formula.Node) *formula.Node {
	return &formula.Node{Kind: formula.Call, Word: function, Args: args}
}

func variable(name string) *formula.Node { return &formula.Node{Kind: formula.Variable, Word: name} }

// Widths in ems. The widest fits a page beside its number.
const widest, narrowest, narrowing = 36, 12, 3

var errTooLarge = errors.New("it is too large to set as one equation; give its parts names of their own")

// Write sets some lines as one equation, which is broken into rows if it is too wide for a page.
func (n Notation) Write(lines ...Line) (string, error) {
	best, least := "", 0.0
	for room := widest + narrowing; room >= narrowest && (best == "" || least > widest); room -= narrowing {
		text := newSheet(n, float64(room)).write(lines)
		w, ok := width(text)
		if ok && (best == "" || w < least) {
			best, least = text, w
		} else if best == "" {
			return "", errTooLarge
		}
	}
	return strings.TrimSpace(best), nil // after a space, a dollar sign would not end mathematics
}

// width measures some TeX, in ems. ok is false if it passes the typesetter's limits.
func width(text string) (ems float64, ok bool) {
	f, err := equation.Parse(text)
	if err != nil {
		return 0, false
	}
	box, _ := f.Display(ink.Serif(), 1) // a missing character leaves the width near enough
	return box.Width, text != ""
}

// sheet is an equation that is being written.
type sheet struct {
	Notation
	// room is the width beyond which a sum, a product or a list is broken. Above widest, none is.
	room float64
	// letters has the symbols of Names, and those given out since.
	letters map[string]bool
	// ages and years are the letters of indices: a line's own, and then one for each depth of sum.
	ages, years []Symbol
	// random has the letter of each random call, and distributions says what each is.
	random        map[*formula.Node]Symbol
	distributions []string
	nodes         int
}

// mostNodes bounds the work, since older repeats its argument. It is more than the typesetter's limit allows.
const mostNodes = 10_000

func newSheet(n Notation, room float64) *sheet {
	s := &sheet{Notation: n, room: room, letters: map[string]bool{}, random: map[*formula.Node]Symbol{}}
	for _, name := range n.Names {
		s.letters[n.symbol(name).String()] = true
	}
	s.years = []Symbol{s.wordOr("y", "y", "t")}
	s.ages = []Symbol{s.wordOr("age", "a", "i", "j")}
	return s
}

// wordOr gives the author's symbol for a word of the language, or else a fresh letter.
func (s *sheet) wordOr(word formula.Name, letters ...string) Symbol {
	symbol, ok := s.Symbols[word]
	if !ok || slices.Contains(s.Names, word) {
		return s.fresh(letters...)
	}
	s.letters[symbol.String()] = true
	return symbol
}

// fresh gives the first of some letters that has no meaning yet, with primes if they all have.
func (s *sheet) fresh(letters ...string) Symbol {
	for k := 0; ; k++ {
		symbol := Symbol{base: letters[k%len(letters)], superscript: strings.Repeat(`\prime `, k/len(letters))}
		if !s.letters[symbol.String()] {
			s.letters[symbol.String()] = true
			return symbol
		}
	}
}

// symbol gives a name's, without its age and year. Two names never share a usual symbol, as b1 and b_1 would.
func (n Notation) symbol(name formula.Name) Symbol {
	if symbol, ok := n.Symbols[name]; ok {
		return symbol
	}
	stem, suffix, cut := strings.Cut(string(name), "_")
	if cut && strings.Trim(suffix, "0123456789") == "" && slices.Contains(n.Names, formula.Name(stem+suffix)) {
		return Symbol{base: upright(string(name))}
	}
	return usualSymbol(string(name), n.ByAge(name) || n.ByYear(name))
}

// write aligns the lines, and follows them with the distributions of their random numbers.
func (s *sheet) write(lines []Line) string {
	var rows []string
	for _, l := range lines {
		w := writer{sheet: s, age: index{from: symbolic(s.ages[0])}, year: index{from: symbolic(s.years[0])}}
		w.subject = s.symbol(subject(l.Left))
		if l.Left.Kind == formula.Variable && l.Left.Args != nil {
			w.year = w.index(l.Left.Args[0])
		}
		if s.aged(l.Left) || s.aged(l.Right) {
			w.ageDepth = 1
		}
		if l.Left.Args != nil || s.Yearly(l.Left) {
			w.yearDepth = 1
		}
		rows = append(rows, w.line(l))
	}
	switch {
	case s.nodes > mostNodes:
		return ""
	case s.room > widest && len(rows) == 1:
		for _, distribution := range s.distributions {
			rows[0] += `,\quad ` + strings.Replace(distribution, "&", "", 1)
		}
	default:
		rows = append(rows, s.distributions...)
	}
	if len(rows) == 1 && !strings.Contains(rows[0], nextRow) {
		return strings.Replace(rows[0], "&", "", 1)
	}
	return `\begin{aligned} ` + strings.Join(rows, ` \\ `) + ` \end{aligned}`
}

// subject is the name on a line's left side, which in a fit may be within ln or logit.
func subject(left *formula.Node) formula.Name {
	if left.Kind == formula.Call {
		return subject(left.Args[0])
	}
	return formula.Name(left.Word)
}

// nextRow goes on with a line in the row below.
const nextRow = ` \\ &\qquad `

// line writes one, with an & at which it lines up with others.
func (w writer) line(l Line) string {
	left := w.value(l.Left).text
	if !is(l.Right, "solve") {
		right := w.value(l.Right)
		if right.rows != nil {
			right.text = strings.Join(right.rows, nextRow)
		}
		return left + " &= " + right.text
	}
	gap, low, high := l.Right.Args[0], l.Right.Args[1], l.Right.Args[2]
	holds := call("==", gap, formula.Constant(0))
	if is(gap, "-") && len(gap.Args) == 2 {
		holds = call("==", gap.Args...)
	}
	bounds := w.value(low).text + ` \le ` + left + ` \le ` + w.value(high).text
	return left + ` &\text{ solves } ` + strings.Join(w.broken(w.condition(holds).text+",", `\quad `+bounds), nextRow)
}

func is(n *formula.Node, functions ...string) bool {
	return n.Kind == formula.Call && slices.Contains(functions, n.Word)
}

// Yearly says whether a formula's value goes by year.
func (n Notation) Yearly(node *formula.Node) bool {
	switch {
	case node.Kind == formula.Variable && node.Args != nil:
		return n.ByYear(formula.Name(node.Word)) && n.Yearly(node.Args[0])
	case node.Kind == formula.Variable:
		return node.Word == "y" || !n.isWord(node) && n.ByYear(formula.Name(node.Word))
	case is(node, "once"):
		return false
	case is(node, "normal", "lognormal", "uniform", "resample"):
		return true
	case is(node, "quantile"), is(node, formula.OverYears()...):
		return slices.ContainsFunc(node.Args[1:], n.Yearly)
	}
	return slices.ContainsFunc(node.Args, n.Yearly)
}

// aged says whether a formula's value goes by age.
func (n Notation) aged(node *formula.Node) bool {
	switch {
	case is(node, "sum", "at"):
		return false
	case is(node, "older"), n.isAge(node), node.Kind == formula.Variable && n.ByAge(formula.Name(node.Word)):
		return true
	}
	return slices.ContainsFunc(node.Args, n.aged)
}

func (n Notation) isAge(node *formula.Node) bool {
	return n.HasAges && node.Kind == formula.Variable && node.Word == "age"
}

// isWord holds for y, first, last, pi and age.
func (n Notation) isWord(node *formula.Node) bool {
	return n.isAge(node) || slices.Contains([]string{"y", "first", "last", "pi"}, node.Word)
}
