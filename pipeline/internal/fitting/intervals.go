package fitting

import (
	"cmp"
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/schema/model"
)

// Interval is a parameter's standard error and its 90% profile interval. Any of them is NaN if there is none.
type Interval struct{ SE, Low, High float64 }

var noInterval = Interval{math.NaN(), math.NaN(), math.NaN()}

// profile works out the intervals and the likelihood of the fit to the medians.
// Should a profile come upon a better fit of a formula, it starts again from that.
func (r *Result) profile() {
	const mostRestarts = 3
	m, o := r.Fit.Model, r.Observed
	r.Intervals = slices.Repeat([]Interval{noInterval}, len(m.Parameters))
	r.Likelihood = Likelihood{Years: len(o.Y), Parameters: len(m.Parameters), Log: math.NaN()}
	if m.Squares == nil {
		return
	}
	for range mostRestarts {
		better := r.profileEach()
		if better == nil || m.Refit == nil {
			break
		}
		theta, diagnosis := m.Refit(o, better.X)
		if diagnosis.Failed() {
			r.Warnings = append(r.Warnings, localOptimumWarning)
			break
		}
		r.Estimate, r.Diagnosis = theta, diagnosis
		r.Draws = model.Draws{theta}
	}
	r.Likelihood = r.normalLikelihood()
}

const localOptimumWarning = "the estimate is only a local optimum: the fit goes on improving elsewhere, with no best point; " +
	"check the formula, or bound its parameters"

// profileEach sets the intervals. It returns a better fit than the estimate, if it comes upon one.
func (r *Result) profileEach() (better *optimise.Result) {
	m := r.Fit.Model
	problem := m.Squares(r.Observed)
	best := problem.At(r.Estimate[:len(problem.Lower)])
	starts := r.spacedStarts()
	errors := problem.StandardErrors(best)
	found := make([]*optimise.Result, len(best.X))
	_ = parallel.Each(len(best.X), func(k int) error { // no task fails
		in := Interval{SE: errors[k], Low: math.NaN(), High: math.NaN()}
		if problem.Lower[k] < problem.Upper[k] && best.Cost > 0 {
			own := m.Squares(r.Observed) // a problem has working space, which tasks cannot share
			in.Low, in.High, found[k] = own.Profile(best, k, in.SE, starts)
		}
		r.Intervals[k] = in
		return nil
	})
	return cmp.Or(found...)
}

// spacedStarts picks evenly from the model's starts. A few are enough to notice
// another optimum, and each end of an interval tries them all.
func (r *Result) spacedStarts() (starts [][]float64) {
	const most = 8
	if r.Fit.Model.Starts == nil {
		return nil
	}
	all := r.Fit.Model.Starts(r.Observed)
	count := min(len(all), most)
	for i := range count {
		starts = append(starts, all[i*len(all)/count])
	}
	return starts
}

// dropOverriddenIntervals sets to NaN the interval of each parameter that the study gives or multiplies, and the
// likelihood too unless that parameter is rho.
func (r *Result) dropOverriddenIntervals(given map[string]float64) {
	parameters := r.Fit.Model.Parameters
	if r.Intervals == nil { // it has no data
		r.Intervals = slices.Repeat([]Interval{noInterval}, len(parameters))
		r.Likelihood.Log = math.NaN()
	}
	r.Intervals = slices.Clone(r.Intervals)
	for k, p := range parameters {
		_, set := given[p.Name]
		_, multiplied := r.Fit.Multiply[p.Name]
		if set || multiplied {
			r.Intervals[k] = noInterval
			if p.Role != model.ResidualAutocorrelation {
				r.Likelihood.Log = math.NaN()
			}
		}
	}
}

// Interval gives that of the k-th value of Estimate. A statistic has none.
func (r *Result) Interval(k int) Interval {
	if k >= len(r.Intervals) {
		return noInterval
	}
	return r.Intervals[k]
}
