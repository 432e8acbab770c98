// Package step is what every part of a projection has in common. A scenario is
// a list of steps. Each year they run in order, and each one reads and writes
// named columns of a frame, with a value for every simulation.
package step

import (
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Step brings its own columns to a year. Years come in order, from the first.
type Step func(year int) error

// Frame is a scenario's quantities in one year. A column holds last year's
// values until the step that owns it has run.
type Frame struct {
	simulations int
	names       []quantity.Name
	columns     map[quantity.Name][]float64
}

// NewFrame returns a frame with no columns.
func NewFrame(simulations int) *Frame {
	return &Frame{simulations: simulations, columns: map[quantity.Name][]float64{}}
}

// Simulations is the length of each column.
func (f *Frame) Simulations() int { return f.simulations }

// Column returns a quantity's column, and adds one of zeros if there is none.
// A column never moves, so a step may keep it.
func (f *Frame) Column(name quantity.Name) []float64 {
	if f.columns[name] == nil {
		f.names = append(f.names, name)
		f.columns[name] = make([]float64, f.simulations)
	}
	return f.columns[name]
}

// Find returns a quantity's column, or nil.
func (f *Frame) Find(name quantity.Name) []float64 { return f.columns[name] }

// Names lists the columns in the order that they were added.
func (f *Frame) Names() []quantity.Name { return f.names }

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
	// Warn tells the user of something that they may not have meant.
	Warn func(string)
}

// Fit is what a step needs of a fitted relationship.
type Fit struct {
	Parameters model.Draws
	Options    model.Options
	// LastResidual is each draw's residual in the fit's last year.
	LastResidual []float64
}
