// Package risk measures what managers ask of a projection.
//
// A study can write most of these measures as formulas, and a test holds the two
// together. They are written out here because every scenario has them: as
// formulas they make the example's projections take over a quarter longer.
package risk

import (
	"bytes"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Measure is one number that describes a whole projection.
type Measure struct {
	Name string
	summary.Estimate
	Influence summary.Influence
}

// Risk follows every simulation through the years, for what managers ask.
type Risk struct {
	years   int
	stocks  []*stockRisk
	catches *catchRisk
	shares  *shareRisk
}

// New prepares for a scenario's frame. reference gives the reference values of a biomass, which
// the simulations take in turn, round and round. It is nil if the study has none.
func New(frame *step.Frame, reference func(biomass quantity.Name) ([]float64, error)) (*Risk, error) {
	r, n := new(Risk), frame.Simulations()
	for _, side := range sardine.Components {
		if reference == nil || frame.Find(side.Biomass) == nil {
			continue
		}
		values, err := reference(side.Biomass)
		if err != nil {
			return nil, err
		}
		r.stocks = append(r.stocks, newStockRisk(side.Name, n, values, side.Biomass))
	}
	if len(r.stocks) == len(sardine.Components) {
		west, south := r.stocks[0].reference, r.stocks[1].reference
		total := floats.AddTo(make([]float64, len(west)), west, south)
		r.stocks = append(r.stocks, newStockRisk("total", n, total, sardine.BiomassWest, sardine.BiomassSouth))
	}
	if frame.Find(sardine.Catch) != nil {
		r.catches = &catchRisk{each: make([]catchHistory, n), hasTAC: frame.Find(sardine.TAC) != nil}
	}
	if frame.Find(sardine.ShareWest) != nil {
		r.shares = &shareRisk{each: make([]shareHistory, n), hasUnbiased: frame.Find(sardine.UnclippedShare) != nil}
	}
	return r, nil
}

// Add takes in the next year.
func (r *Risk) Add(frame *step.Frame) {
	for _, s := range r.stocks {
		s.add(frame)
	}
	if r.catches != nil {
		r.catches.add(frame, r.years == 0)
	}
	if r.shares != nil {
		r.shares.add(frame)
	}
	r.years++
}

// Measures returns those that the scenario's quantities allow.
func (r *Risk) Measures() (all []Measure) {
	for _, s := range r.stocks {
		all = append(all, probability("ever_below_"+s.name, s.ever))
	}
	for _, s := range r.stocks {
		all = append(all, probability("highest_below_"+s.name, s.worst))
	}
	if r.catches != nil {
		all = append(all, r.catches.measures(float64(r.years))...)
	}
	if r.shares != nil {
		all = append(all, r.shares.measures()...)
	}
	return slices.DeleteFunc(all, func(m Measure) bool { return math.IsNaN(m.Value) })
}

// probability is the share of simulations that have a 1.
func probability(name string, hits []uint8) Measure {
	e := summary.Proportion(bytes.Count(hits, []byte{1}), len(hits))
	part := func(i int) float64 { return float64(hits[i]) }
	return Measure{Name: name, Estimate: e, Influence: summary.InfluenceOf(e.Error, len(hits), part)}
}

// ratio is Σ top / Σ bottom over the simulations.
func ratio[History any](name string, each []History, sums func(History) (top, bottom float64)) Measure {
	e := summary.Ratio(len(each), func(i int) (float64, float64) { return sums(each[i]) })
	part := func(i int) float64 {
		top, bottom := sums(each[i])
		return top - e.Value*bottom
	}
	return Measure{Name: name, Estimate: e, Influence: summary.InfluenceOf(e.Error, len(each), part)}
}
