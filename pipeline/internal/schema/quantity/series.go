package quantity

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"agulhas/pipeline/internal/numeric/summary"
)

// NoYear is the one year of a quantity that has none.
const NoYear = 0

// Series is how a quantity is distributed, year by year, over a table's draws or
// a scenario's simulations. Whatever is asked of it is worked out once.
type Series struct {
	*Quantity
	First, Last int // both NoYear for a quantity with no years
	Size        int // draws or simulations
	Simulated   bool
	// SeededFrom is the first year that the seed may change. Those before have no simulation error.
	SeededFrom int
	// Each hands every year's values to visit, in order. For a scenario that means running it again.
	Each func(visit func(year int, values []float64))

	// Early gives the first simulations in a year. It is nil unless they are a scenario's.
	Early func(year int) []float64

	mu        sync.Mutex
	spreads   []summary.Spread
	quantiles map[float64][]summary.Estimate
}

// Yearless says whether the quantity has just one value for each draw or simulation.
func (s *Series) Yearless() bool { return s.Last == NoYear }

// Record takes the summary of the next year from a run that is under way, which saves another.
func (s *Series) Record(spread summary.Spread) {
	s.spreads = append(s.spreads, s.inYear(s.First+len(s.spreads), spread))
}

// inYear takes away the errors of a year that no seed can change.
func (s *Series) inYear(year int, spread summary.Spread) summary.Spread {
	if year < s.SeededFrom && spread.Count > 0 {
		spread.Mean.Error, spread.Q05.Error, spread.Q50.Error, spread.Q95.Error = 0, 0, 0, 0
	}
	return spread
}

// Spread summarises a year. Its Count is 0 if the year has no values.
func (s *Series) Spread(year int) summary.Spread {
	if year < s.First || year > s.Last {
		return summary.Of(nil)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.spreads == nil {
		var summariser summary.Summariser
		s.spreads = slices.Repeat([]summary.Spread{summary.Of(nil)}, s.Last-s.First+1)
		s.Each(func(year int, values []float64) { s.spreads[year-s.First] = s.inYear(year, summariser.Of(values)) })
	}
	return s.spreads[year-s.First]
}

// Quantile gives the point of a year's values that has a share p below it.
func (s *Series) Quantile(p float64, year int) summary.Estimate {
	spread := s.Spread(year)
	if spread.Count == 0 {
		return spread.Q50 // which is missing, as every quantile is
	}
	if level := slices.Index(summary.Levels[:], p); level >= 0 {
		return spread.Quantiles()[level]
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.quantiles == nil {
		s.quantiles = map[float64][]summary.Estimate{}
	}
	if s.quantiles[p] == nil {
		var summariser summary.Summariser
		byYear := make([]summary.Estimate, s.Last-s.First+1)
		s.Each(func(year int, values []float64) { byYear[year-s.First] = summariser.Quantile(values, p) })
		s.quantiles[p] = byYear
	}
	found := s.quantiles[p][year-s.First]
	if year < s.SeededFrom {
		found.Error = 0
	}
	return found
}

// Holder is a table or a scenario.
type Holder interface {
	// Holds lists the quantities that it has.
	Holds() Schema
	// Series returns one of them, or says why there is none.
	Series(Name) (*Series, error)
}

// Check words a warning if some values lie outside the quantity's range.
func (q *Quantity) Check(year int, values []float64) (warning string) {
	least, most := q.Range.Limits()
	i := slices.IndexFunc(values, func(x float64) bool { return x < least || x > most })
	if i < 0 {
		return ""
	}
	when := ""
	if year != NoYear {
		when = fmt.Sprintf(" in %d", year)
	}
	const remedy = "correct its formula or its range"
	return fmt.Sprintf("%s is %.6g%s, outside its range (%s); %s", q.Name, values[i], when, q.Range, remedy)
}

// Sample makes a series with no years from some values, such as a parameter's draws.
func Sample(q *Quantity, values []float64, simulated bool) *Series {
	each := func(visit func(int, []float64)) { visit(NoYear, values) }
	return &Series{Quantity: q, Size: len(values), Simulated: simulated, Each: each}
}

// Values returns a year's draws or simulations, without those that are missing.
func (s *Series) Values(year int) (present []float64) {
	s.Each(func(y int, values []float64) {
		if y == year {
			present = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
		}
	})
	return present
}
