package baseline

import (
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/schema/quantity"
)

// revision is a table's quantity that differs between two runs.
type revision struct {
	old, now *Table
	// reordered means that the table's draws are the same ones in another order.
	reordered bool
	quantiles *series
}

// revisions lists the quantities that differ. For a replicate it lists all.
func (p *pairing) revisions() (all []*revision) {
	byPart := func(t *Table, old bool) string { return p.renames.dotted(t.part(), old) }
	for _, pair := range match(p.old.Tables, p.now.Tables, byPart) {
		old, now := pair.old, pair.now
		if old != nil && now != nil && old.same(now) && !p.replicate {
			continue
		}
		r := &revision{old: old, now: now}
		all = append(all, r)
		if !pair.inBoth() {
			continue
		}
		r.reordered = old.Whole == now.Whole && old.sameInAnyOrder(now)
		r.quantiles = &series{panel: now.Data, name: now.Quantity, uses: provenance.Uses{now.part()}}
		r.quantiles.gaps = quantileGaps(old, now)
	}
	return all
}

// averageWidth names the last of quantileGaps.
const averageWidth = "average width of the 90% interval"

// namedRow is a row of Quantiles, with its year, its age or both.
type namedRow struct {
	name string
	Row
}

func (t *Table) namedRows() (rows []*namedRow) {
	for i, row := range t.Quantiles {
		name := fmt.Sprint(row[0])
		if t.Ages != nil && t.FirstYear == quantity.NoYear {
			name = fmt.Sprint("age ", t.Ages[i])
		} else if t.Ages != nil {
			name += fmt.Sprint(" at age ", t.Ages[i])
		}
		rows = append(rows, &namedRow{name, row})
	}
	return rows
}

// quantileGaps pairs each shared year's quantiles. Their averages follow, which show a small shift of all years.
func quantileGaps(old, now *Table) (gaps []gap) {
	years := match(old.namedRows(), now.namedRows(), func(row *namedRow, _ bool) string { return row.name })
	years = slices.DeleteFunc(years, func(rows pair[*namedRow]) bool { return !rows.inBoth() })
	if len(years) == 0 {
		return nil
	}
	var averages []gap
	for j, level := range summary.Levels {
		average := overAllYears("average "+levelName(level), 0, 0)
		average.fixed = true
		for _, rows := range years {
			g := gap{point: rows.now.name, what: levelName(level), fixed: true}
			g.old, g.now = rows.old.Row[1+j], rows.now.Row[1+j]
			if now.FirstYear != quantity.NoYear || now.Ages != nil {
				g.where = g.point
			}
			gaps = append(gaps, g)
			average.old += g.old / float64(len(years))
			average.now += g.now / float64(len(years))
		}
		averages = append(averages, average)
	}
	low, high := averages[0], averages[2]
	width := overAllYears(averageWidth, high.old-low.old, high.now-low.now)
	width.fixed = true
	return slices.Concat(gaps, averages, []gap{width})
}

// judgePosteriors lists the quantities that were said to be only sampled again,
// and have moved by more than that explains.
func (r *Report) judgePosteriors() {
	r.Posteriors = nil
	for _, revision := range r.revisions {
		s := revision.quantiles
		if s == nil || !r.noise.redrawn.Meets(s.uses) {
			continue
		}
		item := &Item{ID: revision.now.Data + "." + revision.now.Quantity, inOld: true, inNow: true}
		item.series = []*series{s}
		r.judge(item)
		if item.Verdict == Changed {
			r.Posteriors = append(r.Posteriors, item)
		}
	}
}

// describe says how the quantity differs.
func (r *revision) describe() string {
	old, now := r.old, r.now
	switch {
	case old == nil:
		return "new"
	case now == nil:
		return "gone"
	case r.reordered:
		return "the same draws in another order"
	case old.sameInAnyOrder(now):
		return "the same draws, but paired otherwise with those of its other quantities"
	}
	var parts []string
	if extent := yearsGainedAndLost(old.years(), now.years()); extent != "" {
		parts = append(parts, extent)
	}
	if was, is := old.ages(), now.ages(); was != is {
		parts = append(parts, fmt.Sprintf("had %s, now %s", was, is))
	}
	differing := differingYears(old, now)
	switch {
	case old.Draws != now.Draws:
		parts = append(parts, fmt.Sprintf("had %d draws, now %d", old.Draws, now.Draws))
	case now.FirstYear == quantity.NoYear:
		parts = append(parts, "differs")
	case differing != nil:
		parts = append(parts, "differs in "+runsOf(differing))
	}
	medians := slices.DeleteFunc(slices.Clone(r.quantiles.gaps), func(g gap) bool { return g.what != levelName(0.5) })
	oneYearEdited := len(differing) == 1 && len(parts) == 1 // an average over all years would say little of that
	if len(medians) > 1 && now.Ages != nil {
		parts = append(parts, strings.Replace(revised(medians), "shared years", "shared medians", 1))
	} else if len(medians) > 1 && !oneYearEdited {
		parts = append(parts, revised(medians))
	}
	if spread := r.spread(); spread != "" {
		parts = append(parts, spread)
	}
	return strings.Join(parts, "; ")
}

// differingYears lists the shared years whose draws are not as they were.
func differingYears(old, now *Table) (years []float64) {
	end := min(old.FirstYear+len(old.Digests), now.FirstYear+len(now.Digests))
	for year := max(old.FirstYear, now.FirstYear); year < end; year++ {
		if old.Digests[year-old.FirstYear] != now.Digests[year-now.FirstYear] {
			years = append(years, float64(year))
		}
	}
	return years
}

func (t *Table) years() (years []float64) {
	for i := range t.Digests {
		years = append(years, float64(t.FirstYear+i))
	}
	return years
}

func (t *Table) ages() string {
	if len(t.Ages) == 0 {
		return "no ages"
	}
	return "ages " + numeral.Span(slices.Min(t.Ages), slices.Max(t.Ages))
}

// spread says how much wider or narrower the draws have become, if that is a twentieth or more.
func (r *revision) spread() string {
	i := slices.IndexFunc(r.quantiles.gaps, func(g gap) bool { return g.what == averageWidth })
	if i < 0 || r.quantiles.gaps[i].old == 0 {
		return ""
	}
	const worthSaying = 5 // per cent
	width := r.quantiles.gaps[i]
	switch percent := 100 * (width.now/width.old - 1); {
	case percent >= worthSaying:
		return fmt.Sprintf("its 90%% intervals are %.0f%% wider", percent)
	case percent <= -worthSaying:
		return fmt.Sprintf("its 90%% intervals are %.0f%% narrower", -percent)
	}
	return ""
}
