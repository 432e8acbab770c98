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

// New prepares for a scenario's frame. reference gives each simulation's
// reference value of a biomass, and is nil if the study has none.
func New(frame *step.Frame, reference func(biomass quantity.Name) ([]float64, error)) (*Risk, error) {
	r := new(Risk)
	add := func(name string, reference []float64, parts ...quantity.Name) {
		r.stocks = append(r.stocks, &stockRisk{
			name: name, parts: parts, reference: reference,
			ever: make([]uint8, len(reference)), now: make([]uint8, len(reference)), worst: make([]uint8, len(reference)),
		})
	}
	for _, side := range sardine.Components {
		if reference == nil || frame.Find(side.Biomass) == nil {
			continue
		}
		values, err := reference(side.Biomass)
		if err != nil {
			return nil, err
		}
		add(side.Name, values, side.Biomass)
	}
	if len(r.stocks) == 2 {
		total := floats.AddTo(make([]float64, frame.Simulations()), r.stocks[0].reference, r.stocks[1].reference)
		add("total", total, sardine.BiomassWest, sardine.BiomassSouth)
	}
	if n := len(frame.Find(sardine.Catch)); n > 0 {
		r.catches = &catchRisk{each: make([]catchHistory, n), hasTAC: frame.Find(sardine.TAC) != nil}
	}
	if n := len(frame.Find(sardine.ShareWest)); n > 0 {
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
	if c, years := r.catches, float64(r.years); c != nil {
		all = append(all,
			ratio("mean_catch", c.each, func(h catchHistory) (float64, float64) { return h.first + h.later, years }),
			ratio("catch_variation", c.each, catchHistory.variation))
		if c.hasTAC {
			all = append(all, ratio("tac_not_caught", c.each, func(h catchHistory) (float64, float64) { return h.short, years }))
		}
	}
	if s := r.shares; s != nil {
		all = append(all, ratio("share_at_one", s.each, func(h shareHistory) (float64, float64) { return h.atOne, h.years }))
		if s.hasUnbiased {
			all = append(all, ratio("share_bias", s.each, func(h shareHistory) (float64, float64) { return h.excess, h.years }))
		}
		all = append(all, ratio("share_at_zero", s.each, func(h shareHistory) (float64, float64) { return h.atZero, h.years }))
	}
	return slices.DeleteFunc(all, func(m Measure) bool { return math.IsNaN(m.Value) })
}

// probability is the share of simulations that have a 1.
func probability(name string, hits []uint8) Measure {
	e := summary.Proportion(bytes.Count(hits, []byte{1}), len(hits))
	return Measure{name, e, summary.InfluenceOf(e.Error, len(hits), func(i int) float64 { return float64(hits[i]) })}
}

// ratio is Σ top / Σ bottom over the simulations.
func ratio[History any](name string, each []History, sums func(History) (top, bottom float64)) Measure {
	e := summary.Ratio(len(each), func(i int) (float64, float64) { return sums(each[i]) })
	return Measure{name, e, summary.InfluenceOf(e.Error, len(each), func(i int) float64 {
		top, bottom := sums(each[i])
		return top - e.Value*bottom
	})}
}

// stockRisk counts with 0 and 1, since branching on random biomasses is slow.
type stockRisk struct {
	name      string
	parts     []quantity.Name // one, or two to be added
	reference []float64
	// Each simulation is below in some year, in this one, and in the one with the highest count so far.
	ever, now, worst []uint8
	highest          int
}

func (s *stockRisk) add(frame *step.Frame) {
	first, second, added := frame.Find(s.parts[0]), frame.Find(s.parts[len(s.parts)-1]), float64(len(s.parts)-1)
	count := 0
	for i, reference := range s.reference {
		var below uint8
		if first[i]+added*second[i] < reference {
			below = 1
		}
		s.ever[i] |= below
		s.now[i] = below
		count += int(below)
	}
	if count > s.highest {
		s.highest, s.worst, s.now = count, s.now, s.worst
	}
}

// catchHistory gives the average annual variation, Σ|C(y) − C(y−1)| / ΣC(y),
// both sums from the second year.
type catchHistory struct{ first, later, last, change, short float64 }

func (h catchHistory) variation() (top, bottom float64) {
	if h.later == 0 {
		return 0, 0
	}
	return h.change / h.later, 1
}

type catchRisk struct {
	each   []catchHistory
	hasTAC bool
}

func (c *catchRisk) add(frame *step.Frame, first bool) {
	const rounding = 1e-6
	tac := frame.Find(sardine.TAC)
	for i, catch := range frame.Find(sardine.Catch) {
		h := &c.each[i]
		if first {
			h.first = catch
		} else {
			h.later += catch
			h.change += math.Abs(catch - h.last)
		}
		h.last = catch
		if c.hasTAC && catch < tac[i]*(1-rounding) {
			h.short++
		}
	}
}

type shareHistory struct{ years, atZero, atOne, excess float64 }

type shareRisk struct {
	each        []shareHistory
	hasUnbiased bool
}

func (s *shareRisk) add(frame *step.Frame) {
	unclipped := frame.Find(sardine.UnclippedShare)
	for i, share := range frame.Find(sardine.ShareWest) {
		if math.IsNaN(share) {
			continue
		}
		h := &s.each[i]
		h.years++
		switch share {
		case 0:
			h.atZero++
		case 1:
			h.atOne++
		}
		if s.hasUnbiased {
			h.excess += share - unclipped[i]
		}
	}
}
