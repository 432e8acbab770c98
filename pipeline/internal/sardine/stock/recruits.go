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

	"agulhas/pipeline/internal/formula"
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
		curve := formula.MustParse(fmt.Sprintf("ln(plateau * min(1, %s[y-1] / breakpoint))", side.Biomass))
		return model.Relation{Response: side.Recruits, Scale: model.LogScale, Expected: curve, AR1: true}
	},
}

var (
	plateau    = positive("plateau", `R_\text{max}`)
	breakpoint = positive("breakpoint", `B_\text{break}`)
)

func positive(name, symbol string) model.Parameter {
	return model.Parameter{
		Name: name, Symbol: symbol, Min: math.SmallestNonzeroFloat64, Max: model.Unbounded, Open: true,
	}
}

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
		Title:  sardine.Quantities().Of(side.Biomass).Title + " in the previous November (thousand t)",
		Inputs: []model.Input{{Quantity: side.Biomass, Lag: 1}},
		Predictor: func(_ int, biomass []float64) float64 {
			if biomass[0] == 0 {
				return math.NaN() // it has no logarithm
			}
			return biomass[0]
		},
		Formula:  formula.MustParse(string(side.Biomass) + "[y-1]"),
		Anchored: true,
	}
}

var expectedRecruits = model.Curve(func(theta model.Theta, biomass float64) float64 {
	return math.Log(theta[0] * min(1, biomass/theta[1]))
})

// point is a year's ln biomass, and its ln recruits less their mean.
type point struct{ x, y float64 }

// fitHockeyStick solves the least squares exactly. From the residuals, σ² = Σe²/n and ρ = Σ e(y)·e(y+1) / Σe².
func fitHockeyStick(o model.Observations) (model.Theta, model.Diagnosis) {
	mean := floats.Sum(o.Y) / float64(len(o.Y))
	points := make([]point, len(o.Y))
	squares := 0.0
	for i, y := range o.Y {
		points[i] = point{x: math.Log(o.X[i]), y: y - mean}
		squares += (y - mean) * (y - mean)
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	corner := bestCorner(points, squares)

	curve := model.Theta{math.Exp(corner.y + mean), math.Exp(corner.x)}
	e := model.Residuals(o, expectedRecruits(curve, o))
	var d model.Diagnosis
	if corner.x == points[0].x || corner.x == points[len(points)-1].x {
		d.OnBound = []int{1} // the breakpoint
	}
	return append(curve, model.RMS(e), model.Autocorrelation(e)), d
}

// bestCorner finds where the slope meets the plateau, given points in order of x and their Σy².
//
// With the first k points on the slope, and the corner at x = c, each of those
// estimates the plateau as y − x + c, and each of the rest as y. RSS is then
// quadratic in c, so the best c between two neighbours is a closed form held within them.
func bestCorner(points []point, squares float64) (best point) {
	n := float64(len(points))
	leastRSS := math.Inf(1)
	slopeSum := 0.0 // Σ (y − x) on the slope
	flatSum := 0.0  // Σ y on the plateau, which starts as all the points
	for i, p := range points[:len(points)-1] {
		// Move p from the plateau to the slope.
		k := float64(i + 1)
		u := p.y - p.x
		slopeSum += u
		flatSum -= p.y
		squares = squares + u*u - p.y*p.y

		c := min(max(flatSum/(n-k)-slopeSum/k, p.x), points[i+1].x)
		level := (slopeSum + k*c + flatSum) / n
		rss := squares + 2*c*slopeSum + k*c*c - n*level*level
		if rss < leastRSS {
			leastRSS = rss
			best = point{x: c, y: level}
		}
	}
	return best
}
