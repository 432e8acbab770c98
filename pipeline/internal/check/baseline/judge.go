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

	rank rank
}

// rank says how telling a difference is: by its evidence, and then by its size.
type rank struct {
	evidence evidence
	// size is in standard errors for what is beyond noise, and else is relative.
	size float64
}

// evidence is how surely a difference is a true change, from the least sure.
type evidence int

const (
	untested evidence = iota
	withinNoise
	beyondNoise
	exact
)

func (r rank) compare(other rank) int {
	return cmp.Or(cmp.Compare(r.evidence, other.evidence), cmp.Compare(r.size, other.size))
}

func (r rank) above(other rank) bool { return r.compare(other) > 0 }

func (r *Report) judgeAll() {
	r.findCauses()
	for _, item := range slices.Concat(r.Figures, r.Images, r.Tables, r.Fits) {
		r.judge(item)
	}
	r.judgePassages()
	r.judgePosteriors()
	for _, l := range r.Lists() {
		slices.SortStableFunc(l.Items, graverFirst)
	}
}

// judge gives an item its verdict, its differences and their causes.
func (r *Report) judge(item *Item) {
	moved := false
	uses := item.uses
	item.Cells = nil
	var bySeries [][]Difference
	for _, s := range item.series {
		if s.unseen() {
			continue
		}
		moved = moved || slices.ContainsFunc(s.gaps, gap.differs)
		if differences := r.differences(s); differences != nil {
			bySeries = append(bySeries, differences)
			uses = uses.With(s.uses)
			if s.cell != nil {
				item.Cells = append(item.Cells, *s.cell)
			}
		}
	}
	slices.SortStableFunc(bySeries, func(a, b []Difference) int { return b[0].rank.compare(a[0].rank) })
	item.Differences = slices.Concat(bySeries...)
	item.Causes = r.causesOf(uses)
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

func (r *Report) hasChanged(s *series) bool {
	return slices.ContainsFunc(s.gaps, func(g gap) bool { return r.changed(s, g) })
}

// beyond says whether a gap has failed its test against simulation error.
func (r *Report) beyond(g gap) bool { return g.tested && math.Abs(g.z) > r.Threshold }

// replicated says whether replicates have the last word on a gap.
func (r *Report) replicated(s *series, g gap) bool {
	return g.scatter != nil && (s.combined || r.noise.escapesErrors(s.uses))
}

// differences gives nothing for a series that has not changed, and else its most
// telling change. One that is over all years is followed by the worst single year.
func (r *Report) differences(s *series) []Difference {
	if !r.hasChanged(s) {
		return nil
	}
	var worst, worstYear Difference
	changes := 0
	for _, g := range s.gaps {
		if !g.differs() {
			continue
		}
		d := r.describe(s, g)
		if g.where != allYears && d.rank.above(worstYear.rank) {
			worstYear = d
		}
		if !r.changed(s, g) {
			continue
		}
		changes++
		if d.rank.above(worst.rank) {
			worst = d
		}
	}
	if worst.What != "" { // a cell or a value counts as one
		worst.Others = changes - 1
	}
	if worst.Where == allYears && worstYear != (Difference{}) {
		return []Difference{worst, worstYear}
	}
	return []Difference{worst}
}

// describe words a gap, and ranks it.
func (r *Report) describe(s *series, g gap) Difference {
	d := Difference{Panel: s.panel, Series: s.name, Where: g.where, What: g.what}
	switch {
	case s.was != "" || s.is != "":
		d.Was, d.Is = cmp.Or(s.was, "empty"), cmp.Or(s.is, "empty")
	case g.nowText != "":
		d.Was, d.Is = strings.TrimPrefix(g.oldText, textForm), strings.TrimPrefix(g.nowText, textForm)
	default:
		d.Was, d.Is = g.shown()
	}
	d.rank, d.Judgement = r.weigh(s, g)
	return d
}

// weigh says how a gap stands against the noise, as a rank and in words.
func (r *Report) weigh(s *series, g gap) (rank, string) {
	size := g.relativeSize()
	switch {
	case r.replicated(s, g) && r.changed(s, g):
		const mostWorthPrinting = 1000
		distance := g.scatter.distance(g, r.noise.ratio)
		judgement := "exceeds Monte Carlo error"
		if distance < mostWorthPrinting {
			judgement += fmt.Sprintf(" (%.1f standard errors)", distance)
		}
		return rank{beyondNoise, distance}, judgement
	case r.replicated(s, g):
		return rank{withinNoise, size}, "within Monte Carlo error on its own"
	case g.fixed:
		return rank{exact, size}, "not simulated, so exact"
	case r.beyond(g):
		distance := math.Abs(g.z)
		return rank{beyondNoise, distance}, fmt.Sprintf("exceeds simulation error (%.1f standard errors)", distance)
	case g.tested && r.noise.reaches(s.uses):
		return rank{withinNoise, size}, "within simulation error on its own"
	case g.tested:
		return rank{withinNoise, size}, "within simulation error, but the seed is the same"
	}
	return rank{untested, size}, "simulated, and not tested on its own"
}
