package movement

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
)

// regime is MoveE's fit. The expected proportion closes on the equilibrium e of
// the year's regime, m(y) = a·m(y−1) + (1−a)·e, from initial in the year before
// the first, and logit move(y) ~ N(logit m(y), σ²). The predictor is 1 in an
// unfavourable year and 0 in a favourable one.
var regime = &model.Model{
	Name:       "regime",
	Parameters: append(slices.Clone(regimeCurve), model.Sigma),
	Requires:   []string{"switch_years"},
	Accepts:    []string{"nudge", "first_regime"},
	Terms: func(o model.Options) model.Terms {
		return model.Terms{
			Response: sardine.Move, Scale: model.LogitScale,
			Predictor: func(year int, _ []float64) float64 { return float64(indexOf(regimeOf(o, year))) },
		}
	},
	LeastYears:  6,
	Consecutive: true,
	MediansOnly: true,
	Estimate:    fitRegime,
	Expected:    expectedRegime,
	Squares:     regimeSquares,
	Starts:      regimeStarts,
}

var regimeCurve = []model.Parameter{
	{Name: "upper", Symbol: `e_\text{upper}`, Max: 1},
	{Name: "lower", Symbol: `e_\text{lower}`, Max: 1},
	{Name: "a", Symbol: "a", Max: 1},
	{Name: "initial", Symbol: "m_0", Min: leastInitial, Max: 1, Open: true},
}

// leastInitial stands for the open bound at 0.
const leastInitial = 1e-12

type regimeParameters struct {
	equilibria        [2]float64 // upper, then lower
	a, initial, sigma float64
}

func regimeParametersOf(theta model.Theta) regimeParameters {
	return regimeParameters{
		equilibria: [2]float64{theta[0], theta[1]}, a: theta[2], initial: theta[3], sigma: theta[4],
	}
}

// next is m a year on. It is written as a step towards the equilibrium so that
// rounding cannot take it past 1.
func (p *regimeParameters) next(m float64, regime int) float64 {
	e := p.equilibria[regime]
	return e + p.a*(m-e)
}

// The regimes, as indices of equilibria and as values of the predictor.
const favourable, unfavourable = 0, 1

func indexOf(r model.Regime) int {
	if r == model.Unfavourable {
		return unfavourable
	}
	return favourable
}

func opposite(regime int) int { return 1 - regime }

// regimeOf gives a year's regime. Each of SwitchYears is the first of a new one.
func regimeOf(o model.Options, year int) model.Regime {
	current := indexOf(o.FirstRegime)
	for _, first := range o.SwitchYears {
		if year >= first {
			current = opposite(current)
		}
	}
	if current == unfavourable {
		return model.Unfavourable
	}
	return model.Favourable
}

func expectedRegime(theta model.Theta, o model.Observations) []float64 {
	p := regimeParametersOf(theta)
	z := make([]float64, len(o.X))
	m := p.initial
	for i, x := range o.X {
		m = p.next(m, int(x))
		z[i] = model.Logit(m)
	}
	return z
}

// fitRegime maximises the likelihood, which is to minimise RSS, with σ² = RSS/n.
func fitRegime(o model.Observations) (model.Theta, model.Diagnosis) {
	best := regimeSquares(o).Minimise(regimeStarts(o)...)
	theta := append(model.Theta(best.X), math.Sqrt(best.Cost/float64(len(o.Y))))
	d := model.Diagnose(best)
	if upper, lower := theta[0], theta[1]; upper < lower {
		d.Remark = "upper is below lower: there is less movement in the regime that is called favourable"
	}
	return theta, d
}

// regimeSquares carries the derivatives of m along its recursion.
func regimeSquares(o model.Observations) optimise.Problem {
	problem := model.Within(regimeCurve, len(o.Y))
	problem.Evaluate = func(x, residuals []float64, jacobian [][]float64) float64 {
		p := regimeParameters{equilibria: [2]float64{x[0], x[1]}, a: x[2], initial: x[3]}
		m := p.initial
		dm := [4]float64{0, 0, 0, 1} // by upper, lower, a and initial
		for i, z := range o.Y {
			regime := int(o.X[i])
			dm = [4]float64{
				p.a*dm[0] + (1-p.a)*(1-o.X[i]),
				p.a*dm[1] + (1-p.a)*o.X[i],
				p.a*dm[2] + m - p.equilibria[regime],
				p.a * dm[3],
			}
			m = p.next(m, regime)
			residuals[i] = model.Logit(m) - z
			for k := range dm {
				jacobian[k][i] = dm[k] / (m * (1 - m))
			}
		}
		return floats.Dot(residuals, residuals)
	}
	return problem
}

// regimeStarts spreads starts over a, since local optima differ mostly in how
// fast m moves, and over which equilibrium is the higher.
func regimeStarts(o model.Observations) (starts [][]float64) {
	mean := 0.0
	for _, z := range o.Y {
		mean += z / float64(len(o.Y))
	}
	const reach, nearlyAll = 2, 0.95 // on the logit scale, and as a proportion
	middle := model.InverseLogit(mean)
	low, high := model.InverseLogit(mean-reach), model.InverseLogit(mean+reach)
	for _, a := range []float64{0.02, 0.3, 0.6, 0.8, 0.9, 0.96, 0.995} {
		for _, e := range [][2]float64{{high, low}, {low, high}} {
			for _, initial := range []float64{low, middle, nearlyAll} {
				starts = append(starts, []float64{e[0], e[1], a, max(initial, leastInitial)})
			}
		}
	}
	return starts
}
