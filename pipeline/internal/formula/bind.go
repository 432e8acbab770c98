package formula

import (
	"cmp"
	"fmt"
	"math"
)

// binder turns one formula's tree into operations on a source.
type binder struct {
	*Evaluator
	// missing is where the formula's column counts its missing values.
	missing *Missing
	// foresees holds within a scenario's statistic over years, which may use years still to come.
	foresees bool
	// trial is the column of the unknown, within the gap of a solve.
	trial *Column
	// bound has the operations of the program so far, so that a node which stands in several places is worked out once.
	bound map[*Node]*operation
}

func (b binder) program(nodes ...*Node) (*program, error) {
	b.bound = map[*Node]*operation{}
	roots, err := b.bindEach(nodes)
	if err != nil {
		return nil, err
	}
	return newProgram(roots, b.Size, &b.missing.Undefined), nil
}

func (b binder) bindEach(nodes []*Node) (operations []*operation, err error) {
	for _, n := range nodes {
		if b.bound[n] == nil {
			if b.bound[n], err = b.bind(n); err != nil {
				return nil, err
			}
		}
		operations = append(operations, b.bound[n])
	}
	return operations, nil
}

func (b binder) bind(n *Node) (o *operation, err error) {
	switch {
	case n.Kind == Number:
		return constant(n.Number), nil
	case n == Unknown:
		return reading(b.trial, year{}, n), nil
	case n.Word == solveWord:
		return b.solve(n)
	case n.Kind == Variable:
		o, err = b.variable(n)
	case IsOverYears(n.Word):
		o, err = b.reduce(n)
	default:
		return b.call(n)
	}
	if err == nil && b.foresees && o.known > b.First {
		return b.foresee(o)
	}
	return o, err
}

func (b binder) call(n *Node) (*operation, error) {
	f, err := FindFunction(n, nil)
	if err != nil {
		return nil, err
	}
	args, err := b.bindEach(n.Args)
	if err != nil {
		return nil, err
	}
	return calling(f, args, n), nil
}

func (b binder) variable(n *Node) (*operation, error) {
	switch n.Word {
	case pi:
		return constant(math.Pi), nil
	case firstYear, lastYear:
		return constant(float64(b.fix(year{anchor: n.Word}).offset)), nil
	case thisYear:
		return &operation{isYear: true, yearly: true}, nil
	}
	c, err := b.lookUp(Name(n.Word))
	switch {
	case err != nil:
		return nil, err
	case !c.Yearly && n.Args != nil:
		return nil, errorAt(n.At, "%s has no years, so it takes none in brackets", n.Word)
	case !c.Yearly:
		return reading(c, year{}, n), nil
	case n.Args == nil:
		return reading(c, year{anchor: thisYear}, n), nil
	}
	written, _ := yearOf(n.Args[0]) // which has been checked
	y := b.fix(written)
	if y.moves() {
		return reading(c, y, n), nil
	}
	if b.isScenario() && y.offset > b.Last {
		return nil, errorAt(n.At, "%d is after the last year, %d", y.offset, b.Last)
	}
	return reading(c, y, n), c.covers(y.offset, y.offset)
}

// fix turns first and last into their years.
func (e *Evaluator) fix(y year) year { return y.between(e.First, e.Last) }

// foresee gives a value that depends on years still to come, as the inner average
// does in average(abs(x - average(x))). It runs the scenario once more for that
// value alone, which costs time where keeping the trajectories would cost memory.
func (b binder) foresee(o *operation) (*operation, error) {
	if o.yearly {
		return nil, errorAt(o.node.At, "this would need %d in every year; %w", o.known, ErrStillToCome)
	}
	c := b.newColumn()
	c.known = o.known
	c.foreseen = o
	c.compute = func(_ int, out []float64) {
		if b.foreseen[o.node] == nil {
			b.foreseen[o.node] = b.runAhead(o.node)
		}
		copy(out, b.foreseen[o.node])
	}
	return reading(c, year{}, o.node), nil
}

// runAhead runs the scenario to its end for a part of a formula that has no years.
func (b binder) runAhead(n *Node) []float64 {
	source, run := b.Rerun()
	ahead := NewEvaluator(source)
	ahead.foreseen = b.foreseen
	c, err := ahead.Formula(&Formula{Root: n})
	if err != nil {
		panic(fmt.Sprintf("%s was bound once, but not a second time: %v", n, err))
	}
	run(ahead.EndYear)
	values := c.At(0)
	b.missing.Undefined = cmp.Or(b.missing.Undefined, c.Undefined)
	b.missing.Skipped = cmp.Or(b.missing.Skipped, c.Skipped)
	return values
}
