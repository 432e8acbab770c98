package baseline

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/read/tablefile"
	"agulhas/pipeline/internal/schema/quantity"
)

// Table is one quantity of one table of estimates.
type Table struct {
	Data      string `json:"data"`
	Quantity  string `json:"quantity"`
	Draws     int    `json:"draws"`
	FirstYear int    `json:"first_year"`
	// Digests has a short one of each year's draws, in their order.
	Digests []string `json:"digests"`

	// Format 1 has none of these. Trajectories is a digest of the quantity's draws
	// in any order, and Whole one of the whole table's.
	Trajectories string  `json:"trajectories,omitempty"`
	Whole        string  `json:"whole,omitempty"`
	Effective    float64 `json:"effective_draws,omitempty"`
	// Quantiles has a row for each year with values: the year, and its 5%, 50% and 95% points.
	Quantiles []Row `json:"quantiles,omitempty"`
}

const quantileWidth = 4

func tablesOf(t *estimates.Table) (all []*Table) {
	var held []*tablefile.Series
	for _, s := range t.Held {
		held = append(held, s.Series)
	}
	whole := unordered(held...)
	for _, s := range t.Held {
		stored := &Table{
			Data: t.Data.ID, Quantity: s.Quantity, Draws: s.Draws, FirstYear: s.First,
			Trajectories: unordered(s.Series), Whole: whole, Effective: math.Ceil(s.EffectiveDraws()),
		}
		for year := s.First; year <= s.Last; year++ {
			stored.Digests = append(stored.Digests, digest(appendBits(nil, s.Year(year)))[:8])
			if at := s.Summary.Spread(year); !math.IsNaN(at.Q50.Value) {
				stored.Quantiles = append(stored.Quantiles, Row{float64(year), at.Q05.Value, at.Q50.Value, at.Q95.Value})
			}
		}
		all = append(all, stored)
	}
	return all
}

// appendBits adds the values as they were read, so that saving a table in another form changes no digest.
func appendBits(bits []byte, values []float64) []byte {
	for _, x := range values {
		if !math.IsNaN(x) {
			bits = binary.BigEndian.AppendUint64(bits, math.Float64bits(x))
		}
	}
	return bits
}

// unordered adds up a digest of each draw, which no order of the draws changes.
func unordered(all ...*tablefile.Series) string {
	draws := 0
	for _, s := range all {
		draws = max(draws, s.Draws)
	}
	var total uint64
	var bits []byte
	for d := range draws {
		bits = bits[:0]
		for _, s := range all {
			if s.Draws == draws {
				bits = appendBits(bits, s.Draw(d))
			}
		}
		sum := sha256.Sum256(bits)
		total += binary.BigEndian.Uint64(sum[:])
	}
	return strconv.FormatUint(total, 16)
}

func (t *Table) part() string { return "data." + t.Data + "." + t.Quantity }

func (t *Table) same(other *Table) bool {
	return t.Draws == other.Draws && t.FirstYear == other.FirstYear && slices.Equal(t.Digests, other.Digests)
}

func (t *Table) sameInAnyOrder(other *Table) bool {
	return t.Trajectories == other.Trajectories && t.FirstYear == other.FirstYear
}

// revision is a table's quantity that differs between two runs.
type revision struct {
	old, now *Table
	// reordered means that the table's draws are the same ones in another order.
	reordered bool
	quantiles *series
}

// revisions lists the quantities that differ. For a replicate it lists all.
func (p *pairing) revisions() (all []*revision) {
	pairs := match(p.old.Tables, p.now.Tables, func(t *Table, old bool) string { return p.renames.dotted(t.part(), old) })
	for _, pair := range pairs {
		old, now := pair.old, pair.now
		if old != nil && now != nil && old.same(now) && !p.replicate {
			continue
		}
		r := &revision{old: old, now: now}
		if all = append(all, r); old == nil || now == nil {
			continue
		}
		r.reordered = old.Whole == now.Whole && old.sameInAnyOrder(now)
		r.quantiles = &series{name: now.Quantity, uses: study.Uses{now.part()}, panel: now.Data, gaps: quantileGaps(old, now)}
	}
	return all
}

