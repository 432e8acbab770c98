package projection

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/risk"
	"agulhas/pipeline/internal/schema/quantity"
)

// mostKept bounds the values that a scenario's formulas hold for their lags.
const mostKept = 200_000_000

// recorder summarises a scenario as it runs.
type recorder struct {
	future     *future
	result     *Result
	evaluator  *formula.Evaluator
	watched    []*watched
	risk       *risk.Risk
	summariser *summary.Summariser
}

// watched is a quantity that is summarised in the first run, since the results' files need it.
type watched struct {
	series  *quantity.Series
	column  *formula.Column
	derived bool
	checked bool   // a formula makes it, so it may leave its range
	outside string // a warning of the first value outside the quantity's range
}

func (p *Projector) newRecorder(f *future, summariser *summary.Summariser) (r *recorder, err error) {
	r = &recorder{
		future: f, result: p.newResult(f), evaluator: formula.NewEvaluator(p.source(f)), summariser: summariser,
	}
	for _, q := range p.Study.Quantities {
		yearly, err := r.evaluator.Yearly(q.Name)
		if err != nil {
			r.result.lacks[q.Name] = err
			continue
		}
		series := r.result.newSeries(q, yearly)
		derived := r.evaluator.Derives(q.Name)
		generated := lists(f.scenario, q.Name)
		switch {
		case derived && q.Asked:
			r.result.Derived = append(r.result.Derived, series)
		case !derived && f.frame.Find(q.Name) != nil && (sardine.IsSummarised(q.Name) || generated):
			r.result.Projected = append(r.result.Projected, series)
		default:
			continue // it is worked out if a document asks for it
		}
		column, _ := r.evaluator.Quantity(q.Name) // which is there
		w := &watched{series: series, column: column, derived: derived, checked: derived || generated}
		r.watched = append(r.watched, w)
	}
	kept := r.evaluator.Kept()
	everyYear := (f.last - f.first + 1) * len(r.watched)
	if min(kept, everyYear)*f.frame.Simulations() > mostKept {
		return nil, fmt.Errorf("its formulas look back over %d years in all, "+
			"which is too much to keep for %d simulations; use fewer of either", kept, f.frame.Simulations())
	}
	r.risk, err = p.newRisk(f)
	return r, err
}

// lists says whether a scenario's generate has a fit of the quantity.
func lists(s *study.Scenario, name quantity.Name) bool {
	plan, ok := s.Plan.(*study.Simulation)
	return ok && slices.ContainsFunc(plan.Generate, func(fit *study.Fit) bool { return fit.Response() == name })
}

// add takes in a year. It fails if a projected quantity has gone astray.
func (r *recorder) add(year int) error {
	for _, w := range r.watched {
		if !w.column.Yearly {
			continue
		}
		spread := r.record(w, year)
		if w.derived {
			continue // its faults are warnings, at the end
		}
		if w.outside != "" && w.series.Complete { // the population may depend on it
			return rangeFault(w.outside)
		}
		overflowed := spread.Count > 0 && math.IsNaN(spread.Mean.Value)
		hasGaps := spread.Count < w.series.Size && w.series.Complete
		if overflowed || hasGaps {
			return overflowFault(w.series.Name, year)
		}
	}
	r.risk.Add(r.future.frame)
	r.evaluator.EndYear(year)
	return nil
}

func rangeFault(outside string) error { return fmt.Errorf("%s, or fit its ln or logit", outside) }

func overflowFault(name quantity.Name, year int) error {
	const remedy = "check the magnitudes of its data and parameters"
	return fmt.Errorf("%s is no longer a finite number in %d; %s", name, year, remedy)
}

func (r *recorder) record(w *watched, year int) summary.Spread {
	values := w.column.At(year)
	if w.checked && w.outside == "" {
		w.outside = w.series.Check(year, values)
	}
	spread := r.summariser.Of(values)
	w.series.Record(spread)
	return spread
}

// finish summarises what has no years, and gathers the notes and warnings.
func (r *recorder) finish() *Result {
	for _, w := range r.watched {
		if !w.column.Yearly {
			lacking := w.series.Size - r.record(w, quantity.NoYear).Count
			if lacking > 0 && w.column.Undefined.Count == 0 {
				r.future.warnf("%s has no value in %d of %d simulations, for want of an input. "+
					"Summaries are of the rest", w.series.Name, lacking, w.series.Size)
			}
		}
		if undefined := w.column.Undefined; undefined.Count > 0 {
			r.future.warnf("%s: %s. Summaries are of the rest", w.series.Name, undefined.Describe("simulation"))
		}
		if w.outside != "" {
			r.future.warnf("%s", w.outside)
		}
	}
	for _, say := range r.future.afterwards {
		if text, warn := say(); warn {
			r.future.warnf("%s", text)
		} else if text != "" {
			r.result.Notes = append(r.result.Notes, text)
		}
	}
	r.result.Risk = r.risk.Measures()
	r.result.Warnings = r.future.warnings
	return r.result
}

// newRisk measures each biomass against its own draw's mean over the reference years.
func (p *Projector) newRisk(f *future) (*risk.Risk, error) {
	if p.Study.Risk == nil {
		return risk.New(f.frame, nil)
	}
	return risk.New(f.frame, func(name quantity.Name) ([]float64, error) {
		reference, err := f.meanOver(name, p.Study.Risk.ReferenceYears)
		if err != nil {
			return nil, fmt.Errorf("for risk.reference_years, %w", err)
		}
		return reference, nil
	})
}

// meanOver gives each simulation the mean of its own draw's estimates over some years.
// It stops where the draws begin to repeat.
func (f *future) meanOver(name quantity.Name, years study.Years) ([]float64, error) {
	estimate, err := f.estimate(name)
	if err != nil {
		return nil, err
	}
	first, last := years[0], years[1]
	n := f.frame.Simulations()
	distinct := min(n, cmp.Or(f.period, n))
	means := make([]float64, distinct)
	values := make([]float64, distinct)
	for year := first; year <= last; year++ {
		if !estimate.Has(year) {
			return nil, fmt.Errorf("%s is needed for %d, and the scenario's data have none then", name, year)
		}
		estimate.Fill(year, values)
		floats.AddScaled(means, 1/float64(last-first+1), values)
	}
	return means, nil
}
