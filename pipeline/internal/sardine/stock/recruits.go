// Package stock is the population: recruitment, growth, movement and death. The
// model is this project's own and deliberately small; the authors' operating
// model is not in their papers.
package stock

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
)

// Recruits is a component's hockey stick,
// ln recruits(y) = ln plateau + min(0, ln(biomass(y−1) / breakpoint)) + e(y).
var Recruits = &model.Model{
	Name:        "recruits",
	Parameters:  []model.Parameter{plateau, breakpoint, model.Sigma, model.Rho},
	Requires:    []string{"component"},
	Terms:       recruitTerms,
	LeastYears:  4,
	Consecutive: true,
	Estimate:    fitHockeyStick,
	Expected:    expectedRecruits,
	Squares: func(o model.Observations) optimise.Problem {
		within := breakpoint
		within.Min, within.Max = slices.Min(o.X), slices.Max(o.X)
		return model.SquaresIn("ln(plateau * min(1, x / breakpoint))", plateau, within)(o)
	},
	Starts: func(o model.Observations) (starts [][]float64) {
		for _, biomass := range o.X {
			starts = append(starts, []float64{math.Exp(stat.Mean(o.Y, nil)), biomass})
		}
		return starts
	},
	Relation: func(o model.Options) model.Relation {
		side := sideOf(o)
		curve := fmt.Sprintf("ln(plateau * min(1, %s[y-1] / breakpoint))", side.Biomass)
		return model.Relation{Response: side.Recruits, Scale: model.LogScale, Expected: formula.MustParse(curve), AR1: true}
	},
}

var (
	plateau    = model.Parameter{Name: "plateau", Symbol: `R_\text{max}`, Min: math.SmallestNonzeroFloat64, Max: model.Unbounded}
	breakpoint = model.Parameter{Name: "breakpoint", Symbol: `B_\text{break}`, Min: math.SmallestNonzeroFloat64, Max: model.Unbounded}
)

func sideOf(o model.Options) sardine.Component {
	if o.Component == sardine.South.Name {
		return sardine.South
	}
	return sardine.West
}

func recruitTerms(o model.Options) model.Terms {
	side := sideOf(o)
	return model.Terms{
		Response: side.Recruits, Scale: model.LogScale, NonNegative: true,
		Title:  sardine.Quantities.Of(side.Biomass).Title + " in the previous November (thousand t)",
		Inputs: []model.Input{{Quantity: side.Biomass, Lag: 1}},
		Predictor: func(_ int, biomass []float64) float64 {
			if biomass[0] == 0 {
				return math.NaN() // it has no logarithm
			}
			return biomass[0]
		},
	}
}

var expectedRecruits = model.Curve(func(theta model.Theta, biomass float64) float64 {
	return math.Log(theta[0] * min(1, biomass/theta[1]))
})

// fitHockeyStick solves the least squares exactly. With x = ln biomass in order,
// and the first k years on the slope, RSS is quadratic in c = ln breakpoint. So
// the best c between each two neighbours is a closed form held within them.
// From the residuals, σ² = Σe²/n and ρ = Σ e(y)·e(y+1) / Σe².
func fitHockeyStick(o model.Observations) (model.Theta, model.Diagnosis) {
	type point struct{ x, y float64 }
	n, mean := float64(len(o.Y)), floats.Sum(o.Y)/float64(len(o.Y))
	points, flatSum, squares := make([]point, len(o.Y)), 0.0, 0.0
	for i, y := range o.Y {
		points[i] = point{math.Log(o.X[i]), y - mean}
		squares += (y - mean) * (y - mean)
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) })

	// Below the breakpoint y − x + c estimates ln plateau, and above it y does.
	bestC, bestLevel, bestRSS, slopeSum := 0.0, 0.0, math.Inf(1), 0.0
	for i, p := range points[:len(points)-1] {
		k, u := float64(i+1), p.y-p.x
		slopeSum, flatSum, squares = slopeSum+u, flatSum-p.y, squares+u*u-p.y*p.y
		c := min(max(flatSum/(n-k)-slopeSum/k, p.x), points[i+1].x)
		level := (slopeSum + k*c + flatSum) / n
		if rss := squares + 2*c*slopeSum + k*c*c - n*level*level; rss < bestRSS {
			bestC, bestLevel, bestRSS = c, level, rss
		}
	}
	theta := model.Theta{math.Exp(bestLevel + mean), math.Exp(bestC), 0, 0}
	e := model.Residuals(o, expectedRecruits(theta, o))
	theta[2], theta[3] = model.RMS(e), model.Autocorrelation(e)
	var d model.Diagnosis
	if bestC == points[0].x || bestC == points[len(points)-1].x {
		d.OnBound = []int{1}
	}
	return theta, d
}
