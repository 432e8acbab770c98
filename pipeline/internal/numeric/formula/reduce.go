package formula

import (
	"cmp"
	"math"
	"slices"

	"agulhas/internal/numeral"
)

// reduction is a function over years. It takes in a year at a time, so that no
// trajectory need be kept.
type reduction struct {
	// combine takes a year's values into the results so far. Either may be missing.
	combine func(results, values []float64)
	// mean divides the result by the number of years that had a value.
	mean bool
}

var reductions = map[string]*reduction{
	"lowest":  {combine: combining(func(a, b float64) float64 { return min(a, b) })},
	"highest": {combine: combining(func(a, b float64) float64 { return max(a, b) })},
	"total":   {combine: sum},
	"average": {combine: sum, mean: true},
	"ever":    {combine: conditions(func(a, b float64) float64 { return max(a, b) })},
	"always":  {combine: conditions(func(a, b float64) float64 { return min(a, b) })},
}

func combining(f func(result, value float64) float64) func(results, values []float64) {
	return func(results, values []float64) {
		for i, x := range values {
			switch {
			case math.IsNaN(x):
			case math.IsNaN(results[i]):
				results[i] = x
			default:
				results[i] = f(results[i], x)
			}
		}
	}
}

// conditions combines conditions, of which any value but 0 is true.
func conditions(f func(result, value float64) float64) func(results, values []float64) {
	return func(results, values []float64) {
		for i, x := range values {
			switch holds := truth(x != 0); {
			case math.IsNaN(x):
			case math.IsNaN(results[i]):
				results[i] = holds
			default:
				results[i] = f(results[i], holds)
			}
		}
	}
}

func sum(results, values []float64) {
	for i, x := range values {
		switch {
		case math.IsNaN(x):
		case math.IsNaN(results[i]):
			results[i] = x
		default:
			results[i] += x
		}
	}
}

// tally is a reduction under way.
type tally struct {
	*reduction
	next    int // the year to be taken in
	results []float64
	counts  []uint16 // for a mean
}

func (r *reduction) start(size, from int) *tally {
	t := &tally{reduction: r, next: from, results: slices.Repeat([]float64{math.NaN()}, size)}
	if r.mean {
		t.counts = make([]uint16, size)
	}
	return t
}

// through takes in the argument's values up to a year.
func (t *tally) through(last int, argument *program) {
	for ; t.next <= last; t.next++ {
		argument.run(t.next, t.add)
	}
}

func (t *tally) add(start int, values []float64) {
	t.combine(t.results[start:], values)
	if !t.mean {
		return
	}
	for i, x := range values {
		if !math.IsNaN(x) {
			t.counts[start+i]++
		}
	}
}

// read writes the results so far.
func (t *tally) read(out []float64) {
	for i, x := range t.results {
		if t.mean {
			x /= float64(t.counts[i])
		}
		out[i] = finite(x)
	}
}

// reduce binds a function over years.
func (b binder) reduce(call *Node) (*operation, error) {
	from, to, _ := yearsOf(call) // which has been checked
	whole := from.anchor == firstYear && to.anchor == lastYear
	from, to = b.fix(from), b.fix(to)
	inner := b
	inner.foresees = b.Rerun != nil && (b.foresees || !from.moves() && !to.moves())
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
	if b.Rerun == nil && !whole && !from.moves() && !to.moves() &&
		cmp.Or(argument.covers(b.First, from.offset), argument.covers(to.offset, b.Last)) != nil {
		return nil, errorAt(call.At, "%s is over %s, and its values do not run over all of that", call.Word, numeral.Span(from.offset, to.offset))
	}
	c, how := b.newColumn(), reductions[call.Word]
	c.Yearly, c.known = from.moves() || to.moves(), argument.root.known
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
	c.reads, c.endYear = argument.reads, advance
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
	kept := c.owner.columnOf(argument)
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

// IsOverYears says whether a function is one over years, such as lowest.
func IsOverYears(function string) bool { return reductions[function] != nil }
