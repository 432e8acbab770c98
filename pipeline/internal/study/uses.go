package study

import (
	"slices"
	"strings"

	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
)

// Uses is the parts of the study that a result rests on, by their keys. It tells
// whether the result is synthetic, and why it changed. A part is a section, such
// as "fit.autoc", or one of these:
//
//	data.ID.QUANTITY        a quantity that is read from a table
//	parameters.ID           the estimates of a fit
//	scenario.ID.population  a scenario's recruits and fishery
type Uses []string

// With returns the union, in order.
func (u Uses) With(more ...Uses) Uses {
	all := slices.Concat(append(more, u)...)
	slices.Sort(all)
	return slices.Compact(all)
}

// Meets says whether the two have a part in common.
func (u Uses) Meets(other Uses) bool {
	return slices.ContainsFunc(other, func(part string) bool { return slices.Contains(u, part) })
}

// populationKeys are the keys of a scenario that matter only to its population.
var populationKeys = []string{"recruits", "harvest", "split", "split_n", "split_error"}

// PartOf gives the part that a setting belongs to.
func PartOf(key string) string {
	path := strings.Split(key, ".")
	switch {
	case len(path) > 3 && path[0] == "data" && slices.Contains([]string{"scale", "columns", "files"}, path[2]):
		return "data." + path[1] + "." + path[3]
	case len(path) > 2 && path[0] == "scenario" && slices.Contains(populationKeys, path[2]):
		return sectionOf(key) + ".population"
	}
	return sectionOf(key)
}

// sectionOf gives the section that a setting is in, as Uses names it.
func sectionOf(key string) string {
	path := strings.SplitN(key, ".", 3)
	if path[0] == "population" { // whose third part is an item of a list
		return path[0]
	}
	return strings.Join(path[:max(1, len(path)-1)], ".")
}

// UsesOf lists the tables' own sections.
func UsesOf(data ...*Data) (u Uses) {
	for _, d := range data {
		u = append(u, "data."+d.ID)
		u = append(u, UsesOf(d.Joined...)...)
	}
	return u
}

// UsesOfTables lists what it takes to read or derive some quantities from tables. No names means all.
func (s *Study) UsesOfTables(data []*Data, names ...quantity.Name) Uses {
	if names == nil {
		names = s.Quantities.Names()
	}
	u := s.usesOfQuantities(names...)
	for _, section := range UsesOf(data...) {
		u = append(u, section)
		for _, name := range s.Quantities.Behind(names...) {
			u = append(u, section+"."+string(name))
		}
	}
	return u.With()
}

// usesOfQuantities lists the sections of some quantities, and of those that they are derived from.
func (s *Study) usesOfQuantities(names ...quantity.Name) (u Uses) {
	for _, q := range s.Quantities.Among(s.Quantities.Behind(names...)) {
		if q.Asked {
			u = append(u, "quantity."+string(q.Name))
		}
	}
	return u
}

// UsesOfFit lists the fit and what it reads.
func (s *Study) UsesOfFit(f *Fit) Uses {
	return Uses{"fit." + f.ID, "parameters." + f.ID}.With(s.UsesOfTables(f.Data, f.Reads...))
}

// UsesOfCoefficients is that for a fit as projections have it.
func (s *Study) UsesOfCoefficients(f *Fit) Uses {
	if f.Published == nil {
		return s.UsesOfFit(f)
	}
	return s.UsesOfFit(f).With(Uses{"coefficients", "published." + f.PublishedID})
}

// UsesOfScenario lists all that some quantities of a scenario draw on. No names means all that it projects.
func (s *Study) UsesOfScenario(scenario *Scenario, names ...quantity.Name) Uses {
	own := "scenario." + scenario.ID
	u := UsesOf(scenario.Data...)
	if origin := scenario.Origin; origin != nil {
		own = "scenario." + origin.Base.ID
		u = append(u, "grid."+origin.Grid.ID)
	}
	u = append(u, own)
	switch plan := scenario.Plan.(type) {
	case *Mixture:
		for _, part := range plan.Parts {
			u = u.With(s.UsesOfScenario(part.Scenario, names...))
		}
	case *Import:
		u = u.With(s.UsesOfTables(append([]*Data{plan.Table}, scenario.Data...), names...))
	case *Simulation:
		u = u.With(s.usesOfSimulation(plan, scenario.Data, own, names))
	}
	return u.With(s.usesOfQuantities(names...))
}

