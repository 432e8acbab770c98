package study

import (
	"fmt"
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// ModelWarnings tells of what is written in models and rules, and has no effect.
func (s *Study) ModelWarnings() []string {
	return slices.Concat(s.unusedParameters(), s.misspeltLines(), s.lateLines())
}

// unusedParameters tells of each parameter of a model that nothing uses. If it is misspelt, the one that was meant keeps its value.
func (s *Study) unusedParameters() (warnings []string) {
	for _, m := range s.Models {
		for _, key := range m.Keys("parameters") {
			name := quantity.Name(key)
			inLines := func(other *Model) bool { return other.givenBy[name] == m.ID && other.uses(name) }
			inFormula := func(f *Fit) bool {
				return f.Through != nil && f.Through.givenBy[name] == m.ID && slices.Contains(f.relation.Expected.Names(), name)
			}
			if !slices.ContainsFunc(s.Models, inLines) && !slices.ContainsFunc(s.Fits, inFormula) {
				warnings = append(warnings, fmt.Sprintf("%s: no line of model %s has %s; remove it, or check its spelling",
					m.Of("parameters."+key), m.ID, name))
			}
		}
	}
	return warnings
}

// misspeltLines tells of each new line that nothing reads, and whose name is near one of the model that its own is like.
func (s *Study) misspeltLines() (warnings []string) {
	for _, m := range s.Models {
		parent, err := Find("model", m.Like, s.Models)
		if err != nil {
			continue
		}
		for _, l := range m.Lines {
			if parent.Defines(l.Name) || s.wants(m, l.Name) {
				continue
			}
			if names := parent.names(); slices.ContainsFunc(names, func(meant quantity.Name) bool { return fault.IsSlip(l.Name, meant) }) {
				warnings = append(warnings, fmt.Sprintf("%s: nothing reads %s, and it replaces nothing of model %s; %s "+
					"If it is meant, declare [quantity.%[2]s]", l.Place, l.Name, parent.ID, fault.Suggest(l.Name, names)))
			}
		}
	}
	return warnings
}

// names lists those of the model's lines, and then all that they use.
func (m *Model) names() (names []quantity.Name) {
	var used []quantity.Name
	for _, l := range m.Lines {
		names, used = append(names, l.Name), append(used, l.Formula.Names()...)
	}
	return append(names, used...)
}

// wants says whether the study reads, lists or declares a name of a model.
func (s *Study) wants(m *Model, name quantity.Name) bool {
	return slices.Contains(m.Observed, name) || slices.Contains(m.Report, name) ||
		slices.ContainsFunc(s.Models, func(m *Model) bool { return m.uses(name) }) ||
		slices.ContainsFunc(s.Fits, func(f *Fit) bool { return slices.Contains(f.Reads, name) }) ||
		slices.ContainsFunc(s.QuantitySections, func(q *QuantitySection) bool { return q.ID == string(name) }) ||
		slices.ContainsFunc(s.Quantities.Derived(), func(q *quantity.Quantity) bool { return slices.Contains(q.Formula.Names(), name) })
}

// lateLines tells of each line for a year that no scenario reaches.
func (s *Study) lateLines() (warnings []string) {
	var lines []*equations.Line
	last := 0
	for _, scenario := range s.Scenarios {
		plan, ok := scenario.Plan.(*Simulation)
		if !ok {
			continue
		}
		last = max(last, plan.Until)
		if plan.Model != nil {
			lines = append(lines, plan.Model.Lines...)
		}
		if plan.Harvest != nil {
			lines = append(lines, plan.Harvest.Lines...)
		}
	}
	for _, l := range lines {
		if l.When != nil && l.When.Kind == formula.Number && l.When.Number > float64(last) {
			warnings = append(warnings, fmt.Sprintf("%s: the line for %s never applies, since no scenario goes beyond %d", l.Place, l.Left(), last))
		}
	}
	slices.Sort(warnings)
	return slices.Compact(warnings)
}

// conditioningWarnings tells of the settings that have no effect on a model that is conditioned on a fit.
func (s *Study) conditioningWarnings(m *Model, f *Fit) (warnings []string) {
	if rho := model.Rho.Name; f.isOfErrors(rho) && !m.uses(quantity.Name(rho)) {
		warnings = append(warnings, fmt.Sprintf("no line of model %s has the rho of fit %s, so future errors are not correlated; "+
			"add one, as in e = rho * e[y-1] + normal(sigma), with a start", m.ID, f.ID))
	}
	for _, name := range f.allParameterNames() {
		key := tomlfile.Key{"model", m.givenBy[name], "parameters", string(name)}
		if !m.keepsOwn(name, f.Through) && slices.ContainsFunc(s.overridden, key.Overlaps) {
			warnings = append(warnings, fmt.Sprintf("setting model.%s.parameters.%s has no effect here, since fit %s estimates it; "+
				"set fit.%[3]s.given.%[2]s, or take it out of start", m.givenBy[name], name, f.ID))
		}
	}
	return warnings
}
