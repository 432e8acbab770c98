package projection

import (
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// mix starts a mixture, whose simulation i is simulation i of one of its parts
// throughout. It has the quantities that all of them have, or leave idle.
func (p *Projector) mix(s *study.Scenario, plan *study.Mixture, parts []*future, n int) (*future, error) {
	f := &future{scenario: s, first: parts[0].first, last: parts[0].last}
	most := 0
	for k, part := range parts {
		if part.first != f.first || part.last != f.last {
			return nil, fmt.Errorf("%s runs over %d–%d and %s over %d–%d; the parts of a mixture need the same years",
				parts[0].scenario.ID, f.first, f.last, part.scenario.ID, part.first, part.last)
		}
		if plan.Parts[k].Weight > 0 {
			n = min(n, part.frame.Simulations())
			most = max(most, part.frame.Simulations())
		}
	}
	if n < most {
		f.warnf("it has only %d simulations, as many as its smallest part", n)
	}
	follows := p.choose(plan, n)
	f.frame = step.NewFrame(n)
	f.draw = func(i int) int { return parts[follows[i]].draw(i) }
	f.past = func(name quantity.Name, year int) (values []float64, err error) {
		own := make([][]float64, len(parts))
		for k, part := range parts {
			if own[k], err = part.past(name, year); err != nil {
				return nil, fmt.Errorf("in %s, %w", part.scenario.ID, err)
			}
		}
		return gather(make([]float64, n), own, follows), nil
	}
	for _, name := range candidates(parts) {
		own, some := make([][]float64, len(parts)), false
		for k, part := range parts {
			if own[k] = part.frame.Find(name); own[k] != nil {
				some = true
			} else if slices.Contains(part.idle, name) {
				own[k] = slices.Repeat([]float64{p.none(name)}, n)
			}
		}
		switch {
		case slices.ContainsFunc(own, func(column []float64) bool { return column == nil }):
		case some:
			column := f.frame.Column(name)
			f.steps = append(f.steps, func(int) error {
				gather(column, own, follows)
				return nil
			})
		default:
			f.idle = append(f.idle, name)
		}
	}
	return f, nil
}

// candidates lists what a mixture may have: anything else is lacking in its first part.
func candidates(parts []*future) []quantity.Name {
	return slices.Concat(parts[0].frame.Names(), parts[0].idle)
}

// choose gives each simulation the index of the part that it follows.
//
// Mixtures of one depth share their numbers, so that a change of weight moves
// only the simulations that it must. A mixture of mixtures needs fresh ones.
func (p *Projector) choose(plan *study.Mixture, simulations int) []int {
	stream, follows := p.Seed.For("mix"), make([]int, simulations)
	for i := range follows {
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

// none is the value of an idle quantity: 0 of an amount, and otherwise missing.
func (p *Projector) none(name quantity.Name) float64 {
	if q := p.Study.Quantities.Of(name); q != nil && q.Range == quantity.Amount {
		return 0
	}
	return math.NaN()
}

// gather fills values from the part that each simulation follows.
func gather(values []float64, byPart [][]float64, follows []int) []float64 {
	for i, k := range follows {
		values[i] = byPart[k][i]
	}
	return values
}
