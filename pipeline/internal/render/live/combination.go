package live

import (
	"slices"
	"strings"
	"unicode"

	"agulhas/pipeline/internal/formula"
)

// Combination is a part of an expression in which two results meet: a sum or a ratio, say,
// or the difference between the sides of a comparison. Scenarios share their random
// numbers, so its error may be far smaller than that of either result.
type Combination struct {
	Reads []Reading
	tree  *formula.Node
}

// combine records a call. One that gives no number compares its first two arguments, and so do min and max.
func (w *walker) combine(call *formula.Node, result Value, reads []Reading) {
	if result.Kind == NumberKind {
		w.combinations = append(w.combinations, Combination{slices.Clone(reads), call})
	}
	if result.Kind != NumberKind || call.Word == "min" || call.Word == "max" {
		difference := &formula.Node{Kind: formula.Call, Word: "-", Args: call.Args[:2]}
		w.combinations = append(w.combinations, Combination{slices.Clone(reads), difference})
	}
}

// Given works it out from some values of its names, which may be those of another run.
func (c Combination) Given(readings []Reading) (v Value, ok bool) {
	w := &walker{find: func(name string) (Value, error) {
		if i := slices.IndexFunc(readings, func(r Reading) bool { return r.Name == name }); i >= 0 {
			return readings[i].Value, nil
		}
		return Value{}, errAbsent
	}}
	v, err := w.value(c.tree)
	return v, err == nil && v.Kind == NumberKind
}

// String writes it as an expression.
func (c Combination) String() string { return written(c.tree) }

func written(n *formula.Node) string {
	if n.Kind != formula.Call {
		return keyOf(n, true)
	}
	arguments := make([]string, len(n.Args))
	for i, arg := range n.Args {
		arguments[i] = written(arg)
		if isOperator(n) && isOperator(arg) {
			arguments[i] = "(" + arguments[i] + ")"
		}
	}
	if isOperator(n) {
		return strings.Join(arguments, " "+n.Word+" ")
	}
	return n.Word + "(" + strings.Join(arguments, ", ") + ")"
}

// isOperator says whether a node is a sign between two operands.
func isOperator(n *formula.Node) bool {
	return n.Kind == formula.Call && len(n.Args) == 2 && !strings.ContainsFunc(n.Word, unicode.IsLetter)
}
