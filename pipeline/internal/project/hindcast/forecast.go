package hindcast

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// forecast simulates a quantity in a year from the years before it alone. A
// covariate is simulated too if the scenario generates it, and else is taken as known.
func forecast(plan *study.Simulation, source estimates.Source, name quantity.Name, year int) ([]float64, error) {
	var m operating.Model
	if name == sardine.Move {
		m.Hypothesis = plan.Hypothesis
		m.Movement = plan.Movement
	}
	for _, fit := range plan.AllFitsBehind(source[0].Data.Quantities, name) {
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
	if err != nil {
		return nil, err
	}
	for _, next := range steps {
		if err := next.Run(year); err != nil {
			return nil, err
		}
	}
	return setup.Find(name), nil
}

// fromMedians sets up one year's projection from the annual medians.
func fromMedians(source estimates.Source, year int) step.Setup {
	m := medians{source: source, frame: step.NewFrame(forecastSize)}
	earliest, _ := source.Extent()
	return step.Setup{
		Frame: m.frame, Seed: forecastSeed, Last: year - 1, Draws: 1, Past: m.past, Warn: func(string) {},
		Source: formula.Source{
			Size: forecastSize, First: year, Last: year, Earliest: earliest,
			Input: m.input, Definition: m.definition,
		},
	}
}

// medians gives every simulation of a forecast the same history: the source's annual medians.
type medians struct {
	source estimates.Source
	frame  *step.Frame
}

func (m medians) past(name quantity.Name, first, last int) (step.History, error) {
	series, err := m.source.Over(name, first, last)
	return func(_, year int) float64 { return series.Median(year) }, err
}

func (m medians) input(name quantity.Name) (*formula.Input, error) {
	series, err := m.source.Find(name)
	if err != nil {
		return nil, err
	}
	fill := func(year int, out []float64) {
		clear(out)
		floats.AddConst(series.Median(year), out)
	}
	return &formula.Input{Yearless: series.Yearless(), Has: series.Has, Passing: m.frame.Find(name), Fill: fill}, nil
}

// definition gives a derived quantity's formula only if it must follow what is
// simulated. Any other has a median of its own.
func (m medians) definition(name quantity.Name) *formula.Formula {
	all := m.source[0].Data.Quantities
	if m.simulates(name) || !slices.ContainsFunc(all.Behind(name), m.simulates) {
		return nil
	}
	return all.Definition(name)
}

func (m medians) simulates(name quantity.Name) bool { return m.frame.Find(name) != nil }
