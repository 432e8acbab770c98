package live

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
)

// function is an operator or a function, and the kinds that it takes.
type function struct {
	takes []Kind
	usage string
	of    func(v []Value) Value
}

// mostDecimals is as many as a float64 holds.
const mostDecimals = 15

// differ holds for numbers that are apart by more than two standard errors of their difference.
func differ(a, b Value) bool {
	spread, _ := errorOfSum([]Value{a, b}, []float64{1, -1})
	near := math.Abs(a.Numbers[0]-b.Numbers[0]) <= 2*spread
	return !near
}

// compare chooses among the three texts that follow two numbers.
func compare(v []Value) Value {
	choose := func(text Value, choice string) Value {
		text.Choice = choice
		return text
	}
	a, b := v[0], v[1]
	switch {
	case !differ(a, b):
		return choose(v[3], "close")
	case a.Numbers[0] < b.Numbers[0]:
		return choose(v[2], "below")
	}
	return choose(v[4], "above")
}

// ownFunctions are those that formulas lack.
var ownFunctions = map[string]function{
	"round": arithmetic(&formula.Function{Arity: 2, Of: func(x, decimals, _ float64) float64 {
		return round(x, int(max(min(decimals, mostDecimals), -mostDecimals)))
	}}),
	"differs": {
		takes: []Kind{NumberKind, NumberKind},
		usage: "two numbers",
		of:    func(v []Value) Value { return Truth(differ(v[0], v[1])) },
	},
	"compare": {
		takes: []Kind{NumberKind, NumberKind, TextKind, TextKind, TextKind},
		usage: `two numbers and three texts, as in compare(a, b, "below", "close to", "above")`,
		of:    compare,
	},
}

func findFunction(call *formula.Node) (function, error) {
	if f, ok := ownFunctions[call.Word]; ok {
		return f, nil
	}
	if formula.IsOverYears(call.Word) {
		return function{}, fmt.Errorf("%s works within each draw or simulation; "+
			"put it in a [quantity] of the study, and quote that", call.Word)
	}
	f, err := formula.FindFunction(call, slices.Sorted(maps.Keys(ownFunctions)))
	switch {
	case err != nil:
		return function{}, err
	case f.Tests:
		return condition(f), nil
	}
	return arithmetic(f), nil
}

func (f function) apply(name string, arguments []Value) (Value, error) {
	if (name == "==" || name == "!=") && arguments[0].Kind == TextKind && arguments[1].Kind == TextKind {
		same := arguments[0].Text == arguments[1].Text
		if name == "!=" {
			return Truth(!same), nil
		}
		return Truth(same), nil
	}
	if slices.ContainsFunc(arguments, func(v Value) bool { return v.Kind == IntervalKind }) {
		const remedy = "derive a [quantity] in the study and quote its interval, or use one end, such as .q05"
		return Value{}, fmt.Errorf("%s takes %s, and no interval; %s", name, f.usage, remedy)
	}
	if !slices.EqualFunc(arguments, f.takes, func(v Value, k Kind) bool { return v.Kind == k }) {
		return Value{}, fmt.Errorf("%s takes %s", name, f.usage)
	}
	return f.of(arguments), nil
}

// operands holds a function's arguments as numbers, with 1 for true.
type operands [3]float64

func operandsOf(values []Value) (x operands) {
	for k, v := range values {
		if v.Kind == NumberKind {
			x[k] = v.Numbers[0]
		} else if v.Truth {
			x[k] = 1
		}
	}
	return x
}

func (x operands) through(f *formula.Function) float64 { return f.Of(x[0], x[1], x[2]) }

// What a function takes, in words, by its arity.
var (
	numbers    = [...]string{1: "one number", 2: "two numbers", 3: "three numbers"}
	conditions = [...]string{1: "a condition", 2: "two conditions"}
)

func condition(f *formula.Function) function {
	kind, usage := NumberKind, numbers[f.Arity]
	if f.Joins {
		kind, usage = TruthKind, conditions[f.Arity]
	}
	return function{slices.Repeat([]Kind{kind}, f.Arity), usage, func(v []Value) Value {
		return Truth(operandsOf(v).through(f) != 0)
	}}
}

// arithmetic carries the operands' errors into the result, by its slope in each.
func arithmetic(f *formula.Function) function {
	return function{slices.Repeat([]Kind{NumberKind}, f.Arity), numbers[f.Arity], func(values []Value) Value {
		x := operandsOf(values)
		y := x.through(f)
		result := Number(y)
		result.Exact = y == math.Trunc(y)
		slopes := make([]float64, len(values))
		for k, v := range values {
			slopes[k] = x.slope(f, k, v.Error)
			result.Simulated = result.Simulated || v.Simulated
			result.Exact = result.Exact && v.Exact
		}
		result.Error, result.Influence = errorOfSum(values, slopes)
		return result
	}}
}

// slope is f's as the k-th operand moves by its error, to whichever side f is defined.
func (x operands) slope(f *formula.Function, k int, by float64) float64 {
	moved := x
	moved[k] = x[k] + by
	if !isFinite(moved.through(f)) {
		moved[k] = x[k] - by
	}
	if moved[k] == x[k] {
		return 0
	}
	return (moved.through(f) - x.through(f)) / (moved[k] - x[k])
}

// errorOfSum gives the error of a weighted sum. Influences are worked out only where two errors meet.
func errorOfSum(values []Value, weights []float64) (float64, func() summary.Influence) {
	var uncertain []int
	for k, v := range values {
		if v.Error != 0 && weights[k] != 0 {
			uncertain = append(uncertain, k)
		}
	}
	sum := sync.OnceValues(func() (float64, summary.Influence) {
		terms := make([]summary.Term, len(uncertain))
		for i, k := range uncertain {
			terms[i] = summary.Term{Weight: weights[k], Error: values[k].Error}
			if values[k].Influence != nil {
				terms[i].Influence = values[k].Influence()
			}
		}
		return summary.Sum(terms...)
	})
	influence := func() summary.Influence {
		_, total := sum()
		return total
	}
	if len(uncertain) == 1 {
		return math.Abs(weights[uncertain[0]]) * values[uncertain[0]].Error, influence
	}
	standardError, _ := sum()
	return standardError, influence
}
