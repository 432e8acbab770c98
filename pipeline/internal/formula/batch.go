package formula

// Batch binds some trees that are worked out together, by Into, in the years from first to last.
// A node that stands in several places is worked out once.
func (e *Evaluator) Batch(first, last int, trees ...*Node) (*Column, error) {
	c := e.newColumn()
	p, err := binder{Evaluator: e, missing: &c.Missing}.program(trees...)
	if err != nil {
		return nil, err
	}
	c.run(p)
	if err := c.covers(first, last); err != nil {
		return nil, err
	}
	c.activate()
	return c, nil
}

// Into writes a year's values of each of a batch's trees, and says whether none is missing.
func (c *Column) Into(year int, outs ...[]float64) (complete bool) {
	return c.program.run(year, outs...)
}

// Define gives the evaluator a derived quantity of its own, unless it has one of that name.
func (e *Evaluator) Define(name Name, f *Formula) {
	if _, known := e.named[name]; !known {
		column, err := e.derive(f)
		e.named[name] = lookup{column, err}
	}
}

// Forget drops the values that have no years. They are worked out afresh if they are asked for again.
func (e *Evaluator) Forget() {
	for _, c := range e.active {
		if values := c.kept[0]; values != nil {
			e.Pool.Put(values)
			delete(c.kept, 0)
		}
	}
}

// Room gives the place for a year's values of a projected quantity that only this evaluator reads, in
// place of its input's Passing. They then need no copy to be kept for a lag.
func (c *Column) Room(year int) []float64 {
	c.kept[year] = c.owner.Pool.Get()
	return c.kept[year]
}
