package projection

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/semaphore"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/study"
)

// From manySimulations on, a group's columns are collected as soon as it ends.
// Left to itself the collector would wait for as much garbage as there is live memory.
const manySimulations = 100_000

// Run projects the scenarios in parallel. A mixture's parts come with it.
// progress is told of each share of the work that is done.
func (p *Projector) Run(
	ctx context.Context, scenarios []*study.Scenario, progress func(share float64),
) (Results, error) {
	all := groups(scenarios)
	held, err := p.heldByEach(all)
	if err != nil {
		return nil, err
	}
	memory := semaphore.NewWeighted(formula.MostHeld)
	total := 0
	for _, members := range all {
		total += p.work(members)
	}
	// The longest go first, so that the processors finish together.
	slices.SortStableFunc(all, func(a, b []*study.Scenario) int { return cmp.Compare(p.work(b), p.work(a)) })
	done, err := parallel.Map(all, func(members []*study.Scenario) ([]*Result, error) {
		if err := memory.Acquire(ctx, held[members[0]]); err != nil {
			return nil, err
		}
		defer memory.Release(held[members[0]])
		if p.Simulations >= manySimulations {
			defer runtime.GC()
		}
		first, last := p.years(members[0])
		yearsShare := float64(p.work(members)) / float64(total*(last-first+1))
		return p.summarise(members, func() error {
			progress(yearsShare)
			return ctx.Err()
		})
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
			if plan.Model != nil {
				steps += len(plan.Model.Lines)
			}
		}
		units += (last - first + 1) * steps
	}
	return units
}

// record starts a group of scenarios with no more simulations than most, and a recorder for each.
func (p *Projector) record(members []*study.Scenario, most int) (g group, recorders []*recorder, err error) {
	for _, s := range members {
		if _, err := p.start(&g, s, most); err != nil {
			return nil, nil, err
		}
	}
	for _, f := range g {
		r, err := p.newRecorder(f)
		if err != nil {
			return nil, nil, scenarioFault(f.scenario, err)
		}
		recorders = append(recorders, r)
	}
	return g, recorders, nil
}

// summarise runs a group of scenarios. An error from afterYear stops it.
func (p *Projector) summarise(members []*study.Scenario, afterYear func() error) ([]*Result, error) {
	g, recorders, err := p.record(members, study.MostSimulations)
	if err != nil {
		return nil, err
	}
	defer g.close()
	err = g.run(func(year int) error {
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
