package equations

import (
	"cmp"
	"fmt"
	"math"

	"agulhas/pipeline/internal/formula"
)

// term is a part of a line, at one age, as a plain formula.
type term struct {
	*formula.Node
	random  bool // it rests on a random number of the past
	unknown bool // it rests on what is being solved for
	depth   int  // of the longest chain of operations that it rests on
}

func constant(x float64) term { return term{Node: formula.Constant(x)} }

func (t term) is(x float64) bool { return t.Kind == formula.Number && t.Number == x }

// expander writes out one line: for the projected years, with y as it is, or else for one year of the past.
type expander struct {
	*plan
	line *Line
	// year is the one that the line is for, or otherYears.
	year int
	// inPast means that y is that year, and that every name is a value of the history.
	inPast bool
	// inWindow holds within a function over years, whose argument is taken in years of the past too.
	inWindow bool
	// solving is nil unless the line lies between a solve and its gap.
	solving *solving
	done    map[part]term
}

// part is a node at an age.
type part struct {
	node *formula.Node
	age  int
}

func (m *plan) expander(l *Line, year int, inPast bool) *expander {
	return &expander{plan: m, line: l, year: year, inPast: inPast, done: map[part]term{}}
}

// in is the same line in a year of the past.
func (x *expander) in(year int) *expander { return x.expander(x.line, year, true) }

func (x *expander) varies(n *formula.Node) bool {
	key := nodeOf{n, x.line.Origin}
	varies, known := x.varying[key]
	if !known {
		varies = x.variesBy(n, x.line, x.byAge, x.varies)
		x.varying[key] = varies
	}
	return varies
}

// expand gives the same term for every age of a node that does not go by age, so that it is worked out once.
func (x *expander) expand(n *formula.Node, age int) (t term, err error) {
	if age != NoAge && !x.varies(n) {
		age = NoAge
	}
	if t, ok := x.done[part{n, age}]; ok {
		return t, nil
	}
	if x.terms++; x.terms > mostTerms {
		return t, fmt.Errorf("over its ages and its past, the model comes to more than the limit of %d operations", mostTerms)
	}
	if x.nesting >= mostDepth {
		return t, errTooDeep
	}
	x.nesting++
	switch n.Kind {
	case formula.Variable:
		t, err = x.variable(n, age)
	case formula.Call:
		t, err = x.call(n, age)
	default:
		t = term{Node: n}
	}
	x.nesting--
	if t.depth > mostDepth {
		err = errTooDeep
	}
	if err == nil {
		x.done[part{n, age}] = t
	}
	return t, err
}

var errTooDeep = fmt.Errorf("it rests on a chain of more than the limit of %d operations; give the model a later start", mostDepth)

func (x *expander) call(n *formula.Node, age int) (term, error) {
	switch n.Word {
	case "sum":
		return x.sum(n)
	case "at":
		return x.at(n)
	case "older":
		return x.older(n, age)
	case "normal", "lognormal", "uniform":
		return x.draw(n, age)
	case "resample", "quantile":
		return x.sample(n, age)
	case "once":
		return x.once(n, age)
	case "solve":
		return x.solve(n)
	case formula.IfElse:
		return x.choose(n, age)
	}
	if formula.IsOverYears(n.Word) {
		return x.overYears(n, age)
	}
	args := make([]term, len(n.Args))
	var lacking error
	for k, arg := range n.Args {
		var err error
		if args[k], err = x.expand(arg, age); isLacking(err) {
			args[k], lacking = constant(math.NaN()), cmp.Or(lacking, err)
		} else if err != nil {
			return term{}, err
		}
	}
	t := apply(n.Word, args...)
	if t.is(0) && n.Word == "*" { // whatever the other factor
		return t, nil
	}
	return t, lacking
}

// choose is ifelse. An arm that is never chosen is left out, and one that the past lacks is missing.
func (x *expander) choose(n *formula.Node, age int) (term, error) {
	test, err := x.expand(n.Args[0], age)
	switch {
	case err != nil:
		return term{}, err
	case test.is(0):
		return x.expand(n.Args[2], age)
	case test.Kind == formula.Number && !math.IsNaN(test.Number):
		return x.expand(n.Args[1], age)
	}
	args := []term{test}
	for _, arm := range n.Args[1:] {
		t, err := x.expand(arm, age)
		if isLacking(err) {
			t = constant(math.NaN())
		} else if err != nil {
			return term{}, err
		}
		args = append(args, t)
	}
	return apply(n.Word, args...), nil
}

// apply calls a function of formulas. It works out one of numbers, and leaves out a sum with 0 or a product with 1.
func apply(function string, args ...term) term {
	a, b := args[0], args[len(args)-1]
	switch {
	case function == "*" && (a.is(0) || b.is(0)):
		return constant(0)
	case function == "*" && a.is(1), function == "+" && a.is(0):
		return b
	case (function == "*" || function == "/") && b.is(1), (function == "+" || function == "-") && len(args) == 2 && b.is(0):
		return a
	}
	t := over(args, func(nodes []*formula.Node) *formula.Node {
		return &formula.Node{Kind: formula.Call, Word: function, Args: nodes}
	})
	if number, ok := t.Folded(); ok {
		return constant(number)
	}
	return t
}

// over makes a node of some terms, which rests on all that they do.
func over(args []term, node func([]*formula.Node) *formula.Node) (t term) {
	nodes := make([]*formula.Node, len(args))
	for k, arg := range args {
		nodes[k] = arg.Node
		t.random = t.random || arg.random
		t.unknown = t.unknown || arg.unknown
		t.depth = max(t.depth, arg.depth+1)
	}
	t.Node = node(nodes)
	return t
}
