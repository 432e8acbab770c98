package formula

import (
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/vector"
)

// Column is a quantity, or a part of a formula, that can be asked for by year.
// It remembers only the years that some formula will still read.
type Column struct {
	// Yearly is false for a column that has one value for each draw or simulation.
	Yearly bool
	// Missing tells of the missing values that the column's own formula met.
	Missing

	owner *Evaluator
	name  Name // of an input
	known int  // the latest fixed year that it needs
	// extent gives the years from its first value to its last.
	extent func() period

	// Its values come from input, or else from compute, which reads other columns.
	input   *Input
	compute func(year int, out []float64)
	program *program // of its formula, or of what a reduction from a fixed year takes in
	reads   []*operation
	endYear func(year int)              // may be nil
	check   func(first, last int) error // see covers
	// summed is the years that a reduction from a fixed year takes in, or nil.
	summed *period
	// foreseen is what a second run of the scenario works out for it, or nil.
	foreseen *operation

	active  bool
	lag     int   // how many past years are kept
	pinned  []int // further years that are kept
	kept    map[int][]float64
	checked map[[2]int]error
}

// At returns the values of a year, which a column with no years ignores. They
// must not be changed, and hold only until the year ends.
func (c *Column) At(year int) []float64 {
	if !c.Yearly {
		year = 0
	}
	if values := c.kept[year]; values != nil {
		return values
	}
	if c.isProjected() && year >= c.owner.First {
		return c.input.Passing
	}
	return c.store(year)
}

// isProjected says whether a scenario's steps make the column.
func (c *Column) isProjected() bool { return c.input != nil && c.input.Passing != nil }

// store works out a year's values, and keeps them.
func (c *Column) store(year int) []float64 {
	values := c.owner.Pool.Get()
	c.fill(year, values)
	c.kept[year] = values
	return values
}

func (c *Column) fill(year int, out []float64) {
	switch {
	case c.input == nil:
		c.compute(year, out)
	case c.isProjected() && year >= c.owner.First:
		copy(out, c.input.Passing)
	case !c.Yearly || c.input.Has(year):
		c.input.Fill(year, out)
	default:
		vector.Fill(out, math.NaN())
	}
}

// Has says whether the column can have values in a year.
func (c *Column) Has(year int) bool { return c.covers(year, year) == nil }

// covers says why the column has no values from first to last, if it has none.
func (c *Column) covers(first, last int) error {
	span := [2]int{first, last}
	err, seen := c.checked[span]
	if !seen {
		err = c.check(first, last)
		c.checked[span] = err
	}
	return err
}

// activate tells the columns that this one reads which of their years to keep.
func (c *Column) activate() {
	if c.active {
		return
	}
	c.active = true
	for _, o := range c.reads {
		o.column.activate()
		if o.year.moves() {
			o.column.lag = max(o.column.lag, -o.year.offset)
		} else {
			o.column.pinned = append(o.column.pinned, o.year.offset)
		}
	}
	c.owner.active = append(c.owner.active, c)
}

// keep saves what later years will need of this one.
func (c *Column) keep(year int) {
	if c.endYear != nil {
		c.endYear(year)
	}
	if c.Yearly && c.kept[year] == nil && (c.lag > 0 || slices.Contains(c.pinned, year)) {
		c.store(year)
	}
}

// forget lets go of the years that nothing after now will read.
func (c *Column) forget(now int) {
	for year, values := range c.kept {
		if c.Yearly && (year <= now-c.lag || year > now) && !slices.Contains(c.pinned, year) {
			c.owner.Pool.Put(values)
			delete(c.kept, year)
		}
	}
}

// Needs lists the projected quantities whose values in a year the column needs in that same year, from first
// on. It refuses a column that needs a fixed year after first, since a step cannot wait for one.
func (c *Column) Needs(first int) (names []Name, err error) {
	if c.known > first {
		const remedy = "use a lag, or an earlier year"
		return nil, fmt.Errorf("it would need %d, which is still to come when %d is made; %s", c.known, first, remedy)
	}
	for waiting := []*Column{c}; len(waiting) > 0; waiting = waiting[1:] {
		next := waiting[0]
		if next.isProjected() && !slices.Contains(names, next.name) {
			names = append(names, next.name)
		}
		for _, o := range next.reads {
			if (o.yearly && o.year.offset == 0 || o.known == first) && !slices.Contains(waiting, o.column) {
				waiting = append(waiting, o.column)
			}
		}
	}
	return names, nil
}

// WhyMissing words why the column has no value for a draw or simulation in a year.
func (c *Column) WhyMissing(year, index int) string {
	if c.input != nil && c.input.Why != nil && (!c.isProjected() || year < c.owner.First) {
		return c.input.Why(year, index)
	}
	if c.input != nil {
		return fmt.Sprintf("there is no %s in %d", c.name, year)
	}
	if c.Undefined.Count > 0 {
		return c.Undefined.What + " is undefined"
	}
	for _, o := range c.reads {
		if !c.Yearly && o.yearly || c.endYear != nil {
			break // it is over years, which may be gone
		}
		if read := o.year.in(year); math.IsNaN(o.column.At(read)[index]) {
			return o.column.WhyMissing(read, index)
		}
	}
	return "none of its years has a value"
}
