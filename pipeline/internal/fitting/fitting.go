// Package fitting fits a study's models to the annual medians and to each draw.
package fitting

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// Result is a fit's parameters, followed in each Theta by its statistics.
type Result struct {
	Fit   *study.Fit
	Terms model.Terms
	// Observed is the annual medians as they were fitted. It is empty for a fit with no data.
	Observed model.Observations
	Data     Data
	// Nudged means that the nudge moved some value, of the medians or of a draw.
	Nudged   bool
	Estimate model.Theta
	// Draws holds each draw's own values, or just Estimate if draws are not fitted.
	Draws model.Draws
	// Spreads summarises each value over the draws; nil if draws are not fitted.
	Spreads []*quantity.Series
	// LastResidual is each draw's residual in the last year, or 0 with no data.
	LastResidual []float64
	Replicates   *Replicates // of a catch split
	Diagnosis    model.Diagnosis
	// Failed lists the draws whose fit failed. They have Estimate, and are left out of Spreads.
	Failed []int
	// Intervals has one for each parameter.
	Intervals  []Interval
	Likelihood Likelihood
	// Notes say what was done; Warnings, what should not be trusted.
	Notes, Warnings []string

	observations []model.Observations // by draw
	ranges       []step.Range         // of the predictors
	first, last  int                  // the years of the fit's tables
	asFitted     *Result              // before any parameter was given or multiplied
}

// Results is every fit of a study.
type Results map[*study.Fit]*Result

// Run fits the model, then applies any given and multiplied parameters.
func Run(f *study.Fit, source estimates.Source, seed noise.Seed) (*Result, error) {
	r, err := run(f, source)
	if err != nil {
		return nil, f.Of("").Errorf("fit %s: %w", f.ID, err)
	}
	r.Replicates = r.replicate(seed)
	return r, nil
}

// Complete returns a copy of the results to which the study's other fits are added. It calls done after each of
// those, with its share of the work.
func (all Results) Complete(
	ctx context.Context, s *study.Study, tables estimates.Tables, done func(share float64),
) (Results, error) {
	fitted := func(f *study.Fit) bool { return all[f] != nil }
	missing := slices.DeleteFunc(slices.Concat(s.Fits, s.VariedFits), fitted)
	results, err := parallel.Map(missing, func(f *study.Fit) (*Result, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		defer done(1 / float64(len(missing)))
		return Run(f, tables.Source(f.Data), noise.Seed(s.Seed))
	})
	complete := Results{}
	maps.Copy(complete, all)
	for i, f := range missing {
		complete[f] = results[i]
	}
	return complete, err
}

func run(f *study.Fit, source estimates.Source) (*Result, error) {
	r := &Result{Fit: f, Terms: f.Model.Terms(f.Options), Estimate: make(model.Theta, len(f.Model.Parameters))}
	r.Draws = model.Draws{r.Estimate}
	r.observations = []model.Observations{{}}
	if len(source) > 0 {
		if err := r.fitTo(source); err != nil {
			return nil, err
		}
	}
	return r.withOverrides(f.Given)
}

// fitTo fits the medians, finds their intervals, and then fits each draw.
func (r *Result) fitTo(source estimates.Source) error {
	if _, err := source.Draws(); err != nil { // the tables must agree in their draws
		return err
	}
	d, err := newDesign(r.Fit, source)
	if err != nil {
		return err
	}
	if err := d.chooseYears(d.requestedYears()); err != nil {
		return err
	}
	if err := checkSwitches(r.Fit, d.years); err != nil {
		return err
	}
	if err := r.estimate(d, source); err != nil {
		return err
	}
	r.profile()
	diagnoses, err := r.estimateDraws(d)
	if err != nil {
		return err
	}
	r.Data, r.Nudged = d.data(), d.nudges()
	r.ranges = r.findRanges()
	r.report(diagnoses)
	if r.Fit.Through != nil {
		return r.warnOfModel(d)
	}
	return nil
}

// UpTo refits to the annual medians of the years up to last, for a hindcast.
func UpTo(f *study.Fit, source estimates.Source, last int) (*Result, error) {
	if len(f.Data) == 0 {
		return run(f, nil)
	}
	d, err := newDesign(f, source)
	if err != nil {
		return nil, err
	}
	requested, _ := d.requestedYears()
	available, _ := d.availableYears()
	if err := d.chooseYears(max(requested, available), last); err != nil {
		return nil, err
	}
	r := &Result{Fit: f, Terms: d.terms}
	if err := r.estimate(d, source); err != nil {
		return nil, err
	}
	return r.withOverrides(f.Given)
}

