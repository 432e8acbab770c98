package fitting

import (
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/step"
)

// findRanges gives the range of each predictor in each draw: a formula's inputs, or a built-in model's one predictor.
func (r *Result) findRanges() (ranges []step.Range) {
	add := func(predictor *formula.Formula, values func(model.Observations) []float64) {
		span := step.Range{Predictor: predictor, Anchored: r.Terms.Anchored}
		for _, o := range r.observations {
			span.Least = append(span.Least, slices.Min(values(o)))
			span.Most = append(span.Most, slices.Max(values(o)))
		}
		if span.Least[0] < span.Most[0] { // one that is the same in every year has no range to leave
			ranges = append(ranges, span)
		}
	}
	if r.Terms.Formula != nil {
		add(r.Terms.Formula, func(o model.Observations) []float64 { return o.X })
	}
	for k := range r.Observed.Inputs {
		input := r.Terms.Inputs[k].AsFormula().Dated(r.first, r.last)
		add(input, func(o model.Observations) []float64 { return o.Inputs[k] })
	}
	return ranges
}
