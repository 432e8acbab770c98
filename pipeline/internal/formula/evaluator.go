package formula

import (
	"errors"
	"fmt"
	"sync"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/vector"
)

// Source is the table or the scenario that formulas are worked out on.
type Source struct {
	Size        int // draws or simulations
	First, Last int
	// Earliest is the first year that a formula may name. In a scenario it is that of its data.
	Earliest int
	// Input returns a quantity that the source holds, or says why it cannot.
	Input func(Name) (*Input, error)
	// Definition returns the formula of a derived quantity, or nil. There are no cycles.
	Definition func(Name) *Formula
	// Rerun is nil for a table. For a scenario, whose years come only in order, it
	// starts the same simulations again. run then calls eachYear as they advance.
	Rerun func() (again Source, run func(eachYear func(year int)))
	// Pool supplies the columns. If it is nil, an evaluator has one of its own.
	Pool *vector.Pool
}

func (s *Source) isScenario() bool { return s.Rerun != nil }

// Input is a quantity that a source holds.
type Input struct {
	Yearless bool
	// Draws is 1 if the values are the same in every draw. Random means that the seed changes them.
	Draws  int
	Random bool
	// Why, if not nil, words why a value is missing.
	Why func(year, index int) string
	// Has says whether a year has values, and Fill writes them.
	Has  func(year int) bool
	Fill func(year int, out []float64)
	// Passing is the column of a quantity that a scenario projects. It holds only the year under way.
	Passing []float64
}

// Evaluator works out formulas on a source. Ask for every column first. Then go
// through the years in order, reading the yearly columns and calling EndYear.
// Columns with no years are read at the end.
type Evaluator struct {
	Source
	// OnShortWindow, if not nil, lets a function over years go on with the years that there are,
	// where it would be missing for passing a quantity's first or last value. It is told of each.
	OnShortWindow func(call *Node)
	// OnSolved, if not nil, is told how many of the values that a call of Solve has just found were no roots.
	OnSolved func(call *Node, rootless, all int)

	named    map[Name]lookup
	active   []*Column           // each after those that it reads
	foreseen map[*Node][]float64 // see foresee
}

type lookup struct {
	column *Column
	err    error
}

// NewEvaluator returns an evaluator that has been asked for nothing yet.
func NewEvaluator(s Source) *Evaluator {
	if s.Pool == nil {
		s.Pool = vector.NewPool(s.Size)
	}
	return &Evaluator{Source: s, named: map[Name]lookup{}, foreseen: map[*Node][]float64{}}
}

// Quantity returns a quantity's column, or the reason why the source has none.
func (e *Evaluator) Quantity(name Name) (*Column, error) { return e.offer(e.lookUp(name)) }

// Formula returns a formula's column, or the reason why the source cannot give it.
func (e *Evaluator) Formula(f *Formula) (*Column, error) {
	if _, isQuantity := f.Root.Lag(); isQuantity && f.Root.Args == nil { // which needs no copy
		return e.Quantity(Name(f.Root.Word))
	}
	return e.offer(e.derive(f))
}

// offer puts a column to use, if it has values in the source's years.
func (e *Evaluator) offer(c *Column, err error) (*Column, error) {
	if err == nil {
		err = c.covers(e.First, e.Last)
	}
	if err != nil {
		return nil, err
	}
	c.activate()
	return c, nil
}

// EndYear must be called when a year's inputs are final, and before the next year's are made.
func (e *Evaluator) EndYear(year int) {
	for _, c := range e.active {
		c.keep(year)
	}
	for _, c := range e.active {
		c.forget(year)
	}
}

// Yearly says whether a quantity has years, or else why the source lacks it. It asks for no column.
func (e *Evaluator) Yearly(name Name) (bool, error) {
	c, err := e.lookUp(name)
	if err != nil {
		return false, err
	}
	return c.Yearly, c.covers(e.First, e.Last)
}

