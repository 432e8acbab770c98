package fitting

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// report adds the warnings and notes that follow from the diagnoses of the estimate and of the draws.
func (r *Result) report(draws []model.Diagnosis) {
	count := func(holds func(model.Diagnosis) bool) (n int) {
		for _, d := range draws {
			if holds(d) {
				n++
			}
		}
		return n
	}
	warn := func(holds func(model.Diagnosis) bool, what string) {
		if holds(r.Diagnosis) {
			r.Warnings = append(r.Warnings, what)
		}
		if n := count(holds); n > 0 {
			r.Warnings = append(r.Warnings, fmt.Sprintf("in %d of %d draws, %s", n, len(draws), what))
		}
	}
	notConverged := func(d model.Diagnosis) bool { return d.NotConverged }
	warn(notConverged, "the search did not converge, so the estimates may be off")
	if r.Failed != nil {
		const failures = "the search went nowhere in %d of %d draws, first in draw %d. " +
			"They are left out of the quantiles, and their simulations use the estimate from the medians. " +
			"Bounds on the parameters may help"
		r.Warnings = append(r.Warnings, fmt.Sprintf(failures, len(r.Failed), len(draws), r.Failed[0]+1))
	}
	if r.Diagnosis.Remark != "" {
		r.Notes = append(r.Notes, r.Diagnosis.Remark)
	}
	if r.Nudged {
		const nudged = "the nudge of %g moved values of %s, so the estimates rest on it, and sigma most; try another"
		r.Notes = append(r.Notes, fmt.Sprintf(nudged, r.Fit.Nudge, r.Terms.Response))
	}
	given := 0
	for k, p := range r.Fit.Model.Parameters {
		if r.Status(k) == Given {
			given++
			continue
		}
		warn(func(d model.Diagnosis) bool { return slices.Contains(d.Unidentified, k) },
			p.Name+" is not identified: other values fit the data as well")
		if r.Status(k) == OnBound {
			r.Notes = append(r.Notes, fmt.Sprintf("%s is on its bound, %.6g", p.Name, r.Estimate[k]))
		}
	}
	if given > 0 && given < len(r.Fit.Model.Parameters) {
		const partlyGiven = "given and multiplied parameters replace the fitted ones; the others are not refitted"
		r.Notes = append(r.Notes, partlyGiven)
	}
}

// searchError explains why a formula has no estimate.
func (r *Result) searchError() error {
	m := r.Fit.Model
	restart := "choose another start (--start)"
	remedy := "try another start (--start), bound the parameters (--bounds), or simplify the formula"
	if r.Fit.Through != nil { // which only a study can have
		restart = "choose another start"
		remedy = "check that start is in the units of the tables, try another, or set bounds"
	}
	if i := slices.IndexFunc(r.Expected(), math.IsNaN); i >= 0 {
		year := r.Observed.Years[i]
		return fmt.Errorf("at its start the formula has no value in %d, as with ln(0) or 1/0; %s", year, restart)
	}
	var at, unidentified []string
	for k, p := range m.Parameters[:m.Index(model.ResidualSD)] {
		at = append(at, fmt.Sprintf("%s = %.4g", p.Name, r.Estimate[k]))
		if slices.Contains(r.Diagnosis.Unidentified, k) {
			unidentified = append(unidentified, p.Name)
		}
	}
	why := "the search did not converge"
	if !r.Diagnosis.NotConverged {
		why = "the data do not determine " + strings.Join(unidentified, " or ") + ", so there is no one best fit"
	}
	return fmt.Errorf("%s (it stopped at %s); %s", why, strings.Join(at, ", "), remedy)
}

// Status qualifies an estimate.
type Status string

// The statuses. An ordinary estimate has none.
const (
	Given        Status = "set by the study"
	NotConverged Status = "did not converge"
	Unidentified Status = "not identified"
	OnBound      Status = "on a bound"
)

// Status qualifies the k-th value of Estimate.
func (r *Result) Status(k int) Status {
	name := r.Fit.Model.Reported()[k].Name
	_, given := r.Fit.Given[name]
	_, multiplied := r.Fit.Multiply[name]
	switch {
	case given || multiplied:
		return Given
	case r.Diagnosis.NotConverged:
		return NotConverged
	case slices.Contains(r.Diagnosis.Unidentified, k):
		return Unidentified
	case slices.Contains(r.Diagnosis.OnBound, k):
		return OnBound
	}
	return ""
}

// Row is the k-th value's estimate and its 5%, 50% and 95% points over the
// draws, which are NaN without draws.
func (r *Result) Row(k int) []float64 {
	if r.Spreads == nil {
		return []float64{r.Estimate[k], math.NaN(), math.NaN(), math.NaN()}
	}
	s := r.Spreads[k].Spread(quantity.NoYear)
	return []float64{r.Estimate[k], s.Q05.Value, s.Q50.Value, s.Q95.Value}
}
