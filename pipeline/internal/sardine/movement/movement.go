// Package movement holds the hypotheses for the proportion of west one-year-olds
// that move south each November: a file a hypothesis, with its fit and its generator.
package movement

import (
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Hypotheses lists every hypothesis that a study may name.
var Hypotheses = []*Hypothesis{
	noMove,
	moveB,
	moveE,
	moveAutoC,
	moveR,
	moveD,
}

// Find returns the hypothesis with the name, or an error that names the nearest.
func Find(name string) (*Hypothesis, error) {
	var names []string
	for _, h := range Hypotheses {
		if h.Name == name {
			return h, nil
		}
		names = append(names, h.Name)
	}
	return nil, fault.Unknown("movement", name, names)
}

// Hypothesis is a way to generate future movement.
type Hypothesis struct {
	Name string
	// Models are the kinds of fit that can supply the parameters, if it has any.
	Models []*model.Model
	// UsesBiomass means that the step reads last November’s biomasses, and so needs the population to be run.
	UsesBiomass bool
	// UsesHistory means that it reads the assessment’s own movement.
	UsesHistory bool
	// Requires and Accepts are the keys of Options that the hypothesis reads.
	Requires, Accepts []string
	// Start returns the step that fills the column of move.
	Start func(Setup) (step.Step, error)
	// Hindcast adapts the options to a prediction made from a past year. It may be nil.
	Hindcast func(o Options, fit model.Options, last int) Options
}

// unbounded is a parameter that may have any value.
func unbounded(name, symbol string) model.Parameter {
	return model.Parameter{Name: name, Symbol: symbol, Min: -model.Unbounded, Max: model.Unbounded}
}

// Options are a scenario's settings for its hypothesis.
type Options struct {
	LastYears int      `toml:"last_years"`
	Scale     *float64 `toml:"scale"`

	RhoLimit   float64 `toml:"rho_limit"`
	Stationary bool    `toml:"stationary"`

	Regime       model.Regime `toml:"regime"`
	RegimeYears  []int        `toml:"regime_years"`
	RegimeOrigin *int         `toml:"regime_origin"`
	CarryNoise   bool         `toml:"carry_noise"`
}

// Setup is all that a hypothesis starts from.
type Setup struct {
	step.Setup
	Options
	Fit step.Fit
}

// noise is the stream of η, which all hypotheses share.
func (s Setup) noise() noise.Stream { return sardine.StreamOf(s.Seed, sardine.Move) }

// history returns the movement of the last few years, up to T.
func (s Setup) history(years int) (step.History, error) {
	return s.Past(sardine.Move, s.Last-years+1, s.Last)
}

// step makes movement by a function that needs nothing else of the year. random says whether the seed can change it.
func (Setup) step(random bool, run func(year int)) step.Step {
	hypothesis := step.Step{What: "the movement hypothesis", Makes: []quantity.Name{sardine.Move}}
	hypothesis.Run = func(year int) error {
		run(year)
		return nil
	}
	if !random {
		hypothesis.Seeded = step.Unseeded
	}
	return hypothesis
}
