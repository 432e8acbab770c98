package projection

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// visitor takes a year's values, one for each simulation.
type visitor func(year int, values []float64)

// watch is a formula, and who is handed its values.
type watch struct {
	formula *formula.Formula
	visit   visitor
}

// Follow runs a scenario, and hands visit each year's values of a quantity. It summarises nothing.
// Only the first checked simulations must keep within their ranges, since a user asked for no more.
func (p *Projector) Follow(
	ctx context.Context, s *study.Scenario, checked int, name quantity.Name, visit visitor,
) error {
	var g group
	f, err := p.start(&g, s, study.MostSimulations)
	if err != nil {
		return err
	}
	column, err := f.evaluator(false).Quantity(name)
	if err != nil {
		return scenarioFault(s, err)
	}
	return g.run(func(year int) error {
		for _, member := range g {
			if err := p.checkFirst(checked, member, year); err != nil {
				return scenarioFault(member.scenario, err)
			}
		}
		visit(year, column.At(year))
		return ctx.Err()
	})
}

// checkFirst refuses, in some first simulations, what a recorder would: a
// generated quantity outside its range, or a summarised one that is not finite.
func (p *Projector) checkFirst(simulations int, f *future, year int) error {
	for _, q := range p.Study.Quantities {
		values, generated := f.frame.Find(q.Name), f.lists(q.Name)
		if !q.Complete || !generated && !sardine.IsSummarised(q.Name) {
			continue
		}
		values = values[:min(simulations, len(values))]
		if generated {
			if outside := q.Check(year, values); outside != "" {
				return rangeFault(outside)
			}
		}
		if squares := floats.Dot(values, values); math.IsNaN(squares) || math.IsInf(squares, 0) {
			return overflowFault(q.Name, year)
		}
	}
	return nil
}

// follow runs a scenario's first simulations again, and hands over each year's
// values of some formulas. A formula with no years is handed over once, at the end.
func (p *Projector) follow(s *study.Scenario, most int, watches ...watch) error {
	g, again := p.restart(s, most)
	columns := make([]*formula.Column, len(watches))
	for i, w := range watches {
		var err error
		if columns[i], err = again.evaluator(false).Formula(w.formula); err != nil {
			return err
		}
	}
	handOver := func(year int) {
		for i, column := range columns {
			if column.Yearly == (year != quantity.NoYear) {
				watches[i].visit(year, column.At(year))
			}
		}
	}
	g.rerun(handOver)
	handOver(quantity.NoYear)
	return nil
}
