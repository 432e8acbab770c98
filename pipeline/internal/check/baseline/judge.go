package baseline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Difference is where a series changed, and by how much.
type Difference struct {
	Panel, Series, Where, What string
	Old, New                   float64
	// Judgement says whether the change exceeds simulation error.
	Judgement string
	// Others is how many more of the series' numbers changed.
	Others int

	weight float64
}

func (r *Report) judge(item *Item, inOld, inNow bool) {
	moved := false
	var bySeries [][]Difference
	for _, s := range item.series {
		moved = moved || slices.ContainsFunc(s.gaps, gap.differs)
		if differences := r.differences(s); differences != nil {
			bySeries = append(bySeries, differences)
		}
	}
	slices.SortStableFunc(bySeries, func(a, b []Difference) int { return cmp.Compare(b[0].weight, a[0].weight) })
	item.Differences = slices.Concat(bySeries...)
	switch {
	case !inOld:
		item.Verdict = New
	case !inNow:
		item.Verdict = Missing
	case item.reshaped || len(item.Differences) > 0:
		item.Verdict = Changed
	case item.restyled:
		item.Verdict = Restyled
	case moved:
		item.Verdict = Noise
	default:
		item.Verdict = Same
	}
}

// differences gives nothing for a series that has not changed, and else its most
// telling change. One that is over all years is followed by the worst single year.
func (r *Report) differences(s seriesPair) []Difference {
	var worst, worstYear Difference
	changes := 0
	for _, g := range s.gaps {
		if !g.differs() {
			continue
		}
		d := r.describe(s, g)
		if g.where != allYears && d.weight > worstYear.weight {
			worstYear = d
		}
		if r.Reseeded && !g.fixed && !r.beyond(g) {
			continue
		}
		if changes++; d.weight > worst.weight {
			worst = d
		}
	}
	worst.Others = changes - 1
	switch {
	case changes == 0:
		return nil
	case worst.Where == allYears && worstYear.weight > 0:
		return []Difference{worst, worstYear}
	}
	return []Difference{worst}
}

func (r *Report) beyond(g gap) bool { return g.tested && math.Abs(g.z) > r.Threshold }

// describe weighs a change of a number that is not simulated above any other,
// then those furthest beyond simulation error, then the largest.
func (r *Report) describe(s seriesPair, g gap) Difference {
	size := math.Abs(g.now-g.old) / (math.Abs(g.now-g.old) + max(g.scale, math.Abs(g.old))) // below 1
	weight, judgement := size, "simulated, and not tested on its own"
	switch {
	case g.fixed:
		weight, judgement = 3+size, "not simulated, so exact"
	case r.beyond(g):
		weight, judgement = 3-1/math.Abs(g.z), fmt.Sprintf("exceeds simulation error (%.1f standard errors)", math.Abs(g.z))
	case g.tested && r.Reseeded:
		weight, judgement = 1+size, "within simulation error on its own"
	case g.tested:
		weight, judgement = 1+size, "within simulation error, but the seed is the same"
	}
	return Difference{s.panel, s.name, g.where, g.what, g.old, g.now, judgement, 0, weight}
}
