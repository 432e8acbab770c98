// Package projection runs a study's scenarios. All simulations advance together
// a year at a time and are summarised as they go, so memory does not grow with
// the number of years. Whatever needs whole trajectories runs the scenario
// again, which gives the same numbers.
package projection

import (
	"fmt"

	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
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
	warnings    []string
	// extrapolations are read at the end.
	extrapolations []func() step.Extrapolation

	projector *Projector
	frame     *step.Frame
	schedule  step.Schedule
	// equations is nil unless the scenario is simulated here.
	equations *equations.Run
	// mixture is nil unless the scenario is one. It then has no steps, and its frame no columns.
	mixture *mixture
	// evaluators holds those that have been asked for, by whether they fill in what is idle.
	evaluators map[bool]*formula.Evaluator
	// seed says from when the seed may change each quantity. A mixture has none.
	seed *formula.Influence
	// idle lists quantities that the scenario lacks, and that count as none in a mixture.
	idle []quantity.Name
	// draw is the posterior draw that a simulation uses, from 0.
	draw func(simulation int) int
	// estimate gives each simulation a quantity of its own draw, from the scenario's tables. A mixture has none.
	estimate func(name quantity.Name) (*formula.Input, error)
	// earliest is the first year of those tables, or else of the projection.
	earliest int
}

func (p *Projector) newFuture(g group, s *study.Scenario, simulations int) *future {
	f := &future{projector: p, scenario: s, frame: step.NewFrame(simulations), evaluators: map[bool]*formula.Evaluator{}}
	if len(g) > 0 && g[0].frame.Simulations() == simulations { // the members take turns with their spare columns
		f.frame.Pool = g[0].frame.Pool
	}
	f.first, f.last = p.years(s)
	return f
}

func (f *future) warnf(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

const leastSimulations = 1000

// New checks the size of what the study asks for. Unless it says otherwise there
// is a simulation for each draw, and at least leastSimulations.
func New(s *study.Study, tables estimates.Tables, fits fitting.Results) (*Projector, error) {
	p := &Projector{Study: s, Tables: tables, Fits: fits, Seed: noise.Seed(s.Seed), Simulations: leastSimulations}
	years := 0
	for _, scenario := range s.Scenarios {
		for _, t := range tables.Source(scenario.Data) {
			_, _, draws := t.Extent()
			p.Simulations = max(p.Simulations, draws)
		}
		first, last := p.years(scenario)
		if first <= quantity.NoYear+1 {
			return nil, scenario.Of("data").Errorf("scenario %s has no year to start from; "+
				"put a table with years first, or set from", scenario.ID)
		}
		if last < first || last-first >= study.MostYears {
			return nil, scenario.Of("until").Errorf("scenario %s starts in %d, "+
				"so it must end from then to %d (the limit is %d years), not in %d",
				scenario.ID, first, first+study.MostYears-1, study.MostYears, last)
		}
		years += last - first + 1
	}
	if s.Simulations != nil {
		p.Simulations = *s.Simulations
	}
	if years*p.Simulations > study.MostSimulatedYears {
		return nil, s.Of("simulations").Errorf("%d simulations of %d years, over all scenarios, "+
			"exceed the limit of %d simulated years; use at most %d simulations",
			p.Simulations, years, study.MostSimulatedYears, study.MostSimulatedYears/years)
	}
	return p, nil
}

// years gives a scenario's first and last projected years.
func (p *Projector) years(s *study.Scenario) (first, last int) {
	switch plan := s.Plan.(type) {
	case *study.Mixture:
		first, last = p.years(plan.Parts[0].Scenario)
	case *study.Import:
		first, last, _ = p.Tables[plan.Table].Extent()
	case *study.Simulation:
		first = assessed(p.Tables[s.Data[0]], plan) + 1
		if plan.From != nil {
			first = *plan.From
		}
		last = plan.Until
	}
	return first, last
}

// assessed is the table's last year. Where a scenario generates something that
// the table has, it is the last year of that, since a covariate may run on.
func assessed(t *estimates.Table, plan *study.Simulation) int {
	_, last, _ := t.Extent()
	for _, name := range plan.EndsWith() {
		if s := t.Of(name); s != nil && !s.Yearless() {
			last = min(last, s.Last)
		}
	}
	return last
}
