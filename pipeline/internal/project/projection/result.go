package projection

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"agulhas/internal/csvout"
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// Result is a scenario's summaries.
type Result struct {
	Scenario    *study.Scenario
	First, Last int
	Simulations int
	// Projected is what projections.csv holds, and Derived what quantities.csv does.
	Projected, Derived []*quantity.Series
	Risk               []Measure
	Notes, Warnings    []string
	// Bases has what each quantity that a step makes rests on.
	Bases map[quantity.Name]*step.Basis
	// Extrapolations are those that are not among the warnings.
	Extrapolations []step.Extrapolation

	projector *Projector
	series    []*quantity.Series
	made      []quantity.Name // by a step, of the scenario or of a part
	lacks     map[quantity.Name]error

	mu      sync.Mutex
	samples map[sampled][][]float64
	pasts   map[quantity.Name]*quantity.Series
}

// Results is every scenario of a study.
type Results map[*study.Scenario]*Result

func (p *Projector) newResult(f *future) *Result {
	bases := map[quantity.Name]*step.Basis{}
	for _, s := range f.schedule.Steps {
		for _, name := range s.Makes {
			bases[name] = new(s.Basis)
		}
	}
	return &Result{
		Scenario: f.scenario, First: f.first, Last: f.last, Simulations: f.frame.Simulations(),
		Bases: bases, projector: p, lacks: map[quantity.Name]error{}, samples: map[sampled][][]float64{},
		pasts: map[quantity.Name]*quantity.Series{},
	}
}

func (r *Result) newSeries(q *quantity.Quantity, yearly bool) *quantity.Series {
	s := &quantity.Series{Quantity: q, Size: r.Simulations, Simulated: true, Each: func(visit func(int, []float64)) {
		// The scenario has run, and has the quantity, so this cannot fail.
		run, _ := r.projector.follow(r.Scenario, r.Simulations, formula.Of(q.Name))
		_ = run.each(context.Background(), func(year, _ int, values []float64) error {
			visit(year, values)
			return nil
		})
	}}
	if yearly {
		s.First, s.Last = r.First, r.Last
	}
	s.Early = func(year int) []float64 {
		byYear, _ := r.sample(summary.MostInfluential, formula.Of(q.Name)) // the scenario has the quantity
		return byYear[year-s.First]
	}
	r.series = append(r.series, s)
	return s
}

// FromTable says whether the scenario only copies a quantity's future from its data.
func (r *Result) FromTable(name quantity.Name) bool {
	return r.Bases[name] != nil && r.Bases[name].FromTable
}

// Holds implements quantity.Holder.
func (r *Result) Holds() (all quantity.Schema) {
	for _, s := range r.series {
		all = append(all, s.Quantity)
	}
	return all
}

// Series implements quantity.Holder.
func (r *Result) Series(name quantity.Name) (*quantity.Series, error) {
	for _, s := range r.series {
		if s.Name == name {
			return s, nil
		}
	}
	if r.projector.Study.Quantities.Definition(name) != nil {
		return nil, fmt.Errorf("scenario %s has no %s, because %w", r.Scenario.ID, name, r.lacks[name])
	}
	return nil, fmt.Errorf("scenario %s: %w", r.Scenario.ID, fault.Unknown("quantity", name, r.Holds().Names()))
}

// A sample is a scenario's first simulations: at most this many, and fewer over a very long projection.
const sampleSimulations, sampleSimulatedYears = 10_000, 2_000_000

// sampled identifies a sample.
type sampled struct {
	formula     string
	simulations int
}

// Sample runs the first simulations again, once, for a formula's whole trajectories. They are
// by year and then simulation. Any others that will be wanted are kept from the same run.
func (r *Result) Sample(f *formula.Formula, others ...*formula.Formula) ([][]float64, error) {
	return r.sample(sampleSimulations, f, others...)
}

func (r *Result) sample(most int, f *formula.Formula, others ...*formula.Formula) ([][]float64, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	years := r.Last - r.First + 1
	simulations := min(most, r.Simulations, sampleSimulatedYears/years)
	wanted := sampled{formula: f.Text, simulations: simulations}
	if r.samples[wanted] != nil {
		return r.samples[wanted], nil
	}
	formulas := append([]*formula.Formula{f}, others...)
	byYear := make([][][]float64, len(formulas))
	run, err := r.projector.follow(r.Scenario, simulations, formulas...)
	if err != nil {
		return nil, err
	}
	err = run.each(context.Background(), func(_, i int, values []float64) error {
		byYear[i] = append(byYear[i], slices.Clone(values))
		return nil
	})
	for i, f := range formulas {
		r.samples[sampled{formula: f.Text, simulations: simulations}] = byYear[i]
	}
	return byYear[0], err
}

// CSV writes projections.csv.
func (all Results) CSV(order []*study.Scenario) []byte {
	b := []byte("scenario,quantity,year,mean,q05,q50,q95\n")
	for _, scenario := range order {
		r := all[scenario]
		for _, series := range r.Projected {
			for year := r.First; year <= r.Last; year++ {
				s := series.Spread(year)
				b = csvout.AppendRow(b, []string{scenario.ID, string(series.Name)},
					float64(year), s.Mean.Value, s.Q05.Value, s.Q50.Value, s.Q95.Value)
			}
		}
	}
	return b
}

// RiskCSV writes risk.csv.
func (all Results) RiskCSV(order []*study.Scenario) []byte {
	b := []byte("scenario,measure,estimate,simulation_error\n")
	for _, scenario := range order {
		for _, m := range all[scenario].Risk {
			b = csvout.AppendRow(b, []string{scenario.ID, m.Name}, m.Value, m.Error)
		}
	}
	return b
}
