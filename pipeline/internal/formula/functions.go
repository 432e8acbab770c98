package formula

import (
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/vector"
)

// Function is an operator, or a function of values within one year.
type Function struct {
	Name  string
	Arity int
	// Of gives the result for finite arguments. Those beyond Arity are ignored.
	Of func(a, b, c float64) float64
	// Slopes gives the derivative in each argument, where the result is y. It is nil for a condition.
	Slopes func(a, b, c, y float64) (da, db, dc float64)
	// Periodic means that it rises and falls again and again.
	Periodic bool
	// Tests says that the result is a condition, and Joins that the arguments are too.
	Tests, Joins bool
	// column, if not nil, does the work of apply faster.
	column func(out []float64, in [][]float64)
}

// IfElse is the function that chooses between two values.
const IfElse = "ifelse"

var functions = []*Function{
	{
		Name: "+", Arity: 2, column: add,
		Of:     func(a, b, _ float64) float64 { return a + b },
		Slopes: func(_, _, _, _ float64) (_, _, _ float64) { return 1, 1, 0 },
	},
	{
		Name: "-", Arity: 2, column: subtract,
		Of:     func(a, b, _ float64) float64 { return a - b },
		Slopes: func(_, _, _, _ float64) (_, _, _ float64) { return 1, -1, 0 },
	},
	{
		Name: "*", Arity: 2, column: multiply,
		Of:     func(a, b, _ float64) float64 { return a * b },
		Slopes: func(a, b, _, _ float64) (_, _, _ float64) { return b, a, 0 },
	},
	{
		Name: "/", Arity: 2, column: divide,
		Of:     func(a, b, _ float64) float64 { return a / b },
		Slopes: func(_, b, _, y float64) (_, _, _ float64) { return 1 / b, -y / b, 0 },
	},
	{Name: "^", Arity: 2, Of: power, Slopes: powerSlopes},
	// -x would make 0 into −0, which prints with its sign.
	unary("-", func(x float64) float64 { return 0 - x }, func(_, _ float64) float64 { return -1 }),

	{Name: "<", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return vector.Truth(a < b) }, column: less},
	{Name: ">", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return vector.Truth(a > b) }, column: greater},
	{Name: "<=", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return vector.Truth(a <= b) }},
	{Name: ">=", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return vector.Truth(a >= b) }},
	{Name: "==", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return vector.Truth(a == b) }, column: equal},
	{Name: "!=", Arity: 2, Tests: true, Of: func(a, b, _ float64) float64 { return vector.Truth(a != b) }},
	{Name: "and", Arity: 2, Tests: true, Joins: true, Of: both},
	{Name: "or", Arity: 2, Tests: true, Joins: true, Of: either},
	{Name: "not", Arity: 1, Tests: true, Joins: true, Of: func(a, _, _ float64) float64 { return vector.Truth(a == 0) }},

	unary("abs", math.Abs, func(x, _ float64) float64 { return math.Copysign(1, x) }).looping(absolute),
	unary("exp", math.Exp, func(_, y float64) float64 { return y }).looping(exponentiate),
	unary("ln", math.Log, func(x, _ float64) float64 { return 1 / x }),
	unary("log", math.Log, func(x, _ float64) float64 { return 1 / x }),
	unary("sqrt", math.Sqrt, func(_, y float64) float64 { return 0.5 / y }),
	unary("logit", logit, func(x, _ float64) float64 { return 1 / (x * (1 - x)) }),
	unary("invlogit", inverseLogit, func(_, y float64) float64 { return y * (1 - y) }).looping(inverseLogitEach),
	unary("sin", math.Sin, func(x, _ float64) float64 { return math.Cos(x) }).periodic(),
	unary("cos", math.Cos, func(x, _ float64) float64 { return -math.Sin(x) }).periodic(),
	unary("atan", math.Atan, func(x, _ float64) float64 { return 1 / (1 + x*x) }),

	{
		Name: "min", Arity: 2, column: least,
		Of:     func(a, b, _ float64) float64 { return min(a, b) },
		Slopes: func(a, b, _, _ float64) (_, _, _ float64) { return vector.Truth(a <= b), vector.Truth(a > b), 0 },
	},
	{
		Name: "max", Arity: 2, column: most,
		Of:     func(a, b, _ float64) float64 { return max(a, b) },
		Slopes: func(a, b, _, _ float64) (_, _, _ float64) { return vector.Truth(a >= b), vector.Truth(a < b), 0 },
	},
	// Where the limits cross, the upper one holds: a cap on a TAC is not to be broken.
	{Name: "clamp", Arity: 3, Of: clamp, Slopes: clampSlopes, column: clampEach},
	{Name: IfElse, Arity: 3, Of: choose, Slopes: chooseSlopes, column: chooseEach},
}

