package fitting

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/internal/csvout"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/model"
)

// Interval is a parameter's standard error and its 90% profile interval. Any of them is NaN if there is none.
type Interval struct{ SE, Low, High float64 }

var noInterval = Interval{math.NaN(), math.NaN(), math.NaN()}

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
		if diagnosis.WentNowhere() {
			r.Warnings = append(r.Warnings, "the estimate is only a local optimum: the fit goes on improving elsewhere, with no best point; check the formula, or bound its parameters")
			break
		}
		r.Estimate, r.Diagnosis, r.Draws = theta, diagnosis, model.Draws{theta}
	}
	sigma := r.Estimate[slices.Index(m.Parameters, model.Sigma)]
	r.Likelihood.Log = -float64(len(o.Y)) / 2 * (math.Log(2*math.Pi*sigma*sigma) + 1)
	for _, z := range o.Y {
		r.Likelihood.Log += r.Terms.Scale.LogSlope(z)
	}
	for _, p := range m.Parameters {
		if p == model.Rho || p.Min == p.Max {
			r.Likelihood.Parameters--
		}
	}
}

func (r *Result) profileEach() (better *optimise.Result) {
	m := r.Fit.Model
	problem := m.Squares(r.Observed)
	best := problem.At(r.Estimate[:len(problem.Lower)])
	// A few starts are enough to notice another optimum, and each end of an interval tries them all.
	const mostStarts = 8
	var starts [][]float64
	if m.Starts != nil {
		all := m.Starts(r.Observed)
		for i := range min(len(all), mostStarts) {
			starts = append(starts, all[i*len(all)/min(len(all), mostStarts)])
		}
	}
	found, errors := make([]*optimise.Result, len(best.X)), problem.Errors(best)
	_ = parallel.Each(len(best.X), func(k int) error {
		in := Interval{SE: errors[k], Low: math.NaN(), High: math.NaN()}
		if problem.Lower[k] < problem.Upper[k] && best.Cost > 0 {
			in.Low, in.High, found[k] = m.Squares(r.Observed).Profile(best, k, in.SE, starts)
		}
		r.Intervals[k] = in
		return nil
	})
	return cmp.Or(found...)
}

// overrule takes away the likelihood, and a parameter's interval, where the study has set that parameter itself.
func (r *Result) overrule(given map[string]float64) {
	parameters := r.Fit.Model.Parameters
	if r.Intervals == nil { // it has no data
		r.Intervals, r.Likelihood.Log = slices.Repeat([]Interval{noInterval}, len(parameters)), math.NaN()
	}
	r.Intervals = slices.Clone(r.Intervals)
	for k, p := range parameters {
		_, set := given[p.Name]
		if _, multiplied := r.Fit.Multiply[p.Name]; set || multiplied {
			r.Intervals[k] = noInterval
			if p != model.Rho {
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

// IntervalsCSV writes intervals.csv.
func (all Results) IntervalsCSV(order []*study.Fit) []byte {
	b := []byte("fit,parameter,estimate,se,low,high\n")
	for _, f := range order {
		for k, in := range all[f].Intervals {
			b = csvout.AppendRow(b, []string{f.ID, f.Model.Parameters[k].Name}, all[f].Estimate[k], in.SE, in.Low, in.High)
		}
	}
	return b
}

// ModelsCSV writes models.csv.
func (all Results) ModelsCSV(order []*study.Fit) []byte {
	b := []byte("fit,response,years,parameters,loglik,aic,aicc\n")
	for _, f := range order {
		l := all[f].Likelihood
		b = csvout.AppendRow(b, []string{f.ID, string(f.Response())}, float64(l.Years), float64(l.Parameters), l.Log, l.AIC(), l.AICc())
	}
	return b
}

// Weights gives each fit's AICc less the lowest, and its Akaike weight, which is in proportion to exp(−Δ/2).
// It refuses fits that are not of the same observations.
func Weights(fits []*Result) (differences, weights []float64, err error) {
	for _, r := range fits {
		first := fits[0]
		switch {
		case math.IsNaN(r.Likelihood.AICc()) || math.IsInf(r.Likelihood.Log, 0):
			return nil, nil, fmt.Errorf("fit %s has no AICc: it has no likelihood, too few years, or parameters that the study sets", r.Fit.ID)
		case r.Terms.Response != first.Terms.Response:
			return nil, nil, fmt.Errorf("fit %s is of %s and fit %s of %s; only fits of one response compare", first.Fit.ID, first.Terms.Response, r.Fit.ID, r.Terms.Response)
		case !slices.Equal(r.Observed.Years, first.Observed.Years):
			return nil, nil, fmt.Errorf("fit %s has %s and fit %s has %s; give them the same years", first.Fit.ID, first.describeYears(), r.Fit.ID, r.describeYears())
		case !floats.EqualApprox(r.natural(), first.natural(), 1e-9):
			return nil, nil, fmt.Errorf("fits %s and %s have different values of %s; give them the same data and nudge", first.Fit.ID, r.Fit.ID, r.Terms.Response)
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

func (r *Result) describeYears() string {
	years := r.Observed.Years
	return fmt.Sprintf("%d years in %s", len(years), numeral.Span(years[0], years[len(years)-1]))
}

func (r *Result) natural() []float64 {
	values := slices.Clone(r.Observed.Y)
	r.Terms.Scale.FromEach(values)
	return values
}
