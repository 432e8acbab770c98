// Package projection runs a study's scenarios. All simulations advance together
// a year at a time and are summarised as they go, so memory does not grow with
// the number of years. Whatever needs whole trajectories runs the scenario
// again, which gives the same numbers.
package projection

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/quantity"
)

// Projector holds what scenarios are run from.
type Projector struct {
	Study       *study.Study
	Tables      estimates.Tables
	Fits        fitting.Results
	Seed        noise.Seed
	Simulations int
}

// future is a scenario under way.
type future struct {
	scenario    *study.Scenario
	first, last int
	simulations int
	unfished    bool // it has a population and no harvest
	warnings    []string

	frame   quantity.Frame
	advance func(year int) // brings frame to the year; a mixture's parts go first
	draw    func(simulation int) int
	// past gives each simulation its own draw's estimate in a year of the assessment.
	past func(q quantity.Quantity, year int) ([]float64, error)
}

func (f *future) warnf(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// New checks the size of what the study asks for. Unless it says otherwise there
// is a simulation for each draw, and at least 1000.
func New(s *study.Study, tables estimates.Tables, fits fitting.Results) (*Projector, error) {
	p := &Projector{Study: s, Tables: tables, Fits: fits, Seed: noise.Seed(s.Seed), Simulations: 1000}
	years := 0
	for _, scenario := range s.Scenarios {
		for _, t := range tables.Source(scenario.Data) {
			_, _, draws := t.Extent()
			p.Simulations = max(p.Simulations, draws)
		}
		first, last := p.years(scenario)
		if last < first || last-first >= study.MostYears {
			return nil, scenario.Of("until").Errorf("scenario %s starts in %d, so it must end from then to %d (the limit is %d years), not in %d",
				scenario.ID, first, first+study.MostYears-1, study.MostYears, last)
		}
		years += last - first + 1
	}
	if s.Simulations != nil {
		p.Simulations = *s.Simulations
	}
	if years*p.Simulations > study.MostSimulatedYears {
		return nil, s.Of("simulations").Errorf("%d simulations of %d years, over all scenarios, exceed the limit of %d simulated years; use at most %d simulations",
			p.Simulations, years, study.MostSimulatedYears, study.MostSimulatedYears/years)
	}
	return p, nil
}

// years gives a scenario's first and last projected years.
func (p *Projector) years(s *study.Scenario) (first, last int) {
	switch {
	case s.Parts != nil:
		return p.years(s.Parts[0].Scenario)
	case s.Table != nil:
		first, last, _ = p.Tables[s.Table].Extent()
		return first, last
	case s.From != nil:
		return *s.From, s.Until
	}
	_, assessed, _ := p.Tables[s.Data[0]].Extent()
	return assessed + 1, s.Until
}

// cast is futures that advance together: mixtures, each after its parts.
type cast []*future

// start adds a scenario, with at most most simulations, unless it is there already.
func (p *Projector) start(c *cast, s *study.Scenario, most int) (f *future, err error) {
	if i := slices.IndexFunc(*c, func(f *future) bool { return f.scenario == s }); i >= 0 {
		return (*c)[i], nil
	}
	switch {
	case s.Parts != nil:
		parts := make([]*future, len(s.Parts))
		for i, part := range s.Parts {
			if parts[i], err = p.start(c, part.Scenario, most); err != nil {
				return nil, err
			}
		}
		f, err = p.mix(s, parts, most)
	case s.Table != nil:
		f, err = p.replay(s, most)
	default:
		f, err = p.simulate(s, min(most, p.Simulations))
	}
	if err != nil {
		return nil, scenarioFault(s, err)
	}
	*c = append(*c, f)
	return f, nil
}

func scenarioFault(s *study.Scenario, err error) error {
	return s.Of("").Errorf("scenario %s: %w", s.ID, err)
}

// run advances the cast through its years, and calls visit after each.
func (c cast) run(visit func(year int) error) error {
	for year := c[0].first; year <= c[0].last; year++ {
		for _, f := range c {
			f.advance(year)
		}
		if err := visit(year); err != nil {
			return err
		}
	}
	return nil
}

// groups puts each mixture with its parts, so that they are simulated once.
func groups(scenarios []*study.Scenario) (all [][]*study.Scenario) {
	for _, s := range scenarios {
		var joined []*study.Scenario
		all = slices.DeleteFunc(all, func(group []*study.Scenario) bool {
			shares := slices.ContainsFunc(s.Parts, func(p study.Part) bool { return slices.Contains(group, p.Scenario) })
			if shares {
				joined = append(joined, group...)
			}
			return shares
		})
		all = append(all, append(joined, s))
	}
	return all
}
