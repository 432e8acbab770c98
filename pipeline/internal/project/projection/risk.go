package projection

import (
	"fmt"
	"math"
	"slices"

	"github.com/tphakala/simd/f64"
	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
)

// Measure is a measure of risk, as a scenario has it.
type Measure struct {
	quantity.Measure
	summary.Estimate
	Influence summary.Influence
}

// measuring is a measure under way. Its formulas read the very quantities that the study's own do.
type measuring struct {
	quantity.Measure
	top, bottom *formula.Column
	// hits is how many simulations have had the event, in the year in which most have. early has the first of them.
	hits  float64
	early []float64
}

// startRisk binds each measure that the scenario's quantities allow.
func (r *recorder) startRisk() error {
	f := r.future
	lacks := func(name quantity.Name) bool {
		return !f.anyPart(func(f *future) bool { return f.frame.Find(name) != nil })
	}
	for _, measure := range f.projector.Study.Measures {
		if measure.Event == nil && measure.Top == nil || slices.ContainsFunc(measure.Needs, lacks) {
			continue
		}
		if err := f.checkReference(measure); err != nil {
			return err
		}
		if m, err := bindMeasure(f.evaluator(false), measure); err == nil { // a part of a mixture may lack it
			r.measuring = append(r.measuring, m)
		}
	}
	return nil
}

// checkReference refuses a measure whose quantity the scenario has, but not its reference.
func (f *future) checkReference(m quantity.Measure) error {
	if m.Event == nil {
		return nil
	}
	e, name := f.evaluator(false), m.Reads()[0]
	_, lacking := e.Quantity(name)
	if _, err := e.Quantity(quantity.ReferenceOf(name)); lacking == nil && err != nil {
		return fmt.Errorf("for risk.reference_years, %w", err)
	}
	return nil
}

// reference gives each simulation the mean of its own draw's estimates over the
// reference years. They are the estimates even in a year that the scenario projects.
func (f *future) reference(name quantity.Name) (*formula.Input, error) {
	years := f.projector.Study.Risk.ReferenceYears
	first, last := years[0], years[1]
	past := formula.Source{
		Size: f.frame.Simulations(), First: min(first, f.earliest), Last: max(last, f.first-1),
		Earliest: f.earliest, Input: f.estimate, Definition: f.definition, Pool: f.frame.Pool,
	}
	if f.equations != nil {
		past = f.equations.WithPast(past, false)
	}
	withFuture := past.Input
	past.Input = func(name quantity.Name) (*formula.Input, error) {
		input, err := withFuture(name)
		if err == nil {
			input.Passing = nil
		}
		return input, err
	}
	e := formula.NewEvaluator(past)
	estimate, err := e.Quantity(name)
	if err != nil {
		return nil, err
	}
	for year := first; year <= last; year++ {
		if !estimate.Has(year) {
			return nil, fmt.Errorf("%s is needed for %d, and the scenario's data have none then", name, year)
		}
	}
	return &formula.Input{Yearless: true, Fill: func(_ int, means []float64) {
		clear(means)
		for year := first; year <= last; year++ {
			floats.AddScaled(means, 1/float64(last-first+1), estimate.At(year))
			e.EndYear(year)
		}
	}}, nil
}

func bindMeasure(e *formula.Evaluator, measure quantity.Measure) (m *measuring, err error) {
	m = &measuring{Measure: measure, hits: -1}
	// Formulas are named by their text, so that measures which have the same one share it.
	bind := func(f *formula.Formula) (*formula.Column, error) {
		e.Define(quantity.Name(f.Text), f)
		return e.Quantity(quantity.Name(f.Text))
	}
	if m.Event == nil {
		if m.top, err = bind(m.Top); err == nil {
			m.bottom, err = bind(m.Bottom)
		}
		return m, err
	}
	if m.top, err = bind(m.Event); err == nil && m.Ever {
		event := formula.Of(quantity.Name(m.Event.Text)).Root
		m.top, err = e.Formula(&formula.Formula{Root: &formula.Node{Kind: formula.Call, Word: "ever", Args: []*formula.Node{event}}})
	}
	return m, err
}

// add takes in a year of an event whose highest probability is wanted.
func (m *measuring) add(year int) {
	if m.Event != nil && !m.Ever {
		m.count(m.top.At(year))
	}
}

func (m *measuring) count(event []float64) {
	if hits := f64.Sum(event); hits > m.hits {
		m.hits = hits
		m.early = append(m.early[:0], event[:min(len(event), summary.MostInfluential)]...)
	}
}

func (m *measuring) finish(simulations int) Measure {
	found := Measure{Measure: m.Measure}
	if m.Event != nil {
		if m.Ever {
			m.count(m.top.At(quantity.NoYear))
		}
		if m.early == nil {
			found.Value = math.NaN()
			return found
		}
		found.Estimate = summary.Proportion(int(m.hits), simulations)
		found.Influence = summary.InfluenceOnMean(found.Estimate, m.early)
		return found
	}
	tops, bottoms := m.top.At(quantity.NoYear), m.bottom.At(quantity.NoYear)
	sums := func(i int) (top, bottom float64) {
		if math.IsNaN(tops[i] + bottoms[i]) {
			return 0, 0
		}
		return tops[i], bottoms[i]
	}
	found.Estimate = summary.Ratio(len(tops), sums)
	found.Influence = summary.InfluenceOf(found.Error, len(tops), func(i int) float64 {
		top, bottom := sums(i)
		return top - found.Value*bottom
	})
	return found
}

// measures are those that have a value. One that no seed can change has no error.
func (r *recorder) measures() (all []Measure) {
	seeded := func(name quantity.Name) bool { return r.future.seededFrom(name) <= r.future.last }
	for _, m := range r.measuring {
		found := m.finish(r.result.Simulations)
		if !slices.ContainsFunc(m.Reads(), seeded) {
			found.Error, found.Influence = 0, nil
		}
		if !math.IsNaN(found.Value) {
			all = append(all, found)
		}
	}
	return all
}
