package fitting

import (
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/schema/model"
)

const medians = estimates.Medians

// observe gives a draw's observations, or those of the medians: the median of
// each quantity first, its logit or ratio after.
func (d *design) observe(draw int) (model.Observations, error) {
	value := func(s *estimates.Series, year int) float64 {
		if draw == medians {
			return s.Median(year)
		}
		return s.At(draw, year)
	}
	o := d.newObservations()
	inputs := make([]float64, len(d.inputs))
	inputError := func(k, year int) error {
		return d.valueError(d.inputs[k], draw, year-d.terms.Inputs[k].Lag, inputs[k])
	}
	for i, year := range d.years {
		y := value(d.response, year)
		o.Y[i] = d.terms.Scale.To(d.nudged(y))
		if !finite(o.Y[i]) {
			return o, d.valueError(d.response, draw, year, y)
		}
		for k, input := range d.terms.Inputs {
			inputs[k] = value(d.inputs[k], year-input.Lag)
		}
		if d.hasPredictor() {
			o.X[i] = d.terms.Predictor(year, inputs)
			if !finite(o.X[i]) {
				blamed := max(0, slices.Index(inputs, 0)) // an input that is zero, or else the first
				return o, inputError(blamed, year)
			}
			continue
		}
		for k, x := range inputs {
			if !finite(x) {
				return o, inputError(k, year)
			}
			o.Inputs[k][i] = x
		}
	}
	if d.fit.Through != nil {
		if _, err := d.runModel(draw, d.years); err != nil {
			return o, err
		}
		o.Through = func(years []int) model.Predictor {
			curve, _ := d.runModel(draw, years) // which has been tried
			return curve
		}
	}
	return o, d.checkVaries(o, draw)
}

func (d *design) newObservations() model.Observations {
	n := len(d.years)
	both := make([]float64, 2*n) // one allocation, since every draw needs its own
	o := model.Observations{Years: d.years, X: both[:n:n], Y: both[n:]}
	if !d.hasPredictor() {
		for range d.inputs {
			o.Inputs = append(o.Inputs, make([]float64, n))
		}
	}
	return o
}

// checkVaries refuses a response or a predictor that is the same in every year.
func (d *design) checkVaries(o model.Observations, draw int) error {
	const remedy = "check the column, or give the parameters"
	switch {
	case constant(o.Y):
		return fmt.Errorf("%s is the same in every year%s (%s), so there is nothing to fit; %s",
			d.terms.Response, d.ofDraw(draw), d.response.Place(max(draw, 0), d.years[0]), remedy)
	case d.hasPredictor() && constant(o.X) && len(d.inputs) > 0:
		return fmt.Errorf("the predictor, from %s, is the same in every year%s, so its effect is not identified; %s",
			d.inputs[0].Quantity, d.ofDraw(draw), remedy)
	}
	return nil
}

// valueError explains why a value cannot be fitted. A median is traced to a draw that has it, if there is one.
func (d *design) valueError(s *estimates.Series, draw, year int, value float64) error {
	for k := 0; draw == medians && k < s.Draws; k++ {
		if s.At(k, year) == value {
			draw = k
		}
	}
	if math.IsNaN(value) {
		const remedy = "correct its formula, or set years (--years) to leave that out"
		return fmt.Errorf("%s has no value in %d%s; %s", s.Quantity, year, d.ofDraw(draw), remedy)
	}
	cause := "which this model would divide by or take the logarithm of"
	remedy := "correct it, or set years (--years) to leave it out"
	if s == d.response && d.terms.Scale == model.LogitScale {
		cause = "which has no logit"
		if value == 0 || value == 1 {
			remedy = "set nudge (--nudge), such as 0.001, to move such values inward"
		}
	}
	place := s.Place(max(draw, 0), year)
	return fmt.Errorf("%s is %g in %d%s (%s), %s; %s", s.Quantity, value, year, d.ofDraw(draw), place, cause, remedy)
}

// ofDraw returns " of draw n" for a message, or "" for the medians or a lone draw.
func (d *design) ofDraw(draw int) string {
	if draw == medians || d.draws() == 1 {
		return ""
	}
	return fmt.Sprintf(" of draw %d", draw+1)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func constant(x []float64) bool { return slices.Min(x) == slices.Max(x) }
