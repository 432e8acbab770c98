// Package operating puts a scenario's equations, its generated fits and any steps in Go together.
package operating

import (
	"cmp"

	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Model is what a scenario assumes.
type Model struct {
	equations.System
	// Generate makes each fit's response.
	Generate []Generated
	// Coded is what the language cannot say.
	Coded []Coded
	// Checks look at the start of the projection. They may refuse it, or warn.
	Checks []func(step.Setup, *equations.Run) error
	// Unfished lists the quantities that the scenario lacks only because nothing is caught.
	// Mixed with a scenario that has them, they count as none.
	Unfished []quantity.Name
}

// Generated is a fit, and the purpose of the random numbers of its response.
type Generated struct {
	step.Fit
	Purpose string
}

// Coded is a step that is written in Go.
type Coded struct {
	Makes []quantity.Name
	Start func(step.Setup) (step.Step, error)
}

// Start returns the model's steps in their order, and its equations under way.
func (m Model) Start(s step.Setup) (step.Schedule, *equations.Run, error) {
	// The columns come first, since a formula may name what a later step makes.
	for _, fit := range m.Generate {
		s.Column(fit.Relation.Response)
	}
	for _, coded := range m.Coded {
		for _, name := range coded.Makes {
			s.Column(name)
		}
	}
	run, err := equations.Prepare(s, m.System)
	if err != nil {
		return step.Schedule{}, nil, err
	}
	for _, check := range m.Checks {
		if err := check(s, run); err != nil {
			return step.Schedule{}, nil, err
		}
	}
	steps, err := run.Steps()
	s.Source = run.WithPast(s.Source, true)
	for _, coded := range m.Coded {
		next, fault := coded.Start(s)
		steps, err = append(steps, next), cmp.Or(err, fault)
	}
	for _, fit := range m.Generate {
		next, fault := step.Generate(s, fit.Fit, s.Seed.For(fit.Purpose))
		steps, err = append(steps, next), cmp.Or(err, fault)
	}
	if err != nil {
		return step.Schedule{}, nil, err
	}
	schedule, err := step.NewSchedule(steps)
	return schedule, run, err
}