// Derives says whether the source has the inputs and the years of a quantity's formula.
func (e *Evaluator) Derives(name Name) bool {
	_, err := e.Yearly(name)
	return err == nil && e.named[name].column.input == nil
}

// ErrStillToCome marks a formula that a table could give, and a scenario cannot.
var ErrStillToCome = errors.New("in a scenario only a statistic over years can use later years")

// lookUp derives a quantity if it can, and else takes it from the source.
func (e *Evaluator) lookUp(name Name) (*Column, error) {
	if found, ok := e.named[name]; ok {
		return found.column, found.err
	}
	input, err := e.Input(name)
	found := lookup{err: err}
	if f := e.Definition(name); f != nil {
		found.column, found.err = e.derive(f)
	}
	switch {
	case input == nil:
	case found.column == nil || found.column.covers(e.First, e.Last) != nil:
		found = lookup{column: e.holding(name, input)}
	case found.column.Yearly && !input.Yearless:
		found.column.preferInPast(input)
	}
	e.named[name] = found
	return found.column, found.err
}

// preferInPast lets a scenario go on from a table that holds a derived quantity, but not its inputs.
func (c *Column) preferInPast(input *Input) {
	compute, check, extent := c.compute, c.check, c.extent
	c.extent = sync.OnceValue(func() period {
		held := c.owner.extentOf(input)
		return period{min(held.first, extent().first), extent().last}
	})
	c.compute = func(year int, out []float64) {
		if year < c.owner.First && input.Has(year) {
			input.Fill(year, out)
			return
		}
		compute(year, out)
	}
	c.check = func(first, last int) error {
		if last < c.owner.First && hasAny(input, first, last) {
			return nil
		}
		return check(first, last)
	}
}

// holding makes the column of a quantity that the source holds.
func (e *Evaluator) holding(name Name, input *Input) *Column {
	c := e.newColumn()
	c.name = name
	c.input = input
	c.Yearly = !input.Yearless
	c.extent = sync.OnceValue(func() period { return e.extentOf(input) })
	c.check = func(first, last int) error { return e.checkInput(name, input, first, last) }
	return c
}

// checkInput says why an input has no values from first to last, if it has none.
// The past may have gaps, but a scenario needs every year that it projects.
func (e *Evaluator) checkInput(name Name, input *Input, first, last int) error {
	if input.Yearless {
		return nil
	}
	projected := (e.isScenario() || input.Passing != nil) && last >= e.First
	if projected && input.Passing == nil {
		for year := max(first, e.First); year <= last; year++ {
			if !input.Has(year) {
				return fmt.Errorf("%s is not projected, and no table gives it for %d", name, year)
			}
		}
	}
	if projected && last <= e.Last || !projected && hasAny(input, first, last) {
		return nil
	}
	return fmt.Errorf("there is no %s in %s", name, numeral.Span(first, last))
}

func hasAny(input *Input, first, last int) bool {
	for year := first; year <= last; year++ {
		if input.Has(year) {
			return true
		}
	}
	return false
}

func (e *Evaluator) derive(f *Formula) (*Column, error) {
	c := e.newColumn()
	p, err := binder{Evaluator: e, missing: &c.Missing}.program(f.Root)
	if err != nil {
		return nil, err
	}
	c.run(p)
	if e.isScenario() && c.Yearly && c.known > e.First {
		return nil, fmt.Errorf("it would need %d, which is still to come in %d; %w", c.known, e.First, ErrStillToCome)
	}
	return c, nil
}

// run makes the column the result of a program.
func (c *Column) run(p *program) {
	c.Yearly = p.yearly
	c.known = p.known
	c.reads = p.reads
	c.check = p.covers
	c.extent = sync.OnceValue(p.extent)
	c.program = p
	c.compute = func(year int, out []float64) { p.run(year, out) }
}

func (e *Evaluator) newColumn() *Column {
	return &Column{owner: e, kept: map[int][]float64{}, checked: map[[2]int]error{}}
}
