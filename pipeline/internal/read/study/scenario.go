package study

import (
	"maps"
	"math"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
)

const noHarvest = "none"

func (c *checker) scenario(s *Scenario, earlier []*Scenario) {
	s.Data = c.linkData(s.Places, s.DataIDs)
	common := []string{"label", "like"}
	switch {
	case s.Has("mix"):
		c.keys(s.Places, "a mixture", []string{"mix"}, common)
		c.mixture(s, earlier)
	case s.Has("table"):
		c.keys(s.Places, "a scenario from a table", []string{"table"}, common, []string{"data"})
		if s.Table = link(c, s.Places, "table", "data", s.TableID, c.Data); s.Table != nil {
			s.Table.Projections = true
		}
	case c.need(s.Has("movement"), s.Places, "", "scenario %s needs one of movement, mix and table", s.ID):
		c.simulated(s, common)
	}
}

func (c *checker) mixture(s *Scenario, earlier []*Scenario) {
	total := 0.0
	for _, id := range slices.Sorted(maps.Keys(s.Weights)) {
		part := link(c, s.Places, "mix."+id, "scenario", id, c.Scenarios)
		c.need(part == nil || slices.Contains(earlier, part), s.Places, "mix."+id, "a mixture must come below its parts; move %s up", id)
		c.need(s.Weights[id] >= 0, s.Places, "mix."+id, "a weight cannot be negative")
		if part != nil {
			s.Depth = max(s.Depth, part.Depth+1)
		}
		s.Parts = append(s.Parts, Part{part, s.Weights[id]})
		total += s.Weights[id]
	}
	c.need(s.Depth <= deepestMixture, s.Places, "mix", "mixtures are nested more than %d deep; mix their parts directly", deepestMixture)
	const rounding = 0.011 // lets thirds be written 0.33
	c.need(math.Abs(total-1) < rounding, s.Places, "mix", "the weights add up to %.6g; make that 1", total)
	for i := range s.Parts {
		s.Parts[i].Weight /= total
	}
}

func (c *checker) simulated(s *Scenario, common []string) {
	var names []string
	for _, h := range movement.Hypotheses {
		if names = append(names, h.Name); h.Name == s.Movement {
			s.Hypothesis = h
		}
	}
	h := s.Hypothesis
	if !c.need(h != nil, s.Places, "movement", "%w", fault.Unknown("movement", s.Movement, names)) {
		return
	}
	required := append([]string{"data", "until", "movement"}, h.Requires...)
	if h.Models != nil {
		required = append(required, "fit")
	}
	harvested := s.Has("harvest") && s.HarvestID != noHarvest
	if h.UsesBiomass || harvested {
		required = append(required, "recruits")
	}
	if harvested {
		required = append(required, "split", "split_n")
		s.Harvest = link(c, s.Places, "harvest", "harvest", s.HarvestID, c.Harvests)
	}
	c.keys(s.Places, "scenario "+s.ID+" ("+h.Name+")", required, common, h.Accepts,
		[]string{"from", "recruits", "harvest", "split", "split_n", "split_error"})
	c.need(!s.Has("data") || len(s.DataIDs) > 0, s.Places, "data", "scenario %s needs data", s.ID)
	c.need(s.Until >= 0 && s.Until <= latestYear, s.Places, "until", "until must be a year, at most %d", latestYear)
	c.need(s.RegimeOrigin == nil || *s.RegimeOrigin >= 0 && *s.RegimeOrigin <= latestYear, s.Places, "regime_origin", "regime_origin must be a year")
	c.need(!s.Has("split_n") || s.SplitN > 1, s.Places, "split_n", "split_n must be above 1")
	oneOf(c, s.Places, "regime", s.Regime, model.Favourable, model.Unfavourable)
	oneOf(c, s.Places, "split_error", s.SplitError, fishery.ShareErrors...)

	if s.Has("fit") && h.Models != nil {
		s.Fit = c.linkFit(s, "fit", s.FitID, h.Models...)
	}
	if s.Has("split") {
		if split := c.linkFit(s, "split", s.SplitID, fishery.CatchSplit); harvested {
			s.Split = split
		}
	}
	if s.RecruitIDs != nil {
		c.need(c.Population != nil, s.Places, "recruits", "running the population needs a [population] section; add one")
		s.RecruitsWest = c.linkRecruits(s, model.West, s.RecruitIDs.West)
		s.RecruitsSouth = c.linkRecruits(s, model.South, s.RecruitIDs.South)
	}
}

func (c *checker) linkFit(s *Scenario, key, id string, models ...*model.Model) *Fit {
	f := link(c, s.Places, key, "fit", id, c.Fits)
	if f != nil && f.Model != nil {
		c.need(slices.Contains(models, f.Model), s.Places, key, "%s must be a fit of model %s, and %s is of model %s",
			key, strings.Join(modelNames(models), " or "), id, f.ModelName)
	}
	return f
}

func (c *checker) linkRecruits(s *Scenario, component model.Component, id string) *Fit {
	key := "recruits." + string(component)
	f := c.linkFit(s, key, id, stock.Recruits)
	if f != nil && f.Component != "" {
		c.need(f.Component == component, s.Places, key, "%s names %s, which is fitted to the %s component", key, id, f.Component)
	}
	return f
}

// Weight is the share of the scenario's simulations that follow another: 1 for itself.
func (s *Scenario) Weight(of *Scenario) (weight float64) {
	if s == of {
		return 1
	}
	for _, p := range s.Parts {
		weight += p.Weight * p.Scenario.Weight(of)
	}
	return weight
}
