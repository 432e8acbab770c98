package formula

import (
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/vector"
)

// reduction is a function over years. It takes in a year at a time, so that no
// trajectory need be kept.
type reduction struct {
	// combine takes a year's values into the results so far. Either may be missing.
	combine func(results, values []float64)
	// mean divides the result by the number of years that had a value.
	mean bool
	// logical holds for ever and always, whose results a skipped year does not bias.
	logical bool
}

var reductions = map[string]*reduction{
	"lowest":  {combine: combining(func(a, b float64) float64 { return min(a, b) })},
	"highest": {combine: combining(func(a, b float64) float64 { return max(a, b) })},
	"total":   {combine: sum},
	"average": {combine: sum, mean: true},
	"ever":    {combine: conditions(func(a, b float64) float64 { return max(a, b) }), logical: true},
	"always":  {combine: conditions(func(a, b float64) float64 { return min(a, b) }), logical: true},
}

// IsOverYears says whether a function is one over years, such as lowest.
func IsOverYears(function string) bool { return reductions[function] != nil }

// combining takes in values by f, and passes over those that are missing.
func combining(f func(result, value float64) float64) func(results, values []float64) {
	return func(results, values []float64) {
		for i, x := range values {
			switch {
			case math.IsNaN(x):
			case math.IsNaN(results[i]):
				results[i] = x
			default:
				results[i] = f(results[i], x)
			}
		}
	}
}

// conditions combines conditions, of which any value but 0 is true.
func conditions(f func(result, value float64) float64) func(results, values []float64) {
	return func(results, values []float64) {
		for i, x := range values {
			switch holds := vector.Truth(x != 0); {
			case math.IsNaN(x):
			case math.IsNaN(results[i]):
				results[i] = holds
			default:
				results[i] = f(results[i], holds)
			}
		}
	}
}

// sum is combining with +, written out to save a call for each value.
func sum(results, values []float64) {
	for i, x := range values {
		switch {
		case math.IsNaN(x):
		case math.IsNaN(results[i]):
			results[i] = x
		default:
			results[i] += x
		}
	}
}

// accumulator is a reduction under way.
type accumulator struct {
	*statistic
	next    int // the year to be taken in
	results []float64
	counts  []uint16 // for a mean
	short   []bool   // marks each result that lacks a year which it must have; nil if none does
}

func (s *statistic) start(from int) *accumulator {
	a := &accumulator{statistic: s, next: from, results: slices.Repeat([]float64{math.NaN()}, s.Size)}
	if s.mean {
		a.counts = make([]uint16, s.Size)
	}
	return a
}

// through takes in the years up to last. valuesIn hands over a year's values, in one or more blocks.
func (a *accumulator) through(last int, valuesIn func(year int, use func(start int, values []float64))) {
	for ; a.next <= last; a.next++ {
		lacking := 0
		valuesIn(a.next, func(start int, values []float64) { lacking += a.add(start, values) })
		if lacking > 0 && lacking < a.Size && !a.logical && a.missing.Skipped == 0 {
			a.missing.Skipped = a.next
		}
	}
}

// add takes in a block of the next year, and returns how many of its values were missing.
func (a *accumulator) add(start int, values []float64) (lacking int) {
	a.combine(a.results[start:], values)
	if a.mean {
		for i, x := range values {
			if !math.IsNaN(x) {
				a.counts[start+i]++
			}
		}
	}
	lacking = countMissing(values)
	if lacking > 0 && a.passesAnEnd(a.next) {
		a.markShort(start, values)
	}
	return lacking
}

func (a *accumulator) markShort(start int, values []float64) {
	if a.OnShortWindow != nil {
		a.OnShortWindow(a.call)
		return
	}
	if a.short == nil {
		a.short = make([]bool, a.Size)
	}
	for i, x := range values {
		if math.IsNaN(x) {
			a.short[start+i] = true
		}
	}
}

// read writes the results so far.
func (a *accumulator) read(out []float64) {
	for i, x := range a.results {
		if a.mean {
			x /= float64(a.counts[i])
		}
		out[i] = finite(x)
	}
	for i, short := range a.short {
		if short {
			out[i] = math.NaN()
		}
	}
}
