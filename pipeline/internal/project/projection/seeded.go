package projection

import (
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// everyYear comes before any year, and before quantity.NoYear.
const everyYear = -formula.Never

// seededFrom gives the first year in which another seed may change a quantity, or formula.Never.
// Before that its spread is the posterior's, which more simulations of the same draws would only repeat.
func (f *future) seededFrom(name quantity.Name) int {
	parts := f.followed()
	if len(parts) == 1 {
		return parts[0].reachedFrom(name, parts[0].seed)
	}
	// The seed chooses among the parts, which differ in all that is projected.
	projected := f.allProjected()
	first := formula.Never
	for _, part := range parts {
		if !slices.Equal(part.scenario.Data, parts[0].scenario.Data) {
			return everyYear
		}
		first = min(first, part.reachedFrom(name, projected))
	}
	return first
}

// allProjected is an influence on every projected quantity, from the first year.
func (f *future) allProjected() *formula.Influence {
	return &formula.Influence{From: func(quantity.Name) int { return f.first }}
}

// reachedFrom gives the first year in which an influence reaches a quantity of a scenario that is no mixture.
func (f *future) reachedFrom(name quantity.Name, influence *formula.Influence) int {
	_, isImport := f.scenario.Plan.(*study.Import)
	varies := func(input quantity.Name) bool { return f.imported(input) != nil && f.imported(input).Yearless() }
	if isImport && slices.ContainsFunc(f.projector.Study.Quantities.Behind(name), varies) {
		return everyYear
	}
	column, err := f.evaluator(false).Quantity(name)
	if err != nil { // it is idle, or else is not there to be measured
		column, err = f.evaluator(true).Quantity(name)
	}
	if err != nil {
		return formula.Never
	}
	return influence.On(column)
}

// followed lists the scenarios, other than mixtures, that the simulations follow.
func (f *future) followed() (all []*future) {
	if f.mixture == nil {
		return []*future{f}
	}
	for k, part := range f.mixture.parts {
		if f.scenario.Parts()[k].Weight > 0 {
			all = append(all, part.followed()...)
		}
	}
	return all
}