// unary makes a function of one value from itself and its derivative at x, where it is y.
func unary(name string, f func(x float64) float64, slope func(x, y float64) float64) *Function {
	return &Function{
		Name: name, Arity: 1,
		Of:     func(a, _, _ float64) float64 { return f(a) },
		Slopes: func(a, _, _, y float64) (_, _, _ float64) { return slope(a, y), 0, 0 },
	}
}

// looping gives a function a loop of its own.
func (f *Function) looping(column func(out []float64, in [][]float64)) *Function {
	f.column = column
	return f
}

func (f *Function) periodic() *Function {
	f.Periodic = true
	return f
}

func both(a, b, _ float64) float64   { return vector.Truth(a != 0 && b != 0) }
func either(a, b, _ float64) float64 { return vector.Truth(a != 0 || b != 0) }

func logit(p float64) float64        { return math.Log(p / (1 - p)) }
func inverseLogit(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

func clamp(x, low, high float64) float64 { return min(max(x, low), high) }

func clampSlopes(x, low, high, _ float64) (_, _, _ float64) {
	capped := max(x, low) > high
	return vector.Truth(!capped && x >= low), vector.Truth(!capped && x < low), vector.Truth(capped)
}

func powerSlopes(base, exponent, _, y float64) (_, _, _ float64) {
	if base == 0 { // where 0^b stays 0, and the logarithm would say otherwise
		return exponent * math.Pow(0, exponent-1), 0, 0
	}
	return exponent * y / base, y * math.Log(base), 0
}

func chooseSlopes(test, _, _, _ float64) (_, _, _ float64) {
	return 0, vector.Truth(test != 0), vector.Truth(test == 0)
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

// FindFunction returns the function of a call. others are further names that a misspelt one may be near.
func FindFunction(call *Node, others []string) (*Function, error) {
	for _, f := range []*Function{pick, quantile} {
		if f.Name == call.Word {
			return f, nil
		}
	}
	var named *Function
	for _, f := range functions {
		if f.Name == call.Word && f.Arity == len(call.Args) {
			return f, nil
		}
		if f.Name == call.Word {
			named = f
		}
	}
	switch {
	case named == nil:
		advice := adviceOnFunction(call.Word, slices.Concat(others, calledByName()))
		return nil, errorAt(call.At, "unknown function %q; %s", call.Word, advice)
	case len(call.Args) == 1 && (named.Name == "min" || named.Name == "max"):
		const remedy = "over years, write lowest(x) or highest(x)"
		return nil, errorAt(call.At, "%s takes two values in one year; %s", named.Name, remedy)
	}
	return nil, errorAt(call.At, "%s takes %s, not %d", named.Name, arityInWords[named.Arity], len(call.Args))
}

func calledByName() (names []string) {
	for _, f := range functions {
		if !isOperator(f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}

var arityInWords = map[int]string{1: "one value", 2: "two values", 3: "three values"}

// isOperator tells a function such as + or and from one that is called by name.
func isOperator(function string) bool { return Name(function).Check() != nil }
