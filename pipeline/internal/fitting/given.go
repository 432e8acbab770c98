package fitting

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// WithPublished returns the fits with the study's published coefficients in
// every draw. What a fit gives or multiplies still applies on top.
func (all Results) WithPublished() (Results, error) {
	published := maps.Clone(all)
	// They go in the study's order, so that the fault reported is always the same one.
	byLine := func(a, b *Result) int { return a.Fit.Of("").Line - b.Fit.Of("").Line }
	for _, r := range slices.SortedFunc(maps.Values(all), byLine) {
		if r.Fit.Published == nil {
			continue
		}
		given := maps.Clone(r.Fit.Published)
		maps.Copy(given, r.Fit.Given)
		var err error
		if published[r.Fit], err = r.asFitted.withOverrides(given); err != nil {
			return nil, r.Fit.Of("").Errorf("fit %s, with its published coefficients: %w", r.Fit.ID, err)
		}
	}
	return published, nil
}

// withOverrides returns a copy with the given parameters set and the study's factors
// applied, and with all that follows from the parameters worked out.
func (r *Result) withOverrides(given map[string]float64) (*Result, error) {
	c := *r
	c.asFitted = r
	var err error
	if c.Estimate, _, err = r.overrideTheta(r.Estimate, r.Observed, given); err != nil {
		return nil, err
	}
	c.Draws = make(model.Draws, len(r.Draws))
	c.LastResidual = make([]float64, len(r.Draws))
	for draw, o := range r.observations {
		if c.Draws[draw], c.LastResidual[draw], err = r.overrideTheta(r.Draws[draw], o, given); err != nil {
			return nil, fmt.Errorf("draw %d: %w", draw+1, err)
		}
	}
	c.dropOverriddenIntervals(given)
	if len(c.Draws) > 1 {
		c.Spreads = c.spreads()
	}
	return &c, nil
}

// spreads gathers each reported value over the draws that did not fail.
func (r *Result) spreads() (all []*quantity.Series) {
	for k, p := range r.Reported() {
		values := make([]float64, len(r.Draws))
		for draw, theta := range r.Draws {
			values[draw] = theta[k]
		}
		for _, draw := range r.Failed {
			values[draw] = math.NaN()
		}
		q := &quantity.Quantity{Name: quantity.Name(p.Name), Title: "$" + p.Symbol + "$"}
		all = append(all, quantity.Sample(q, values, false))
	}
	return all
}

// overrideTheta applies the given values and then the factors to one set of parameters, and appends their
// statistics. The last residual is taken before the factors, which apply only to the projection.
func (r *Result) overrideTheta(
	fitted model.Theta, o model.Observations, given map[string]float64,
) (theta model.Theta, lastResidual float64, err error) {
	m := r.Fit.Model
	theta = slices.Clone(fitted)
	for k, p := range m.Parameters {
		if value, ok := given[p.Name]; ok {
			theta[k] = value
		}
	}
	if last := len(o.Y) - 1; last >= 0 && !m.MediansOnly {
		lastResidual = o.Y[last] - m.Expected(theta, o.Last())[0]
	}
	for k, p := range m.Parameters {
		if factor, ok := r.Fit.Multiply[p.Name]; ok {
			theta[k] *= factor
		}
		switch {
		case !finite(theta[k]):
			return nil, 0, fmt.Errorf("%s has no finite estimate; check the data's magnitudes", p.Name)
		case theta[k] < p.Min || theta[k] > p.Max:
			return nil, 0, fmt.Errorf("%s is %.6g, and must be %s", p.Name, theta[k], p.Range())
		}
	}
	if m.Describe != nil && len(o.Y) > 0 {
		theta = append(theta, m.Describe(o, theta)...)
		if slices.ContainsFunc(theta, func(x float64) bool { return !finite(x) }) {
			return nil, 0, errExactFit
		}
	}
	return theta, lastResidual, nil
}

var errExactFit = errors.New("the curve passes through every observation, so their scatter cannot be estimated")