// checkSwitches refuses a switch of regime outside the fitted years. One in the
// first year would swap the regimes, and one after the last would be ignored.
func checkSwitches(f *study.Fit, years []int) error {
	if !slices.Contains(f.Model.Requires, "switch_years") {
		return nil
	}
	first, last := years[0], years[len(years)-1]
	switches := f.SwitchYears
	if len(switches) == 0 || switches[0] <= first || switches[len(switches)-1] > last {
		return fmt.Errorf("switch_years (--switch-years) must hold the first year of each new regime, from %d to %d; "+
			"the regime of %d itself is first_regime (--first-regime)", first+1, last, first)
	}
	return nil
}

// estimate fits the annual medians.
func (r *Result) estimate(d *design, source estimates.Source) (err error) {
	if r.Observed, err = d.observe(medians); err != nil {
		return err
	}
	r.first, r.last = source.Extent()
	if r.Fit.Through != nil {
		r.first = d.firstYear()
	}
	r.Estimate, r.Diagnosis = r.Fit.Model.Estimate(r.Observed)
	r.Draws = model.Draws{r.Estimate}
	r.observations = []model.Observations{r.Observed}
	r.Notes = d.notes
	if r.Fit.Model.Strict && r.Diagnosis.Failed() {
		return r.searchError()
	}
	return nil
}

// estimateDraws fits each draw, if there are several and the model is fitted to them.
func (r *Result) estimateDraws(d *design) ([]model.Diagnosis, error) {
	m := r.Fit.Model
	n := d.draws()
	if m.MediansOnly || n == 1 {
		return nil, nil
	}
	refit := m.Refit
	if refit == nil {
		refit = func(o model.Observations, _ model.Theta) (model.Theta, model.Diagnosis) { return m.Estimate(o) }
	}
	diagnoses := make([]model.Diagnosis, n)
	r.Draws = make(model.Draws, n)
	r.observations = make([]model.Observations, n)
	err := parallel.Each(n, func(draw int) error {
		o, err := d.observe(draw)
		if err != nil {
			return err
		}
		r.observations[draw] = o
		r.Draws[draw], diagnoses[draw] = refit(o, r.Estimate)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for draw := range diagnoses {
		if m.Strict && diagnoses[draw].Failed() { // the medians stand in for it
			r.Failed = append(r.Failed, draw)
			r.Draws[draw] = r.Estimate
			r.observations[draw] = r.Observed
			diagnoses[draw] = model.Diagnosis{}
		}
	}
	if 2*len(r.Failed) > n {
		const remedy = "bound the parameters, or simplify the formula"
		return nil, fmt.Errorf("the search went nowhere in %d of the %d draws, first in draw %d; %s",
			len(r.Failed), n, r.Failed[0]+1, remedy)
	}
	return diagnoses, nil
}

// Expected is the fitted response in each year of Observed, on the model's scale.
func (r *Result) Expected() []float64 { return r.Fit.Model.Expected(r.Estimate, r.Observed) }

// Reported lists what Estimate holds.
func (r *Result) Reported() []model.Parameter { return r.Fit.Model.Reported()[:len(r.Estimate)] }

// ForSteps is what a projection needs of the result, which may be nil.
func (r *Result) ForSteps() step.Fit {
	if r == nil {
		return step.Fit{}
	}
	m := r.Fit.Model
	fit := step.Fit{
		ID:           r.Fit.ID,
		Names:        model.Names(m.Parameters),
		Parameters:   r.Draws,
		Options:      r.Fit.Options,
		LastResidual: r.LastResidual,
		Ranges:       r.ranges,
	}
	if r.Fit.Through != nil {
		fit.FirstYear = r.first
		if len(r.Fit.Years) > 0 { // which holds too where it has no data
			fit.FirstYear = r.Fit.Years[0]
		}
	}
	if m.Relation == nil {
		return fit
	}
	fit.Relation = m.Relation(r.Fit.Options)
	if len(r.Observed.Years) == 0 {
		return fit
	}
	// In the fit, first and last were the table's. They must not become the projection's.
	fit.Relation.Expected = fit.Relation.Expected.Dated(r.first, r.last)
	return fit
}
