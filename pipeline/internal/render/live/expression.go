package live

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/numeric/formula"
)

// Evaluate works out an expression.
func (names Names) Evaluate(expression string) (Value, error) {
	v, rounding, err := names.evaluate(expression)
	if err == nil && rounding != (Rounding{}) {
		err = fmt.Errorf("%q takes no rounding here", expression)
	}
	return v, err
}

// Number works out an expression that must be one number.
func (names Names) Number(expression string) (Value, error) {
	v, err := names.Evaluate(expression)
	if err == nil && v.Kind != NumberKind {
		err = fmt.Errorf("%s is not a single number", expression)
	}
	return v, err
}

func (names Names) evaluate(expression string) (v Value, rounding Rounding, err error) {
	expression = strings.TrimSpace(expression)
	tree, rest, err := formula.InDocument.Parse(expression)
	if err != nil {
		return v, rounding, err
	}
	w := &walker{names: names}
	if v, err = w.value(tree); err != nil {
		return v, rounding, err
	}
	if asked, ok := strings.CutPrefix(rest, "|"); ok {
		rounding, err = ParseRounding(asked)
	} else if rest != "" {
		err = fmt.Errorf("cannot read %q in %q", rest, expression)
	}
	return v, rounding, cmp.Or(err, w.absent, v.finite(expression))
}

// walker evaluates a tree. It goes on past a name that has no value, since a
// misspelling further on matters even where the result does not.
type walker struct {
	names  Names
	absent error // the first such name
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
		return w.noting(w.names.Find(n.Word))
	case n.Word == formula.IfElse && len(n.Args) == 3:
		return w.choice(n)
	}
	arguments := make([]Value, len(n.Args))
	for k, arg := range n.Args {
		var err error
		if arguments[k], err = w.value(arg); err != nil {
			return Value{}, err
		}
	}
	f, err := findFunction(n)
	if err != nil || slices.ContainsFunc(arguments, func(v Value) bool { return v.Kind == 0 }) {
		return Value{}, err // if an argument is absent, so is the result
	}
	v, err := f.apply(n.Word, arguments)
	return w.noting(v, cmp.Or(err, v.finite("the result of "+n.Word)))
}

// choice is ifelse. Both arms are checked, but only the chosen one needs a value.
func (w *walker) choice(n *formula.Node) (Value, error) {
	test, err := w.value(n.Args[0])
	if err == nil && test.Kind != 0 && test.Kind != TruthKind {
		err = errors.New("ifelse takes a condition and two values")
	}
	chosen, other := n.Args[1], n.Args[2]
	if !test.Truth {
		chosen, other = other, chosen
	}
	_, otherErr := (&walker{names: w.names}).value(other)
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
