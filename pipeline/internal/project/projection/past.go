package projection

import (
	"context"
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Past is a quantity in the years before the first, as the scenario's formulas read it:
// from its tables or, where they have none, as its model fills it in.
func (r *Result) Past(name quantity.Name) (*quantity.Series, error) {
	future, err := r.Series(name)
	if err != nil || future.Yearless() {
		return future, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.pasts[name] != nil {
		return r.pasts[name], nil
	}
	years, err := r.projector.pastYears(r.Scenario, name)
	if err != nil {
		return nil, err
	}
	simulations := min(r.Simulations, sampleSimulatedYears/len(years))
	values, err := r.projector.inYears(r.Scenario, simulations, name, years)
	if err != nil {
		return nil, err
	}
	s := &quantity.Series{Quantity: future.Quantity, First: years[0], Last: years[len(years)-1], Size: simulations}
	s.Each = func(visit func(int, []float64)) {
		for _, year := range years {
			visit(year, values[year][:s.Size])
		}
	}
	// Most pasts are estimates, which no seed changes, and many have no draws either.
	reseeded := *r.projector
	reseeded.Seed++
	early := min(simulations, summary.MostInfluential)
	others, err := reseeded.inYears(r.Scenario, early, name, years)
	if err != nil {
		return nil, err
	}
	varies := false
	for year, all := range values {
		s.Simulated = s.Simulated || !slices.EqualFunc(all[:early], others[year], isSame)
		varies = varies || slices.ContainsFunc(all, func(x float64) bool { return !isSame(x, all[0]) })
	}
	if s.Simulated {
		s.Early = func(year int) []float64 { return values[year][:early] }
	} else if !varies {
		s.Size = 1
	}
	r.pasts[name] = s
	return s, nil
}

func isSame(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// pastYears lists those before a scenario's first in which it has a quantity.
func (p *Projector) pastYears(s *study.Scenario, name quantity.Name) (years []int, err error) {
	run, err := p.follow(s, 1, formula.Of(name))
	if err != nil {
		return nil, err
	}
	defer run.group.close()
	for year := run.evaluator(false).Earliest; year < run.first; year++ {
		if run.columns[0].Has(year) {
			years = append(years, year)
		}
	}
	if years == nil {
		return nil, fmt.Errorf("scenario %s has no %s before %d, in a table or from its model", s.ID, name, run.first)
	}
	return years, nil
}

// inYears gives some first simulations of a quantity, by year. It runs the scenario, since a formula may read its first year.
func (p *Projector) inYears(s *study.Scenario, simulations int, name quantity.Name, years []int) (map[int][]float64, error) {
	var formulas []*formula.Formula
	for _, year := range years {
		f := formula.Of(name)
		f.Root.Args = []*formula.Node{formula.YearNode(year, false)}
		formulas = append(formulas, f)
	}
	run, err := p.follow(s, simulations, formulas...)
	if err != nil {
		return nil, err
	}
	byYear := map[int][]float64{}
	return byYear, run.each(context.Background(), func(_, i int, values []float64) error {
		byYear[years[i]] = slices.Clone(values)
		return nil
	})
}
