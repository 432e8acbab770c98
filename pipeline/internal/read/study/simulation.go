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
)

const noHarvest = "none"

// Simulation is a scenario that is projected here.
type Simulation struct {
	From  *int // nil means the year after the assessment's last
	Until int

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

// Fits lists the fits whose parameters the simulation takes.
func (s *Simulation) Fits() []*Fit {
	all := []*Fit{s.Fit, s.Recruits[0], s.Recruits[1], s.Split}
	return slices.DeleteFunc(all, func(f *Fit) bool { return f == nil })
}

func (s *Simulation) uses() (u Uses) {
	for _, f := range s.Fits() {
		u = u.With(f.Uses())
		if f.Published != nil {
			u = u.With(Uses{"coefficients", "published." + f.PublishedID})
		}
	}
	if s.Population != nil {
		u = u.With(Uses{"population"})
	}
	if s.Harvest != nil {
		u = u.With(Uses{"harvest." + s.Harvest.ID})
	}
	return u
}

func (c *checker) simulation(s *ScenarioSection) *Simulation {
	plan := &Simulation{From: s.From, Until: s.Until, Movement: s.Options, SplitN: s.SplitN, SplitError: s.SplitError}
	h, err := movement.Find(s.Movement)
	if !c.need(err == nil, s.Places, "movement", "%w", err) {
		return plan
	}
	plan.Hypothesis = h
	harvested := s.Has("harvest") && s.Harvest != noHarvest
	if harvested {
		plan.Harvest = link(c, s.Places, "harvest", "harvest", s.Harvest, c.Harvests)
	}
	c.simulationKeys(s, h, harvested)
	if s.Has("fit") && h.Models != nil {
		plan.Fit = c.linkFit(s.Places, "fit", s.Fit, h.Models...)
	}
	if s.Has("split") {
		split := c.linkFit(s.Places, "split", s.Split, fishery.CatchSplit)
		if harvested {
			plan.Split = split
		}
	}
	if s.Recruits != nil {
		c.need(c.Population != nil, s.Places, "recruits", "running the population needs a [population] section; add one")
		plan.Population = c.Population
		for i, id := range []string{s.Recruits.West, s.Recruits.South} {
			plan.Recruits[i] = c.linkRecruits(s.Places, sardine.Components[i], id)
		}
	}
	return plan
}

// simulationKeys checks which keys the section has, and their values.
func (c *checker) simulationKeys(s *ScenarioSection, h *movement.Hypothesis, harvested bool) {
	required := append([]string{"data", "until", "movement"}, h.Requires...)
	if h.Models != nil {
		required = append(required, "fit")
	}
	if h.UsesBiomass || harvested {
		required = append(required, "recruits")
	}
	if harvested {
		required = append(required, "split", "split_n")
	}
	c.keys(s.Places, "scenario "+s.ID+" ("+h.Name+")", required, scenarioKeys, h.Accepts,
		[]string{"from", "recruits", "harvest", "split", "split_n", "split_error"})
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
	f := c.linkFit(at, key, id, stock.Recruits)
	if f != nil && f.Component != "" {
		c.need(f.Component == side.Name, at, key, "%s names %s, which is fitted to the %s component", key, id, f.Component)
	}
	return f
}
