package projection

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// mixture is the parts of one. Its simulation i is simulation i of one of them throughout,
// and every quantity there is the part's own, however the part comes by it.
type mixture struct {
	parts   []*future
	follows []int // the index of each simulation's part
	// fished means that some part has a catch. One that has none then counts as catching nothing.
	fished bool
}

// mix starts a mixture. It has the quantities that all its parts have, or leave idle.
func (p *Projector) mix(g group, s *study.Scenario, plan *study.Mixture, parts []*future, most int) (*future, error) {
	n := most
	largest := 0
	for k, part := range parts {
		if first := parts[0]; part.first != first.first || part.last != first.last {
			return nil, fmt.Errorf("%s runs over %d–%d and %s over %d–%d; the parts of a mixture need the same years",
				first.scenario.ID, first.first, first.last, part.scenario.ID, part.first, part.last)
		}
		if plan.Parts[k].Weight > 0 {
			n = min(n, part.frame.Simulations())
			largest = max(largest, part.frame.Simulations())
		}
	}
	f := p.newFuture(g, s, n)
	if n < largest {
		f.warnf("it has only %d simulations, as many as its smallest part", n)
	}
	m := &mixture{parts: parts, follows: p.choose(plan, n)}
	f.mixture = m
	f.draw = func(i int) int { return parts[m.follows[i]].draw(i) }
	for _, part := range parts {
		f.earliest = max(f.earliest, part.earliest)
		m.fished = m.fished || slices.ContainsFunc(part.idle, f.makes)
		f.idle = append(f.idle, part.idle...)
	}
	if m.fished {
		f.idle = nil
	}
	return f, nil
}

// input gives each simulation a quantity of the part that it follows.
func (m *mixture) input(name quantity.Name, fillIdle bool) (*formula.Input, error) {
	columns := make([]*formula.Column, len(m.parts))
	for k, part := range m.parts {
		var err error
		if columns[k], err = part.evaluator(fillIdle || m.fished).Quantity(name); err != nil {
			return nil, fmt.Errorf("in %s, %w", part.scenario.ID, err)
		}
		if columns[k].Yearly != columns[0].Yearly {
			return nil, fmt.Errorf("%s has years in only one of %s and %s",
				name, m.parts[0].scenario.ID, part.scenario.ID)
		}
	}
	has := func(year int) bool {
		lacks := func(c *formula.Column) bool { return !c.Has(year) }
		return year >= m.parts[0].first || !slices.ContainsFunc(columns, lacks)
	}
	fill := func(year int, out []float64) {
		byPart := make([][]float64, len(columns))
		for k, column := range columns {
			byPart[k] = column.At(year)
		}
		for i, k := range m.follows {
			out[i] = byPart[k][i]
		}
	}
	return &formula.Input{Yearless: !columns[0].Yearly, Has: has, Fill: fill}, nil
}

// choose gives each simulation the index of the part that it follows.
//
// Mixtures of one depth share their numbers, so that a change of weight moves
// only the simulations that it must. A mixture of mixtures needs fresh ones.
func (p *Projector) choose(plan *study.Mixture, simulations int) []int {
	stream := p.Seed.For("mix")
	follows := make([]int, simulations)
	for i := range follows {
		// The weights lie end to end, and u falls in the last part that starts at or before it.
		u := stream.Uniform(plan.Depth, i)
		for k, part := range plan.Parts {
			if part.Weight > 0 && u >= 0 {
				follows[i] = k
				u -= part.Weight
			}
		}
	}
	return follows
}
