// Package summary reduces draws and simulations to quantiles, risks and scores,
// each with its simulation error.
//
// Quantiles are found by selection, since sorting for gonum's makes a report take 3.7 times as long.
package summary

import (
	"math"
	"slices"
	"sync"

	"agulhas/pipeline/internal/numeric/parallel"
)

// Levels are the probabilities of the lower limit, the median and the upper limit.
var Levels = [3]float64{0.05, 0.5, 0.95}

// Estimate is a number and the standard error that simulation gives it.
type Estimate struct{ Value, Error float64 }

// Spread summarises some values. All is NaN if there are none.
type Spread struct {
	Count               int
	Mean, Q05, Q50, Q95 Estimate
}

// Summariser computes Spreads, and keeps its working space between them.
type Summariser struct {
	present []float64
	bucketSelector
}

// Of is Summariser.Of with a new workspace.
func Of(values []float64) Spread { return new(Summariser).Of(values) }

var summarisers = sync.Pool{New: func() any { return new(Summariser) }}

// OfEach summarises columns of one length. If they are long, it shares them among the processors that are free.
func OfEach(columns [][]float64) []Spread {
	const long = 10_000
	spreads := make([]Spread, len(columns))
	shares := 1
	if len(columns) > 0 && len(columns[0]) >= long {
		shares = min(parallel.Available(), len(columns))
	}
	_ = parallel.Each(shares, func(share int) error { // which cannot fail
		s := summarisers.Get().(*Summariser)
		defer summarisers.Put(s)
		for i := share; i < len(columns); i += shares {
			spreads[i] = s.Of(columns[i])
		}
		return nil
	})
	return spreads
}

// Quantiles lists the spread's quantiles in the order of Levels.
func (s Spread) Quantiles() [len(Levels)]Estimate { return [...]Estimate{s.Q05, s.Q50, s.Q95} }

// Limits gives the probabilities at the ends of a central interval, such as 0.025 and 0.975 for 95%.
func Limits(percent float64) (low, high float64) { return (100 - percent) / 200, (100 + percent) / 200 }

var none = Estimate{math.NaN(), math.NaN()}

// Of summarises the values that are not NaN, and leaves the slice as it is.
func (s *Summariser) Of(values []float64) Spread {
	values, m, ok := s.dropNaN(values)
	if !ok {
		return Spread{len(values), none, none, none, none}
	}
	n := float64(len(values))
	mean := Estimate{Value: values[0] + m.sum/n}
	if n > 1 {
		mean.Error = math.Sqrt(max(0, m.squares-m.sum*m.sum/n) / (n - 1) / n)
	}
	q := s.quantiles(values, Levels[:])
	return Spread{len(values), mean, q[0], q[1], q[2]}
}

// Quantile gives any one quantile of the values that are not NaN.
func (s *Summariser) Quantile(values []float64, p float64) Estimate {
	values, _, ok := s.dropNaN(values)
	if !ok {
		return none
	}
	return s.quantiles(values, []float64{p})[0]
}

// dropNaN returns the values that are not NaN, and their moments. ok is false if there are none, or if their
// moments are not finite.
func (s *Summariser) dropNaN(values []float64) (present []float64, m moments, ok bool) {
	m = shiftedMoments(values)
	if math.IsNaN(m.sum) {
		s.present = slices.DeleteFunc(append(s.present[:0], values...), math.IsNaN)
		values = s.present
		m = shiftedMoments(values)
	}
	return values, m, len(values) > 0 && !math.IsNaN(m.squares) && !math.IsInf(m.squares, 0)
}

// quantiles are R's default, type 7. The error of one comes from the order
// statistics three binomial SDs, √(n·p·(1−p)), to either side.
func (s *Summariser) quantiles(values []float64, levels []float64) []Estimate {
	n := float64(len(values))
	const reach = 3 // binomial SDs
	// Each level needs the two ranks that it lies between, and one far to either side.
	const (
		below = iota
		above
		farBelow
		farAbove
		perLevel
	)
	binomialSD := func(p float64) float64 { return math.Sqrt(n * p * (1 - p)) }
	clampRank := func(rank float64) int { return int(min(max(rank, 0), n-1)) }
	ranks := make([]int, perLevel*len(levels))
	for i, p := range levels {
		position := (n - 1) * p
		rank := ranks[perLevel*i:]
		rank[below] = clampRank(math.Floor(position))
		rank[above] = clampRank(math.Ceil(position))
		rank[farBelow] = clampRank(math.Round(position - reach*binomialSD(p)))
		rank[farAbove] = clampRank(math.Round(position + reach*binomialSD(p)))
	}
	statistics := s.orderStatistics(values, ranks)
	found := make([]Estimate, len(levels))
	for i, p := range levels {
		rank, at := ranks[perLevel*i:], statistics[perLevel*i:]
		_, fraction := math.Modf((n - 1) * p)
		found[i].Value = at[below] + fraction*(at[above]-at[below])

		sdsApart := float64(max(rank[farAbove]-rank[farBelow], 1)) / binomialSD(p)
		if at[below] == at[farBelow] || at[above] == at[farAbove] {
			sdsApart = 2 // among a few distinct values, a quantile jumps the whole way or not at all
		}
		found[i].Error = (at[farAbove] - at[farBelow]) / sdsApart
	}
	return found
}

// moments holds sums about the first value, which keeps them accurate.
type moments struct{ sum, squares float64 }

// shiftedMoments returns Σ(x − x₀) and Σ(x − x₀)², where x₀ is the first value. It adds the values in pairs, which
// halves the chain of dependent additions, and skips x₀ if their number is odd.
func shiftedMoments(values []float64) moments {
	if len(values) == 0 {
		return moments{}
	}
	first := values[0]
	zero := first * 0 // or NaN, if the first is not finite
	m := moments{sum: zero, squares: zero}
	for i := len(values)%2 + 1; i < len(values); i += 2 {
		a, b := values[i-1], values[i]
		m.sum += (a - first) + (b - first)
		m.squares += (a-first)*(a-first) + (b-first)*(b-first)
	}
	return m
}
