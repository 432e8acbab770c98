package live

import (
	"strconv"
	"strings"

	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/formula"
)

// Quote is one {{…}} of a document, as it came out.
type Quote struct {
	// Expression is as the author wrote it, without its rounding.
	Expression string
	Value      Value
	Condition  bool // of an {{if}}
	// Key is the expression without its spacing, its rounding or its wording.
	Key   string
	Reads []Reading // nil if it rests on no result
	// Labels are the names that it reads of the author's own wording.
	Labels       []Reading
	Combinations []Combination
	// Outcome tells which way a claim went. It is empty for a plain value.
	Outcome string
	// Range is its bytes in the expanded text. A condition's run to its {{end}}.
	prose.Range
	Line   int // of the author's file
	InTOML bool

	rounding Rounding
}

// Reprint writes other numbers as the quote's own are written.
func (q Quote) Reprint(numbers []float64) string {
	other := q.Value
	other.Numbers = numbers
	return q.rounding.write(other, q.InTOML, Markdown)
}

// Reading is a name, and its value.
type Reading struct {
	Name string
	Value
}

// keyOf writes a tree as calls. Only a text that is tested for equality keeps its words.
func keyOf(n *formula.Node, tested bool) string {
	switch {
	case n.Kind == formula.Number:
		return strconv.FormatFloat(n.Number, 'g', -1, 64)
	case n.Kind == formula.Text && tested:
		return strconv.Quote(n.Word)
	case n.Kind == formula.Text:
		return "text"
	case n.Kind == formula.Variable:
		return n.Word
	}
	arguments := make([]string, len(n.Args))
	for i, arg := range n.Args {
		arguments[i] = keyOf(arg, n.Word == "==" || n.Word == "!=")
	}
	return n.Word + "(" + strings.Join(arguments, ", ") + ")"
}

// outcome joins the choices that were made on the way to a value, and the value if it is one itself.
func (w *walker) outcome(v Value) string {
	choices := w.choices
	if v.Kind == TruthKind {
		choices = append(choices, strconv.FormatBool(v.Truth))
	} else if v.Choice != "" {
		choices = append(choices, v.Choice)
	}
	return strings.Join(choices, " ")
}

// Reads lists the names that an expression takes its value from.
func (names Names) Reads(expression string) []Reading {
	result, _ := names.evaluate(expression)
	return result.quote.Reads
}
