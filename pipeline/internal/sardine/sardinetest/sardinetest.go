// Package sardinetest runs an operating model on tables that a test gives as a function.
package sardinetest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Seed is that of every trial.
const Seed = noise.Seed(7)

// Tables gives each quantity that they have, by draw and year. A year that they lack is NaN.
type Tables map[quantity.Name]step.History

// Until is a quantity that has one value in every draw, and in every year up to the last.
func Until(last int, value float64) step.History {
	return func(_, year int) float64 {
		if year > last {
			return math.NaN()
		}
		return value
	}
}

// Rule is a line of a harvest rule.
func Rule(name quantity.Name, f *formula.Formula) *equations.Line {
	return &equations.Line{Name: name, Formula: f, Tense: equations.Future, Origin: &equations.Origin{Who: "the rule"}}
}

// Normals gives some simulations' random numbers for a purpose.
func Normals(purpose string, year, simulations int) []float64 {
	eta := make([]float64, simulations)
	Seed.For(purpose).Normals(year, eta)
	return eta
}

// Trial is a model, and what it starts from.
type Trial struct {
	Model  operating.Model
	Tables Tables
	// Last is the year before the first that is projected.
	Last int
	// Years, Simulations and Draws are 1 unless given.
	Years, Simulations, Draws int
}

// Run is a trial under way.
type Run struct {
	*step.Frame
	Warnings []string

	year     int
	schedule step.Schedule
	source   formula.Source
}

// Start starts a trial that must not be refused.
func (c Trial) Start(t *testing.T) *Run {
	t.Helper()
	r, err := c.Try()
	testkit.Must(t, err)
	return r
}

// Try starts a trial, or says why it is refused.
func (c Trial) Try() (*Run, error) {
	const yearsOfPast = 20
	c.Draws = cmp.Or(c.Draws, 1)
	r := &Run{Frame: step.NewFrame(cmp.Or(c.Simulations, 1)), year: c.Last}
	source := formula.Source{
		Size: r.Simulations(), First: c.Last + 1, Last: c.Last + cmp.Or(c.Years, 1), Earliest: c.Last - yearsOfPast,
		Definition: sardine.Quantities().Definition,
		Input:      func(name quantity.Name) (*formula.Input, error) { return c.input(name, r.Find(name)) },
		Rerun:      func() (formula.Source, func(func(int))) { panic("a trial cannot look ahead") },
	}
	schedule, run, err := c.Model.Start(step.Setup{
		Frame: r.Frame, Seed: Seed, Last: c.Last, Draws: c.Draws, Source: source, Past: c.past,
		Table: func(name quantity.Name, _ int) (*formula.Input, error) { return c.input(name, nil) },
		Warn:  func(warning string) { r.Warnings = append(r.Warnings, warning) },
	})
	if err != nil {
		return nil, err
	}
	r.schedule, r.source = schedule, run.WithPast(source, true)
	return r, nil
}

func (c Trial) has(name quantity.Name, year int) bool {
	return c.Tables[name] != nil && !math.IsNaN(c.Tables[name](0, year))
}

func (c Trial) past(name quantity.Name, first, last int) (step.History, error) {
	for year := first; year <= last; year++ {
		if !c.has(name, year) {
			return nil, fmt.Errorf("there is no %s in %d", name, year)
		}
	}
	return func(simulation, year int) float64 { return c.Tables[name](simulation%c.Draws, year) }, nil
}

func (c Trial) input(name quantity.Name, projected []float64) (*formula.Input, error) {
	if c.Tables[name] == nil && projected == nil {
		return nil, fmt.Errorf("there is no %s", name)
	}
	return &formula.Input{
		Passing: projected,
		Has:     func(year int) bool { return c.has(name, year) },
		Fill: func(year int, out []float64) {
			for i := range out {
				out[i] = c.Tables[name](i%c.Draws, year)
			}
		},
	}, nil
}

// Advance projects the next year.
func (r *Run) Advance(t *testing.T) *Run {
	t.Helper()
	r.year++
	testkit.Must(t, r.schedule.Run(r.year))
	r.EndYear(r.year)
	return r
}

// Past gives each simulation's value, as the model has it, in a year before the first. It is NaN if there is none.
func (r *Run) Past(name quantity.Name, year int) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, r.Simulations())
	if input, err := r.source.Input(name); err == nil && input.Has(year) {
		input.Fill(year, values)
	}
	return values
}
