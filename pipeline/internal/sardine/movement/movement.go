// Package movement holds the hypotheses for the proportion of west one-year-olds
// that move south each November: a file a hypothesis, with its fit and its generator.
package movement

import (
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/model"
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

// Hypothesis is a way to generate future movement.
type Hypothesis struct {
	Name string
	// Models are the kinds of fit that can supply the parameters, if it has any.
	Models []*model.Model
	// UsesBiomass means that the generator needs the population to be run.
	UsesBiomass bool
	// Requires and Accepts are the keys of Options that the hypothesis reads.
	Requires, Accepts []string
	// History is how many years of past movement the generator reads. Nil means none.
	History func(Options) int
	Start   func(Setup) (Generator, error)
	// Hindcast adapts the options to a prediction made from a past year. It may be nil.
	Hindcast func(o Options, fit model.Options, last int) Options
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

// Setup is all that a generator starts from.
type Setup struct {
	Options
	Simulations int
	Seed        noise.Seed
	// Last is T, the year before the first that is generated.
	Last int
	// Past is the movement that a simulation's own draw has in a year up to Last.
	Past       func(simulation, year int) float64
	Parameters model.Draws
	FitOptions model.Options
	// Warn tells the user of something that they may not have meant.
	Warn func(string)
}

// Generator fills move for a year, given each simulation's biomasses in the
// November before (nil if no population is run). Years come in order from T+1.
type Generator func(year int, west, south, move []float64)

// noise is the stream of η, which all hypotheses share.
func (s Setup) noise() noise.Stream { return s.Seed.For("move") }

func oneYear(Options) int { return 1 }
