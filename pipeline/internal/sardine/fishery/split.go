// Package fishery sets the TAC and divides it between the coasts.
package fishery

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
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
		{Name: "g1", Symbol: "g_1", Min: margin, Max: 1 - margin},
		{Name: "g2", Symbol: "g_2", Min: margin, Max: model.Unbounded},
	},
	Statistics: []model.Parameter{{Name: "n", Symbol: "n"}, {Name: "sd_fit", Symbol: `\text{SD}_\text{fit}`}},
	Describe:   describeSplit,
	Accepts:    []string{"replicate_n"},
	Terms: func(model.Options) model.Terms {
		return model.Terms{
			Response: sardine.ShareWest, Scale: model.Natural, Title: RatioTitle, NonNegative: true,
			Inputs:    []model.Input{{Quantity: sardine.BiomassWest, Lag: 1}, {Quantity: sardine.TAC}},
			Predictor: func(_ int, in []float64) float64 { return in[0] / in[1] },
		}
	},
	LeastYears: 4,
	Estimate:   fitSplit,
	Expected:   expectedShares,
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
	g1, ratio := min(max(stat.Mean(o.Y, nil), 0.05), 0.95), stat.Mean(o.X, nil)
	// Beyond this g2 the curve is flat, to rounding, at every observed ratio.
	flat := 40 / max(slices.Min(o.X), margin)
	best := optimise.Problem{
		Size:    2,
		Lower:   optimise.Vector{margin, margin},
		Upper:   optimise.Vector{1 - margin, flat},
		Surface: func(g optimise.Vector) optimise.Surface { return splitSurface(o, g[0], g[1]) },
	}.Minimise([]optimise.Vector{{g1, 2 / ratio}, {g1, flat / 30}})
	return best.X[:2], model.Diagnose(best)
}

func splitSurface(o model.Observations, g1, g2 float64) (s optimise.Surface) {
	for i, share := range o.Y {
		decay := math.Exp(-g2 * o.X[i])
		p := max(g1*(1-decay), margin*margin)
		information := 1 / (p * (1 - p))
		cost := -share*math.Log(p) - (1-share)*math.Log(1-p)
		s.Add(cost, (p-share)*information, information, &optimise.Vector{1 - decay, g1 * o.X[i] * decay})
	}
	return s
}

// describeSplit gives the effective sample size n = Σ p(1−p) / Σ (share − p)²
// (McAllister and Ianelli 1997), and the root mean square of share − p.
func describeSplit(o model.Observations, theta model.Theta) []float64 {
	expected, variance := expectedShares(theta, o.X), 0.0
	for _, p := range expected {
		variance += p * (1 - p) / float64(len(expected))
	}
	sd := model.RMS(model.Residuals(o, expected))
	return []float64{variance / (sd * sd), sd}
}
