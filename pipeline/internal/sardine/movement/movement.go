// Package movement holds the hypotheses for the proportion of west one-year-olds
// that move south each November: a file a hypothesis, with its fit and its generator.
package movement

import (
	"fmt"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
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
	// Requires and Accepts are the keys of Options that the hypothesis reads.
	Requires, Accepts []string
	// AddTo has a scenario make move by the hypothesis, with the parameters of a fit if it has any.
	AddTo func(m *operating.Model, o Options, fit step.Fit)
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

// purpose names the random numbers η, which all hypotheses share.
var purpose = sardine.Quantities().Purpose(sardine.Move)

// addLines gives a scenario a hypothesis that is written as equations. The past of move is the assessment's alone.
func addLines(m *operating.Model, origin equations.Origin, lines []*equations.Line, purpose string) {
	origin.Preset = true
	for _, line := range equations.From(&origin, lines...) {
		line.Purposes = []string{purpose}
		if line.Name == sardine.Move {
			line.Tense = equations.Future
		}
		m.Lines = append(m.Lines, line)
	}
}

// AddFromTable has a scenario with no hypothesis take move from a table that runs through the projected years.
func AddFromTable(m *operating.Model) {
	addLines(m, equations.Origin{Who: "a table"}, []*equations.Line{{Name: sardine.Move, Formula: equations.FromTable}}, "")
	m.Checks = append(m.Checks, func(s step.Setup, _ *equations.Run) error {
		if _, err := s.Past(sardine.Move, s.Source.First, s.Source.Last); err != nil {
			return fmt.Errorf("with no movement and no fit that generates it, %w", err)
		}
		return nil
	})
}
