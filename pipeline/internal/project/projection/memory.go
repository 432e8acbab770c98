package projection

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/study"
)

// CheckMemory refuses a study whose scenarios would need too much memory, before any is taken.
func (p *Projector) CheckMemory() error {
	_, err := p.heldByEach(groups(p.Study.Scenarios))
	return err
}

// heldByEach gives the number of values that each group holds, by its first scenario. It refuses one that is too large alone.
func (p *Projector) heldByEach(all [][]*study.Scenario) (map[*study.Scenario]int64, error) {
	columns, _ := parallel.Map(all, func(members []*study.Scenario) (int, error) { return p.held(members), nil })
	held := map[*study.Scenario]int64{}
	for i, members := range all {
		values := columns[i] * p.Simulations
		if values > formula.MostHeld && columns[i] == slices.Max(columns) {
			return nil, scenarioFault(members[len(members)-1], fmt.Errorf("it would hold %d values for each of %d simulations, %s; "+
				"use at most %d simulations, or fewer quantities, shorter lags and windows, or a smaller mixture",
				columns[i], p.Simulations, formula.OverLimit(values), formula.MostHeld/columns[i]))
		}
		held[members[0]] = int64(values)
	}
	return held, nil
}

// held estimates the values that a group holds for each simulation, by starting it with just one.
func (p *Projector) held(members []*study.Scenario) int {
	const (
		summaries = 16 // the measures of risk, and the selection of quantiles
		perStep   = 3  // its errors, and their SD and autocorrelation
	)
	g, recorders, err := p.record(members, 1)
	if err != nil {
		return 1 // the run itself reports the fault
	}
	columns := 0
	for _, f := range g {
		columns += summaries + perStep*len(f.schedule.Steps) + f.frame.Held()
		for _, e := range f.evaluators {
			columns += e.Held()
		}
	}
	if 2*columns*p.Simulations > formula.MostHeld { // so that it might not run beside another
		if taken, err := takenBy(g, recorders); err == nil { // or else the run would fail too
			return min(columns, taken)
		}
	}
	return columns
}

// takenBy runs a group, and counts the columns that it took. That is slower than
// an estimate, and much closer, since one column may serve many formulas in turn.
func takenBy(g group, recorders []*recorder) (columns int, err error) {
	const perScenario = 6 // what is in no pool: a mixture's choices, regimes, and the selection of quantiles
	err = g.run(func(year int) error {
		for _, r := range recorders {
			if err := r.add(year); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	for _, r := range recorders {
		r.finish()
	}
	columns = g[0].frame.Pool.MostInUse() // which they share
	for _, f := range g {
		columns += perScenario + f.frame.HeldOutsidePool()
		for _, e := range f.evaluators {
			columns += e.HeldOutside(f.frame.Pool)
		}
	}
	return columns, nil
}
