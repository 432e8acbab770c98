package live

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"agulhas/pipeline/internal/formula"
)

// Evaluate works out an expression.
func (names Names) Evaluate(expression string) (Value, error) {
	r, err := names.evaluate(expression)
	if err == nil && r.rounding != (Rounding{}) {
		err = fmt.Errorf("%q takes no rounding here", expression)
	}
	return r.Value, err
}

// Number works out an expression that must be one number.
func (names Names) Number(expression string) (Value, error) {
	v, err := names.Evaluate(expression)
	if err == nil && v.Kind != NumberKind {
		err = fmt.Errorf("%s is not a single number", expression)
	}
	return v, err
}

// result is an expression's value, with how it is to be written and how it came about.
type result struct {
	Value
	rounding Rounding
	quote    Quote
}

func (names Names) evaluate(expression string) (r result, err error) {
	expression = strings.TrimSpace(expression)
	tree, rest, err := formula.InDocument.Parse(expression)
	if err != nil {
		return r, err
	}
	w := &walker{find: names.Find}
	if r.Value, err = w.value(tree); err != nil {
		return r, err
	}
	r.quote = Quote{
		Expression: strings.TrimSpace(strings.TrimSuffix(expression, rest)), Value: r.Value,
		Key: keyOf(tree, false), Outcome: w.outcome(r.Value),
		Reads: w.reads, Labels: w.labels, Combinations: w.combinations,
	}
	if asked, ok := strings.CutPrefix(rest, "|"); ok {
		r.rounding, err = ParseRounding(asked)
	} else if rest != "" {
		err = fmt.Errorf("cannot read %q in %q", rest, expression)
	}
	return r, cmp.Or(err, w.absent, r.finite(expression))
}

// walker evaluates a tree. It goes on past a name that has no value, since a
// misspelling further on matters even where the result does not.
type walker struct {
	find          func(name string) (Value, error)
	absent        error // the first such name
	reads, labels []Reading
	combinations  []Combination
	choices       []string // of each ifelse
}

func (w *walker) value(n *formula.Node) (Value, error) {
	switch {
	case n.Kind == formula.Number:
		return Value{Kind: NumberKind, Numbers: []float64{n.Number}, Exact: true}, nil
	case n.Kind == formula.Text:
		return Text(n.Word), nil
	case n.Kind == formula.Variable && n.Word == "pi":
		return Number(math.Pi), nil
	case n.Kind == formula.Variable:
		v, err := w.find(n.Word)
		if err == nil && v.Wording {
			w.labels = append(w.labels, Reading{n.Word, v})
		} else if err == nil {
			w.reads = append(w.reads, Reading{n.Word, v})
		}
		return w.noting(v, err)
	case n.Word == formula.IfElse && len(n.Args) == 3:
		return w.choice(n)
	}
	arguments := make([]Value, len(n.Args))
	first, results := len(w.reads), 0 // results counts the arguments that read any
	for k, arg := range n.Args {
		earlier := len(w.reads)
		var err error
		if arguments[k], err = w.value(arg); err != nil {
			return Value{}, err
		}
		if len(w.reads) > earlier && arguments[k].Kind == NumberKind {
			results++
		}
	}
	f, err := findFunction(n)
	if err != nil || slices.ContainsFunc(arguments, func(v Value) bool { return v.Kind == noKind }) {
		return Value{}, err // if an argument is absent, so is the result
	}
	v, err := f.apply(n.Word, arguments)
	if err == nil && results > 1 {
		w.combine(n, v, w.reads[first:])
	}
	return w.noting(v, cmp.Or(err, v.finite("the result of "+n.Word)))
}

// choice is ifelse. Both arms are checked, but only the chosen one needs a value.
func (w *walker) choice(n *formula.Node) (Value, error) {
	test, err := w.value(n.Args[0])
	if err == nil && test.Kind != noKind && test.Kind != TruthKind {
		err = errors.New("ifelse takes a condition and two values")
	}
	w.choices = append(w.choices, strconv.FormatBool(test.Truth))
	chosen, other := n.Args[1], n.Args[2]
	if !test.Truth {
		chosen, other = other, chosen
	}
	_, otherErr := (&walker{find: w.find}).value(other)
	v, chosenErr := w.value(chosen)
	return v, cmp.Or(err, chosenErr, otherErr)
}

// noting keeps the fault of an absent value for later, and passes on any other.
func (w *walker) noting(v Value, err error) (Value, error) {
	if errors.Is(err, errAbsent) {
		w.absent = cmp.Or(w.absent, err)
		return Value{}, nil
	}
	return v, err
}