// averageWidth names the last of quantileGaps.
const averageWidth = "average width of the 90% interval"

// quantileGaps pairs each shared year's quantiles. Their averages follow, which show a small shift of all years.
func quantileGaps(old, now *Table) (gaps []gap) {
	years := match(old.Quantiles, now.Quantiles, func(row Row, _ bool) string { return fmt.Sprint(row[0]) })
	years = slices.DeleteFunc(years, func(rows pair[Row]) bool { return !rows.inBoth() })
	if len(years) == 0 {
		return nil
	}
	var averages []gap
	for j, level := range summary.Levels {
		average := gap{point: allYears, where: allYears, what: "average " + levelName(level), fixed: true}
		for _, rows := range years {
			year := fmt.Sprint(rows.now[0])
			g := gap{point: year, what: levelName(level), old: rows.old[1+j], now: rows.now[1+j], fixed: true}
			if now.FirstYear != quantity.NoYear {
				g.where = year
			}
			gaps = append(gaps, g)
			average.old += g.old / float64(len(years))
			average.now += g.now / float64(len(years))
		}
		averages = append(averages, average)
	}
	low, high := averages[0], averages[2]
	width := gap{point: allYears, where: allYears, what: averageWidth, old: high.old - low.old, now: high.now - low.now, fixed: true}
	return slices.Concat(gaps, averages, []gap{width})
}

// judgePosteriors lists the quantities that were said to be only sampled again, and have moved by more than that explains.
func (r *Report) judgePosteriors() {
	r.Posteriors = nil
	for _, revision := range r.revisions {
		s := revision.quantiles
		if s == nil || !r.noise.redrawn.Meets(s.uses) {
			continue
		}
		item := &Item{ID: revision.now.Data + "." + revision.now.Quantity, inOld: true, inNow: true, series: []*series{s}}
		if r.judge(item); item.Verdict == Changed {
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
	shared := span{max(old.FirstYear, now.FirstYear), min(old.FirstYear+len(old.Digests), now.FirstYear+len(now.Digests))}
	if extent := yearsGainedAndLost(old.years(), now.years()); extent != "" {
		parts = append(parts, extent)
	}
	var differing []float64
	for year := shared.from; year < shared.to; year++ {
		if old.Digests[year-old.FirstYear] != now.Digests[year-now.FirstYear] {
			differing = append(differing, float64(year))
		}
	}
	switch {
	case old.Draws != now.Draws:
		parts = append(parts, fmt.Sprintf("had %d draws, now %d", old.Draws, now.Draws))
	case now.FirstYear == quantity.NoYear:
		parts = append(parts, "differs")
	case differing != nil:
		parts = append(parts, "differs in "+runsOf(differing))
	}
	medians := slices.DeleteFunc(slices.Clone(r.quantiles.gaps), func(g gap) bool { return g.what != levelName(0.5) })
	if len(medians) > 1 && (len(differing) != 1 || len(parts) > 1) {
		parts = append(parts, revised(medians))
	}
	if spread := r.spread(); spread != "" {
		parts = append(parts, spread)
	}
	return strings.Join(parts, "; ")
}

func (t *Table) years() (years []float64) {
	for i := range t.Digests {
		years = append(years, float64(t.FirstYear+i))
	}
	return years
}

// spread says how much wider or narrower the draws have become, if that is a twentieth or more.
func (r *revision) spread() string {
	i := slices.IndexFunc(r.quantiles.gaps, func(g gap) bool { return g.what == averageWidth })
	if i < 0 || r.quantiles.gaps[i].old == 0 {
		return ""
	}
	switch percent := 100 * (r.quantiles.gaps[i].now/r.quantiles.gaps[i].old - 1); {
	case percent >= 5:
		return fmt.Sprintf("its 90%% intervals are %.0f%% wider", percent)
	case percent <= -5:
		return fmt.Sprintf("its 90%% intervals are %.0f%% narrower", -percent)
	}
	return ""
}
