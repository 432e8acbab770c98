package study

import (
	"slices"
	"strings"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// The words by which a scenario that is like another drops its harvest rule, or its hypothesis.
const noHarvest, noMovement = "none", "none"

// populationSeries are the quantities that running the population both starts from and makes.
var populationSeries = []quantity.Name{
	sardine.BiomassWest, sardine.BiomassSouth, sardine.RecruitsWest, sardine.RecruitsSouth,
}

// PopulationKeys are the keys of a scenario that matter only to its population.
var PopulationKeys = []string{"recruits", "harvest", "split", "split_n", "split_error"}

// Simulation is a scenario that is projected here.
type Simulation struct {
	From  *int // nil means the year after the assessment's last
	Until int

	// Generate lists fits that each make their response.
	Generate []*Fit

	// Hypothesis is nil if the scenario has no movement key.
	Hypothesis *movement.Hypothesis
	Movement   movement.Options
	Fit        *Fit

	// Population is nil unless it is run. Recruits then has a fit for each of sardine.Components.
	Population *Population
	Recruits   [2]*Fit

	// Harvest is nil if there is no catch.
	Harvest    *Harvest
	Split      *Fit
	SplitN     float64
	SplitError fishery.ShareError
}

func (*Simulation) plan() {}

// Fits lists the fits whose parameters the simulation takes.
func (s *Simulation) Fits() []*Fit {
	all := append([]*Fit{s.Fit, s.Recruits[0], s.Recruits[1], s.Split}, s.Generate...)
	return slices.DeleteFunc(all, func(f *Fit) bool { return f == nil })
}

// Response is what the fit is of.
func (f *Fit) Response() quantity.Name { return f.Reads[0] }

// FitsBehind lists the fit that makes a quantity, and then those that make what it reads.
func (s *Simulation) FitsBehind(name quantity.Name) (fits []*Fit) {
	makers := append([]*Fit{s.Fit, s.Recruits[0], s.Recruits[1]}, s.Generate...)
	makers = slices.DeleteFunc(makers, func(f *Fit) bool { return f == nil || f.Model == nil })
	for wanted := []quantity.Name{name}; len(wanted) > 0; wanted = wanted[1:] {
		for _, f := range makers {
			if f.Response() == wanted[0] && !slices.Contains(fits, f) {
				fits = append(fits, f)
				wanted = append(wanted, f.Reads[1:]...)
			}
		}
	}
	return fits
}

// AllFitsBehind is FitsBehind, with the fits whose results are read through derived quantities.
func (s *Simulation) AllFitsBehind(all quantity.Schema, name quantity.Name) []*Fit {
	fits := s.FitsBehind(name)
	for i := 0; i < len(fits); i++ { // the list grows
		for _, input := range all.Behind(fits[i].Reads[1:]...) {
			for _, fit := range s.FitsBehind(input) {
				if !slices.Contains(fits, fit) {
					fits = append(fits, fit)
				}
			}
		}
	}
	return fits
}

func (c *checker) simulation(s *ScenarioSection) *Simulation {
	plan := &Simulation{From: s.From, Until: s.Until, Movement: s.Options, SplitN: s.SplitN, SplitError: s.SplitError}
	if s.hypothesised() {
		var err error
		plan.Hypothesis, err = movement.Find(s.Movement)
		if !c.need(err == nil, s.Places, "movement", "%w", err) {
			return plan
		}
		if s.Has("fit") && plan.Hypothesis.Models != nil {
			plan.Fit = c.linkFit(s.Places, "fit", s.Fit, plan.Hypothesis.Models...)
		}
	}
	if s.harvested() {
		plan.Harvest = link(c, s.Places, "harvest", "harvest", s.Harvest, c.Harvests)
	}
	if s.Recruits != nil {
		c.need(c.Population != nil, s.Places, "recruits",
			"running the population needs a [population] section; add one")
		plan.Population = c.Population
		for i, id := range []string{s.Recruits.West, s.Recruits.South} {
			plan.Recruits[i] = c.linkRecruits(s.Places, sardine.Components[i], id)
		}
	}
	c.generated(s, plan)
	// A split is not needed where the rule, or a fit in generate, divides the catch between the coasts.
	divided := plan.Harvest != nil && plan.Harvest.Has("share_west") || plan.FitsBehind(sardine.ShareWest) != nil
	if s.Has("split") {
		split := c.linkFit(s.Places, "split", s.Split, fishery.CatchSplit)
		if s.harvested() && !divided {
			plan.Split = split
		}
	}
	c.simulationKeys(s, plan.Hypothesis, s.harvested() && !divided)
	return plan
}

func (s *ScenarioSection) hypothesised() bool { return s.Has("movement") && s.Movement != noMovement }

func (s *ScenarioSection) harvested() bool { return s.Has("harvest") && s.Harvest != noHarvest }

// generated links the fits of generate. Each quantity has one maker, and a fit comes after those whose year it needs.
func (c *checker) generated(s *ScenarioSection, plan *Simulation) {
	makers := map[quantity.Name]string{}
	if plan.Hypothesis != nil {
		makers[sardine.Move] = `movement (which movement = "none" turns off)`
	}
	if s.Recruits != nil {
		for _, name := range populationSeries {
			makers[name] = "recruits"
		}
		makers[sardine.TAC], makers[sardine.Catch] = "a harvest rule", "a harvest rule"
	}
	if plan.Harvest != nil && plan.Harvest.Has("share_west") {
		makers[sardine.ShareWest] = "harvest " + plan.Harvest.ID
	}
	for _, id := range s.Generate {
		f := link(c, s.Places, "generate", "fit", id, c.Fits)
		if f == nil || f.Model == nil {
			continue
		}
		if !c.need(f.Model.Relation != nil, s.Places, "generate",
			"fit %s is of model %s, which generate cannot use; write it as a formula", id, f.ModelName) {
			continue
		}
		maker := makers[f.Response()]
		if !c.need(maker == "", s.Places, "generate",
			"%s comes from %s here, so fit %s cannot generate it too", f.Response(), maker, id) {
			continue
		}
		for _, earlier := range plan.Generate {
			c.need(!earlier.readsThisYear(f.Response()), s.Places, "generate",
				"fit %s needs this year's %s, so put %s before it", earlier.ID, f.Response(), id)
		}
		makers[f.Response()] = "fit " + id
		plan.Generate = append(plan.Generate, f)
	}
}

func (f *Fit) readsThisYear(name quantity.Name) bool {
	return slices.Contains(f.Model.Terms(f.Options).Inputs, model.Input{Quantity: name})
}

// simulationKeys checks which keys the section has, and their values.
func (c *checker) simulationKeys(s *ScenarioSection, h *movement.Hypothesis, needsSplit bool) {
	who := "scenario " + s.ID
	required := []string{"data", "until"}
	accepted := []string{"generate", "movement"}
	if h != nil {
		who += " (" + h.Name + ")"
		required = append(required, "movement")
		required = append(required, h.Requires...)
		accepted = append(accepted, h.Accepts...)
	}
	if h != nil && h.Models != nil {
		required = append(required, "fit")
	}
	if h != nil && h.UsesBiomass || s.harvested() {
		required = append(required, "recruits")
	}
	if needsSplit {
		required = append(required, "split", "split_n")
	}
	c.keys(s.Places, who, required, scenarioKeys, accepted, []string{"from"}, PopulationKeys)
	c.need(!s.Has("data") || len(s.Data) > 0, s.Places, "data", "scenario %s needs data", s.ID)
	c.need(s.Until >= 0 && s.Until <= latestYear, s.Places, "until", "until must be a year, at most %d", latestYear)
	if origin := s.RegimeOrigin; origin != nil {
		c.need(*origin >= 0 && *origin <= latestYear, s.Places, "regime_origin", "regime_origin must be a year")
	}
	c.need(!s.Has("split_n") || s.SplitN > 1, s.Places, "split_n", "split_n must be above 1")
	oneOf(c, s.Places, "regime", s.Regime, model.Favourable, model.Unfavourable)
	oneOf(c, s.Places, "split_error", s.SplitError, fishery.ShareErrors...)
}

func (c *checker) linkFit(at tomlfile.Places, key, id string, models ...*model.Model) *Fit {
	f := link(c, at, key, "fit", id, c.Fits)
	if f != nil && f.Model != nil {
		c.need(slices.Contains(models, f.Model), at, key, "%s must be a fit of model %s, and %s is of model %s",
			key, strings.Join(modelNames(models), " or "), id, f.ModelName)
	}
	return f
}

func (c *checker) linkRecruits(at tomlfile.Places, side sardine.Component, id string) *Fit {
	key := "recruits." + side.Name
	if f, err := Find("fit", id, c.Fits); err == nil && f.Has("formula") {
		c.need(f.Model == nil || f.Response() == side.Recruits, at, key,
			"%s must be a fit of %s, and %s is not", key, side.Recruits, id)
		return f
	}
	f := c.linkFit(at, key, id, stock.Recruits)
	if f != nil && f.Component != "" {
		c.need(f.Component == side.Name, at, key,
			"%s names %s, which is fitted to the %s component", key, id, f.Component)
	}
	return f
}
