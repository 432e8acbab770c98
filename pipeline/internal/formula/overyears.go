package formula

import (
	"cmp"
	"sync"

	"agulhas/internal/numeral"
)

// statistic is one call of a function over years, bound to a source.
type statistic struct {
	binder
	*reduction
	call     *Node
	argument *program
	from, to year
	// An open end is first or last, or lies between them. It stands for wherever the values start or end.
	openStart, openEnd bool
}

// reduce binds a function over years.
func (b binder) reduce(call *Node) (o *operation, err error) {
	from, to, _ := yearsOf(call) // which has been checked
	s := &statistic{
		binder: b, reduction: reductions[call.Word], call: call, from: b.fix(from), to: b.fix(to),
		openStart: from.anchor == firstYear && from.offset >= 0,
		openEnd:   to.anchor == lastYear,
	}
	fixed := !s.from.moves() && !s.to.moves()
	inner := b
	inner.foresees = b.isScenario() && (b.foresees || fixed)
	if s.argument, err = inner.program(call.Args[0]); err != nil {
		return nil, err
	}
	for _, end := range []year{s.from, s.to} {
		if !end.moves() && (end.offset < b.Earliest || end.offset > b.Last) {
			return nil, errorAt(call.At, "%d is outside the years, %s", end.offset, numeral.Span(b.Earliest, b.Last))
		}
	}
	// A join can run far beyond a quantity, and a range that is half empty is not what its author meant.
	whole := from.anchor == firstYear && s.openEnd
	if !b.isScenario() && fixed && !whole && !s.hasBothEnds() {
		span := numeral.Span(s.from.offset, s.to.offset)
		return nil, errorAt(call.At, "%s is over %s, and its values do not run over all of that", call.Word, span)
	}
	c := b.newColumn()
	c.Yearly = !fixed
	c.known = s.argument.known
	if !s.to.moves() {
		c.known = max(c.known, s.to.offset)
	}
	if s.from.moves() {
		s.overWindow(c)
		return reading(c, year{anchor: thisYear}, call), nil
	}
	s.overRun(c)
	if s.to.moves() {
		return reading(c, s.to, call), nil
	}
	return reading(c, year{}, call), c.covers(b.First, b.Last)
}

// hasBothEnds says whether a table's values start no later than a fixed range, and end no earlier.
func (s *statistic) hasBothEnds() bool {
	return s.argument.covers(s.First, s.from.offset) == nil && s.argument.covers(s.to.offset, s.Last) == nil
}

// passesAnEnd holds for a year before the argument's first value or after its last, unless that end is open.
// Such a year is not skipped, as a gap is: a total of five years must not pass for one when it has only two.
func (s *statistic) passesAnEnd(year int) bool {
	values := s.argument.extent()
	return year < values.first && !s.openStart || year > values.last && !s.openEnd
}

// valuesIn hands over a year's values of the argument, and keeps none.
func (s *statistic) valuesIn(year int, use func(values []float64)) {
	if root := s.argument.roots[0]; root.column != nil { // which needs no copy
		use(root.column.At(root.year.in(year)))
		return
	}
	values := s.Pool.Get()
	s.argument.run(year, values)
	use(values)
	s.Pool.Put(values)
}

// overRun makes the column a reduction from a fixed year: up to another, or else
// up to each year in turn.
func (s *statistic) overRun(c *Column) {
	from, to := s.from.offset, s.to
	var running *accumulator
	advance := func(last int) {
		if running == nil {
			running = s.start(from)
		}
		if !to.moves() {
			last = min(last, to.offset)
		}
		running.through(last, s.valuesIn)
	}
	c.reads = s.argument.reads
	c.program = s.argument
	c.summed = &period{from, to.in(s.Last)}
	c.endYear = advance
	c.compute = func(year int, out []float64) {
		if !to.moves() {
			year = to.offset
		}
		if running != nil && year < running.next-1 { // a year before the first, asked for late
			again := s.start(from)
			again.through(year, s.valuesIn)
			again.read(out)
			s.Pool.Put(again.results)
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
		return cmp.Or(s.argument.covers(from, min(last, s.First-1)), s.argument.covers(max(from, s.First), last))
	}
	c.extent = sync.OnceValue(func() period { return s.argument.extent().within(period{from, always.last}) })
}

// overWindow makes the column a reduction from a year that moves, such as y-2.
// It keeps the argument for that many years.
func (s *statistic) overWindow(c *Column) {
	from, to := s.from, s.to
	kept := s.newColumn()
	kept.run(s.argument)
	c.reads = []*operation{reading(kept, from, nil), reading(kept, to, nil)}
	c.compute = func(year int, out []float64) {
		window := s.start(from.in(year))
		window.through(to.in(year), func(y int, use func([]float64)) { use(kept.At(y)) })
		window.read(out)
		s.Pool.Put(window.results)
	}
	c.check = func(first, last int) error { return s.argument.covers(from.in(first), to.in(last)) }
	c.extent = sync.OnceValue(func() period {
		values := s.argument.extent()
		if !to.moves() {
			return period{values.first - from.offset, to.offset - from.offset}
		}
		return period{values.first - from.offset, values.last - to.offset}
	})
}
