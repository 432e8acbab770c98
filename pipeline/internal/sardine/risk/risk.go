// Package risk measures what managers ask of a projection.
//
// A study can write most of these measures as formulas, and a test holds the two
// together. They are written out here because every scenario has them: as
// formulas they make the example's projections take over a quarter longer.
package risk

import (
	"bytes"
	"math"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
)

// Measure is one number that describes a whole projection.
type Measure struct {
	Name string
	summary.Estimate
	Influence summary.Influence
	// Of lists the quantities that it is a measure of.
	Of []quantity.Name
}

// Year gives a quantity's values in the year under way.
type Year func(quantity.Name) []float64

// Risk follows every simulation through the years, for what managers ask.
type Risk struct {
	years   int
	stocks  []*stockRisk
	catches *catchRisk
	shares  *shareRisk
}

// New prepares for n simulations of the quantities that a scenario has. reference gives the reference
// values of a biomass, which the simulations take in turn, round and round. It is nil if the study has none.
func New(
	n int, has func(quantity.Name) bool, reference func(biomass quantity.Name) ([]float64, error),
) (*Risk, error) {
	r := new(Risk)
	total := sardine.Component{Name: "total", Biomass: sardine.BiomassTotal}
	for _, stock := range []sardine.Component{sardine.West, sardine.South, total} {
		if reference == nil || !has(stock.Biomass) || stock == total && len(r.stocks) < len(sardine.Components) {
			continue
		}
		values, err := reference(stock.Biomass)
		if err != nil {
			return nil, err
		}
		r.stocks = append(r.stocks, newStockRisk(stock, n, values))
	}
	if has(sardine.Catch) {
		r.catches = &catchRisk{each: make([]catchHistory, n), hasTAC: has(sardine.TAC)}
	}
	if has(sardine.ShareWest) {
		r.shares = &shareRisk{each: make([]shareHistory, n), hasUnbiased: has(sardine.UnclippedShare)}
	}
	return r, nil
}

// Add takes in the next year.
func (r *Risk) Add(values Year) {
	for _, s := range r.stocks {
		s.add(values(s.Biomass))
	}
	if r.catches != nil {
		r.catches.add(values, r.years == 0)
	}
	if r.shares != nil {
		r.shares.add(values)
	}
	r.years++
}

// Measures returns those that the scenario's quantities allow.
func (r *Risk) Measures() (all []Measure) {
	add := func(m Measure, of ...quantity.Name) {
		m.Of = of
		if !math.IsNaN(m.Value) {
			all = append(all, m)
		}
	}
	for _, s := range r.stocks {
		add(probability("ever_below_"+s.Name, s.ever), s.Biomass)
	}
	for _, s := range r.stocks {
		add(probability("highest_below_"+s.Name, s.worst), s.Biomass)
	}
	if r.catches != nil {
		for _, m := range r.catches.measures(float64(r.years)) {
			add(m, sardine.Catch, sardine.TAC)
		}
	}
	if r.shares != nil {
		for _, m := range r.shares.measures() {
			add(m, sardine.ShareWest)
		}
	}
	return all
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
