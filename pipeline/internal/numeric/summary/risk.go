package summary

import (
	"bytes"
	"math"

	"agulhas/pipeline/internal/schema/quantity"
)

// Measure is one number that describes a whole projection.
type Measure struct {
	Name string
	Estimate
}

// Risk follows every simulation through the years, for what managers ask.
type Risk struct {
	years   int
	stocks  []*stockRisk
	catches *catchRisk
	shares  *shareRisk
}

// NewRisk prepares for frames like the one given. west and south are each
// simulation's reference biomasses, or nil if there are none.
func NewRisk(like *quantity.Frame, west, south []float64) *Risk {
	r := new(Risk)
	add := func(name string, reference []float64, parts ...quantity.Quantity) {
		r.stocks = append(r.stocks, &stockRisk{name: name, parts: parts, reference: reference, ever: make([]uint8, len(reference))})
	}
	if west != nil {
		add("west", west, quantity.BiomassWest)
	}
	if south != nil {
		add("south", south, quantity.BiomassSouth)
	}
	if west != nil && south != nil {
		total := make([]float64, len(west))
		for i := range total {
			total[i] = west[i] + south[i]
		}
		add("total", total, quantity.BiomassWest, quantity.BiomassSouth)
	}
	if n := len(like[quantity.Catch]); n > 0 {
		r.catches = &catchRisk{each: make([]catchHistory, n), hasTAC: like[quantity.TAC] != nil}
	}
	if n := len(like[quantity.ShareWest]); n > 0 {
		r.shares = &shareRisk{each: make([]shareHistory, n), hasUnbiased: like[quantity.UnbiasedShare] != nil}
	}
	return r
}

// Add takes in the next year.
func (r *Risk) Add(frame *quantity.Frame) {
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
	add := func(name string, e Estimate) {
		if !math.IsNaN(e.Value) {
			all = append(all, Measure{name, e})
		}
	}
	for _, s := range r.stocks {
		add("ever_below_"+s.name, Proportion(bytes.Count(s.ever, []byte{1}), len(s.ever)))
	}
	for _, s := range r.stocks {
		add("highest_below_"+s.name, Proportion(s.highest, len(s.ever)))
	}
	if c, years := r.catches, float64(r.years); c != nil {
		n := len(c.each)
		add("mean_catch", Ratio(n, func(i int) (float64, float64) { return c.each[i].first + c.each[i].later, years }))
		add("catch_variation", Ratio(n, func(i int) (float64, float64) {
			if c.each[i].later == 0 {
				return 0, 0
			}
			return c.each[i].change / c.each[i].later, 1
		}))
		if c.hasTAC {
			add("tac_not_caught", Ratio(n, func(i int) (float64, float64) { return c.each[i].short, years }))
		}
	}
	if s := r.shares; s != nil {
		n := len(s.each)
		add("share_at_one", Ratio(n, func(i int) (float64, float64) { return s.each[i].atOne, s.each[i].years }))
		if s.hasUnbiased {
			add("share_bias", Ratio(n, func(i int) (float64, float64) { return s.each[i].excess, s.each[i].years }))
		}
	}
	return all
}

// stockRisk counts with 0 and 1, since branching on random biomasses is slow.
type stockRisk struct {
	name      string
	parts     []quantity.Quantity // one, or two to be added
	reference []float64
	ever      []uint8
	highest   int
}

func (s *stockRisk) add(frame *quantity.Frame) {
	first, second, added := frame[s.parts[0]], frame[s.parts[len(s.parts)-1]], float64(len(s.parts)-1)
	count := 0
	for i, reference := range s.reference {
		var below uint8
		if first[i]+added*second[i] < reference {
			below = 1
		}
		s.ever[i] |= below
		count += int(below)
	}
	s.highest = max(s.highest, count)
}

// catchHistory gives the average annual variation, Σ|C(y) − C(y−1)| / ΣC(y),
// both sums from the second year.
type catchHistory struct{ first, later, last, change, short float64 }

type catchRisk struct {
	each   []catchHistory
	hasTAC bool
}

func (c *catchRisk) add(frame *quantity.Frame, first bool) {
	const rounding = 1e-6
	for i, catch := range frame[quantity.Catch] {
		h := &c.each[i]
		if first {
			h.first = catch
		} else {
			h.later += catch
			h.change += math.Abs(catch - h.last)
		}
		h.last = catch
		if c.hasTAC && catch < frame[quantity.TAC][i]*(1-rounding) {
			h.short++
		}
	}
}

type shareHistory struct{ years, atOne, excess float64 }

type shareRisk struct {
	each        []shareHistory
	hasUnbiased bool
}

func (s *shareRisk) add(frame *quantity.Frame) {
	for i, share := range frame[quantity.ShareWest] {
		if math.IsNaN(share) {
			continue
		}
		h := &s.each[i]
		h.years++
		if share == 1 {
			h.atOne++
		}
		if s.hasUnbiased {
			h.excess += share - frame[quantity.UnbiasedShare][i]
		}
	}
}
