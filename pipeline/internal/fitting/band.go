package fitting

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Band gives the ends of a central interval about the expected response at each point, on the model's scale.
type Band func(percent float64) (low, high []float64)

// Band is the uncertainty of the expected response at some predictors: its quantiles
// over the draws' own estimates or, for a fit without draws, a confidence interval.
func (r *Result) Band(at model.Observations) (Band, error) {
	if r.Spreads != nil {
		return r.bandOfDraws(at), nil
	}
	return r.confidenceBand(at)
}

func (r *Result) bandOfDraws(at model.Observations) Band {
	byPoint := make([][]float64, len(at.Years))
	for draw, theta := range r.Draws {
		if slices.Contains(r.Failed, draw) {
			continue
		}
		for i, y := range r.Fit.Model.Expected(theta, at) {
			byPoint[i] = append(byPoint[i], y)
		}
	}
	return func(percent float64) (low, high []float64) {
		below, above := summary.Limits(percent)
		for _, values := range byPoint {
			sample := quantity.Sample(new(quantity.Quantity), values, false)
			low = append(low, sample.Quantile(below, quantity.NoYear).Value)
			high = append(high, sample.Quantile(above, quantity.NoYear).Value)
		}
		return low, high
	}
}

// confidenceBand is the delta method's: ŷ ± t·s·√(gᵀ(JᵀJ)⁻¹g), where J and g are the derivatives in the
// parameters at the data and at the point, s² = RSS/(n − p), and t has n − p degrees of freedom.
func (r *Result) confidenceBand(at model.Observations) (Band, error) {
	free, err := r.freeParameters()
	if err != nil {
		return nil, err
	}
	var information mat.SymDense
	information.SymOuterK(1, r.jacobian(r.Observed, free).T())
	var inverse mat.Dense
	if inverse.Inverse(&information) != nil {
		return nil, errors.New("the data do not determine its parameters")
	}
	residuals := model.Residuals(r.Observed, r.Expected())
	df := float64(len(residuals) - len(free))
	variance := floats.Dot(residuals, residuals) / df
	jacobian := r.jacobian(at, free)
	return func(percent float64) (low, high []float64) {
		_, above := summary.Limits(percent)
		t := distuv.StudentsT{Sigma: 1, Nu: df}.Quantile(above)
		for i, y := range r.Fit.Model.Expected(r.Estimate, at) {
			g := jacobian.RowView(i)
			half := t * math.Sqrt(variance*mat.Inner(g, &inverse, g))
			low, high = append(low, y-half), append(high, y+half)
		}
		return low, high
	}, nil
}

// freeParameters lists those of the curve that were estimated, or says why the delta method does not hold.
func (r *Result) freeParameters() (free []int, err error) {
	m := r.Fit.Model
	if m.Squares == nil {
		return nil, errors.New("it has no draws, and is not fitted by least squares")
	}
	sigma := m.Index(model.ResidualSD)
	if later := m.Parameters[sigma+1:]; len(later) > 0 { // such as the rho of autocorrelated errors
		return nil, fmt.Errorf("it has no draws, and a confidence interval would not allow for its %s", later[0].Name)
	}
	for k, p := range m.Parameters[:sigma] {
		switch {
		case p.Min == p.Max:
		case r.Status(k) != "":
			return nil, fmt.Errorf("it has no draws, and %s has no usable standard error (%s)", p.Name, r.Status(k))
		case !(r.Intervals[k].SE > 0):
			return nil, fmt.Errorf("it has no draws, and %s has no standard error", p.Name)
		default:
			free = append(free, k)
		}
	}
	if free == nil {
		return nil, errors.New("none of its curve's parameters is estimated")
	}
	return free, nil
}

// jacobian returns the derivatives of the expected response by central differences, with a row for each point and
// a column for each free parameter. The parameters are in units of their standard errors, so that one step suits
// them all.
func (r *Result) jacobian(at model.Observations, free []int) *mat.Dense {
	expected := func(out, shifts []float64) {
		theta := slices.Clone(r.Estimate)
		for j, k := range free {
			theta[k] += shifts[j] * r.Intervals[k].SE
		}
		copy(out, r.Fit.Model.Expected(theta, at))
	}
	const step = 1e-4
	jacobian := mat.NewDense(len(at.Years), len(free), nil)
	fd.Jacobian(jacobian, expected, make([]float64, len(free)), &fd.JacobianSettings{Formula: fd.Central, Step: step})
	return jacobian
}
