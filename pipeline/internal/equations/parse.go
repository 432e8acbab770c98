package equations

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/formula"
)

// The words that a model knows besides those of any formula.
const ageWord = "age"

// arities has the functions that only a model has.
var arities = map[string]int{
	"sum": 1, "at": 2, "older": 2,
	"normal": 1, "lognormal": 1, "uniform": 0, "resample": 3, "quantile": 4,
	"once": 1, "solve": 3,
}

// usages shows how to call each.
var usages = map[string]string{
	"sum": "sum(x)", "at": "at(x, 3)", "older": "older(x, young)",
	"normal": "normal(sd)", "lognormal": "lognormal(cv)", "uniform": "uniform()",
	"resample": "resample(x, 2006, 2015)", "quantile": "quantile(x, p, 1977, 2011)",
	"once": "once(x)", "solve": "solve(gap, low, high)",
}

func isRandom(n *formula.Node) bool {
	return n.Kind == formula.Call && slices.Contains([]string{"normal", "lognormal", "uniform", "resample"}, n.Word)
}

// Parse reads lines of "name = formula". One goes on while a bracket is open, and # starts a comment.
func Parse(src fault.Excerpt, origin *Origin) (lines []*Line, err error) {
	var faults fault.List
	text, start, open := "", 0, 0
	written := strings.Split(src.Text, "\n")
	for i, next := range written {
		next, _, _ = strings.Cut(next, "#")
		if text == "" {
			start, open = i+1, 0
		}
		if next = strings.TrimSpace(next); next != "" {
			text = strings.TrimSpace(text + " " + next)
		}
		open += strings.Count(next, "(") + strings.Count(next, "[") - strings.Count(next, ")") - strings.Count(next, "]")
		if text == "" || open > 0 && i < len(written)-1 && len(text) <= longestLine {
			continue
		}
		line, err := parseLine(text)
		text = ""
		switch {
		case err != nil:
			faults.Add(src.Place(start).Errorf("%s: %w", origin.Who, err))
		case len(lines) == MostLines:
			return nil, src.Place(start).Errorf("%s has more than the limit of %d lines", origin.Who, MostLines)
		case slices.ContainsFunc(lines, line.SameLeft):
			faults.Add(src.Place(start).Errorf("%s has two lines for %s; keep one", origin.Who, line.Left()))
		default:
			line.Place, line.Origin = src.Place(start), origin
			lines = append(lines, line)
		}
	}
	return lines, faults.Err()
}

// longestLine is more than any formula may have, in bytes.
const longestLine = 20_000

// SameLeft says whether two lines are for the same name and year.
func (l *Line) SameLeft(other *Line) bool { return l.Name == other.Name && l.Left() == other.Left() }

// assignment matches the left side of a line, up to a = that is no part of a comparison.
var assignment = regexp.MustCompile(`^[^=<>!]*=(?:[^=]|$)`)

func parseLine(text string) (*Line, error) {
	if !assignment.MatchString(text) {
		const remedy = "write name = formula; to go on in the next line, leave a bracket open"
		return nil, fmt.Errorf("%q is no equation; %s", fault.Brief(text), remedy)
	}
	left, _, _ := strings.Cut(text, "=")
	target, err := formula.ParseTree(left, 0)
	if err != nil || target.Root.Kind != formula.Variable {
		const remedy = "write a name, or a name and a year, as in n[first], n[first-1] or n[2018]"
		return nil, fmt.Errorf("cannot read the left side, %q; %s", fault.Brief(strings.TrimSpace(left)), remedy)
	}
	l := &Line{Name: Name(target.Root.Word)}
	if err := l.Name.Check(); err != nil {
		return nil, err
	}
	if target.Root.Args != nil {
		l.When = target.Root.Args[0]
		const someYear = 2000
		if _, moves, err := formula.YearOf(l.When, someYear, someYear); err != nil || moves {
			return nil, fmt.Errorf("the year of %s on the left must be first, first-1, 2018 or the like; "+
				"for every year, write %[1]s alone", l.Name)
		}
	}
	l.Formula, err = ParseFormula(text, len(left)+1)
	return l, err
}

// ParseFormula reads a model's formula, which starts at a byte of the text.
func ParseFormula(text string, start int) (*formula.Formula, error) {
	f, err := formula.ParseTree(text, start)
	if err != nil {
		return nil, err
	}
	return f, f.Locate(check(f.Root, true))
}

// check refuses an unknown function, or a wrong number of arguments. Years are checked once ages are known.
func check(n *formula.Node, whole bool) error {
	arity, isOwn := arities[n.Word]
	switch {
	case n.Kind != formula.Call:
	case isOwn && len(n.Args) != arity:
		return errorAt(n, "write %s", usages[n.Word])
	case n.Word == "solve" && !whole:
		return errorAt(n, "solve gives the value of its line's own name, so it must be the whole of the right side")
	case formula.IsOverYears(n.Word) && len(n.Args) != 1 && len(n.Args) != 3:
		return errorAt(n, "%[1]s is over years: write %[1]s(x, y-2, y), or %[1]s(x, 1991, 1994)", n.Word)
	case !isOwn && !formula.IsOverYears(n.Word):
		if _, err := formula.FindFunction(n, slices.Concat(formula.OverYears(), slices.Sorted(maps.Keys(arities)))); err != nil {
			return err
		}
	}
	for _, arg := range n.Args {
		if err := check(arg, false); err != nil {
			return err
		}
	}
	return nil
}

// Preset reads the program's own lines. They may have name[past] on the left, for the years before the first.
// A name that starts with "own_" is hidden from the study.
func Preset(text string) []*Line {
	const pastMark = "_in_the_past"
	lines, err := Parse(fault.Excerpt{Text: strings.ReplaceAll(text, "[past]", pastMark)}, new(Origin))
	if err != nil {
		panic(err)
	}
	hide := func(word string) string { return strings.Replace(word, "own_", hidden, 1) }
	rename := func(n *formula.Node) *formula.Node {
		if n.Kind != formula.Variable {
			return nil
		}
		return &formula.Node{Kind: n.Kind, Word: hide(n.Word), Args: n.Args, At: n.At}
	}
	for _, l := range lines {
		name, isPast := strings.CutSuffix(string(l.Name), pastMark)
		if isPast {
			l.Tense = Past
		}
		l.Name, l.Formula, l.Place = Name(hide(name)), l.Formula.Rewrite(rename), fault.Place{}
	}
	return lines
}

// hidden starts the names that no study can have.
const hidden = "own "

// Hidden is the name that a preset writes as own_name.
func Hidden(name string) Name { return Name(hidden + name) }

// shown is a name as messages have it.
func shown(name Name) string { return strings.TrimPrefix(string(name), hidden) }
