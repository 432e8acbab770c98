package projection

import (
	"context"
	"errors"
	"fmt"

	"agulhas/internal/fault"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/quantity"
)

// mostKept bounds the values that a scenario's formulas hold for their lags.
const mostKept = 200_000_000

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

// restart starts a scenario again, with at most so many simulations. It has
// started once already, and so cannot fail.
func (p *Projector) restart(s *study.Scenario, most int) (group, *future) {
	var g group
	f, err := p.start(&g, s, most)
	if err != nil {
		panic(fmt.Sprintf("a scenario did not start a second time: %v", err))
	}
	return g, f
}

// rerun goes through the years again. Any fault is the first run's to report.
func (g group) rerun(eachYear func(year int)) {
	_ = g.run(func(year int) error {
		eachYear(year)
		return nil
	})
}

// follow runs a scenario's first simulations again, and hands visit each year's
// values of a formula. A formula with no years is handed over once, at the end.
func (p *Projector) follow(s *study.Scenario, most int, f *formula.Formula, visit func(year int, values []float64)) error {
	g, again := p.restart(s, most)
	e := formula.NewEvaluator(p.source(again))
	column, err := e.Formula(f)
	if err != nil {
		return err
	}
	g.rerun(func(year int) {
		if column.Yearly {
			visit(year, column.At(year))
		}
		e.EndYear(year)
	})
	if !column.Yearly {
		visit(quantity.NoYear, column.At(quantity.NoYear))
	}
	return nil
}

// Mean runs a scenario for just one number: the mean of a quantity, in a year if it has years, or a measure of risk.
func (p *Projector) Mean(ctx context.Context, s *study.Scenario, name quantity.Name, year *int) (summary.Estimate, error) {
	if p.Study.Quantities.Of(name) == nil {
		return p.measure(ctx, s, string(name))
	}
	var g group
	f, err := p.start(&g, s, study.MostSimulations)
	if err != nil {
		return summary.Estimate{}, err
	}
	e := formula.NewEvaluator(p.source(f))
	column, err := e.Quantity(name)
	switch {
	case err != nil:
		return summary.Estimate{}, fmt.Errorf("scenario %s has no %s, because %w", s.ID, name, err)
	case column.Yearly && (year == nil || *year < f.first || *year > f.last):
		return summary.Estimate{}, fmt.Errorf("%s has years; set year to one of %s, or use a statistic such as average(%[1]s)", name, numeral.Span(f.first, f.last))
	}
	var spread summary.Spread
	err = g.run(func(now int) error {
		if column.Yearly && now == *year {
			spread = summary.Of(column.At(now))
		}
		e.EndYear(now)
		return ctx.Err()
	})
	if err == nil && !column.Yearly {
		spread = summary.Of(column.At(quantity.NoYear))
	}
	if err == nil && spread.Count == 0 {
		err = fmt.Errorf("%s has no value in any simulation", name)
	}
	return spread.Mean, err
}

func (p *Projector) measure(ctx context.Context, s *study.Scenario, name string) (summary.Estimate, error) {
	results, err := p.summarise([]*study.Scenario{s}, ctx.Err)
	if err != nil {
		return summary.Estimate{}, err
	}
	known := p.Study.Quantities.Derived().Names()
	for _, m := range results[len(results)-1].Risk {
		if m.Name == name {
			return m.Estimate, nil
		}
		known = append(known, quantity.Name(m.Name))
	}
	return summary.Estimate{}, fault.Unknown("quantity", quantity.Name(name), known)
}
