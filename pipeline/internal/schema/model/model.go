// Package model is the shape that every fitted relationship shares: a response
// by year, on some scale, against its predictors.
package model

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/schema/quantity"
)

// Model is a relationship that can be fitted.
type Model struct {
	Name string
	// Parameters are in the order of Theta, and can be given in place of a fit.
	Parameters []Parameter
	// Statistics describe how well the parameters fit, as Describe computes them.
	Statistics []Parameter
	Describe   func(o Observations, theta Theta) []float64
	// Requires and Accepts are the keys of Options that the model reads.
	Requires, Accepts []string
	Terms             func(Options) Terms
	LeastYears        int
	// Consecutive means that the years may have no gap.
	Consecutive bool
	// MediansOnly means that the model is not fitted to each draw.
	MediansOnly bool
	Estimate    func(Observations) (Theta, Diagnosis)
	// Refit, if not nil, is Estimate with a warm start from near, an estimate for similar data.
	Refit func(o Observations, near Theta) (Theta, Diagnosis)
	// Strict means that an estimate is not used if its Diagnosis has Failed.
	Strict bool
	// Expected gives the response, on its scale, for each observation's predictors.
	Expected func(theta Theta, o Observations) []float64
	// Squares, for a model with normal errors, returns the least-squares problem in the parameters before sigma.
	// Starts, if not nil, returns starting values that between them reach its local minima.
	Squares func(Observations) optimise.Problem
	Starts  func(Observations) [][]float64
	// Replicate, if not nil, generates a year's proportions about their expected values, with an effective sample size n.
	Replicate func(stream noise.Stream, n float64, year int, expected, generated []float64)
	// Relation, if not nil, lets a scenario generate the response.
	Relation func(Options) Relation
}

// Relation is a response as a formula in a model's parameters, with errors that
// are normal on a scale. They have the SD sigma and, if AR1, the autocorrelation rho.
// Those come last in Theta, and are not in the formula: there such a name is a quantity's.
type Relation struct {
	Response quantity.Name
	Scale    Scale
	Expected *formula.Formula
	AR1      bool
}

// Theta is a value for each of a model's parameters.
type Theta []float64

// Draws is a Theta for each posterior draw, or one for all.
type Draws []Theta

// Of returns the parameters of a simulation's own draw.
func (d Draws) Of(simulation int) Theta { return d[simulation%len(d)] }

// Options are the settings of a fit that only some models read.
type Options struct {
	// Nudge moves proportions to at least this far from 0 and 1, so that they have a logit.
	Nudge       float64 `toml:"nudge"`
	SwitchYears []int   `toml:"switch_years"`
	FirstRegime Regime  `toml:"first_regime"`
	Component   string  `toml:"component"`
	// ReplicateN is the effective sample size of a replicate of generated shares.
	ReplicateN float64 `toml:"replicate_n"`
}

// Regime is a state of the environment. The zero value counts as favourable.
type Regime string

// The regimes.
const (
	Favourable   Regime = "favourable"
	Unfavourable Regime = "unfavourable"
)

// Terms says how a model's observations come from the estimates.
type Terms struct {
	Response quantity.Name
	Scale    Scale
	// Inputs are what Predictor is given, in this order. Without one, each input is a predictor.
	Inputs    []Input
	Predictor func(year int, inputs []float64) float64
	// Formula is Predictor as a projection works it out, to see whether it leaves the range of the data.
	// Its Text names it in the note. It is nil for a predictor that has no range to leave.
	Formula *formula.Formula
	// Anchored means that the curve starts at the origin and levels off, so that it cannot run away beyond the data.
	Anchored bool
	// Title names the predictor on an axis. It is empty where the expected
	// response is no curve in the predictor.
	Title string
	// NonNegative means that the predictor's axis starts at 0.
	NonNegative bool
}

// Input is a quantity in the response's year less Lag, or else a Formula of quantities.
type Input struct {
	Quantity quantity.Name
	Lag      int
	Formula  *formula.Formula
}

// Observations are the scaled response Y by year, with the model's one predictor X or its several Inputs.
type Observations struct {
	Years  []int
	X, Y   []float64
	Inputs [][]float64
	// Through, for a fit through a model's equations, runs those on the same draw, for some of the years.
	Through func(years []int) Predictor
}

// Diagnosis is what a reader should know about an estimate.
type Diagnosis struct {
	NotConverged          bool
	OnBound, Unidentified []int // indices of parameters
	Remark                string
}

// Diagnose returns the diagnosis of an optimiser's result.
func Diagnose(r optimise.Result) Diagnosis {
	return Diagnosis{NotConverged: !r.Converged, OnBound: r.OnBound, Unidentified: r.Unidentified}
}

// Failed reports whether the search did not converge, or left a parameter unidentified. The latter is no failure
// if some parameter is on a bound, since the fitted curve is then still determined.
func (d Diagnosis) Failed() bool {
	return d.NotConverged || d.Unidentified != nil && d.OnBound == nil
}

// Index is the place in Theta of the first parameter with the role, or -1.
func (m *Model) Index(role Role) int {
	return slices.IndexFunc(m.Parameters, func(p Parameter) bool { return p.Role == role })
}

// Reported lists the parameters, then the statistics.
func (m *Model) Reported() []Parameter { return slices.Concat(m.Parameters, m.Statistics) }

// Residuals returns Y less its expected value.
func Residuals(o Observations, expected []float64) []float64 {
	e := make([]float64, len(o.Y))
	for i, y := range o.Y {
		e[i] = y - expected[i]
	}
	return e
}

// RMS is the root mean square, √(Σe²/n).
func RMS(e []float64) float64 {
	sum := 0.0
	for _, v := range e {
		sum += v * v
	}
	return math.Sqrt(sum / float64(len(e)))
}

// Autocorrelation is Σ e(y)·e(y+1) / Σ e², or 0 for a perfect fit.
func Autocorrelation(e []float64) float64 {
	return floats.Dot(e[:len(e)-1], e[1:]) / cmp.Or(floats.Dot(e, e), 1)
}

// Curve makes a model's Expected from a function of one predictor.
func Curve(f func(theta Theta, x float64) float64) func(Theta, Observations) []float64 {
	return func(theta Theta, o Observations) []float64 {
		ys := make([]float64, len(o.X))
		for i, x := range o.X {
			ys[i] = f(theta, x)
		}
		return ys
	}
}

// Last returns the observation of the last year.
func (o Observations) Last() Observations {
	i := len(o.Y) - 1
	last := Observations{Years: o.Years[i:], X: o.X[i:], Y: o.Y[i:], Through: o.Through}
	for _, input := range o.Inputs {
		last.Inputs = append(last.Inputs, input[i:])
	}
	return last
}
