package provenance

import (
	"maps"
	"slices"

	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Graph traces results back through a study's findings.
type Graph struct{ *project.Findings }

// OfTables lists what it takes to read or derive some quantities from tables. No names means all.
func (g Graph) OfTables(data []*study.Data, names ...quantity.Name) Uses {
	if names == nil {
		names = g.Study.Quantities.Names()
		for _, d := range g.Study.Data {
			for _, name := range d.ByAge {
				names = append(names, quantity.Name(name))
			}
		}
	}
	u := g.ofQuantities(names...)
	for _, section := range OfData(data...) {
		u = append(u, section)
		for _, name := range g.Study.Quantities.Behind(names...) {
			u = append(u, section+"."+string(name))
		}
	}
	return u.With()
}

// ofQuantities lists the sections of some quantities, and of those that they are derived from.
func (g Graph) ofQuantities(names ...quantity.Name) (u Uses) {
	for _, q := range g.Study.Quantities.Among(g.Study.Quantities.Behind(names...)) {
		if q.Asked {
			u = append(u, "quantity."+string(q.Name))
		}
	}
	return u
}

// OfFit lists the fit and what it reads.
func (g Graph) OfFit(f *study.Fit) Uses {
	own := Uses{"fit." + f.ID, "parameters." + f.ID}
	if f.Through != nil {
		own = append(own, f.Through.Origin.Sections...)
	}
	return own.With(g.OfTables(f.Data, f.Reads...))
}

// OfCoefficients is that for a fit as projections have it.
func (g Graph) OfCoefficients(f *study.Fit) Uses {
	if f.Published == nil {
		return g.OfFit(f)
	}
	return g.OfFit(f).With(Uses{"coefficients", "published." + f.PublishedID})
}

// OfScenario lists all that some quantities of a scenario draw on. No names means all that it projects.
func (g Graph) OfScenario(scenario *study.Scenario, names ...quantity.Name) Uses {
	own := "scenario." + scenario.ID
	u := OfData(scenario.Data...)
	if origin := scenario.Origin; origin != nil {
		own = "scenario." + origin.Base.ID
		u = append(u, "grid."+origin.Grid.ID)
	}
	u = append(u, own)
	switch plan := scenario.Plan.(type) {
	case *study.Mixture:
		for _, part := range plan.Parts {
			u = u.With(g.OfScenario(part.Scenario, names...))
		}
	case *study.Import:
		u = u.With(g.OfTables(append([]*study.Data{plan.Table}, scenario.Data...), names...))
	case *study.Simulation:
		u = u.With(g.ofSteps(scenario, plan, own, names))
	}
	return u.With(g.ofQuantities(names...))
}

// OfPast is that for a quantity's years before the first, where the scenario's tables count.
func (g Graph) OfPast(scenario *study.Scenario, name quantity.Name) Uses {
	u := g.OfScenario(scenario, name).With(g.OfTables(scenario.Data, name))
	for _, part := range scenario.Parts() {
		u = u.With(g.OfPast(part.Scenario, name))
	}
	return u
}

// ofSteps follows some quantities back through the steps that make them. own is the scenario's section.
func (g Graph) ofSteps(scenario *study.Scenario, plan *study.Simulation, own string, names []quantity.Name) (u Uses) {
	all, made := g.Study.Quantities, g.Projections[scenario].Bases
	if names == nil {
		names = slices.Sorted(maps.Keys(made))
	}
	wanted := all.Behind(names...)
	// A table is read for whatever a formula or a step names, but not for a result that is only quoted.
	read := slices.DeleteFunc(slices.Clone(names), func(name quantity.Name) bool { return made[name] != nil })
	for i := 0; i < len(wanted); i++ { // wanted grows as steps are found
		basis := made[wanted[i]]
		if basis == nil {
			continue
		}
		read = append(read, basis.Reads...)
		for _, name := range all.Behind(basis.Reads...) {
			if !slices.Contains(wanted, name) {
				wanted = append(wanted, name)
			}
		}
		if basis.Sections != nil {
			u = append(append(u, basis.Sections...), own+".population")
		}
		if fit, err := study.Find("fit", basis.FitID, plan.Fits()); err == nil {
			u = append(u, g.OfCoefficients(fit)...)
		}
	}
	if len(read) > 0 {
		u = append(u, g.OfTables(scenario.Data, read...)...)
	}
	return u
}

// OfRisk is that of a scenario's measures of risk.
func (g Graph) OfRisk(scenario *study.Scenario) Uses {
	u := g.OfScenario(scenario).With(Uses{"risk"})
	for _, m := range g.Projections[scenario].Risk {
		u = u.With(g.ofQuantities(m.Reads()...))
	}
	return u
}

// OfTune lists the tune, and what its target rests on.
func (g Graph) OfTune(t *study.Tune) Uses {
	scenario, _ := study.Find("scenario", t.ScenarioID, g.Study.Scenarios) // which has been checked
	return g.OfScenario(scenario, t.Quantity).With(Uses{"tune." + t.ID})
}

// OfHindcast lists the hindcast, its data, and the hypotheses that it refits to them.
func (g Graph) OfHindcast(h *study.Hindcast) Uses {
	u := Uses{"hindcast." + h.ID}.With(g.OfTables(h.Data, h.Quantity))
	for _, scenario := range h.Scenarios {
		u = u.With(Uses{"scenario." + scenario.ID})
		for _, fit := range scenario.Plan.(*study.Simulation).AllFitsBehind(g.Study.Quantities, h.Quantity) {
			u = u.With(Uses{"fit." + fit.ID}, g.OfTables(h.Data, fit.Reads...))
		}
	}
	return u
}

// Tunes is what each tuned setting rests on, in the study's order.
type Tunes []Tune

// Tune is the part that a tune sets, and all that its target rests on.
type Tune struct {
	Part string
	Uses Uses
}

// Tunes traces each of the study's.
func (g Graph) Tunes() (all Tunes) {
	for _, t := range g.Study.Tunes {
		all = append(all, Tune{Part: PartOf(t.Setting), Uses: g.OfTune(t)})
	}
	return all
}

// Behind adds each tune whose setting is among the parts, with all that the tune rests on.
func (all Tunes) Behind(u Uses) Uses {
	for _, t := range slices.Backward(all) {
		if slices.Contains(u, t.Part) {
			u = u.With(t.Uses)
		}
	}
	return u
}

// Synthetic says whether any of the tables used is marked synthetic.
func (g Graph) Synthetic(u Uses) bool {
	return slices.ContainsFunc(g.Study.Data, func(d *study.Data) bool { return d.Synthetic && slices.Contains(u, "data."+d.ID) })
}

// OfEquation lists the settings that word the equations of a model, a fit, a rule or a quantity.
func (g Graph) OfEquation(kind, id string) Uses {
	sections := []string{kind + "." + id}
	if m, err := study.Find(kind, id, g.Study.Models); kind == "model" && err == nil {
		sections = m.Origin.Sections
	}
	u := Uses{"symbols"}
	keys := []string{"equations", "ages", "like", "tac", "share_west", "rule", "formula", "errors", "nudge", "model", "component"}
	for _, section := range sections {
		for _, key := range keys {
			u = append(u, "setting."+section+"."+key)
		}
	}
	return u.With()
}
