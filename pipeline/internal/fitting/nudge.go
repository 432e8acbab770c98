package fitting

import (
	"math"

	"agulhas/pipeline/internal/schema/model"
)

// Data is the annual medians of a fit's years as they were observed, before any nudge.
type Data struct {
	// Response is in its own units.
	Response []float64
	// X is a built-in model's predictor. It is infinite where only the nudge gave it a value.
	X []float64
}

// nudged returns the response as it is fitted. On the logit scale it applies the nudge, and returns NaN outside
// [0, 1].
func (d *design) nudged(y float64) float64 {
	switch {
	case d.terms.Scale != model.LogitScale:
		return y
	case y < 0 || y > 1:
		return math.NaN()
	}
	return d.fit.Nudged(y)
}

func (d *design) data() Data {
	plain := d.fit.Options
	plain.Nudge = 0
	predictor := d.fit.Model.Terms(plain).Predictor
	var data Data
	inputs := make([]float64, len(d.inputs))
	for _, year := range d.years {
		data.Response = append(data.Response, d.response.Median(year))
		if predictor == nil {
			continue
		}
		for k, input := range d.terms.Inputs {
			inputs[k] = d.inputs[k].Median(year - input.Lag)
		}
		data.X = append(data.X, predictor(year, inputs))
	}
	return data
}

// nudges says whether the nudge moves a value that is fitted, as a response or as a predictor.
func (d *design) nudges() bool {
	if d.fit.Nudge == 0 {
		return false
	}
	lags := []int{0}
	for k, input := range d.terms.Inputs {
		if d.inputs[k] == d.response {
			lags = append(lags, input.Lag)
		}
	}
	moves := func(p float64) bool { return d.fit.Nudged(p) != p }
	for _, lag := range lags {
		for _, year := range d.years {
			if moves(d.response.Median(year - lag)) {
				return true
			}
			for draw := 0; draw < d.response.Draws && !d.fit.Model.MediansOnly; draw++ {
				if moves(d.response.At(draw, year-lag)) {
					return true
				}
			}
		}
	}
	return false
}
