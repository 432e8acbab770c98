// Package operating puts the fishery, movement and the population together as
// the steps of a scenario.
package operating

import (
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Model is what a scenario assumes about sardine.
type Model struct {
	Hypothesis  *movement.Hypothesis
	Movement    movement.Options
	MovementFit step.Fit

	// Biology is nil if the population is not run.
	Biology  *stock.Biology
	Recruits [2]step.Fit // west, then south

	// Harvest is nil if there is no catch.
	Harvest    *fishery.Harvest
	Split      step.Fit
	SplitN     float64
	SplitError fishery.ShareError
}

// Steps starts the model. Each year sets the TAC and divides it, then generates
// movement, and then advances the population.
func (m Model) Steps(s step.Setup) ([]step.Step, error) {
	move, err := m.Hypothesis.Start(movement.Setup{Setup: s, Options: m.Movement, Fit: m.MovementFit})
	if err != nil {
		return nil, err
	}
	if m.Biology == nil {
		return []step.Step{move}, nil
	}
	population, err := stock.Start(s, *m.Biology, m.Recruits)
	if err != nil {
		return nil, err
	}
	if m.Harvest == nil {
		return []step.Step{move, population.Advance}, nil
	}
	setTAC, err := m.Harvest.Start(s)
	if err != nil {
		return nil, err
	}
	shares := fishery.Shares{Error: m.SplitError, N: m.SplitN, Stream: s.Seed.For("split")}
	divide := shares.Start(s.Frame, m.Split.Parameters)
	s.Column(sardine.Catch) // which the population then fills
	return []step.Step{setTAC, divide, move, population.Advance}, nil
}

// Idle lists the quantities that the model lacks only because nothing is caught.
// Mixed with a scenario that has them, they count as none.
func (m Model) Idle() []quantity.Name {
	if m.Biology == nil || m.Harvest != nil {
		return nil
	}
	return []quantity.Name{sardine.TAC, sardine.ShareWest, sardine.UnclippedShare, sardine.Catch}
}
