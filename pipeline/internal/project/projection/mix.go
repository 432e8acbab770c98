package projection

import (
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// mix starts a mixture, whose simulation i is simulation i of one of its parts
// throughout. It has the quantities that all of them have, or leave idle.
func (p *Projector) mix(s *study.Scenario, plan *study.Mixture, parts []*future, most int) (*future, error) {
	f := &future{scenario: s, first: parts[0].first, last: parts[0].last}
	n := most
	largest := 0
	for k, part := range parts {
		if part.first != f.first || part.last != f.last {
			return nil, fmt.Errorf("%s runs over %d–%d and %s over %d–%d; the parts of a mixture need the same years",
				parts[0].scenario.ID, f.first, f.last, part.scenario.ID, part.first, part.last)
		}
		if plan.Parts[k].Weight > 0 {
			n = min(n, part.frame.Simulations())
			largest = max(largest, part.frame.Simulations())
		}
	}
	if n < largest {
		f.warnf("it has only %d simulations, as many as its smallest part", n)
	}
	follows := p.choose(plan, n)
	f.frame = step.NewFrame(n)
	f.draw = func(i int) int { return parts[follows[i]].draw(i) }
	f.estimate = func(name quantity.Name) (*formula.Input, error) { return mixedEstimate(parts, follows, name) }
	for _, part := range parts {
		f.earliest = max(f.earliest, part.earliest)
	}
	for _, name := range slices.Concat(parts[0].frame.Names(), parts[0].idle) {
		p.mixQuantity(f, name, parts, follows)
	}
	return f, nil
}

// mixQuantity adds the step that copies a quantity from the parts, unless one of
// them lacks it. If all of them leave it idle, so does the mixture.
func (p *Projector) mixQuantity(f *future, name quantity.Name, parts []*future, follows []int) {
	byPart := make([][]float64, len(parts))
	allIdle := true
	for k, part := range parts {
		byPart[k] = part.frame.Find(name)
		switch {
		case byPart[k] != nil:
			allIdle = false
		case slices.Contains(part.idle, name):
			byPart[k] = slices.Repeat([]float64{p.none(name)}, len(follows))
		default:
			return
		}
	}
	if allIdle {
		f.idle = append(f.idle, name)
		return
	}
	column := f.frame.Column(name)
	f.steps = append(f.steps, step.Step{Run: func(int) error {
		gather(column, byPart, follows)
		return nil
	}})
}

// mixedEstimate gives each simulation the estimate of the part that it follows.
func mixedEstimate(parts []*future, follows []int, name quantity.Name) (*formula.Input, error) {
	inputs := make([]*formula.Input, len(parts))
	for k, part := range parts {
		var err error
		if inputs[k], err = part.estimate(name); err != nil {
			return nil, fmt.Errorf("in %s, %w", part.scenario.ID, err)
		}
		if inputs[k].Yearless != inputs[0].Yearless {
			return nil, fmt.Errorf("%s has years in only one of %s and %s",
				name, parts[0].scenario.ID, part.scenario.ID)
		}
	}
	has := func(year int) bool {
		return !slices.ContainsFunc(inputs, func(in *formula.Input) bool { return !in.Has(year) })
	}
	own := make([][]float64, len(parts))
	return &formula.Input{Yearless: inputs[0].Yearless, Has: has, Fill: func(year int, out []float64) {
		for k, in := range inputs {
			n := min(len(out), parts[k].frame.Simulations())
			own[k] = slices.Grow(own[k][:0], n)[:n]
			in.Fill(year, own[k])
		}
		gather(out, own, follows)
	}}, nil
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

// none is the value of an idle quantity: 0 of an amount, and otherwise missing.
func (p *Projector) none(name quantity.Name) float64 {
	if q := p.Study.Quantities.Of(name); q != nil && q.Range == quantity.Amount {
		return 0
	}
	return math.NaN()
}

// gather fills values from the part that each simulation follows.
func gather(values []float64, byPart [][]float64, follows []int) {
	for i, k := range follows {
		values[i] = byPart[k][i]
	}
}
