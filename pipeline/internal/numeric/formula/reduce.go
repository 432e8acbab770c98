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
}

var reductions = map[string]*reduction{
	"lowest":  {combine: combining(func(a, b float64) float64 { return min(a, b) })},
	"highest": {combine: combining(func(a, b float64) float64 { return max(a, b) })},
	"total":   {combine: sum},
	"average": {combine: sum, mean: true},
	"ever":    {combine: conditions(func(a, b float64) float64 { return max(a, b) })},
	"always":  {combine: conditions(func(a, b float64) float64 { return min(a, b) })},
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

// tally is a reduction under way.
type tally struct {
	*reduction
	next    int // the year to be taken in
	results []float64
	counts  []uint16 // for a mean
}

func (r *reduction) start(size, from int) *tally {
	t := &tally{reduction: r, next: from, results: slices.Repeat([]float64{math.NaN()}, size)}
	if r.mean {
		t.counts = make([]uint16, size)
	}
	return t
}

// through takes in the argument's values up to a year.
func (t *tally) through(last int, argument *program) {
	for ; t.next <= last; t.next++ {
		argument.run(t.next, t.add)
	}
}

func (t *tally) add(start int, values []float64) {
	t.combine(t.results[start:], values)
	if !t.mean {
		return
	}
	for i, x := range values {
		if !math.IsNaN(x) {
			t.counts[start+i]++
		}
	}
}

// read writes the results so far.
func (t *tally) read(out []float64) {
	for i, x := range t.results {
		if t.mean {
			x /= float64(t.counts[i])
		}
		out[i] = finite(x)
	}
}
