package study

import (
	"maps"
	"math"
	"slices"
)

// Mixture is scenarios with weights. Each of its simulations follows one of them throughout.
type Mixture struct {
	Parts []Part
	// Depth is 1, or one more than that of the deepest mixture among the parts.
	Depth int
}

// Part is a scenario and its weight in a mixture. The weights add up to 1.
type Part struct {
	Scenario *Scenario
	Weight   float64
}

func (*Mixture) plan() {}

// Parts returns the scenario's parts, or nil unless it is a mixture.
func (s *Scenario) Parts() []Part {
	if m, ok := s.Plan.(*Mixture); ok {
		return m.Parts
	}
	return nil
}

// Weight is the share of the scenario's simulations that follow another: 1 for itself.
func (s *Scenario) Weight(of *Scenario) (weight float64) {
	if s == of {
		return 1
	}
	for _, p := range s.Parts() {
		weight += p.Weight * p.Scenario.Weight(of)
	}
	return weight
}

func (c *checker) mixture(s *ScenarioSection) *Mixture {
	c.keys(s.Places, "a mixture", []string{"mix"}, scenarioKeys)
	m := &Mixture{Depth: 1}
	total := 0.0
	for _, id := range slices.Sorted(maps.Keys(s.Weights)) {
		key := "mix." + id
		weight := s.Weights[id]
		c.need(weight >= 0, s.Places, key, "a weight cannot be negative")
		total += weight
		if link(c, s.Places, key, "scenario", id, c.ScenarioSections) == nil {
			continue
		}
		part, err := Find("scenario", id, c.Scenarios)
		if !c.need(err == nil, s.Places, key, "a mixture must come below its parts; move %s up", id) {
			continue
		}
		if inner, ok := part.Plan.(*Mixture); ok {
			m.Depth = max(m.Depth, inner.Depth+1)
		}
		m.Parts = append(m.Parts, Part{part, weight})
	}
	c.need(m.Depth <= deepestMixture, s.Places, "mix",
		"mixtures are nested more than %d deep; mix their parts directly", deepestMixture)
	const rounding = 0.011 // lets thirds be written 0.33
	c.need(math.Abs(total-1) < rounding, s.Places, "mix", "the weights add up to %.6g; make that 1", total)
	for i := range m.Parts {
		m.Parts[i].Weight /= total
	}
	return m
}