// usesOfSimulation is UsesOfScenario for one that is projected here, from some data. own is its section.
func (s *Study) usesOfSimulation(plan *Simulation, data []*Data, own string, names []quantity.Name) (u Uses) {
	behind := plan.causesOf(s.Quantities, names)
	for _, f := range plan.Fits() {
		u = u.With(UsesOf(f.Data...))
	}
	for _, f := range behind.fits {
		u = u.With(s.UsesOfCoefficients(f))
	}
	if len(behind.read) > 0 {
		u = u.With(s.UsesOfTables(data, behind.read...))
	}
	if behind.population {
		u = append(u, own+".population", "population")
	}
	if behind.population && plan.Harvest != nil {
		u = append(u, "harvest."+plan.Harvest.ID)
	}
	return u
}

// causes is what some projected quantities rest on.
type causes struct {
	fits       []*Fit
	read       []quantity.Name // from the tables
	population bool
}

func (s *Simulation) causesOf(all quantity.Schema, names []quantity.Name) causes {
	var fits []*Fit
	read := all.Behind(names...)
	for i := 0; i < len(read); i++ { // read grows as fits are found
		for _, f := range s.FitsBehind(read[i]) {
			if !slices.Contains(fits, f) {
				fits = append(fits, f)
				read = append(read, all.Behind(f.Reads[1:]...)...)
			}
		}
	}
	populated := s.Population != nil && (names == nil || slices.ContainsFunc(read, sardine.IsOfPopulation))
	if names == nil || populated {
		fits = s.Fits()
		for _, f := range s.Generate {
			read = append(read, f.Reads...)
		}
	}
	onlyMove := !slices.ContainsFunc(names, func(n quantity.Name) bool { return n != sardine.Move })
	if populated {
		read = append(read, sardine.Move)
		read = append(read, populationSeries...)
	} else if onlyMove && s.Hypothesis != nil && !s.Hypothesis.UsesHistory {
		read = slices.DeleteFunc(read, func(n quantity.Name) bool { return n == sardine.Move })
	}
	if populated && s.Harvest != nil {
		read = append(read, s.Harvest.Reads...)
	}
	return causes{fits: fits, read: read, population: populated}
}

// UsesOfRisk is that of a scenario's measures of risk.
func (s *Study) UsesOfRisk(scenario *Scenario) Uses {
	return s.UsesOfScenario(scenario).With(Uses{"risk"})
}

// UsesOfTune lists the tune, and what its target rests on.
func (s *Study) UsesOfTune(t *Tune) Uses {
	scenario, _ := Find("scenario", t.ScenarioID, s.Scenarios) // which has been checked
	return s.UsesOfScenario(scenario, t.Quantity).With(Uses{"tune." + t.ID})
}

// UsesOfHindcast lists the hindcast, its data, and the hypotheses that it refits to them.
func (s *Study) UsesOfHindcast(h *Hindcast) Uses {
	u := Uses{"hindcast." + h.ID}.With(s.UsesOfTables(h.Data, h.Quantity))
	for _, scenario := range h.Scenarios {
		u = u.With(Uses{"scenario." + scenario.ID})
		for _, fit := range scenario.Plan.(*Simulation).AllFitsBehind(s.Quantities, h.Quantity) {
			u = u.With(Uses{"fit." + fit.ID}, s.UsesOfTables(h.Data, fit.Reads...))
		}
	}
	return u
}

// Tuned adds each tune whose setting is among the parts, with all that the tune rests on.
func (s *Study) Tuned(u Uses) Uses {
	for _, t := range slices.Backward(s.Tunes) {
		if slices.Contains(u, PartOf(t.Setting)) {
			u = u.With(s.UsesOfTune(t))
		}
	}
	return u
}

// Synthetic says whether any of the tables used is marked synthetic.
func (s *Study) Synthetic(u Uses) bool {
	return slices.ContainsFunc(s.Data, func(d *Data) bool { return d.Synthetic && slices.Contains(u, "data."+d.ID) })
}

// AnySynthetic says whether any of the study's tables is marked synthetic.
func (s *Study) AnySynthetic() bool { return s.Synthetic(UsesOf(s.Data...)) }

// AllSynthetic says whether every table of estimates is.
func (s *Study) AllSynthetic() bool {
	return !slices.ContainsFunc(s.Data, func(d *Data) bool { return !d.Synthetic && !d.Projections && d.Joined == nil })
}
