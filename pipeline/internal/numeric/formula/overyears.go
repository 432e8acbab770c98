package formula

import (
	"cmp"

	"agulhas/internal/numeral"
)

// reduce binds a function over years.
func (b binder) reduce(call *Node) (*operation, error) {
	from, to, _ := yearsOf(call) // which has been checked
	whole := from.anchor == firstYear && to.anchor == lastYear
	from, to = b.fix(from), b.fix(to)
	fixed := !from.moves() && !to.moves()
	inner := b
	inner.foresees = b.isScenario() && (b.foresees || fixed)
	argument, err := inner.program(call.Args[0])
	if err != nil {
		return nil, err
	}
	for _, end := range []year{from, to} {
		if !end.moves() && (end.offset < b.Earliest || end.offset > b.Last) {
			return nil, errorAt(call.At, "%d is outside the years, %s", end.offset, numeral.Span(b.Earliest, b.Last))
		}
	}
	// A join can run far beyond a quantity, and a range that is half empty is not what its author meant.
	if !b.isScenario() && fixed && !whole && !b.reaches(argument, from.offset, to.offset) {
		span := numeral.Span(from.offset, to.offset)
		return nil, errorAt(call.At, "%s is over %s, and its values do not run over all of that", call.Word, span)
	}
	how := reductions[call.Word]
	c := b.newColumn()
	c.Yearly = !fixed
	c.known = argument.root.known
	if !to.moves() {
		c.known = max(c.known, to.offset)
	}
	if from.moves() {
		c.overWindow(how, argument, from, to)
		return reading(c, year{anchor: thisYear}, call), nil
	}
	c.overRun(how, argument, from.offset, to)
	if to.moves() {
		return reading(c, to, call), nil
	}
	return reading(c, year{}, call), c.covers(b.First, b.Last)
}

// reaches says whether a table's values start no later than from, and end no earlier than to.
func (b binder) reaches(values *program, from, to int) bool {
	return values.covers(b.First, from) == nil && values.covers(to, b.Last) == nil
}

// overRun makes the column a reduction from a fixed year: up to another, or else
// up to each year in turn.
func (c *Column) overRun(how *reduction, argument *program, from int, to year) {
	var running *tally
	advance := func(last int) {
		if running == nil {
			running = how.start(c.owner.Size, from)
		}
		if !to.moves() {
			last = min(last, to.offset)
		}
		running.through(last, argument)
	}
	c.reads = argument.reads
	c.endYear = advance
	c.compute = func(year int, out []float64) {
		if !to.moves() {
			year = to.offset
		}
		if running != nil && year < running.next-1 { // a year before the first, asked for late
			again := how.start(c.owner.Size, from)
			again.through(year, argument)
			again.read(out)
			return
		}
		advance(year)
		running.read(out)
	}
	c.check = func(_, last int) error {
		if !to.moves() {
			last = to.offset
		}
		// Named years before the first must be there, which the year before a lag need not be.
		first := c.owner.First
		return cmp.Or(argument.covers(from, min(last, first-1)), argument.covers(max(from, first), last))
	}
}

// overWindow makes the column a reduction from a year that moves, such as y-2.
// It keeps the argument for that many years.
func (c *Column) overWindow(how *reduction, argument *program, from, to year) {
	kept := c.owner.newColumn()
	kept.run(argument)
	c.reads = []*operation{reading(kept, from, nil), reading(kept, to, nil)}
	c.compute = func(year int, out []float64) {
		window := how.start(c.owner.Size, 0)
		for y := from.in(year); y <= to.in(year); y++ {
			window.add(0, kept.At(y))
		}
		window.read(out)
	}
	c.check = func(first, last int) error { return argument.covers(from.in(first), to.in(last)) }
}
