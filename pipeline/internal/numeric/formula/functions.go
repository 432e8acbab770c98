package formula

import (
	"math"
	"slices"

	"agulhas/internal/fault"
)

// Function is an operator, or a function of values within one year.
type Function struct {
	Name  string
	Arity int
	// Of gives the result for finite arguments. Those beyond Arity are ignored.
	Of func(a, b, c float64) float64
	// Tests says that the result is a condition, and Joins that the arguments are too.
	Tests, Joins bool
	// column, if not nil, does the work of apply faster.
	column func(out []float64, in [][]float64)
}

// IfElse is the one function that does not need all its arguments.
const IfElse = "ifelse"

var functions = []*Function{
	{Name: "+", Arity: 2, Of: func(a, b, _ float64) float64 { return a + b }, column: add},
	{Name: "-", Arity: 2, Of: func(a, b, _ float64) float64 { return a - b }, column: subtract},
	{Name: "*", Arity: 2, Of: func(a, b, _ float64) float64 { return a * b }, column: multiply},
	{Name: "/", Arity: 2, Of: func(a, b, _ float64) float64 { return a / b }, column: divide},
	{Name: "^", Arity: 2, Of: power},
	unary("-", func(x float64) float64 { return 0 - x }),

	{Name: "<", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return truth(a < b) }, column: less},
	{Name: ">", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return truth(a > b) }, column: greater},
	{Name: "<=", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return truth(a <= b) }},
	{Name: ">=", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return truth(a >= b) }},
	{Name: "==", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return truth(a == b) }},
	{Name: "!=", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return truth(a != b) }},
	{Name: "and", Arity: 2, Tests: true, Joins: true, Of: func(a, b, _ float64) float64 { return truth(a != 0 && b != 0) }},
	{Name: "or", Arity: 2, Tests: true, Joins: true, Of: func(a, b, _ float64) float64 { return truth(a != 0 || b != 0) }},
	{Name: "not", Arity: 1, Tests: true, Joins: true, Of: func(a, _, _ float64) float64 { return truth(a == 0) }},

	unary("abs", math.Abs),
	unary("exp", math.Exp),
	unary("ln", math.Log),
	unary("log", math.Log),
	unary("sqrt", math.Sqrt),
	unary("logit", func(p float64) float64 { return math.Log(p / (1 - p)) }),
	unary("invlogit", func(z float64) float64 { return 1 / (1 + math.Exp(-z)) }),
	unary("sin", math.Sin),
	unary("cos", math.Cos),
	unary("atan", math.Atan),

	{Name: "min", Arity: 2, Of: func(a, b, _ float64) float64 { return min(a, b) }, column: least},
	{Name: "max", Arity: 2, Of: func(a, b, _ float64) float64 { return max(a, b) }, column: most},
	// Where the limits cross, the upper one holds: a cap on a TAC is not to be broken.
	{Name: "clamp", Arity: 3, Of: func(x, low, high float64) float64 { return min(max(x, low), high) }},
	{Name: IfElse, Arity: 3, Of: choose, column: chooseEach},
}

func unary(name string, f func(float64) float64) *Function {
	return &Function{Name: name, Arity: 1, Of: func(a, _, _ float64) float64 { return f(a) }}
}

func power(base, exponent, _ float64) float64 {
	if exponent == 2 { // the usual case, and much the quicker
		return base * base
	}
	return math.Pow(base, exponent)
}

func choose(test, a, b float64) float64 {
	if test != 0 {
		return a
	}
	return b
}

// inR gives our names for functions that R or Excel calls something else.
var inR = map[string]string{
	"mean": "average", "sum": "total", "any": "ever", "all": "always", "pmin": "min", "pmax": "max",
	"plogis": "invlogit", "qlogis": "logit", "if": IfElse, "lag": "x[y-1]", "log10": "ln(x) / ln(10)",
}

// FindFunction returns the function of a call. others are further names that a misspelt one may be near.
func FindFunction(call *Node, others []string) (*Function, error) {
	var named *Function
	names := slices.Clone(others)
	for _, f := range functions {
		if f.Name == call.Word && f.Arity == len(call.Args) {
			return f, nil
		}
		if f.Name == call.Word {
			named = f
		}
		if Name(f.Name).Check() == nil {
			names = append(names, f.Name)
		}
	}
	switch {
	case named == nil && inR[call.Word] != "":
		return nil, errorAt(call.At, "unknown function %q; write %s", call.Word, inR[call.Word])
	case named == nil:
		return nil, errorAt(call.At, "%w", fault.Unknown("function", call.Word, names))
	case len(call.Args) == 1 && (named.Name == "min" || named.Name == "max"):
		return nil, errorAt(call.At, "%s takes two values in one year; over years, write lowest(x) or highest(x)", named.Name)
	}
	wanted := [...]string{1: "one value", 2: "two values", 3: "three values"}[named.Arity]
	return nil, errorAt(call.At, "%s takes %s, not %d", named.Name, wanted, len(call.Args))
}
