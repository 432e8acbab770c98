package projection

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/risk"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// startRisk prepares the measures of risk. They read the very quantities that a formula would.
func (r *recorder) startRisk() (err error) {
	f := r.future
	r.measured = map[quantity.Name]*formula.Column{}
	has := func(name quantity.Name) bool {
		inFrame := f.anyPart(func(f *future) bool { return f.frame.Find(name) != nil })
		if !inFrame && name != sardine.BiomassTotal {
			return false
		}
		column, err := f.evaluator(false).Quantity(name)
		r.measured[name] = column
		return err == nil
	}
	var reference func(quantity.Name) ([]float64, error)
	if settings := f.projector.Study.Risk; settings != nil {
		reference = func(name quantity.Name) ([]float64, error) { return f.meanOver(name, settings.ReferenceYears) }
	}
	if r.risk, err = risk.New(f.frame.Simulations(), has, reference); err != nil {
		return fmt.Errorf("for risk.reference_years, %w", err)
	}
	return nil
}

// measures are those of the whole projection. One that no seed can change has no error.
func (r *recorder) measures() []risk.Measure {
	all := r.risk.Measures()
	seeded := func(name quantity.Name) bool { return r.future.seededFrom(name) <= r.future.last }
	for i, m := range all {
		if !slices.ContainsFunc(m.Of, seeded) {
			all[i].Error = 0
			all[i].Influence = nil
		}
	}
	return all
}

// meanOver gives each simulation the mean of its own draw's estimates over some years.
// It stops where the draws begin to repeat.
func (f *future) meanOver(name quantity.Name, years study.Years) ([]float64, error) {
	if f.mixture != nil {
		return f.mixture.meanOver(name, years)
	}
	first, last := years[0], years[1]
	n := f.frame.Simulations()
	tables := formula.NewEvaluator(formula.Source{
		Size: min(n, cmp.Or(f.period, n)), First: min(first, f.earliest), Last: max(last, f.first-1),
		Earliest: f.earliest, Input: f.estimate, Definition: f.definition,
	})
	estimate, err := tables.Quantity(name)
	if err != nil {
		return nil, err
	}
	means := make([]float64, tables.Size)
	for year := first; year <= last; year++ {
		if !estimate.Has(year) {
			return nil, fmt.Errorf("%s is needed for %d, and the scenario's data have none then", name, year)
		}
		floats.AddScaled(means, 1/float64(last-first+1), estimate.At(year))
	}
	return means, nil
}

func (m *mixture) meanOver(name quantity.Name, years study.Years) (means []float64, err error) {
	byPart := make([][]float64, len(m.parts))
	for k, part := range m.parts {
		if byPart[k], err = part.meanOver(name, years); err != nil {
			return nil, fmt.Errorf("in %s, %w", part.scenario.ID, err)
		}
	}
	for i, k := range m.follows {
		means = append(means, byPart[k][i%len(byPart[k])])
	}
	return means, nil
}
