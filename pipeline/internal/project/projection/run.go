package projection

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/risk"
	"agulhas/pipeline/internal/schema/quantity"
)

// From manySimulations on, a group's columns are collected as soon as it ends.
// Left to itself the collector would wait for as much garbage as there is live memory.
const manySimulations = 100_000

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
		if p.Simulations >= manySimulations {
			defer runtime.GC()
		}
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
	var summariser summary.Summariser
	recorders := make([]*recorder, len(g))
	for i, f := range g {
		var err error
		if recorders[i], err = p.newRecorder(f, &summariser); err != nil {
			return nil, scenarioFault(f.scenario, err)
		}
		recorders[i].evaluator.ShareMemory(recorders[0].evaluator)
	}
	err := g.run(func(year int) error {
		for _, r := range recorders {
			if err := r.add(year); err != nil {
				return scenarioFault(r.future.scenario, err)
			}
		}
		return afterYear()
	})
	if err != nil {
		return nil, err
	}
	results := make([]*Result, len(g))
	for i, r := range recorders {
		results[i] = r.finish()
	}
	return results, nil
}

// recorder summarises a scenario as it runs.
type recorder struct {
	future     *future
	result     *Result
	evaluator  *formula.Evaluator
	watched    []*watched
	risk       *risk.Risk
	summariser *summary.Summariser
}

// watched is a quantity that is summarised in the first run, since the results' files need it.
type watched struct {
	series  *quantity.Series
	column  *formula.Column
	derived bool
	checked bool   // a formula makes it, so it may leave its range
	outside string // a warning of the first value outside the quantity's range
}

func (p *Projector) newRecorder(f *future, summariser *summary.Summariser) (r *recorder, err error) {
	r = &recorder{future: f, result: p.newResult(f), evaluator: formula.NewEvaluator(p.source(f)), summariser: summariser}
	for _, q := range p.Study.Quantities {
		yearly, err := r.evaluator.Yearly(q.Name)
		if err != nil {
			r.result.lacks[q.Name] = err
			continue
		}
		series := r.result.newSeries(q, yearly)
		derived := r.evaluator.Derives(q.Name)
		switch {
		case derived && q.Asked:
			r.result.Derived = append(r.result.Derived, series)
		case !derived && f.frame.Find(q.Name) != nil && (sardine.IsSummarised(q.Name) || lists(f.scenario, q.Name)):
			r.result.Projected = append(r.result.Projected, series)
		default:
			continue // it is worked out if a document asks for it
		}
		column, _ := r.evaluator.Quantity(q.Name) // which is there
		r.watched = append(r.watched, &watched{series: series, column: column, derived: derived, checked: derived || lists(f.scenario, q.Name)})
	}
	if kept := r.evaluator.Kept(); min(kept, (f.last-f.first+1)*len(r.watched))*f.frame.Simulations() > mostKept {
		return nil, fmt.Errorf("its formulas look back over %d years in all, which is too much to keep for %d simulations; use fewer of either",
			kept, f.frame.Simulations())
	}
	r.risk, err = p.newRisk(f)
	return r, err
}

// lists says whether a scenario's generate has a fit of the quantity.
func lists(s *study.Scenario, name quantity.Name) bool {
	plan, ok := s.Plan.(*study.Simulation)
	return ok && slices.ContainsFunc(plan.Generate, func(fit *study.Fit) bool { return fit.Response() == name })
}

func (r *recorder) add(year int) error {
	for _, w := range r.watched {
		if !w.column.Yearly {
			continue
		}
		spread := r.record(w, year)
		if w.outside != "" && w.series.Complete && !w.derived { // the population may depend on it
			return fmt.Errorf("%s, or fit its ln or logit", w.outside)
		}
		if !w.derived && (spread.Count > 0 && math.IsNaN(spread.Mean.Value) || spread.Count < w.series.Size && w.series.Complete) {
			return fmt.Errorf("%s is no longer a finite number in %d; check the magnitudes of its data and parameters", w.series.Name, year)
		}
	}
	r.risk.Add(r.future.frame)
	r.evaluator.EndYear(year)
	return nil
}

func (r *recorder) record(w *watched, year int) summary.Spread {
	values := w.column.At(year)
	if w.checked && w.outside == "" {
		w.outside = w.series.Check(year, values)
	}
	spread := r.summariser.Of(values)
	w.series.Record(spread)
	return spread
}

func (r *recorder) finish() *Result {
	for _, w := range r.watched {
		if !w.column.Yearly {
			if lacking := w.series.Size - r.record(w, quantity.NoYear).Count; lacking > 0 && w.column.Undefined.Count == 0 {
				r.future.warnf("%s has no value in %d of %d simulations, for want of an input. Summaries are of the rest", w.series.Name, lacking, w.series.Size)
			}
		}
		if undefined := w.column.Undefined; undefined.Count > 0 {
			r.future.warnf("%s: %s. Summaries are of the rest", w.series.Name, undefined.Describe("simulation"))
		}
		if w.outside != "" {
			r.future.warnf("%s", w.outside)
		}
	}
	for _, say := range r.future.afterwards {
		if text, warn := say(); warn {
			r.future.warnf("%s", text)
		} else if text != "" {
			r.result.Notes = append(r.result.Notes, text)
		}
	}
	r.result.Risk, r.result.Warnings = r.risk.Measures(), r.future.warnings
	return r.result
}

// newRisk measures each biomass against its own draw's mean over the reference years.
func (p *Projector) newRisk(f *future) (*risk.Risk, error) {
	if p.Study.Risk == nil {
		return risk.New(f.frame, nil)
	}
	return risk.New(f.frame, func(name quantity.Name) ([]float64, error) {
		estimate, err := f.estimate(name)
		if err != nil {
			return nil, fmt.Errorf("for risk.reference_years, %w", err)
		}
		first, last := p.Study.Risk.ReferenceYears[0], p.Study.Risk.ReferenceYears[1]
		reference, biomass := make([]float64, f.frame.Simulations()), make([]float64, f.frame.Simulations())
		for year := first; year <= last; year++ {
			if !estimate.Has(year) {
				return nil, fmt.Errorf("for risk.reference_years, %s is needed for %d, and the scenario's data have none then", name, year)
			}
			estimate.Fill(year, biomass)
			floats.AddScaled(reference, 1/float64(last-first+1), biomass)
		}
		return reference, nil
	})
}
