package hindcast

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// forecast simulates a quantity in a year from the years before it alone. A
// covariate is simulated too if the scenario generates it, and else is taken as known.
func forecast(plan *study.Simulation, source estimates.Source, name quantity.Name, year int) ([]float64, error) {
	var m operating.Model
	if name == sardine.Move {
		m.Hypothesis, m.Movement = plan.Hypothesis, plan.Movement
	}
	for _, fit := range plan.FitsBehind(name) {
		if fit.Response() != name && !slices.Contains(plan.Generate, fit) {
			continue // the population is not run, so only its past is read
		}
		refitted, err := fitting.UpTo(fit, source, year-1)
		if err != nil {
			return nil, err
		}
		if fit == plan.Fit {
			m.MovementFit = refitted.ForSteps()
		} else {
			m.Generate = append(m.Generate, refitted.ForSteps())
		}
	}
	if h := m.Hypothesis; h != nil && h.Hindcast != nil {
		m.Movement = h.Hindcast(plan.Movement, m.MovementFit.Options, year-1)
	}
	setup := fromMedians(source, year)
	steps, err := m.Steps(setup)
	for i := 0; i < len(steps) && err == nil; i++ {
		err = steps[i].Run(year)
	}
	return setup.Find(name), err
}

// fromMedians sets up one year's projection from the annual medians.
func fromMedians(source estimates.Source, year int) step.Setup {
	frame := step.NewFrame(forecastSize)
	earliest, _ := source.Extent()
	input := func(name quantity.Name) (*formula.Input, error) {
		series, err := source.Find(name)
		if err != nil {
			return nil, err
		}
		return &formula.Input{Yearless: series.Yearless(), Has: series.Has, Passing: frame.Find(name), Fill: func(year int, out []float64) {
			clear(out)
			floats.AddConst(series.Median(year), out)
		}}, nil
	}
	// A derived quantity has a median of its own, unless it must follow what is simulated.
	all := source[0].Data.Quantities
	definition := func(name quantity.Name) *formula.Formula {
		if frame.Find(name) == nil && slices.ContainsFunc(all.Behind(name), func(behind quantity.Name) bool { return frame.Find(behind) != nil }) {
			return all.Definition(name)
		}
		return nil
	}
	return step.Setup{
		Frame: frame, Seed: forecastSeed, Last: year - 1, Draws: 1, Warn: func(string) {},
		Source: formula.Source{Size: forecastSize, First: year, Last: year, Earliest: earliest, Input: input, Definition: definition},
		Past: func(name quantity.Name, first, last int) (step.History, error) {
			series, err := source.Over(name, first, last)
			return func(_, year int) float64 { return series.Median(year) }, err
		},
	}
}
