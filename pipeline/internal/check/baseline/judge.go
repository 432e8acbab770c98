package baseline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Difference is where a series changed, and by how much.
type Difference struct {
	Panel, Series, Where, What string
	Was, Is                    string
	// Judgement says whether the change exceeds the noise.
	Judgement string
	// Others is how many more of the series' numbers changed.
	Others int

	weight float64
}

func (r *Report) judgeAll() {
	r.findCauses()
	for _, item := range slices.Concat(r.Figures, r.Images, r.Tables, r.Fits) {
		r.judge(item)
	}
	r.judgePassages()
	r.judgePosteriors()
	for _, l := range r.Lists() {
		slices.SortStableFunc(l.Items, func(a, b *Item) int { return slices.Index(Verdicts, a.Verdict) - slices.Index(Verdicts, b.Verdict) })
	}
}

func (r *Report) judge(item *Item) {
	moved, uses := false, item.uses
	item.Cells = nil
	var bySeries [][]Difference
	for _, s := range item.series {
		if s.unseen() {
			continue
		}
		moved = moved || slices.ContainsFunc(s.gaps, gap.differs)
		if differences := r.differences(s); differences != nil {
			bySeries, uses = append(bySeries, differences), uses.With(s.uses)
			if s.cell != nil {
				item.Cells = append(item.Cells, *s.cell)
			}
		}
	}
	slices.SortStableFunc(bySeries, func(a, b []Difference) int { return cmp.Compare(b[0].weight, a[0].weight) })
	item.Differences, item.Causes = slices.Concat(bySeries...), r.causesOf(uses)
	switch {
	case !item.inOld:
		item.Verdict = New
	case !item.inNow:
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

// changed says whether a gap is more than any noise that reaches its series can explain.
func (r *Report) changed(s *series, g gap) bool {
	switch {
	case !g.differs():
		return false
	case !g.fixed && !r.beyond(g) && r.noise.reaches(s.uses):
		return false
	case r.replicated(s, g):
		return g.scatter.distance(g, r.noise.ratio) > r.ScatterThreshold
	}
	return true
}

func (r *Report) beyond(g gap) bool { return g.tested && math.Abs(g.z) > r.Threshold }

func (r *Report) replicated(s *series, g gap) bool {
	return g.scatter != nil && r.noise.escapesErrors(s.uses)
}

// differences gives nothing for a series that has not changed, and else its most
// telling change. One that is over all years is followed by the worst single year.
func (r *Report) differences(s *series) []Difference {
	if !slices.ContainsFunc(s.gaps, func(g gap) bool { return r.changed(s, g) }) {
		return nil
	}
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
		if !r.changed(s, g) {
			continue
		}
		if changes++; d.weight > worst.weight {
			worst = d
		}
	}
	if worst.What != "" { // a cell or a value counts as one
		worst.Others = changes - 1
	}
	if worst.Where == allYears && worstYear.weight > 0 {
		return []Difference{worst, worstYear}
	}
	return []Difference{worst}
}

// describe weighs a change of a number that is not simulated above any other,
// then those furthest beyond simulation error, then the largest.
func (r *Report) describe(s *series, g gap) Difference {
	d := Difference{Panel: s.panel, Series: s.name, Where: g.where, What: g.what, Was: shown(g.old, g.now), Is: shown(g.now, g.old)}
	size := math.Abs(g.now-g.old) / (math.Abs(g.now-g.old) + max(g.scale, math.Abs(g.old))) // below 1
	if g.nowText != "" {
		size, d.Was, d.Is = 0.5, strings.TrimPrefix(g.oldText, "text "), strings.TrimPrefix(g.nowText, "text ")
	}
	if s.was != "" || s.is != "" {
		d.Was, d.Is = cmp.Or(s.was, "empty"), cmp.Or(s.is, "empty")
	}
	d.weight, d.Judgement = size, "simulated, and not tested on its own"
	switch noisy := r.noise.reaches(s.uses); {
	case r.replicated(s, g) && r.changed(s, g):
		distance := g.scatter.distance(g, r.noise.ratio)
		if d.weight, d.Judgement = 3-1/distance, "exceeds Monte Carlo error"; distance < 1000 {
			d.Judgement += fmt.Sprintf(" (%.1f standard errors)", distance)
		}
	case r.replicated(s, g):
		d.weight, d.Judgement = 1+size, "within Monte Carlo error on its own"
	case g.fixed:
		d.weight, d.Judgement = 3+size, "not simulated, so exact"
	case r.beyond(g):
		d.weight, d.Judgement = 3-1/math.Abs(g.z), fmt.Sprintf("exceeds simulation error (%.1f standard errors)", math.Abs(g.z))
	case g.tested && noisy:
		d.weight, d.Judgement = 1+size, "within simulation error on its own"
	case g.tested:
		d.weight, d.Judgement = 1+size, "within simulation error, but the seed is the same"
	}
	return d
}
