package step

import (
	"fmt"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
)

// Formula is a step's formula, bound to the scenario.
type Formula struct {
	*formula.Column
	What  string
	Needs []quantity.Name
}

// Bind prepares a formula that must have a value in every simulation.
func Bind(e *formula.Evaluator, f *formula.Formula, what string) (Formula, error) {
	bound := Formula{What: what}
	var err error
	if bound.Column, err = e.Formula(f); err == nil {
		bound.Needs, err = bound.Column.Needs(e.First)
	}
	if err != nil {
		return bound, fmt.Errorf("%s: %w", what, f.Locate(err))
	}
	return bound, nil
}

// Seeded is the Seeded of a step that adds no random number to the formula.
func (f Formula) Seeded(reads *formula.Influence) int { return reads.On(f.Column) }

// Missing is the fault of a simulation that has no value.
func (f Formula) Missing(year, simulation int) error {
	return f.noValue(year, simulation, f.WhyMissing(year, simulation))
}

func (f Formula) noValue(year, simulation int, cause string) error {
	return fmt.Errorf("%s has no value in %d of simulation %d, because %s", f.What, year, simulation+1, cause)
}
