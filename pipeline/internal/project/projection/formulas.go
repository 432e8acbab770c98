package projection

import (
	"errors"
	"math"
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// evaluator returns the one that works out the scenario's results. Its group tells it when
// each year ends. With fillIdle, what the scenario lacks because nothing is caught counts as none.
func (f *future) evaluator(fillIdle bool) *formula.Evaluator {
	fillIdle = fillIdle && f.idle != nil
	if f.evaluators[fillIdle] == nil {
		f.evaluators[fillIdle] = formula.NewEvaluator(f.source(fillIdle))
	}
	return f.evaluators[fillIdle]
}

// source is a scenario under way as its formulas see it: what its steps make,
// and before that the estimates of each simulation's own draw.
func (f *future) source(fillIdle bool) formula.Source {
	filled := func(name quantity.Name) bool { return fillIdle && slices.Contains(f.idle, name) }
	source := formula.Source{
		Size: f.frame.Simulations(), First: f.first, Last: f.last, Earliest: f.earliest, Pool: f.frame.Pool,
		Definition: func(name quantity.Name) *formula.Formula {
			if f.mixture != nil || filled(name) {
				return nil
			}
			return f.definition(name)
		},
		Input: func(name quantity.Name) (*formula.Input, error) {
			referenced, isReference := quantity.Referenced(name)
			switch {
			case f.mixture != nil:
				return f.mixture.input(name, fillIdle)
			case isReference:
				return f.reference(referenced)
			case filled(name):
				return f.input(name, slices.Repeat([]float64{f.none(name)}, f.frame.Simulations()))
			}
			return f.input(name, f.frame.Find(name))
		},
		Rerun: func() (formula.Source, func(eachYear func(int))) {
			// It has started once, and so starts again. Any later fault is the first run's to report.
			again, _ := f.projector.follow(f.scenario, f.frame.Simulations())
			return again.source(fillIdle), func(eachYear func(int)) {
				_ = again.group.run(func(year int) error {
					eachYear(year)
					return nil
				})
			}
		},
	}
	if f.equations != nil {
		return f.equations.WithPast(source, false)
	}
	return source
}

// definition is a quantity's formula, unless the scenario overrides it.
func (f *future) definition(name quantity.Name) *formula.Formula {
	if f.overrides(name) {
		return nil
	}
	return f.projector.Study.Quantities.Definition(name)
}

// overrides says whether the scenario makes a quantity in place of any formula that it has.
func (f *future) overrides(name quantity.Name) bool {
	_, simulated := f.scenario.Plan.(*study.Simulation)
	return simulated && f.frame.Find(name) != nil
}

// input joins a quantity's past, from the tables, to the column of its future. Either may be lacking.
func (f *future) input(name quantity.Name, column []float64) (*formula.Input, error) {
	input, err := f.estimate(name)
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

// none is the value of an idle quantity: 0 of an amount, and otherwise missing.
func (f *future) none(name quantity.Name) float64 {
	if q := f.projector.Study.Quantities.Of(name); q != nil && q.Range == quantity.Amount {
		return 0
	}
	return math.NaN()
}

// anyPart says whether something holds of the scenario or, if it is a mixture, of any of its parts.
func (f *future) anyPart(holds func(*future) bool) bool {
	if f.mixture == nil {
		return holds(f)
	}
	return slices.ContainsFunc(f.mixture.parts, func(part *future) bool { return part.anyPart(holds) })
}

// makes says whether a quantity's future comes from a step, and not from a formula or from the data.
func (f *future) makes(name quantity.Name) bool {
	return f.anyPart(func(f *future) bool { return f.frame.Find(name) != nil && !f.evaluator(false).Derives(name) })
}

// derives says whether a quantity's future comes from its formula.
func (f *future) derives(name quantity.Name) bool {
	return !f.makes(name) && f.anyPart(func(f *future) bool { return f.evaluator(false).Derives(name) })
}

// lists says whether a quantity that the scenario makes belongs in projections.csv.
// An imported one lists what the study's models report, so that saved trajectories read back whole.
func (f *future) lists(q *quantity.Quantity) bool {
	reported := slices.ContainsFunc(f.projector.Study.Models, func(m *study.Model) bool { return m.Reports(q.Name) })
	return f.anyPart(func(f *future) bool {
		plan, ok := f.scenario.Plan.(*study.Simulation)
		return f.makes(q.Name) && (ok && plan.Lists(q) || !ok && (!q.Unlisted || reported))
	})
}

// generatesByFormula says whether the scenario's generate has a fit of the quantity.
func (f *future) generatesByFormula(name quantity.Name) bool {
	plan, ok := f.scenario.Plan.(*study.Simulation)
	return ok && plan.GeneratesByFormula(name)
}
