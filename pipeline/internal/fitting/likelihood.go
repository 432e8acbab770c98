package fitting

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/schema/model"
)

// Likelihood is that of the response itself, so that fits on different scales compare.
type Likelihood struct {
	Years int
	// Parameters counts those that were estimated, with sigma, and without the rho of the residuals.
	Parameters int
	// Log is NaN for a fit that has no likelihood.
	Log float64
}

// AIC is 2k − 2·ln L.
func (l Likelihood) AIC() float64 { return 2*float64(l.Parameters) - 2*l.Log }

// AICc is AIC + 2k(k+1)/(n−k−1), or NaN with too few years.
func (l Likelihood) AICc() float64 {
	k, n := float64(l.Parameters), float64(l.Years)
	if n <= k+1 {
		return math.NaN()
	}
	return l.AIC() + 2*k*(k+1)/(n-k-1)
}

// normalLikelihood is that of a least-squares estimate: ln L = −n/2·(ln 2πσ² + 1), plus each year's ln |dz/dx|.
func (r *Result) normalLikelihood() Likelihood {
	m := r.Fit.Model
	sigma := r.Estimate[m.Index(model.ResidualSD)]
	l := Likelihood{Years: len(r.Observed.Y)}
	l.Log = -float64(l.Years) / 2 * (math.Log(2*math.Pi*sigma*sigma) + 1)
	for _, z := range r.Observed.Y {
		l.Log += r.Terms.Scale.LogJacobian(z)
	}
	for _, p := range m.Parameters {
		if p.Role != model.ResidualAutocorrelation && p.Min != p.Max {
			l.Parameters++
		}
	}
	return l
}

// Weights gives each fit's AICc less the lowest, and its Akaike weight, which is in proportion to exp(−Δ/2).
// It refuses fits that are not of the same observations.
func Weights(fits []*Result) (differences, weights []float64, err error) {
	for _, r := range fits {
		if err := checkComparable(fits[0], r); err != nil {
			return nil, nil, err
		}
		differences = append(differences, r.Likelihood.AICc())
	}
	floats.AddConst(-slices.Min(differences), differences)
	for _, d := range differences {
		weights = append(weights, math.Exp(-d/2))
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return differences, weights, nil
}

// checkComparable says why the AICc of r cannot be set beside that of first, if it cannot.
func checkComparable(first, r *Result) error {
	switch {
	case math.IsNaN(r.Likelihood.AICc()) || math.IsInf(r.Likelihood.Log, 0):
		const causes = "it has no likelihood, too few years, or parameters that the study sets"
		return fmt.Errorf("fit %s has no AICc: %s", r.Fit.ID, causes)
	case r.Terms.Response != first.Terms.Response:
		return fmt.Errorf("fit %s is of %s and fit %s of %s; only fits of one response compare",
			first.Fit.ID, first.Terms.Response, r.Fit.ID, r.Terms.Response)
	case !slices.Equal(r.Observed.Years, first.Observed.Years):
		return fmt.Errorf("fit %s has %s and fit %s has %s; give them the same years",
			first.Fit.ID, first.describeYears(), r.Fit.ID, r.describeYears())
	}
	const rounding = 1e-9 // in going to a scale and back
	if !floats.EqualApprox(r.natural(), first.natural(), rounding) {
		return fmt.Errorf("fits %s and %s have different values of %s; give them the same data and nudge",
			first.Fit.ID, r.Fit.ID, r.Terms.Response)
	}
	return nil
}

func (r *Result) describeYears() string {
	years := r.Observed.Years
	return fmt.Sprintf("%d years in %s", len(years), numeral.Span(years[0], years[len(years)-1]))
}

// natural is the observed response, brought back from its scale.
func (r *Result) natural() []float64 {
	values := slices.Clone(r.Observed.Y)
	r.Terms.Scale.FromEach(values)
	return values
}
