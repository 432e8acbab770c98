package risk

import (
	"bytes"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// stockRisk marks the simulations in which a biomass is below its reference.
// It marks with 0 and 1, since branching on random biomasses is slow.
type stockRisk struct {
	name      string
	parts     []quantity.Name // one, or two to be added
	reference []float64       // repeated as often as the simulations need
	total     []float64       // where two parts are added

	ever    []uint8 // below in some year
	now     []uint8 // below in this year
	worst   []uint8 // below in the year that has had the most below
	highest int     // how many that was
}

func newStockRisk(name string, n int, reference []float64, parts ...quantity.Name) *stockRisk {
	s := &stockRisk{
		name: name, parts: parts, reference: reference,
		ever: make([]uint8, n), now: make([]uint8, n), worst: make([]uint8, n),
	}
	if len(parts) > 1 {
		s.total = make([]float64, n)
	}
	return s
}

func (s *stockRisk) add(frame *step.Frame) {
	biomass := frame.Find(s.parts[0])
	if len(s.parts) > 1 {
		biomass = floats.AddTo(s.total, biomass, frame.Find(s.parts[1]))
	}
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
