package projection

import (
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// recorder summarises a scenario as it runs.
type recorder struct {
	future    *future
	result    *Result
	watched   []*watched
	measuring []*measuring
}

// watched is a quantity that is summarised in the first run, since the results' files need it.
type watched struct {
	series  *quantity.Series
	column  *formula.Column
	derived bool
	strict  bool   // a fit generates it, and others depend on its range
	outside string // a warning of the first value outside the quantity's range
	gap     formula.Gap
	// differs is a warning of the first value that is not that of an imported column of the same name.
	differs string
}

func (p *Projector) newRecorder(f *future) (r *recorder, err error) {
	r = &recorder{future: f, result: p.newResult(f)}
	e := f.evaluator(false)
	for _, q := range p.Study.Quantities {
		yearly, err := e.Yearly(q.Name)
		if err != nil {
			r.result.lacks[q.Name] = err
			continue
		}
		series := r.result.newSeries(q, yearly)
		series.SeededFrom = f.seededFrom(q.Name)
		if f.makes(q.Name) {
			r.result.made = append(r.result.made, q.Name)
		}
		derived := f.derives(q.Name)
		switch {
		case derived && q.Asked:
			r.result.Derived = append(r.result.Derived, series)
		case f.lists(q):
			r.result.Projected = append(r.result.Projected, series)
		default:
			continue // it is worked out if a document asks for it
		}
		column, _ := e.Quantity(q.Name) // which is there
		w := &watched{series: series, column: column, derived: derived, strict: q.Complete && f.generatesByFormula(q.Name)}
		r.watched = append(r.watched, w)
	}
	f.warnOfUnusedFormulas()
	return r, r.startRisk()
}

// warnOfUnusedFormulas tells of each formula that the scenario could work out, but overrides unasked.
func (f *future) warnOfUnusedFormulas() {
	for _, q := range f.projector.Study.Quantities.Derived() {
		if plan, ok := f.scenario.Plan.(*study.Simulation); !ok || plan.Population == nil ||
			!f.overrides(q.Name) || !q.Steady && !q.OfFishery || f.scenario.Generates(q.Name) {
			continue
		}
		if _, err := formula.NewEvaluator(f.source(false)).Formula(q.Formula); err == nil {
			f.warnf("%s is the population's own in the projected years, and its formula is not used there; "+
				"give the formula another name", q.Name)
		}
	}
}

// add takes in a year. It fails if a projected quantity has gone astray.
func (r *recorder) add(year int) error {
	yearly := slices.DeleteFunc(slices.Clone(r.watched), func(w *watched) bool { return !w.column.Yearly })
	var columns [][]float64
	for _, w := range yearly {
		columns = append(columns, w.column.At(year))
	}
	for i, spread := range summary.OfEach(columns) {
		w := yearly[i]
		r.record(w, year, spread)
		if w.derived {
			continue // its faults are warnings, at the end
		}
		if w.outside != "" && w.strict {
			return rangeFault(w.outside)
		}
		overflowed := spread.Count > 0 && math.IsNaN(spread.Mean.Value)
		hasGaps := spread.Count < w.series.Size && w.series.Complete
		if overflowed || hasGaps {
			return overflowFault(w.series.Name, year)
		}
	}
	for _, m := range r.measuring {
		m.add(year)
	}
	return nil
}

func rangeFault(outside string) error { return fmt.Errorf("%s, or fit its ln or logit", outside) }

func overflowFault(name quantity.Name, year int) error {
	const remedy = "check the magnitudes of its data and parameters"
	return fmt.Errorf("%s is no longer a finite number in %d; %s", name, year, remedy)
}

func (r *recorder) record(w *watched, year int, spread summary.Spread) {
	values := w.column.At(year)
	if w.outside == "" && w.series.Asked || w.outside == "" && w.strict {
		w.outside = w.series.Check(year, values)
	}
	if spread.Count < len(values) && w.gap.Lacking == 0 {
		w.gap = formula.GapIn(year, values)
	}
	if imported := r.future.imported(w.series.Name); imported != nil && w.derived && w.differs == "" {
		w.differs = imported.Mismatch(year, values, "simulation")
	}
	w.series.Record(spread)
}

// finish summarises what has no years, and gathers the notes and warnings.
func (r *recorder) finish() *Result {
	for _, w := range r.watched {
		if !w.column.Yearly {
			r.record(w, quantity.NoYear, summary.Of(w.column.At(quantity.NoYear)))
		}
		missing := w.column.Warnings(w.series.Name, "simulation", w.gap)
		if !w.derived && missing != nil { // as the share of a catch is, in a year that has none
			const note = "%s has no value in some simulated years, which its summaries leave out"
			r.result.Notes = append(r.result.Notes, fmt.Sprintf(note, w.series.Name))
			missing = nil
		}
		for _, warning := range append(missing, w.outside, w.differs) {
			if warning != "" {
				r.future.warnf("%s", warning)
			}
		}
	}
	for _, result := range r.future.extrapolations {
		if e := result(); e.Grave {
			r.future.warnf("%s", e)
		} else if e.Share > 0 {
			r.result.Extrapolations = append(r.result.Extrapolations, e)
		}
	}
	if r.future.equations != nil {
		r.result.Notes = append(r.result.Notes, r.future.equations.Notes()...)
	}
	r.result.Risk = r.measures()
	r.future.evaluator(false).Forget() // so that the group's next scenario can use those columns
	r.result.Warnings = r.future.warnings
	return r.result
}
