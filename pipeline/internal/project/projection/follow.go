package projection

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// follower is a scenario that is about to run for the values of some formulas. It summarises nothing.
type follower struct {
	*future
	group   group
	columns []*formula.Column
}

// follow starts a scenario with at most so many simulations.
func (p *Projector) follow(s *study.Scenario, most int, formulas ...*formula.Formula) (run follower, err error) {
	if run.future, err = p.start(&run.group, s, most); err != nil {
		return run, err
	}
	for _, f := range formulas {
		column, err := run.evaluator(false).Formula(f)
		if err != nil {
			return run, fmt.Errorf("scenario %s has no %s, because %w", s.ID, f.Text, err)
		}
		run.columns = append(run.columns, column)
	}
	return run, nil
}

// each runs the scenario, and hands visit each year's values of each formula, with its index.
// A formula with no years is handed over once, at the end. visit may not keep the values.
func (run follower) each(ctx context.Context, visit func(year, index int, values []float64) error) error {
	defer run.group.close()
	handOver := func(year int) error {
		for i, column := range run.columns {
			if column.Yearly != (year != quantity.NoYear) {
				continue
			}
			if err := visit(year, i, column.At(year)); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	if err := run.group.run(handOver); err != nil {
		return err
	}
	return handOver(quantity.NoYear)
}

// Follow runs a scenario, and hands visit each year's values of a quantity.
// Only the first checked simulations must keep within their ranges, since a user asked for no more.
func (p *Projector) Follow(
	ctx context.Context, s *study.Scenario, checked int, name quantity.Name, visit func(year int, values []float64),
) error {
	run, err := p.follow(s, study.MostSimulations, formula.Of(name))
	if err != nil {
		return err
	}
	return run.each(ctx, func(year, _ int, values []float64) error {
		for _, member := range run.group {
			if err := p.checkFirst(checked, member, year); err != nil {
				return scenarioFault(member.scenario, err)
			}
		}
		visit(year, values)
		return nil
	})
}

// checkFirst refuses, in some first simulations, what a recorder would: a
// generated quantity outside its range, or a summarised one that is not finite.
func (p *Projector) checkFirst(simulations int, f *future, year int) error {
	for _, q := range p.Study.Quantities {
		values, generated := f.frame.Find(q.Name), f.generatesByFormula(q.Name)
		if !q.Complete || !f.lists(q) {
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
