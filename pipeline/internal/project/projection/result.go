package projection

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/risk"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Result is a scenario's summaries.
type Result struct {
	Scenario    *study.Scenario
	First, Last int
	Simulations int
	// Spreads holds each projected quantity by year.
	Quantities quantity.Schema
	Spreads    map[quantity.Name][]summary.Spread
	Risk       []risk.Measure
	Warnings   []string
	// Sample runs the scenario's first simulations again, once, for their trajectories.
	Sample func() (*Sample, error)
}

// Results is every scenario of a study.
type Results map[*study.Scenario]*Result

// Run projects the scenarios in parallel. A mixture's parts come with it.
// progress is told of each share of the work that is done.
func (p *Projector) Run(ctx context.Context, scenarios []*study.Scenario, progress func(share float64)) (Results, error) {
	all, total := groups(scenarios), 0
	for _, members := range all {
		total += p.work(members)
	}
	// The longest go first, so that the processors finish together.
	slices.SortStableFunc(all, func(a, b []*study.Scenario) int { return cmp.Compare(p.work(b), p.work(a)) })
	done, err := parallel.Map(all, func(members []*study.Scenario) ([]*Result, error) {
		first, last := p.years(members[0])
		share := float64(p.work(members)) / float64(total*(last-first+1))
		return p.summarise(members, func() error { progress(share); return ctx.Err() })
	})
	results := Results{}
	for _, r := range slices.Concat(done...) {
		results[r.Scenario] = r
	}
	return results, err
}

// work is roughly how long a group takes.
func (p *Projector) work(members []*study.Scenario) (units int) {
	for _, s := range members {
		first, last := p.years(s)
		steps := 1
		if plan, ok := s.Plan.(*study.Simulation); ok {
			steps += len(plan.Fits())
		}
		units += (last - first + 1) * steps
	}
	return units
}

func (p *Projector) summarise(members []*study.Scenario, afterYear func() error) ([]*Result, error) {
	var g group
	for _, s := range members {
		if _, err := p.start(&g, s, study.MostSimulations); err != nil {
			return nil, err
		}
	}
	results, risks := make([]*Result, len(g)), make([]*risk.Risk, len(g))
	for i, f := range g {
		s := f.scenario
		results[i] = &Result{
			Scenario: s, First: f.first, Last: f.last, Simulations: f.frame.Simulations(), Warnings: f.warnings,
			Quantities: p.Study.Quantities.Among(sardine.Summarised).Among(f.frame.Names()), Spreads: map[quantity.Name][]summary.Spread{},
			Sample: sync.OnceValues(func() (*Sample, error) { return p.sample(s) }),
		}
		var err error
		if risks[i], err = p.newRisk(f); err != nil {
			return nil, scenarioFault(s, err)
		}
	}
	var summariser summary.Summariser
	err := g.run(func(year int) error {
		for i, f := range g {
			if err := results[i].add(f.frame, &summariser, year); err != nil {
				return scenarioFault(f.scenario, err)
			}
			risks[i].Add(f.frame)
		}
		return afterYear()
	})
	for i, r := range results {
		r.Risk = risks[i].Measures()
	}
	return results, err
}

func (r *Result) add(frame *step.Frame, summariser *summary.Summariser, year int) error {
	for _, q := range r.Quantities {
		spread := summariser.Of(frame.Find(q.Name))
		if spread.Count > 0 && math.IsNaN(spread.Mean.Value) || spread.Count < r.Simulations && q.Complete {
			return fmt.Errorf("%s is no longer a finite number in %d; check the magnitudes of its data and parameters", q.Name, year)
		}
		r.Spreads[q.Name] = append(r.Spreads[q.Name], spread)
	}
	return nil
}

// newRisk measures each biomass against its own draw's mean over the reference years.
func (p *Projector) newRisk(f *future) (*risk.Risk, error) {
	if p.Study.Risk == nil {
		return risk.New(f.frame, nil)
	}
	return risk.New(f.frame, func(name quantity.Name) ([]float64, error) {
		years, reference := p.Study.Risk.ReferenceYears, make([]float64, f.frame.Simulations())
		for year := years[0]; year <= years[1]; year++ {
			biomass, err := f.past(name, year)
			if err != nil {
				return nil, fmt.Errorf("for risk.reference_years, %w", err)
			}
			floats.AddScaled(reference, 1/float64(years[1]-years[0]+1), biomass)
		}
		return reference, nil
	})
}

// Spread summarises a quantity in a year. Its Count is 0 if there are no values.
func (r *Result) Spread(q quantity.Name, year int) summary.Spread {
	if r.Spreads[q] == nil || year < r.First || year > r.Last {
		return summary.Of(nil)
	}
	return r.Spreads[q][year-r.First]
}

// CSV writes projections.csv and risk.csv.
func (all Results) CSV(order []*study.Scenario) (projections, risk []byte) {
	projections = []byte("scenario,quantity,year,mean,q05,q50,q95\n")
	risk = []byte("scenario,measure,estimate,simulation_error\n")
	for _, scenario := range order {
		r := all[scenario]
		for _, q := range r.Quantities.Names() {
			for i, s := range r.Spreads[q] {
				projections = csvout.AppendRow(projections, []string{scenario.ID, string(q)},
					float64(r.First+i), s.Mean.Value, s.Q05.Value, s.Q50.Value, s.Q95.Value)
			}
		}
		for _, m := range r.Risk {
			risk = csvout.AppendRow(risk, []string{scenario.ID, m.Name}, m.Value, m.Error)
		}
	}
	return projections, risk
}
