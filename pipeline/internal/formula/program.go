package formula

import "slices"

// block is how many values are worked out at once: few enough to stay in the processor's cache.
const block = 512

// operation is a node that has been bound to a source. It is a constant, y, the
// reading of a column, or a function of other operations.
type operation struct {
	node     *Node
	function *Function
	args     []*operation
	column   *Column
	year     year // in which column is read
	isYear   bool

	yearly bool // its value depends on y
	known  int  // the latest fixed year that it needs

	buffer []float64   // room for a block, unless it reads a column
	in     [][]float64 // its arguments' values
	whole  []float64   // column's values in the year under way
	values []float64   // of the block under way
}

func constant(x float64) *operation { return &operation{buffer: slices.Repeat([]float64{x}, block)} }

func reading(c *Column, y year, n *Node) *operation {
	o := &operation{node: n, column: c, year: y, yearly: c.Yearly && y.moves(), known: c.known}
	if c.Yearly && !y.moves() {
		o.known = max(o.known, y.offset)
	}
	return o
}

func calling(f *Function, args []*operation, n *Node) *operation {
	o := &operation{node: n, function: f, args: args}
	o.buffer = make([]float64, block)
	o.in = make([][]float64, len(args))
	for _, arg := range args {
		o.yearly = o.yearly || arg.yearly
		o.known = max(o.known, arg.known)
	}
	return o
}

// program is operations in the order that they are done. The last is root.
type program struct {
	root      *operation
	order     []*operation
	reads     []*operation
	size      int
	undefined *Undefined
	counted   map[int]bool // the years whose undefined values have been counted
}

func (p *program) include(o *operation) {
	for _, arg := range o.args {
		p.include(arg)
	}
	p.order = append(p.order, o)
	if o.column != nil {
		p.reads = append(p.reads, o)
	}
}

// run works out a year, and hands each block of values to use.
func (p *program) run(year int, use func(start int, values []float64)) {
	for _, o := range p.order {
		if o.column != nil {
			o.whole = o.column.At(o.year.in(year))
		}
		if o.isYear {
			setAll(o.buffer, float64(year))
		}
	}
	for start := 0; start < p.size; start += block {
		n := min(block, p.size-start)
		for _, o := range p.order {
			o.evaluate(start, n)
		}
		if p.undefined != nil && !p.counted[year] {
			p.countUndefined(year, start)
		}
		use(start, p.root.values)
	}
	p.counted[year] = true
}

func (o *operation) evaluate(start, n int) {
	if o.column != nil {
		o.values = o.whole[start : start+n]
		return
	}
	o.values = o.buffer[:n]
	if o.function != nil {
		for k, arg := range o.args {
			o.in[k] = arg.values
		}
		o.function.apply(o.values, o.in)
		o.function.fillRegardless(o.values, o.in)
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
