package formula

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// String writes the tree with every operation in brackets, so that equal trees have equal texts.
func (n *Node) String() string {
	args := make([]string, len(n.Args))
	for k, arg := range n.Args {
		args[k] = arg.String()
	}
	switch {
	case n.Kind == Number:
		return strconv.FormatFloat(n.Number, 'g', -1, 64)
	case n.Kind == Variable && n.Args != nil:
		return n.Word + "[" + strings.Trim(args[0], "()") + "]"
	case n.Kind != Call:
		return n.Word
	case len(args) == 2 && isOperator(n.Word):
		return "(" + args[0] + " " + n.Word + " " + args[1] + ")"
	}
	return n.Word + "(" + strings.Join(args, ", ") + ")"
}

// Rewrite returns the formula with some nodes replaced. replace returns nil for one that stays.
func (f *Formula) Rewrite(replace func(*Node) *Node) *Formula {
	return &Formula{Text: f.Text, Root: f.Root.rewrite(replace)}
}

func (n *Node) rewrite(replace func(*Node) *Node) *Node {
	if other := replace(n); other != nil {
		return other
	}
	same := *n
	same.Args = nil
	for _, arg := range n.Args {
		same.Args = append(same.Args, arg.rewrite(replace))
	}
	return &same
}

// Constant is a number as a node.
func Constant(x float64) *Node { return &Node{Kind: Number, Number: x} }

// With puts numbers in place of some names.
func (f *Formula) With(numbers map[Name]float64) *Formula {
	return f.Rewrite(func(n *Node) *Node {
		if x, ok := numbers[Name(n.Word)]; ok && n.Kind == Variable {
			return Constant(x)
		}
		return nil
	})
}

// Dated puts years in place of first and last, where they are written and where a
// function over years implies them. The formula then means the same in any source.
func (f *Formula) Dated(first, last int) *Formula {
	var date func(n *Node) *Node
	date = func(n *Node) *Node {
		if n.Kind != Call || !IsOverYears(n.Word) || len(n.Args) != 1 {
			return nil
		}
		dated := *n
		dated.Args = []*Node{n.Args[0].rewrite(date), Constant(float64(first)), Constant(float64(last))}
		return &dated
	}
	return f.Rewrite(date).With(map[Name]float64{firstYear: float64(first), lastYear: float64(last)})
}

// UsesEnds says whether the formula depends on a source's first or last year.
func (f *Formula) UsesEnds() bool { return f.Dated(0, 0).Root.String() != f.Root.String() }

// Lag says whether the node is a quantity in this year or some years before.
func (n *Node) Lag() (years int, ok bool) {
	if n.Kind != Variable || slices.Contains(builtIn, n.Word) {
		return 0, false
	}
	if n.Args == nil {
		return 0, true
	}
	y, _ := yearOf(n.Args[0])
	return -y.offset, y.moves()
}

// Within says whether a node stands inside a function over years.
func (f *Formula) Within(n *Node) bool { return f.Root.holdsOverYears(n) }

func (n *Node) holdsOverYears(variable *Node) bool {
	if n.Kind == Call && IsOverYears(n.Word) {
		return slices.Contains(n.variables(nil), variable)
	}
	return slices.ContainsFunc(n.Args, func(arg *Node) bool { return arg.holdsOverYears(variable) })
}

// Folded works out a call of plain numbers, if it has a value.
func (n *Node) Folded() (float64, bool) {
	var numbers []float64
	for _, arg := range n.Args {
		if arg.Kind != Number {
			return 0, false
		}
		numbers = append(numbers, arg.Number)
	}
	f, err := FindFunction(n, nil)
	if err != nil {
		return 0, false
	}
	return f.fold(numbers)
}

// fold works out the function, if it is given all its arguments and has a value there.
func (f *Function) fold(numbers []float64) (float64, bool) {
	if f.Of == nil || len(numbers) != f.Arity || !isFinite(floats.Sum(numbers)) {
		return 0, false
	}
	last := len(numbers) - 1
	x := f.Of(numbers[0], numbers[min(1, last)], numbers[last])
	return x, isFinite(x)
}
