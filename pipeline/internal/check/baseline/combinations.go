package baseline

import (
	"math"
	"slices"

	"agulhas/pipeline/internal/render/live"
)

// combinations pairs the differences, ratios and the like that the documents work out.
// Two numbers may each move within noise while their difference moves by many times its own error.
// The old one is worked out from the stored values.
func (p *pairing) combinations() *Item {
	item := new(Item)
	olds, nows := p.valuesByName(true), p.valuesByName(false)
	seen := map[string]bool{}
	for _, q := range p.now.said() {
		for _, c := range q.live.Combinations {
			if !seen[c.String()] {
				seen[c.String()] = true
				if s := p.combination(c, olds, nows); s != nil {
					item.series = append(item.series, s)
				}
			}
		}
	}
	return item
}

func (p *pairing) valuesByName(old bool) map[string]*Value {
	byName := map[string]*Value{}
	for _, v := range side(old, p.old, p.now).Values {
		byName[p.renames.dotted(v.Name, old)] = v
	}
	return byName
}

// combination is nil where the tests of its names say all that can be said.
func (p *pairing) combination(c live.Combination, olds, nows map[string]*Value) *series {
	s := &series{name: c.String(), combined: true}
	var before []live.Reading
	uncertain := 0
	for _, r := range c.Reads {
		old, now := olds[r.Name], nows[r.Name]
		if old == nil || len(old.Numbers) != 1 || len(now.Numbers) != 1 || p.rough(&old.Datum, &now.Datum) {
			return nil
		}
		if r.Error > 0 || !equal(old.Numbers[0], now.Numbers[0], 0) {
			uncertain++
		}
		before = append(before, live.Reading{Name: r.Name, Value: live.Number(old.Numbers[0])})
		s.uses = s.uses.With(now.uses)
	}
	if !p.noise.reaches(s.uses) || uncertain < 2 && !p.replicate {
		return nil
	}
	old, hadValue := c.Given(before)
	now, hasValue := c.Given(c.Reads)
	if !hadValue || !hasValue {
		return nil
	}
	g := gap{old: old.Numbers[0], now: now.Numbers[0], fixed: now.Error == 0}
	if !g.fixed {
		// If nothing has changed, a simulation has the same variance in both runs.
		g.test((g.now - g.old) / (now.Error * math.Sqrt(1+float64(p.now.Simulations)/float64(p.old.Simulations))))
	}
	if !p.replicate && math.Abs(g.now-g.old) <= storedError(c, before, g.old) {
		return nil
	}
	s.gaps = []gap{g}
	return s
}

// storedError is how far the rounding of its names can move a combination,
// which may be a small difference of large numbers.
func storedError(c live.Combination, readings []live.Reading, value float64) (total float64) {
	for i, r := range readings {
		nudged := slices.Clone(readings)
		nudged[i].Value = live.Number(r.Numbers[0] * (1 + rounding))
		if v, ok := c.Given(nudged); ok {
			total += math.Abs(v.Numbers[0] - value)
		}
	}
	return total
}

// combinationsInDoubt says whether a passage counts as changed by a combination alone. A paired error
// may rest on the few simulations in which two scenarios part, so replicates must confirm that.
func (r *Report) combinationsInDoubt() bool {
	return slices.ContainsFunc(slices.Concat(r.Claims, r.Values), func(item *Item) bool {
		return slices.ContainsFunc(item.series, func(s *series) bool { return s.combined && r.hasChanged(s) })
	})
}
