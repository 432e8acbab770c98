package movement

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/step"
)

// moveAutoC is autocorrelated movement (de Moor and Butterworth 2014). With
// z = logit move, z(y) = ρ·z(y−1) + √(1−ρ²)·σ·η, from the draw's own z(T).
//
// σ is already the SD of the innovations, so the printed √(1−ρ²) narrows the
// future a second time: Stationary drops it. As printed z tends to 0, and
// movement to a half. With a centred fit it tends to its historical mean.
var moveAutoC = &Hypothesis{
	Name:     "MoveAutoC",
	Models:   []*model.Model{autocModel("autoc", false), autocModel("autoc-centred", true)},
	Requires: []string{"rho_limit"},
	Accepts:  []string{"stationary"},
	AddTo:    addMoveAutoC,
}

// autocModel fits ρ = Σ z(y)·z(y+1) / Σ z(y)² and σ² = Σ (z(y+1) − ρ·z(y))² / n
// over n pairs of years. When centred, z is first taken from its mean over all n+1 years.
func autocModel(name string, centred bool) *model.Model {
	parameters := []model.Parameter{unbounded("rho", `\rho`), model.Sigma}
	if centred {
		parameters = append(parameters, unbounded("mean", `\bar{z}`))
	}
	return &model.Model{
		Name:        name,
		Parameters:  parameters,
		Accepts:     []string{"nudge"},
		Terms:       autocTerms,
		LeastYears:  len(parameters) + 1,
		Consecutive: true,
		Estimate: func(o model.Observations) (model.Theta, model.Diagnosis) {
			z := append([]float64{o.X[0]}, o.Y...) // all n+1 years
			mean := 0.0
			if centred {
				mean = floats.Sum(z) / float64(len(z))
				floats.AddConst(-mean, z)
			}
			now, next := z[:len(z)-1], z[1:]
			rho := floats.Dot(now, next) / floats.Dot(now, now)
			innovations := floats.AddScaledTo(make([]float64, len(now)), next, -rho, now)
			theta := model.Theta{rho, model.RMS(innovations)}
			if centred {
				theta = append(theta, mean)
			}
			return theta, model.Diagnosis{}
		},
		Squares: func(o model.Observations) optimise.Problem {
			if centred { // whose mean is taken as known
				mean := (o.X[0] + floats.Sum(o.Y)) / float64(len(o.Y)+1)
				o.X, o.Y = slices.Clone(o.X), slices.Clone(o.Y)
				floats.AddConst(-mean, o.X)
				floats.AddConst(-mean, o.Y)
			}
			return model.SquaresIn("rho * x", parameters[0])(o)
		},
		Expected: model.Curve(func(theta model.Theta, z float64) float64 { return autocOf(theta).next(z) }),
	}
}

func autocTerms(o model.Options) model.Terms {
	logit := formula.MustParse("logit(clamp(move[y-1], nudge, 1 - nudge))")
	nudged := logit.With(map[formula.Name]float64{"nudge": o.Nudge})
	return model.Terms{
		Response: sardine.Move, Scale: model.LogitScale, Title: "Logit of the previous year’s proportion",
		Inputs:    []model.Input{{Quantity: sardine.Move, Lag: 1}},
		Predictor: func(_ int, move []float64) float64 { return model.Logit(o.Nudged(move[0])) },
		Formula:   &formula.Formula{Text: "move[y-1]", Root: nudged.Root},
	}
}

type autocParameters struct{ rho, sigma, mean float64 }

func autocOf(theta model.Theta) autocParameters {
	p := autocParameters{rho: theta[0], sigma: theta[1]}
	if len(theta) > 2 {
		p.mean = theta[2]
	}
	return p
}

func (p autocParameters) next(z float64) float64 { return p.mean + p.rho*(z-p.mean) }

var moveAutoCLines = equations.Preset(`
move = invlogit(own_z)
own_z = mean + rho * (own_z[y-1] - mean) + normal(sigma * ifelse(stationary, 1, sqrt(1 - rho^2)))
own_z[past] = logit(clamp(move, nudge, 1 - nudge))
`)

func addMoveAutoC(m *operating.Model, o Options, fit step.Fit) {
	parameters := equations.Parameters{
		"mean": equations.Number(0), "nudge": equations.Number(fit.Options.Nudge),
		"stationary": equations.Number(vector.Truth(o.Stationary)),
	}
	maps.Copy(parameters, equations.ParametersOf(fit))
	rhos := parameters["rho"].Values
	held := 0
	for draw, rho := range rhos {
		if math.Abs(rho) > o.RhoLimit {
			rhos[draw] = math.Copysign(o.RhoLimit, rho)
			held++
		}
	}
	addLines(m, equations.Origin{Who: "MoveAutoC", Parameters: parameters, Fit: &fit}, moveAutoCLines, purpose)
	m.Checks = append(m.Checks, func(s step.Setup, _ *equations.Run) error {
		if o.RhoLimit <= 0 || o.RhoLimit >= 1 {
			return errors.New("rho_limit must lie between 0 and 1")
		}
		if held > 0 {
			s.Warn(fmt.Sprintf("rho is held within ±%g for %d of %d draws", o.RhoLimit, held, len(rhos)))
		}
		past, err := s.Past(sardine.Move, s.Last, s.Last)
		for draw := 0; err == nil && draw < s.Draws; draw++ {
			if p := fit.Options.Nudged(past(draw, s.Last)); p == 0 || p == 1 {
				err = fmt.Errorf("move is %g in %d, which has no logit; "+
					"set the fit's nudge, such as 0.001, to move such values inward", p, s.Last)
			}
		}
		return err
	})
}
