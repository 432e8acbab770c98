package movement

import (
	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/step"
)

// moveD is density dependence: logit move(y) = a·west(y−1) + b + σ·η.
var moveD = biomassHypothesis("MoveD", "density", model.Terms{
	Title: "West biomass in the previous November (thousand t)", NonNegative: true,
	Inputs: []model.Input{{Quantity: sardine.BiomassWest, Lag: 1}},
}, func(west, _ float64) float64 { return west })

// biomassHypothesis makes a hypothesis, and the least-squares fit behind it, in
// which logit move is a straight line in some function x of the biomasses.
func biomassHypothesis(name, fit string, terms model.Terms, x func(west, south float64) float64) *Hypothesis {
	terms.Response, terms.Scale = sardine.Move, model.LogitScale
	terms.Predictor = func(_ int, biomass []float64) float64 { return x(biomass[0], biomass[len(biomass)-1]) }
	return &Hypothesis{
		Name:        name,
		UsesBiomass: true,
		Models: []*model.Model{{
			Name: fit,
			Parameters: []model.Parameter{
				{Name: "a", Symbol: "a", Min: -model.Unbounded, Max: model.Unbounded},
				{Name: "b", Symbol: "b", Min: -model.Unbounded, Max: model.Unbounded},
				model.Sigma,
			},
			Accepts:    []string{"nudge"},
			Terms:      func(model.Options) model.Terms { return terms },
			LeastYears: 4,
			Estimate:   fitLine,
			Expected:   expectedLine,
		}},
		Start: func(s Setup) (step.Step, error) {
			west, south := s.Column(sardine.BiomassWest), s.Column(sardine.BiomassSouth)
			move := s.Column(sardine.Move)
			return func(year int) error {
				s.noise().Normals(year, move)
				for i, eta := range move {
					theta := s.Fit.Parameters.Of(i)
					a, b, sigma := theta[0], theta[1], theta[2]
					move[i] = a*x(west[i], south[i]) + b + sigma*eta
				}
				vector.InverseLogit(move)
				return nil
			}, nil
		},
	}
}

var expectedLine = model.Curve(func(theta model.Theta, x float64) float64 { return theta[0]*x + theta[1] })

// fitLine is ordinary least squares, with σ² = RSS/n.
func fitLine(o model.Observations) (model.Theta, model.Diagnosis) {
	b, a := stat.LinearRegression(o.X, o.Y, nil, false)
	sigma := model.RMS(model.Residuals(o, expectedLine(model.Theta{a, b}, o.X)))
	return model.Theta{a, b, sigma}, model.Diagnosis{}
}
