package projection

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
)

// source is a scenario under way as its formulas see it: what its steps make,
// and before that the estimates of each simulation's own draw.
func (p *Projector) source(f *future) formula.Source {
	return formula.Source{
		Size: f.frame.Simulations(), First: f.first, Last: f.last, Earliest: f.earliest,
		Definition: func(name quantity.Name) *formula.Formula {
			if f.scenario.Generates(name) {
				return nil
			}
			return p.Study.Quantities.Definition(name)
		},
		Input: f.input,
		Rerun: func() (formula.Source, func(eachYear func(int))) {
			g, again := p.restart(f.scenario, f.frame.Simulations())
			return p.source(again), g.rerun
		},
	}
}

// input joins a quantity's past, from the tables, to the column that the steps fill. Either may be lacking.
func (f *future) input(name quantity.Name) (*formula.Input, error) {
	input, err := f.estimate(name)
	column := f.frame.Find(name)
	switch {
	case column == nil:
		return input, err
	case errors.Is(err, estimates.ErrLacking) || err == nil && input.Yearless:
		input = &formula.Input{Has: func(int) bool { return false }}
	case err != nil:
		return nil, err
	}
	input.Passing = column
	return input, nil
}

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
	e := formula.NewEvaluator(p.source(f))
	column, err := e.Quantity(name)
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
		e.EndYear(year)
		return ctx.Err()
	})
}

// checkFirst refuses, in some first simulations, what a recorder would: a
// generated quantity outside its range, or a summarised one that is not finite.
func (p *Projector) checkFirst(simulations int, f *future, year int) error {
	for _, q := range p.Study.Quantities {
		values, generated := f.frame.Find(q.Name), lists(f.scenario, q.Name)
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
	e := formula.NewEvaluator(p.source(again))
	columns := make([]*formula.Column, len(watches))
	for i, w := range watches {
		var err error
		if columns[i], err = e.Formula(w.formula); err != nil {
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
	g.rerun(func(year int) {
		handOver(year)
		e.EndYear(year)
	})
	handOver(quantity.NoYear)
	return nil
}
