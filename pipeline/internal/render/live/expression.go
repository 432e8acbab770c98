package live

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// token matches text in quotes, a number, a name, or an operator. A name may
// hold hyphens, so a minus after a name needs spaces around it.
var token = regexp.MustCompile(`^\s*("[^"]*"|\d+\.?\d*(?:[eE][-+]?\d+)?|\pL[\pL\pN_.-]*|[<>=!]=|[-+*/<>(),|])`)

// operators lists the binary operators from the loosest to the tightest.
var operators = [][]string{{"or"}, {"and"}, {"<", "<=", ">", ">=", "==", "!="}, {"+", "-"}, {"*", "/"}}

const deepest = 50

// parser evaluates as it reads. It goes on past a name that has no value, since
// a misspelling further on matters even where the result does not.
type parser struct {
	names  Names
	rest   string
	depth  int
	absent error
}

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
	p := &parser{names: names, rest: expression}
	if v, err = p.binary(0); err != nil {
		return v, rounding, err
	}
	if p.take("|") {
		rounding, err = ParseRounding(p.rest)
	} else if rest := strings.TrimSpace(p.rest); rest != "" {
		err = fmt.Errorf("cannot read %q in %q", rest, strings.TrimSpace(expression))
	}
	if err == nil {
		err = p.absent
	}
	if err == nil {
		err = v.finite(strings.TrimSpace(expression))
	}
	return v, rounding, err
}

func (p *parser) peek() (text string, length int) {
	if m := token.FindStringSubmatch(p.rest); m != nil {
		return m[1], len(m[0])
	}
	return "", 0
}

func (p *parser) take(text string) bool {
	next, length := p.peek()
	if next == text {
		p.rest = p.rest[length:]
	}
	return next == text
}

func (p *parser) binary(level int) (Value, error) {
	if level == len(operators) {
		return p.operand()
	}
	left, err := p.binary(level + 1)
	for err == nil {
		operator, _ := p.peek()
		if !slices.Contains(operators[level], operator) {
			break
		}
		p.take(operator)
		var right Value
		if right, err = p.binary(level + 1); err == nil {
			left, err = p.apply(operator, left, right)
		}
	}
	return left, err
}

func (p *parser) operand() (Value, error) {
	if p.depth++; p.depth > deepest {
		return Value{}, fmt.Errorf("the expression is nested more than %d deep", deepest)
	}
	defer func() { p.depth-- }()
	next, _ := p.peek()
	p.take(next)
	switch {
	case next == "" || strings.ContainsAny(next[:1], "+*/<=>!),|"):
		return Value{}, fmt.Errorf("a name or a number is missing before %q", strings.TrimSpace(next+p.rest)+"}}")
	case next == "-":
		v, err := p.operand()
		if err != nil {
			return v, err
		}
		return p.apply("-", Count(0), v)
	case next == "not":
		v, err := p.binary(2)
		if err != nil {
			return v, err
		}
		return p.apply("not", v)
	case next == "(":
		v, err := p.binary(0)
		if err == nil && !p.take(")") {
			err = errors.New("a bracket is not closed")
		}
		return v, err
	case next[0] == '"':
		return Text(next[1 : len(next)-1]), nil
	case next[0] >= '0' && next[0] <= '9':
		x, err := strconv.ParseFloat(next, 64)
		return Value{Kind: NumberKind, Numbers: []float64{x}, Exact: true}, err
	case p.take("("):
		return p.call(next)
	}
	v, err := p.names.Find(next)
	return v, p.deferAbsence(err)
}

func (p *parser) deferAbsence(err error) error {
	if !errors.Is(err, errAbsent) {
		return err
	}
	if p.absent == nil {
		p.absent = err
	}
	return nil
}

func (p *parser) call(function string) (Value, error) {
	var arguments []Value
	for more := true; more; more = p.take(",") {
		v, err := p.binary(0)
		if err != nil {
			return v, err
		}
		arguments = append(arguments, v)
	}
	if !p.take(")") {
		return Value{}, fmt.Errorf("the bracket after %s is not closed", function)
	}
	return p.apply(function, arguments...)
}

func (p *parser) apply(function string, arguments ...Value) (Value, error) {
	if slices.ContainsFunc(arguments, func(v Value) bool { return v.Kind == 0 }) {
		return Value{}, nil // an argument is absent, and so the result is
	}
	v, err := apply(function, arguments)
	if err == nil {
		err = v.finite("the result of " + function)
	}
	return v, p.deferAbsence(err)
}
