package projection

import (
	"fmt"
	"math"

	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/quantity"
)

// mix starts a mixture, whose simulation i is simulation i of one of its parts
// throughout. It has the quantities that they share, except that a part with a
// population and no harvest counts as having no TAC and no catch.
func (p *Projector) mix(s *study.Scenario, parts []*future, n int) (*future, error) {
	f := &future{scenario: s, first: parts[0].first, last: parts[0].last, simulations: n, unfished: true}
	most := 0
	for k, part := range parts {
		if part.first != f.first || part.last != f.last {
			return nil, fmt.Errorf("%s runs over %d–%d and %s over %d–%d; the parts of a mixture need the same years",
				parts[0].scenario.ID, f.first, f.last, part.scenario.ID, part.first, part.last)
		}
		if s.Parts[k].Weight > 0 {
			f.simulations, most = min(f.simulations, part.simulations), max(most, part.simulations)
		}
		f.unfished = f.unfished && part.unfished
	}
	if f.simulations < most {
		f.warnf("it has only %d simulations, as many as its smallest part", f.simulations)
	}
	// Mixtures of one depth share their numbers, so that a change of weight moves
	// only the simulations that it must. A mixture of mixtures needs fresh ones.
	stream, follows := p.Seed.For("mix"), make([]*future, f.simulations)
	for i := range follows {
		u := stream.Uniform(s.Depth, i)
		for k, part := range s.Parts {
			if part.Weight > 0 && u >= 0 {
				follows[i], u = parts[k], u-part.Weight
			}
		}
	}
	for q := range f.frame {
		if shared(parts, quantity.Quantity(q)) {
			f.frame[q] = make([]float64, f.simulations)
		}
	}
	f.draw = func(i int) int { return follows[i].draw(i) }
	f.past = func(q quantity.Quantity, year int) ([]float64, error) {
		values := make([]float64, f.simulations)
		for _, part := range parts {
			own, err := part.past(q, year)
			if err != nil {
				return nil, fmt.Errorf("in %s, %w", part.scenario.ID, err)
			}
			gather(values, own, follows, part)
		}
		return values, nil
	}
	f.advance = func(int) {
		for q, values := range f.frame {
			absent := 0.0
			if quantity.Quantity(q).Info().Proportion {
				absent = math.NaN()
			}
			for i := range values {
				values[i] = absent
				if own := follows[i].frame[q]; own != nil {
					values[i] = own[i]
				}
			}
		}
	}
	return f, nil
}

func gather(values, own []float64, follows []*future, part *future) {
	for i := range values {
		if follows[i] == part {
			values[i] = own[i]
		}
	}
}

func shared(parts []*future, q quantity.Quantity) bool {
	some := false
	ofFishery := q == quantity.TAC || q == quantity.ShareWest || q == quantity.Catch || q == quantity.UnbiasedShare
	for _, part := range parts {
		if part.frame[q] != nil {
			some = true
		} else if !ofFishery || !part.unfished {
			return false
		}
	}
	return some
}
