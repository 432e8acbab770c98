package hindcast

import (
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// forecast simulates a quantity in a year from the years before it alone. A
// covariate is simulated too if the scenario generates it, and else is taken as known.
func forecast(plan *study.Simulation, source estimates.Source, name quantity.Name, year int) ([]float64, error) {
	all := source[0].Data.Quantities
	// The population is not run, so only its past is read.
	fits := slices.DeleteFunc(plan.AllFitsBehind(all, name), func(fit *study.Fit) bool {
		return fit.Response() != name && !slices.Contains(plan.Generate, fit)
	})
	refitted := fitting.Results{}
	for _, fit := range fits {
		var err error
		if refitted[fit], err = fitting.UpTo(fit, source, year-1); err != nil {
			return nil, err
		}
	}
	known := &study.Study{Quantities: all}
	m := known.Operating(plan.Hindcasting(name, year-1, fits), func(fit *study.Fit) step.Fit { return refitted[fit].ForSteps() })
	setup := fromMedians(source, year)
	schedule, _, err := m.Start(setup)
	if err != nil {
		return nil, err
	}
	return setup.Find(name), schedule.Run(year)
}

// fromMedians sets up one year's projection from the annual medians.
func fromMedians(source estimates.Source, year int) step.Setup {
	m := medians{source: source, frame: step.NewFrame(forecastSize)}
	earliest, _ := source.Extent()
	return step.Setup{
		Frame: m.frame, Seed: forecastSeed, Last: year - 1, Draws: 1, Past: m.past, Warn: func(string) {},
		Table: source.Inputs(func(s *estimates.Series) *formula.Input { return s.OneDraw(estimates.Medians) }),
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
	input := series.OneDraw(estimates.Medians)
	input.Passing = m.frame.Find(name)
	return input, nil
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
