// Package fishery sets the TAC and divides it between the coasts.
package fishery

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Ratio is the catch split's predictor.
var Ratio = formula.MustParse("biomass_west[y-1] / tac")

// RatioTitle names it.
const RatioTitle = "West biomass : TAC"

// CatchSplit is the share of the catch taken in the west, p = g1·(1 − exp(−g2·r)),
// where r is the previous November's west biomass over the TAC.
var CatchSplit = &model.Model{
	Name: "catch-split",
	Parameters: []model.Parameter{
		{Name: "g1", Symbol: "g_1", Min: margin, Max: 1 - margin, Open: true},
		{Name: "g2", Symbol: "g_2", Min: margin, Max: model.Unbounded, Open: true},
	},
	Statistics: []model.Parameter{{Name: "n", Symbol: "n"}, {Name: "sd_fit", Symbol: `\text{SD}_\text{fit}`}},
	Describe:   describeSplit,
	Accepts:    []string{"replicate_n"},
	Terms: func(model.Options) model.Terms {
		return model.Terms{
			Response: sardine.ShareWest, Scale: model.Natural, Title: RatioTitle, NonNegative: true,
			Inputs:    []model.Input{{Quantity: sardine.BiomassWest, Lag: 1}, {Quantity: quantity.TAC}},
			Predictor: func(_ int, in []float64) float64 { return in[0] / in[1] },
			Formula:   Ratio,
			Anchored:  true,
		}
	},
	LeastYears: 4,
	Estimate:   fitSplit,
	Expected:   expectedShares,
	Replicate: func(stream noise.Stream, n float64, year int, expected, shares []float64) {
		Shares{Error: Clip, N: n, Stream: stream}.Generate(year, expected, shares, make([]float64, len(shares)))
	},
}

// margin stands for the open bounds at 0 and 1.
const margin = 1e-9

var expectedShares = model.Curve(expectedShare)

func expectedShare(theta model.Theta, ratio float64) float64 {
	g1, g2 := theta[0], theta[1]
	return g1 * (1 - math.Exp(-g2*ratio))
}

// fitSplit minimises −Σ [share·ln p + (1−share)·ln(1−p)] by Fisher scoring.
func fitSplit(o model.Observations) (model.Theta, model.Diagnosis) {
	// exp(−g2·r) is lost in rounding beside 1 once g2·r reaches this.
	const vanishing = 40
	// Beyond this g2 the curve is flat at every observed ratio.
	flat := vanishing / max(slices.Min(o.X), margin)
	// Both starts level off near the mean share. One bends near the mean ratio, and the other near the least.
	g1 := min(max(stat.Mean(o.Y, nil), 0.05), 0.95)
	gentle := []float64{g1, 2 / stat.Mean(o.X, nil)}
	steep := []float64{g1, flat / 30}
	best := optimise.Problem{
		Observations: len(o.Y),
		Lower:        []float64{margin, margin},
		Upper:        []float64{1 - margin, flat},
		Evaluate: func(g, residuals []float64, jacobian [][]float64) float64 {
			return splitDeviance(o, g[0], g[1], residuals, jacobian)
		},
	}.Minimise(gentle, steep)
	return best.X, model.Diagnose(best)
}

// splitDeviance is twice that sum. Its residuals and slopes are in units of each share's SD, √(p(1−p)).
func splitDeviance(o model.Observations, g1, g2 float64, residuals []float64, jacobian [][]float64) (deviance float64) {
	for i, share := range o.Y {
		decay := math.Exp(-g2 * o.X[i])
		p := max(g1*(1-decay), margin*margin)
		weight := 1 / math.Sqrt(p*(1-p))
		residuals[i] = (p - share) * weight
		jacobian[0][i] = (1 - decay) * weight
		jacobian[1][i] = g1 * o.X[i] * decay * weight
		deviance -= 2 * (share*math.Log(p) + (1-share)*math.Log(1-p))
	}
	return deviance
}

// describeSplit gives the effective sample size n = Σ p(1−p) / Σ (share − p)²
// (McAllister and Ianelli 1997), and the root mean square of share − p.
func describeSplit(o model.Observations, theta model.Theta) []float64 {
	expected := expectedShares(theta, o)
	variance := 0.0
	for _, p := range expected {
		variance += p * (1 - p) / float64(len(expected))
	}
	sd := model.RMS(model.Residuals(o, expected))
	return []float64{variance / (sd * sd), sd}
}
