package formula

import (
	"maps"
	"math"
	"slices"

	"github.com/tphakala/simd/f64"

	"agulhas/pipeline/internal/numeric/vector"
)

// reduction is a function over years. It takes in a year at a time, so that no
// trajectory need be kept.
type reduction struct {
	// combine takes a year's values, of which none is missing, into the results so far.
	combine func(results, values []float64)
	// neutral is the result before any year, and also a value that changes no result.
	neutral float64
	// mean divides the result by the number of years that had a value.
	mean bool
	// logical holds for ever and always, whose results a skipped year does not bias.
	logical bool
}

var reductions = map[string]*reduction{
	"lowest":  {combine: keepLowest, neutral: math.Inf(1)},
	"highest": {combine: keepHighest, neutral: math.Inf(-1)},
	"total":   {combine: keepTotal},
	"average": {combine: keepTotal, mean: true},
	"ever":    {combine: keepAny, logical: true},
	"always":  {combine: keepAll, neutral: 1, logical: true},
}

// OverYears lists the functions over years.
func OverYears() []string { return slices.Sorted(maps.Keys(reductions)) }

// IsOverYears says whether a function is one over years, such as lowest.
func IsOverYears(function string) bool { return reductions[function] != nil }

func keepTotal(results, values []float64) { f64.Add(results, results, values) }

func keepLowest(results, values []float64) {
	for i, x := range values[:len(results)] {
		results[i] = min(results[i], x)
	}
}

func keepHighest(results, values []float64) {
	for i, x := range values[:len(results)] {
		results[i] = max(results[i], x)
	}
}

func keepAny(results, values []float64) {
	var sizes [block]float64
	for start := 0; start < len(results); start += block {
		part := results[start:min(start+block, len(results))]
		f64.Abs(sizes[:], values[start:])
		f64.Add(part, part, sizes[:])
	}
}

func keepAll(results, values []float64) {
	for i, x := range values[:len(results)] {
		results[i] *= vector.Truth(x != 0)
	}
}

// accumulator is a reduction under way.
type accumulator struct {
	*statistic
	next    int // the year to be taken in
	results []float64
	years   int      // how many have been
	skipped []uint16 // how many of them each result has passed over; nil if none has
	short   []bool   // marks each result that lacks a year which it must have; nil if none does
}

func (s *statistic) start(from int) *accumulator {
	return &accumulator{statistic: s, next: from, results: s.Pool.Filled(s.neutral)}
}

// through takes in the years up to last. valuesIn hands over a year's values.
func (a *accumulator) through(last int, valuesIn func(year int, use func(values []float64))) {
	for ; a.next <= last; a.next++ {
		valuesIn(a.next, a.add)
		a.years++
	}
}

func (a *accumulator) add(values []float64) {
	lacking := countMissing(values)
	if lacking == 0 {
		a.combine(a.results, values)
		return
	}
	if lacking < a.Size && !a.logical && a.missing.Skipped == 0 {
		a.missing.Skipped = a.next
	}
	if a.passesAnEnd(a.next) {
		a.markShort(values)
	}
	if a.skipped == nil {
		a.skipped = make([]uint16, a.Size)
	}
	present := a.Pool.Get()
	for i, x := range values {
		present[i] = x
		if math.IsNaN(x) {
			present[i] = a.neutral
			a.skipped[i]++
		}
	}
	a.combine(a.results, present)
	a.Pool.Put(present)
}

func (a *accumulator) markShort(values []float64) {
	if a.OnShortWindow != nil {
		a.OnShortWindow(a.call)
		return
	}
	if a.short == nil {
		a.short = make([]bool, a.Size)
	}
	for i, x := range values {
		a.short[i] = a.short[i] || math.IsNaN(x)
	}
}

// read writes the results so far.
func (a *accumulator) read(out []float64) {
	for i, x := range a.results {
		years := a.years
		if a.skipped != nil {
			years -= int(a.skipped[i])
		}
		switch {
		case years == 0 || a.short != nil && a.short[i]:
			x = math.NaN()
		case a.mean:
			x /= float64(years)
		case a.logical:
			x = vector.Truth(x != 0)
		}
		out[i] = finite(x)
	}
}
