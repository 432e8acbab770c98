// Package step is what every part of a projection has in common. A scenario is
// a list of steps. Each year they run in order, and each one reads and writes
// named columns of a frame, with a value for every simulation.
package step

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Step brings some columns of the frame to a year.
type Step struct {
	What string // for messages, such as "fit density"
	// Makes lists its columns, and Needs those that must have come to the year before it runs.
	Makes, Needs []quantity.Name
	// NeedsIn and PlaceIn replace Needs and Place in some years.
	NeedsIn map[int][]quantity.Name
	PlaceIn map[int]fault.Place
	Place   fault.Place
	Basis   Basis
	// Run is called for each year in order, from the first.
	Run func(year int) error
	// Seeded gives the first year in which the seed may change what the step makes, from when it
	// may change what the step reads. It is nil for a step that draws random numbers.
	Seeded func(reads *formula.Influence) int
}

// Basis is what a step rests on.
type Basis struct {
	// Reads lists the quantities that it reads in any year, of the tables or of the projection.
	Reads []quantity.Name
	// FitID names the fit that gives its parameters, and Sections any other parts of the study that do.
	FitID    string
	Sections []string
	// FromTable means that in some years it only copies what a table has.
	FromTable bool
}

// Unseeded is Seeded for a step that reads nothing projected, and draws no random number.
func Unseeded(*formula.Influence) int { return formula.Never }

// SeededFrom finds the first year, from first on, in which the seed may change each column.
func SeededFrom(steps []Step, first int) *formula.Influence {
	years := map[quantity.Name]int{}
	from := func(name quantity.Name) int { return cmp.Or(years[name], formula.Never) }
	for changed := true; changed; { // since a step may read, at a lag, what a later one makes
		changed = false
		reads := &formula.Influence{From: from}
		for _, s := range steps {
			year := first
			if s.Seeded != nil {
				year = max(first, s.Seeded(reads))
			}
			for _, name := range s.Makes {
				if year < from(name) {
					years[name] = year
					changed = true
				}
			}
		}
	}
	return &formula.Influence{From: from}
}

// Frame is a scenario's quantities in one year. A column holds last year's
// values until the step that owns it has run.
type Frame struct {
	// Pool supplies its columns, and those of its steps and formulas.
	Pool *vector.Pool

	simulations int
	names       []quantity.Name
	columns     map[quantity.Name][]float64
	evaluators  []*formula.Evaluator
}

// NewFrame returns a frame with no columns.
func NewFrame(simulations int) *Frame {
	return &Frame{Pool: vector.NewPool(simulations), simulations: simulations, columns: map[quantity.Name][]float64{}}
}

// Simulations is the length of each column.
func (f *Frame) Simulations() int { return f.simulations }

// Column returns a quantity's column, and adds one of zeros if there is none.
// A column never moves, so a step may keep it.
func (f *Frame) Column(name quantity.Name) []float64 {
	if f.columns[name] == nil {
		f.names = append(f.names, name)
		f.columns[name] = f.Pool.Filled(0)
	}
	return f.columns[name]
}

// Find returns a quantity's column, or nil.
func (f *Frame) Find(name quantity.Name) []float64 { return f.columns[name] }

// Names lists the columns in the order that they were added.
func (f *Frame) Names() []quantity.Name { return f.names }

// Hold has the frame count an evaluator's memory, and tell it when each year ends.
func (f *Frame) Hold(e *formula.Evaluator) { f.evaluators = append(f.evaluators, e) }

// Held is the most columns that the frame and its steps' formulas hold at once.
func (f *Frame) Held() int {
	columns := len(f.columns)
	for _, e := range f.evaluators {
		columns += e.Held()
	}
	return columns
}

// HeldOutsidePool is the part of Held that does not come from the pool.
func (f *Frame) HeldOutsidePool() (columns int) {
	for _, e := range f.evaluators {
		columns += e.HeldOutside(f.Pool)
	}
	return columns
}

// EndYear must be called after a year's last step, and before the next year's first.
func (f *Frame) EndYear(year int) {
	for _, e := range f.evaluators {
		e.EndYear(year)
	}
}

// Close passes the memory of the frame and its evaluators on to later ones. No column may be read afterwards.
func (f *Frame) Close() {
	f.Pool.Close()
	for _, e := range f.evaluators {
		e.Pool.Close()
	}
}

// NoAge is the one age of what has none.
const NoAge = math.MinInt

// ErrNoSuchAge marks an age that a table's quantity lacks.
var ErrNoSuchAge = errors.New("its table has the ages")

// History gives a quantity's estimate in a year, in the draw that a simulation uses.
type History func(simulation, year int) float64

// Setup is all that a step starts from.
type Setup struct {
	*Frame
	Seed noise.Seed
	// Last is T, the year before the first that is projected.
	Last int
	// Draws is the number of posterior draws. Simulation i uses draw i mod Draws.
	Draws int
	// Past returns the history of a quantity that has values in every year from first to last.
	Past func(name quantity.Name, first, last int) (History, error)
	// Table gives what the tables have of a name, at an age or at NoAge, in each simulation's own draw.
	Table func(name quantity.Name, age int) (*formula.Input, error)
	// Source is the scenario as a formula sees it. A column must be in the frame before a formula names it.
	Source formula.Source
	// Note, if not nil, takes a count that is to be read when the projection has ended.
	Note func(result func() Extrapolation)
	// Warn tells the user of something that they may not have meant.
	Warn func(string)
}

// Evaluator returns one for the formulas of a rule or a fit, which who names. The frame tells it
// when each year ends. A step must have a value, so a window that lacks years goes on, with a warning.
func (s Setup) Evaluator(source formula.Source, who func() string) *formula.Evaluator {
	e := formula.NewEvaluator(source)
	warned := map[*formula.Node]bool{}
	e.OnShortWindow = func(call *formula.Node) {
		if !warned[call] {
			warned[call] = true
			s.Warn(fmt.Sprintf("%s takes the %s of %s over years that its data do not reach, "+
				"and so at first over fewer; add those years, or shorten the window", who(), call.Word, call.Args[0]))
		}
	}
	s.Hold(e)
	return e
}

// who names the fit in a message.
func (fit Fit) who() string { return "fit " + fit.ID }

// Fit is what a step needs of a fitted relationship.
type Fit struct {
	ID string
	// Names are those of the values in each of Parameters.
	Names      []string
	Parameters model.Draws
	Options    model.Options
	// Relation has no Expected if the model cannot be generated.
	Relation model.Relation
	// LastResidual is each draw's residual in the fit's last year.
	LastResidual []float64
	// FirstYear is the one from which a fit through a model ran it, or 0.
	FirstYear int
	// Ranges are those that its predictors had in the fit.
	Ranges []Range
}

// Range is a predictor, and its least and greatest value in each draw.
type Range struct {
	Predictor   *formula.Formula
	Least, Most []float64
	// Anchored is that of the model's terms. Leaving the range is then noted, and never warned of.
	Anchored bool
}
