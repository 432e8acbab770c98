package risk

import (
	"math"

	"agulhas/pipeline/internal/sardine"
)

// catchHistory is one simulation's catches so far.
type catchHistory struct {
	first  float64 // the first year's
	later  float64 // the sum of the rest
	last   float64 // the latest
	change float64 // Σ|C(y) − C(y−1)|
	short  float64 // the years in which the TAC was not caught
}

// variation is the average annual variation, Σ|C(y) − C(y−1)| / ΣC(y), both sums from
// the second year. A simulation that catches nothing then has none, and is not counted.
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

func (c *catchRisk) add(values Year, firstYear bool) {
	const rounding = 1e-6
	var tac []float64
	if c.hasTAC {
		tac = values(sardine.TAC)
	}
	for i, catch := range values(sardine.Catch) {
		h := &c.each[i]
		if firstYear {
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

func (c *catchRisk) measures(years float64) []Measure {
	caught := func(h catchHistory) (top, bottom float64) { return h.first + h.later, years }
	short := func(h catchHistory) (top, bottom float64) { return h.short, years }
	all := []Measure{ratio("mean_catch", c.each, caught), ratio("catch_variation", c.each, catchHistory.variation)}
	if c.hasTAC {
		all = append(all, ratio("tac_not_caught", c.each, short))
	}
	return all
}

// shareHistory is one simulation's shares of the catch so far.
type shareHistory struct {
	years         uint16  // that had a share
	atZero, atOne uint16  // the years in which it was on a bound
	excess        float64 // the sum of what bounding added to it
}

type shareRisk struct {
	each        []shareHistory
	hasUnbiased bool
}

func (s *shareRisk) add(values Year) {
	var unclipped []float64
	if s.hasUnbiased {
		unclipped = values(sardine.UnclippedShare)
	}
	for i, share := range values(sardine.ShareWest) {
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

func (s *shareRisk) measures() []Measure {
	atOne := func(h shareHistory) (top, bottom float64) { return float64(h.atOne), float64(h.years) }
	bias := func(h shareHistory) (top, bottom float64) { return h.excess, float64(h.years) }
	atZero := func(h shareHistory) (top, bottom float64) { return float64(h.atZero), float64(h.years) }
	all := []Measure{ratio("share_at_one", s.each, atOne)}
	if s.hasUnbiased {
		all = append(all, ratio("share_bias", s.each, bias))
	}
	return append(all, ratio("share_at_zero", s.each, atZero))
}
