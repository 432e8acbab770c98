package risk

import (
	"bytes"

	"agulhas/pipeline/internal/sardine"
)

// stockRisk marks the simulations in which a biomass is below its reference.
// It marks with 0 and 1, since branching on random biomasses is slow.
type stockRisk struct {
	sardine.Component
	reference []float64 // repeated as often as the simulations need

	ever    []uint8 // below in some year
	now     []uint8 // below in this year
	worst   []uint8 // below in the year that has had the most below
	highest int     // how many that was
}

func newStockRisk(stock sardine.Component, n int, reference []float64) *stockRisk {
	return &stockRisk{
		Component: stock, reference: reference,
		ever: make([]uint8, n), now: make([]uint8, n), worst: make([]uint8, n),
	}
}

func (s *stockRisk) add(biomass []float64) {
	for from := 0; from < len(biomass); from += len(s.reference) {
		s.mark(from, biomass[from:min(from+len(s.reference), len(biomass))])
	}
	if count := bytes.Count(s.now, []byte{1}); count > s.highest {
		s.highest = count
		s.worst, s.now = s.now, s.worst
	}
}

// mark takes one round of the references, from a simulation on.
func (s *stockRisk) mark(from int, biomass []float64) {
	n := len(biomass)
	reference, ever, now := s.reference[:n], s.ever[from:][:n], s.now[from:][:n]
	for i, b := range biomass {
		var below uint8
		if b < reference[i] {
			below = 1
		}
		ever[i] |= below
		now[i] = below
	}
}
