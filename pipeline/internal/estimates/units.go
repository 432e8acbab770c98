package estimates

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/schema/quantity"
)

// Typical is about the median of a year's draws. It is NaN if the year has none.
func (s *Series) Typical(year int) float64 {
	sample := s.sample(year)
	return sample[len(sample)/2]
}

// Factors between the values of two years.
const (
	leastJump = 300 // that suggests another unit, as units differ by a thousand or more
	alike     = 10  // by which years may differ and still agree
)

// apart is the factor between two positive numbers, whichever is the greater.
func apart(a, b float64) float64 { return max(a/b, b/a) }

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// warnOfJump looks for a year that is in another unit than those beside it. Recruits and a study's
// own quantities may vary wildly, so for them it must stand alone. Biomass and catch do not.
func (t *Table) warnOfJump(s *Series) {
	var years []int
	var values []float64
	for year := s.First; year <= s.Last; year++ {
		x := s.Typical(year)
		if x < 0 || s.Summary.Range == quantity.Proportion {
			return
		}
		if x > 0 {
			years = append(years, year)
			values = append(values, x)
		}
	}
	odd := loneValue(values)
	if odd < 0 && s.Summary.Steady {
		odd = firstJump(values)
	}
	if odd < 0 {
		return
	}
	beside := odd - 1
	if odd == 0 {
		beside = 1
	}
	t.warnf("%s is %.7g in %d (%s), but %.7g in %d; check that every year is in the same unit",
		s.Quantity, values[odd], years[odd], s.Place(0, years[odd]), values[beside], years[beside])
}

// firstJump returns the index of the first value that is far from the one before it, or −1.
func firstJump(values []float64) int {
	for i := 1; i < len(values); i++ {
		if apart(values[i], values[i-1]) >= leastJump {
			return i
		}
	}
	return -1
}

// loneValue returns the index of a value that is far from its two neighbours while they agree, or −1.
// A high one must be well above the median too. Since recruitment can fail, a low one counts only if all others agree.
func loneValue(values []float64) int {
	const window = 3 // a value and its neighbours, which at either end are both on one side
	if len(values) < window {
		return -1
	}
	sorted := slices.Sorted(slices.Values(values))
	usual := median(sorted)
	othersAgree := sorted[len(sorted)-1] <= alike*sorted[1] // all but the lowest
	for i, x := range values {
		first := min(max(i-1, 0), len(values)-window)
		near := slices.Concat(values[first:i], values[i+1:first+window])
		standsOut := apart(near[0], near[1]) <= alike && apart(x, math.Sqrt(near[0]*near[1])) >= leastJump
		high := x > usual*leastJump/alike
		low := x < usual && othersAgree
		if standsOut && (high || low) {
			return i
		}
	}
	return -1
}

// UnitWarnings names the amounts that are out of all proportion to others, over the years that have both.
func (s Source) UnitWarnings() (warnings []string) {
	for _, q := range s[0].Data.Quantities {
		bound := q.Ratio
		part, owner := s.holder(q.Name)
		if part == nil || bound == nil {
			continue
		}
		var wholes []*Series
		var names, ids []string
		for _, name := range bound.To {
			if whole, id := s.holder(name); whole != nil {
				wholes = append(wholes, whole)
				names = append(names, string(name))
				ids = append(ids, id)
			}
		}
		if ratio := typicalRatio(part, wholes); ratio < bound.Least || ratio > bound.Most {
			warnings = append(warnings, fmt.Sprintf("data %s: %s is typically %.4g times the %s of data %s; "+
				"check that both are in %s, or set scale (--scale)", owner, q.Name, ratio,
				strings.Join(names, " + "), strings.Join(slices.Compact(ids), " and "), part.Summary.Unit))
		}
	}
	return warnings
}

// holder returns a quantity from the first table whose files have it, and that table's id.
func (s Source) holder(name quantity.Name) (*Series, string) {
	for _, t := range s {
		if series := find(t.Held, name); series != nil {
			return series, t.Data.ID
		}
	}
	return nil, ""
}

// typicalRatio is the median over years of a series divided by the sum of some others, or NaN.
func typicalRatio(part *Series, wholes []*Series) float64 {
	var ratios []float64
	for year := part.First; year <= part.Last; year++ {
		sum := 0.0
		for _, whole := range wholes {
			sum += whole.Typical(year)
		}
		if ratio := part.Typical(year) / sum; ratio > 0 && sum > 0 {
			ratios = append(ratios, ratio)
		}
	}
	if ratios == nil {
		return math.NaN()
	}
	return median(ratios)
}
