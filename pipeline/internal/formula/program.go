package formula

import (
	"slices"
)

// operation is a node that has been bound to a source. It is a constant, y, the
// reading of a column, or a function of other operations. It belongs to one program.
type operation struct {
	node     *Node
	function *Function
	args     []*operation
	column   *Column
	year     year // in which column is read
	isYear   bool
	number   float64 // of a constant, or of y in the year under way

	yearly bool // its value depends on y
	known  int  // the latest fixed year that it needs

	index int       // among its program's operations
	whole []float64 // all its values, if it reads a column or is the same in every year
	slot  int       // the buffer that takes a block of its values, or none
	out   int       // the result that it is, or none
}

func constant(x float64) *operation { return &operation{number: x} }

// isNumber holds for a constant, and for y.
func (o *operation) isNumber() bool { return o.function == nil && o.column == nil }

func (o *operation) isConstant() bool { return o.isNumber() && !o.isYear }

func reading(c *Column, y year, n *Node) *operation {
	o := &operation{node: n, column: c, year: y, yearly: c.Yearly && y.moves(), known: c.known}
	if c.Yearly && !y.moves() {
		o.known = max(o.known, y.offset)
	}
	return o
}

// calling works out at once a function of constants that has a value.
func calling(f *Function, args []*operation, n *Node) *operation {
	o := &operation{node: n, function: f, args: args}
	var numbers []float64
	for _, arg := range args {
		o.yearly = o.yearly || arg.yearly
		o.known = max(o.known, arg.known)
		if arg.isConstant() {
			numbers = append(numbers, arg.number)
		}
	}
	if x, ok := f.fold(numbers); ok {
		return constant(x)
	}
	return o
}

// program works out some operations, its roots, for every draw or simulation.
//
// It goes through them a block at a time, in plain floating point. Where that gives a result which is
// not finite, settle works out that one value again, with care for what is missing.
type program struct {
	roots []*operation
	// all has each operation after its arguments. The blocks need only those of steps.
	all, steps []*operation
	reads      []*operation
	// invariants are the parts that are the same in every year, and so are worked out once.
	invariants []*operation
	size       int
	slots      int

	yearly    bool
	known     int
	undefined *Undefined
	counted   map[int]bool // the years whose undefined values have been counted
}

func newProgram(roots []*operation, size int, undefined *Undefined) *program {
	p := &program{roots: roots, size: size, undefined: undefined, counted: map[int]bool{}}
	included := map[*operation]bool{}
	for _, root := range roots {
		p.yearly = p.yearly || root.yearly
		p.known = max(p.known, root.known)
		p.include(root, included)
	}
	p.schedule()
	return p
}

func (p *program) include(o *operation, included map[*operation]bool) {
	if included[o] {
		return
	}
	included[o] = true
	for _, arg := range o.args {
		p.include(arg, included)
	}
	o.index, o.slot, o.out = len(p.all), none, none
	p.all = append(p.all, o)
	if o.column != nil {
		p.reads = append(p.reads, o)
	}
}

// isInvariant holds for a function that the program would otherwise work out alike in every year.
func (p *program) isInvariant(o *operation) bool {
	return p.yearly && o.function != nil && !o.yearly && o.known == 0
}

// schedule chooses the steps, and gives each a buffer that is free from its last use on.
func (p *program) schedule() {
	lastUse := make([]int, len(p.all)) // an index, or 0 if no step uses it
	for k, root := range p.roots {
		lastUse[root.index] = len(p.all)
		if root.function != nil && !p.isInvariant(root) && root.out == none {
			root.out = k
		}
	}
	for _, o := range slices.Backward(p.all) {
		if lastUse[o.index] > 0 && !p.isInvariant(o) {
			for _, arg := range o.args {
				lastUse[arg.index] = max(lastUse[arg.index], o.index)
			}
		}
	}
	var free []int
	for _, o := range p.all {
		if lastUse[o.index] == 0 {
			continue
		}
		p.steps = append(p.steps, o)
		if p.isInvariant(o) {
			p.invariants = append(p.invariants, o)
			continue
		}
		if o.isNumber() { // whose buffer is filled once for all the blocks
			o.slot = p.slots
			p.slots++
		}
		if o.function == nil {
			continue
		}
		if o.out == none {
			if len(free) == 0 {
				free = append(free, p.slots)
				p.slots++
			}
			o.slot, free = free[len(free)-1], free[:len(free)-1]
		}
		for _, arg := range o.args {
			if lastUse[arg.index] == o.index && arg.slot != none && !arg.isNumber() && !slices.Contains(free, arg.slot) {
				free = append(free, arg.slot)
			}
		}
	}
}

// covers says why the program has no values from first to last, if it has none.
func (p *program) covers(first, last int) error {
	for _, o := range p.reads {
		if first > last || !o.yearly {
			continue
		}
		if err := o.column.covers(o.year.in(first), o.year.in(last)); err != nil {
			return err
		}
	}
	return nil
}
