package risk

import (
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// stockRisk marks the simulations in which a biomass is below its reference.
// It marks with 0 and 1, since branching on random biomasses is slow.
type stockRisk struct {
	name      string
	parts     []quantity.Name // one, or two to be added
	reference []float64

	ever    []uint8 // below in some year
	now     []uint8 // below in this year
	worst   []uint8 // below in the year that has had the most below
	highest int     // how many that was
}

func newStockRisk(name string, reference []float64, parts ...quantity.Name) *stockRisk {
	n := len(reference)
	return &stockRisk{
		name: name, parts: parts, reference: reference,
		ever: make([]uint8, n), now: make([]uint8, n), worst: make([]uint8, n),
	}
}

func (s *stockRisk) add(frame *step.Frame) {
	first := frame.Find(s.parts[0])
	var second []float64
	if len(s.parts) > 1 {
		second = frame.Find(s.parts[1])
	}
	count := 0
	for i, reference := range s.reference {
		biomass := first[i]
		if second != nil {
			biomass += second[i]
		}
		var below uint8
		if biomass < reference {
			below = 1
		}
		s.ever[i] |= below
		s.now[i] = below
		count += int(below)
	}
	if count > s.highest {
		s.highest = count
		copy(s.worst, s.now)
	}
}
