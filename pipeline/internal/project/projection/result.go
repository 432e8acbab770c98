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
	"agulhas/pipeline/internal/schema/quantity"
)

// Result is a scenario's summaries.
type Result struct {
	Scenario    *study.Scenario
	First, Last int
	Simulations int
	// Spreads holds each projected quantity by year, or nil where the scenario lacks it.
	Spreads  quantity.Each[[]summary.Spread]
	Risk     []summary.Measure
	Warnings []string
	// Sample runs the scenario's first simulations again, once, for their trajectories.
	Sample func() (*Sample, error)
}

// Results is every scenario of a study.
type Results map[*study.Scenario]*Result

// Run projects the scenarios in parallel. A mixture's parts come with it.
// progress is told of each share of the work that is done.
func (p *Projector) Run(ctx context.Context, scenarios []*study.Scenario, progress func(share float64)) (Results, error) {
	all, total := groups(scenarios), 0
	for _, group := range all {
		total += p.work(group)
	}
	// The longest go first, so that the processors finish together.
	slices.SortStableFunc(all, func(a, b []*study.Scenario) int { return cmp.Compare(p.work(b), p.work(a)) })
	done, err := parallel.Map(all, func(group []*study.Scenario) ([]*Result, error) {
		first, last := p.years(group[0])
		share := float64(p.work(group)) / float64(total*(last-first+1))
		return p.summarise(group, func() error { progress(share); return ctx.Err() })
	})
	results := Results{}
	for _, r := range slices.Concat(done...) {
		results[r.Scenario] = r
	}
	return results, err
}

// work is roughly how long a group takes.
func (p *Projector) work(group []*study.Scenario) (units int) {
	for _, s := range group {
		first, last := p.years(s)
		units += (last - first + 1) * (1 + len(s.Fits()))
	}
	return units
}

func (p *Projector) summarise(group []*study.Scenario, afterYear func() error) ([]*Result, error) {
	var c cast
	for _, s := range group {
		if _, err := p.start(&c, s, study.MostSimulations); err != nil {
			return nil, err
		}
	}
	results, risks := make([]*Result, len(c)), make([]*summary.Risk, len(c))
	for i, f := range c {
		s := f.scenario
		results[i] = &Result{
			Scenario: s, First: f.first, Last: f.last, Simulations: f.simulations, Warnings: f.warnings,
			Sample: sync.OnceValues(func() (*Sample, error) { return p.sample(s) }),
		}
		var err error
		if risks[i], err = p.newRisk(f); err != nil {
			return nil, scenarioFault(s, err)
		}
	}
	var summariser summary.Summariser
	err := c.run(func(year int) error {
		for i, f := range c {
			if err := results[i].add(&f.frame, &summariser, year); err != nil {
				return scenarioFault(f.scenario, err)
			}
			risks[i].Add(&f.frame)
		}
		return afterYear()
	})
	for i, r := range results {
		r.Risk = risks[i].Measures()
	}
	return results, err
}

// Summarised lists the quantities of projections.csv.
var Summarised = []quantity.Quantity{quantity.Move, quantity.BiomassWest, quantity.BiomassSouth, quantity.TAC, quantity.ShareWest}

func (r *Result) add(frame *quantity.Frame, summariser *summary.Summariser, year int) error {
	for _, q := range Summarised {
		if frame[q] == nil {
			continue
		}
		spread := summariser.Of(frame[q])
		if spread.Count > 0 && math.IsNaN(spread.Mean.Value) || spread.Count < r.Simulations && q != quantity.ShareWest {
			return fmt.Errorf("%s is no longer a finite number in %d; check the magnitudes of its data and parameters", q, year)
		}
		r.Spreads[q] = append(r.Spreads[q], spread)
	}
	return nil
}

// newRisk measures each biomass against its own draw's mean over the reference years.
func (p *Projector) newRisk(f *future) (*summary.Risk, error) {
	var reference quantity.Frame
	for _, q := range []quantity.Quantity{quantity.BiomassWest, quantity.BiomassSouth} {
		if p.Study.Risk == nil || f.frame[q] == nil {
			continue
		}
		years := p.Study.Risk.ReferenceYears
		reference[q] = make([]float64, f.simulations)
		for year := years[0]; year <= years[1]; year++ {
			biomass, err := f.past(q, year)
			if err != nil {
				return nil, fmt.Errorf("for risk.reference_years, %w", err)
			}
			floats.AddScaled(reference[q], 1/float64(years[1]-years[0]+1), biomass)
		}
	}
	return summary.NewRisk(&f.frame, reference[quantity.BiomassWest], reference[quantity.BiomassSouth]), nil
}

// Quantities lists what the scenario has summaries of.
func (r *Result) Quantities() []quantity.Quantity {
	return slices.DeleteFunc(slices.Clone(Summarised), func(q quantity.Quantity) bool { return r.Spreads[q] == nil })
}

// Spread summarises a quantity in a year. Its Count is 0 if there are no values.
func (r *Result) Spread(q quantity.Quantity, year int) summary.Spread {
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
		for _, q := range r.Quantities() {
			for i, s := range r.Spreads[q] {
				projections = csvout.AppendRow(projections, []string{scenario.ID, q.String()},
					float64(r.First+i), s.Mean.Value, s.Q05.Value, s.Q50.Value, s.Q95.Value)
			}
		}
		for _, m := range r.Risk {
			risk = csvout.AppendRow(risk, []string{scenario.ID, m.Name}, m.Value, m.Error)
		}
	}
	return projections, risk
}
