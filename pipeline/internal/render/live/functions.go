package live

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"agulhas/internal/fault"
)

// function is an operator or a function, and the kinds that it takes.
type function struct {
	takes []Kind
	usage string
	of    func(v []Value) Value
}

var functions = map[string]function{
	"+":        arithmetic(func(a, b float64) float64 { return a + b }),
	"-":        arithmetic(func(a, b float64) float64 { return a - b }),
	"*":        arithmetic(func(a, b float64) float64 { return a * b }),
	"/":        arithmetic(func(a, b float64) float64 { return a / b }),
	"min":      arithmetic(math.Min),
	"max":      arithmetic(math.Max),
	"round":    arithmetic(func(x, decimals float64) float64 { return round(x, int(max(min(decimals, 15), -15))) }),
	"abs":      unary(math.Abs),
	"exp":      unary(math.Exp),
	"ln":       unary(math.Log),
	"sqrt":     unary(math.Sqrt),
	"logit":    unary(func(p float64) float64 { return math.Log(p / (1 - p)) }),
	"invlogit": unary(func(z float64) float64 { return 1 / (1 + math.Exp(-z)) }),
	"<":        comparison(func(a, b float64) bool { return a < b }),
	"<=":       comparison(func(a, b float64) bool { return a <= b }),
	">":        comparison(func(a, b float64) bool { return a > b }),
	">=":       comparison(func(a, b float64) bool { return a >= b }),
	"==":       comparison(func(a, b float64) bool { return a == b }),
	"!=":       comparison(func(a, b float64) bool { return a != b }),
	"and":      {[]Kind{TruthKind, TruthKind}, "two conditions", func(v []Value) Value { return Truth(v[0].Truth && v[1].Truth) }},
	"or":       {[]Kind{TruthKind, TruthKind}, "two conditions", func(v []Value) Value { return Truth(v[0].Truth || v[1].Truth) }},
	"not":      {[]Kind{TruthKind}, "a condition", func(v []Value) Value { return Truth(!v[0].Truth) }},
	"differs":  {[]Kind{NumberKind, NumberKind}, "two numbers", func(v []Value) Value { return Truth(order(v[0], v[1]) != 0) }},
	"compare": {
		[]Kind{NumberKind, NumberKind, TextKind, TextKind, TextKind},
		`two numbers and three texts, as in compare(a, b, "below", "close to", "above")`,
		func(v []Value) Value { return v[3+order(v[0], v[1])] },
	},
}

func apply(name string, arguments []Value) (Value, error) {
	f, ok := functions[name]
	if !ok {
		named := slices.DeleteFunc(slices.Sorted(maps.Keys(functions)), func(name string) bool { return len(name) < 2 || name[0] < 'a' })
		return Value{}, fault.Unknown("function", name, named)
	}
	if (name == "==" || name == "!=") && arguments[0].Kind == TextKind && arguments[1].Kind == TextKind {
		return Truth((arguments[0].Text == arguments[1].Text) == (name == "==")), nil
	}
	if !slices.EqualFunc(arguments, f.takes, func(v Value, k Kind) bool { return v.Kind == k }) {
		return Value{}, fmt.Errorf("%s takes %s", name, f.usage)
	}
	return f.of(arguments), nil
}

// order is −1 or 1 as a is below or above b by more than two standard errors, else 0.
func order(a, b Value) int {
	gap := a.Numbers[0] - b.Numbers[0]
	if math.Abs(gap) <= 2*math.Hypot(a.Error, b.Error) {
		return 0
	}
	return int(math.Copysign(1, gap))
}

// arithmetic carries the operands' errors into the result, as if independent.
func arithmetic(f func(a, b float64) float64) function {
	return function{[]Kind{NumberKind, NumberKind}, "two numbers", func(v []Value) Value {
		a, b := v[0].Numbers[0], v[1].Numbers[0]
		result := Number(f(a, b))
		result.Error = math.Hypot(
			shift(func(a float64) float64 { return f(a, b) }, a, v[0].Error),
			shift(func(b float64) float64 { return f(a, b) }, b, v[1].Error))
		result.Simulated = v[0].Simulated || v[1].Simulated
		result.Exact = v[0].Exact && v[1].Exact && f(a, b) == math.Trunc(f(a, b))
		return result
	}}
}

// shift is how far f moves when x does by its error, to whichever side f is defined.
func shift(f func(float64) float64, x, by float64) float64 {
	if up := f(x+by) - f(x); isFinite(up) {
		return up
	}
	return f(x-by) - f(x)
}

func unary(f func(float64) float64) function {
	two := arithmetic(func(a, _ float64) float64 { return f(a) })
	return function{[]Kind{NumberKind}, "one number", func(v []Value) Value { return two.of([]Value{v[0], Count(0)}) }}
}

func comparison(f func(a, b float64) bool) function {
	return function{[]Kind{NumberKind, NumberKind}, "two numbers", func(v []Value) Value {
		return Truth(f(v[0].Numbers[0], v[1].Numbers[0]))
	}}
}
