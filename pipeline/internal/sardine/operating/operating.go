// Package operating puts generated quantities, the fishery, movement and the
// population together as the steps of a scenario.
package operating

import (
	"cmp"
	"fmt"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Model is what a scenario assumes.
type Model struct {
	// Generate makes each fit's response. The population's recruits are among them.
	Generate []step.Fit

	// Hypothesis is nil if movement is generated, comes from a table, or is not wanted.
	Hypothesis  *movement.Hypothesis
	Movement    movement.Options
	MovementFit step.Fit

	// Biology is nil if the population is not run.
	Biology *stock.Biology

	// Rule is nil if there is no catch. Split has no parameters if something else divides the TAC.
	Rule       *fishery.Rule
	Split      step.Fit
	SplitN     float64
	SplitError fishery.ShareError
}

// columns lists all that the model projects.
func (m Model) columns() (names []quantity.Name) {
	for _, fit := range m.Generate {
		names = append(names, fit.Relation.Response)
	}
	if m.Hypothesis != nil {
		names = append(names, sardine.Move)
	}
	if m.Biology != nil {
		names = append(names, sardine.BiomassWest, sardine.BiomassSouth)
	}
	if m.Rule != nil {
		names = append(names, m.Rule.Columns()...)
		names = append(names, sardine.ShareWest, sardine.Catch)
	}
	return names
}

// Steps starts the model, and puts each step after those that it needs. The population comes
// after movement, recruits and the fishery, which all see the biomass of the November before.
func (m Model) Steps(s step.Setup) (steps []step.Step, err error) {
	var faults []error
	add := func(next step.Step, err error) {
		steps = append(steps, next)
		faults = append(faults, err)
	}
	// The columns come first, since a step's formula may name what a later step makes.
	for _, name := range m.columns() {
		s.Column(name)
	}
	if m.Biology != nil && s.Find(sardine.Move) == nil {
		add(fromTable(s, sardine.Move))
	}
	if m.Hypothesis != nil {
		move, err := m.Hypothesis.Start(movement.Setup{Setup: s, Options: m.Movement, Fit: m.MovementFit})
		move.Basis.FitID = m.MovementFit.ID
		if m.Hypothesis.UsesHistory {
			move.Basis.Reads = append(move.Basis.Reads, sardine.Move)
		}
		add(move, err)
	}
	if m.Biology != nil {
		add(m.population(s))
	}
	for _, fit := range m.Generate {
		add(step.Generate(s, fit, sardine.StreamOf(s.Seed, fit.Relation.Response)))
	}
	if m.Rule != nil {
		fishing, err := m.Rule.Steps(s)
		steps = append(steps, fishing...)
		faults = append(faults, err)
	}
	if m.Split.Parameters != nil {
		shares := fishery.Shares{Error: m.SplitError, N: m.SplitN, Stream: s.Seed.For("split")}
		divide := shares.Start(s.Frame, m.Split.Parameters)
		divide.Basis = step.Basis{Reads: []quantity.Name{sardine.BiomassWest, sardine.TAC}, FitID: m.Split.ID}
		add(step.Watch(s, m.Split, divide))
	}
	if err := cmp.Or(faults...); err != nil {
		return nil, err
	}
	return step.Order(steps)
}

func (m Model) population(s step.Setup) (step.Step, error) {
	p, err := stock.Start(s, *m.Biology)
	advance := step.Step{
		What:  "the population",
		Needs: []quantity.Name{sardine.Move, sardine.RecruitsWest, sardine.RecruitsSouth},
		Makes: []quantity.Name{sardine.BiomassWest, sardine.BiomassSouth},
		Run:   p.Advance,
	}
	if m.Rule != nil {
		// The survey and the split must read the biomasses before this step overwrites them.
		advance.Needs = append(advance.Needs, sardine.Seen, sardine.TAC, sardine.ShareWest)
		advance.Makes = append(advance.Makes, sardine.Catch)
	}
	advance.Basis = step.Basis{Reads: slices.Concat(advance.Needs, advance.Makes), Section: "population"}
	advance.Seeded = func(reads *formula.Influence) int {
		first := formula.Never
		for _, name := range advance.Needs {
			if name != sardine.Seen { // which it waits for, but does not read
				first = min(first, reads.From(name))
			}
		}
		return first
	}
	return advance, err
}

// fromTable takes a quantity from a table that runs through the projected years.
func fromTable(s step.Setup, name quantity.Name) (step.Step, error) {
	given, err := s.Past(name, s.Source.First, s.Source.Last)
	if err != nil {
		return step.Step{}, fmt.Errorf("with no movement and no fit that generates it, %w", err)
	}
	column := s.Column(name)
	run := func(year int) error {
		for i := range column {
			column[i] = given(i, year)
		}
		return nil
	}
	names := []quantity.Name{name}
	return step.Step{What: "a table", Makes: names, Basis: step.Basis{Reads: names}, Run: run, Seeded: step.Unseeded}, nil
}

// Idle lists the quantities that the model lacks only because nothing is caught.
// Mixed with a scenario that has them, they count as none.
func (m Model) Idle() []quantity.Name {
	if m.Biology == nil || m.Rule != nil {
		return nil
	}
	return []quantity.Name{sardine.TAC, sardine.ShareWest, sardine.UnclippedShare, sardine.Catch}
}
