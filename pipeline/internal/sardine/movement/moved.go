package movement

import (
	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/step"
)

// moveD is density dependence: logit move(y) = a·west(y−1) + b + σ·η.
var moveD = biomassHypothesis("MoveD", "density", model.Terms{
	Title: "West biomass in the previous November (thousand t)", NonNegative: true,
	Inputs:    []model.Input{{Quantity: sardine.BiomassWest, Lag: 1}},
	Predictor: func(_ int, west []float64) float64 { return west[0] },
	Formula:   formula.MustParse("biomass_west[y-1]"),
})

// biomassHypothesis makes a hypothesis, and the least-squares fit behind it, in
// which logit move is a straight line in the terms' formula of the biomasses.
func biomassHypothesis(name, fit string, terms model.Terms) *Hypothesis {
	terms.Response = sardine.Move
	terms.Scale = model.LogitScale
	line := formula.MustParse("a * " + terms.Formula.Root.String() + " + b")
	relation := model.Relation{Response: terms.Response, Scale: terms.Scale, Expected: line}
	a, b := unbounded("a", "a"), unbounded("b", "b")
	return &Hypothesis{
		Name:        name,
		UsesBiomass: true,
		Models: []*model.Model{{
			Name:       fit,
			Parameters: []model.Parameter{a, b, model.Sigma},
			Accepts:    []string{"nudge"},
			Terms:      func(model.Options) model.Terms { return terms },
			LeastYears: 4,
			Estimate:   fitLine,
			Expected:   expectedLine,
			Squares:    model.SquaresIn("a * x + b", a, b),
			Relation:   func(model.Options) model.Relation { return relation },
		}},
		AddTo: func(m *operating.Model, _ Options, fit step.Fit) {
			m.Generate = append(m.Generate, operating.Generated{Fit: fit, Purpose: purpose})
		},
	}
}

var expectedLine = model.Curve(func(theta model.Theta, x float64) float64 { return theta[0]*x + theta[1] })

// fitLine is ordinary least squares, with σ² = RSS/n.
func fitLine(o model.Observations) (model.Theta, model.Diagnosis) {
	b, a := stat.LinearRegression(o.X, o.Y, nil, false)
	sigma := model.RMS(model.Residuals(o, expectedLine(model.Theta{a, b}, o)))
	return model.Theta{a, b, sigma}, model.Diagnosis{}
}
