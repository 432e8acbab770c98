// Package fitting fits a study's models to the annual medians and to each draw.
package fitting

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Result is a fit's parameters, followed in each Theta by its statistics.
type Result struct {
	Fit   *study.Fit
	Terms model.Terms
	// Observed is the annual medians. It is empty for a fit with no data.
	Observed model.Observations
	Estimate model.Theta
	// Draws holds each draw's own values, or just Estimate if draws are not fitted.
	Draws model.Draws
	// Spreads summarises each value over the draws; nil if draws are not fitted.
	Spreads []*quantity.Series
	// LastResidual is each draw's residual in the last year, or 0 with no data.
	LastResidual []float64
	Replicates   *Replicates // of a catch split
	Diagnosis    model.Diagnosis
	// Notes say what was done; Warnings, what should not be trusted.
	Notes, Warnings []string

	observations []model.Observations // by draw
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

func run(f *study.Fit, source estimates.Source) (*Result, error) {
	r := &Result{Fit: f, Terms: f.Model.Terms(f.Options), Estimate: make(model.Theta, len(f.Model.Parameters))}
	r.Draws, r.observations = model.Draws{r.Estimate}, []model.Observations{{}}
	if len(source) > 0 {
		if _, err := source.Draws(); err != nil {
			return nil, err
		}
		d, err := newDesign(f, source)
		if err != nil {
			return nil, err
		}
		if err := d.chooseYears(d.asked()); err != nil {
			return nil, err
		}
		if err := checkSwitches(f, d.years); err != nil {
			return nil, err
		}
		if err := r.estimate(d, !f.Model.MediansOnly && d.draws() > 1); err != nil {
			return nil, err
		}
	}
	return r.settled(f.Given)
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
	asked, _ := d.asked()
	available, _ := d.available()
	if err := d.chooseYears(max(asked, available), last); err != nil {
		return nil, err
	}
	r := &Result{Fit: f, Terms: d.terms}
	if err := r.estimate(d, false); err != nil {
		return nil, err
	}
	return r.settled(f.Given)
}

// checkSwitches refuses a switch of regime outside the fitted years. One in the
// first year would swap the regimes, and one after the last would be ignored.
func checkSwitches(f *study.Fit, years []int) error {
	first, last := years[0], years[len(years)-1]
	if !slices.Contains(f.Model.Requires, "switch_years") {
		return nil
	}
	if len(f.SwitchYears) == 0 || f.SwitchYears[0] <= first || f.SwitchYears[len(f.SwitchYears)-1] > last {
		return fmt.Errorf("switch_years (--switch-years) must hold the first year of each new regime, from %d to %d; the regime of %d itself is first_regime (--first-regime)", first+1, last, first)
	}
	return nil
}

func (r *Result) estimate(d *design, eachDraw bool) (err error) {
	m := r.Fit.Model
	if r.Observed, err = d.observe(medians); err != nil {
		return err
	}
	r.Estimate, r.Diagnosis = m.Estimate(r.Observed)
	r.Draws, r.observations, r.Notes = model.Draws{r.Estimate}, []model.Observations{r.Observed}, d.notes
	diagnoses := []model.Diagnosis{}
	if n := d.draws(); eachDraw {
		r.Draws, r.observations, diagnoses = make(model.Draws, n), make([]model.Observations, n), make([]model.Diagnosis, n)
		err = parallel.Each(n, func(draw int) (err error) {
			if r.observations[draw], err = d.observe(draw); err == nil {
				r.Draws[draw], diagnoses[draw] = m.Estimate(r.observations[draw])
			}
			return err
		})
	}
	r.report(diagnoses)
	return err
}

// Expected is the fitted response in each year of Observed, on the model's scale.
func (r *Result) Expected() []float64 { return r.Fit.Model.Expected(r.Estimate, r.Observed.X) }

// Reported lists what Estimate holds.
func (r *Result) Reported() []model.Parameter { return r.Fit.Model.Reported()[:len(r.Estimate)] }

// ForSteps is what a projection needs of the result, which may be nil.
func (r *Result) ForSteps() step.Fit {
	if r == nil {
		return step.Fit{}
	}
	return step.Fit{Parameters: r.Draws, Options: r.Fit.Options, LastResidual: r.LastResidual}
}
