package formula

import (
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/vector"

	"gonum.org/v1/gonum/floats"
)

// Curve is a formula in some parameters, which gives its derivatives in them too.
// It is what a fit evaluates. Its leaves are the data that it reads: quantities, y,
// and functions over years. A Curve is safe for concurrent use.
type Curve struct {
	Leaves     []*Node
	parameters []Name
	terms      []term // each after its arguments
}

// term is a node of a curve: a constant, a parameter, a leaf or a function of earlier terms.
type term struct {
	number          float64
	parameter, leaf int // an index, or none
	function        *Function
	args            [3]int // the indices of terms
	depends         []int  // on which parameters
}

const none = -1

// NewCurve prepares a formula in which some names are parameters.
func NewCurve(f *Formula, parameters []Name) (*Curve, error) {
	c := &Curve{parameters: parameters}
	_, err := c.add(f.Root)
	return c, f.Locate(err)
}

// add appends the terms of a tree, and returns the index of its root.
func (c *Curve) add(n *Node) (index int, err error) {
	t := term{number: n.Number, parameter: none, leaf: none}
	switch k := slices.Index(c.parameters, Name(n.Word)); {
	case n.Kind == Number:
	case n.Kind == Variable && n.Word == pi:
		t.number = math.Pi
	case n.Kind == Variable && k >= 0:
		if n.Args != nil {
			return 0, errorAt(n.At, "%s is a parameter, and takes no year in brackets", n.Word)
		}
		t.parameter = k
		t.depends = []int{k}
	case n.Kind == Variable || IsOverYears(n.Word):
		if t.leaf, err = c.addLeaf(n); err != nil {
			return 0, err
		}
	default:
		if t.function, err = FindFunction(n, nil); err != nil {
			return 0, err
		}
		for k, arg := range n.Args {
			if t.args[k], err = c.add(arg); err != nil {
				return 0, err
			}
			t.depends = append(t.depends, c.terms[t.args[k]].depends...)
		}
		slices.Sort(t.depends)
		t.depends = slices.Compact(t.depends)
		if t.function.Slopes == nil { // a condition is flat wherever it has a slope
			t.depends = nil
		}
	}
	c.terms = append(c.terms, t)
	return len(c.terms) - 1, nil
}

func (c *Curve) addLeaf(n *Node) (int, error) {
	for _, v := range n.variables(nil) {
		if slices.Contains(c.parameters, Name(v.Word)) {
			const misplaced = "the parameter %s cannot stand inside %s, which is over years; move it outside"
			return 0, errorAt(v.At, misplaced, v.Word, n.Word)
		}
	}
	at := slices.IndexFunc(c.Leaves, func(leaf *Node) bool { return leaf.String() == n.String() })
	if at >= 0 {
		return at, nil
	}
	c.Leaves = append(c.Leaves, n)
	return len(c.Leaves) - 1, nil
}

// Trial is a curve on one set of data, for any number of evaluations.
type Trial struct {
	*Curve
	values [][]float64   // by term
	slopes [][][]float64 // by term, then parameter; nil where it does not depend on that
	local  [3][]float64  // a function's derivatives in its arguments
	in     [3][]float64  // and those arguments
}

// On prepares the curve for some observations, with a column of them for each leaf.
func (c *Curve) On(leaves [][]float64, observations int) *Trial {
	t := &Trial{Curve: c, values: make([][]float64, len(c.terms)), slopes: make([][][]float64, len(c.terms))}
	// A fit makes a trial for every draw, so all its columns are cut from one allocation.
	needed := len(t.local)
	for _, term := range c.terms {
		needed += 1 + len(term.depends)
	}
	space := make([]float64, needed*observations)
	column := func(x float64) []float64 {
		taken := space[:observations]
		space = space[observations:]
		floats.AddConst(x, taken)
		return taken
	}
	for i, term := range c.terms {
		t.values[i] = column(term.number)
		if term.leaf != none {
			t.values[i] = leaves[term.leaf]
		}
		t.slopes[i] = make([][]float64, len(c.parameters))
		for _, k := range term.depends {
			t.slopes[i][k] = column(1) // a parameter's slope in itself; differentiate writes over any other
		}
	}
	for k := range t.local {
		t.local[k] = column(0)
	}
	return t
}

// At returns the curve's values, which hold until the next call. It fills a
// column of derivatives for each parameter, unless jacobian is nil.
func (t *Trial) At(parameters []float64, jacobian [][]float64) []float64 {
	for i, term := range t.terms {
		if term.parameter != none {
			vector.Fill(t.values[i], parameters[term.parameter])
		}
		if term.function == nil {
			continue
		}
		for k, arg := range term.args {
			t.in[k] = t.values[arg]
		}
		term.function.apply(t.values[i], t.in[:term.function.Arity])
		if jacobian != nil && term.depends != nil {
			t.differentiate(i)
		}
	}
	root := len(t.terms) - 1
	for k, column := range jacobian {
		clear(column)
		copy(column, t.slopes[root][k])
	}
	if t.terms[root].function != nil {
		spoil(t.values[root], t.values[root])
	}
	return t.values[root]
}

// differentiate applies the chain rule at a term.
func (t *Trial) differentiate(i int) {
	term := t.terms[i]
	for row, y := range t.values[i] {
		da, db, dc := term.function.Slopes(t.in[0][row], t.in[1][row], t.in[2][row], y)
		t.local[0][row], t.local[1][row], t.local[2][row] = da, db, dc
	}
	for _, k := range term.depends {
		out := t.slopes[i][k]
		clear(out)
		for a, arg := range term.args[:term.function.Arity] {
			for row, inner := range t.slopes[arg][k] {
				// An arm that is not chosen, or an argument that does not move, adds
				// nothing even if the other factor is infinite.
				if local := t.local[a][row]; local != 0 && inner != 0 {
					out[row] += local * inner
				}
			}
		}
	}
}
