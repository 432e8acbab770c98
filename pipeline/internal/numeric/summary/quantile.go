// Package summary reduces draws and simulations to quantiles, risks and scores,
// each with its simulation error.
package summary

import (
	"math"
	"slices"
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
	selector
}

// Of summarises values for a caller that has only a few to do.
func Of(values []float64) Spread { return new(Summariser).Of(values) }

// Of summarises the values that are not NaN, and leaves the slice as it is.
// Quantiles are R's default, type 7. The error of one comes from the order
// statistics three binomial SDs, √(n·p·(1−p)), to either side.
func (s *Summariser) Of(values []float64) Spread {
	m := scan(values)
	if math.IsNaN(m.sum) {
		s.present = slices.DeleteFunc(append(s.present[:0], values...), math.IsNaN)
		values = s.present
		m = scan(values)
	}
	if len(values) == 0 || math.IsNaN(m.squares) || math.IsInf(m.squares, 0) {
		none := Estimate{math.NaN(), math.NaN()}
		return Spread{len(values), none, none, none, none}
	}
	n := float64(len(values))
	var ranks [4 * len(Levels)]int
	for i, p := range Levels {
		h, sd := (n-1)*p, math.Sqrt(n*p*(1-p))
		for j, rank := range [4]float64{math.Floor(h), math.Ceil(h), math.Round(h - 3*sd), math.Round(h + 3*sd)} {
			ranks[4*i+j] = int(min(max(rank, 0), n-1))
		}
	}
	at := s.orderStatistics(values, m.least, m.most, ranks[:])
	var q [len(Levels)]Estimate
	for i, p := range Levels {
		_, fraction := math.Modf((n - 1) * p)
		x := at[4*i:]
		sds := float64(max(ranks[4*i+3]-ranks[4*i+2], 1)) / math.Sqrt(n*p*(1-p))
		if x[0] == x[2] || x[1] == x[3] {
			sds = 2 // among a few distinct values, a quantile jumps the whole way or not at all
		}
		q[i] = Estimate{x[0] + fraction*(x[1]-x[0]), (x[3] - x[2]) / sds}
	}
	mean := Estimate{Value: values[0] + m.sum/n}
	if n > 1 {
		mean.Error = math.Sqrt(max(0, m.squares-m.sum*m.sum/n) / (n - 1) / n)
	}
	return Spread{len(values), mean, q[0], q[1], q[2]}
}

// moments holds sums about the first value, which keeps them accurate.
type moments struct{ sum, squares, least, most float64 }

func scan(values []float64) moments {
	if len(values) == 0 {
		return moments{}
	}
	first := values[0]
	m := moments{least: first, most: first}
	for _, x := range values {
		m.sum += x - first
		m.squares += (x - first) * (x - first)
		if x < m.least {
			m.least = x
		}
		if x > m.most {
			m.most = x
		}
	}
	return m
}
