// Package estimates holds a study's tables by quantity: those that their files
// hold, and those that the study's formulas derive within each draw.
package estimates

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"agulhas/internal/fault"
	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Series is a quantity by draw and year.
type Series struct {
	*tablefile.Series
	Summary *quantity.Series

	rounding func() precision
}

func newSeries(q *quantity.Quantity, s *tablefile.Series) *Series {
	each := func(visit func(int, []float64)) {
		for year := s.First; year <= s.Last; year++ {
			visit(year, s.Year(year))
		}
	}
	return &Series{
		Series:   s,
		Summary:  &quantity.Series{Quantity: q, First: s.First, Last: s.Last, Size: s.Draws, Each: each},
		rounding: sync.OnceValue(func() precision { return precisionOf(s.Values) }),
	}
}

// Median is the median of a year's draws, or NaN. A series with no years has the same in all.
func (s *Series) Median(year int) float64 {
	if s.Yearless() {
		year = quantity.NoYear
	}
	return s.Summary.Spread(year).Q50.Value
}

// Has says whether any draw has a value in the year.
func (s *Series) Has(year int) bool {
	for draw := range s.Draws {
		if !math.IsNaN(s.At(draw, year)) {
			return true
		}
	}
	return false
}

// Table is one of a study's tables.
type Table struct {
	Data *study.Data
	// Held is what its files hold, and Derived what formulas make of that.
	Held, Derived []*Series
	// Aged is what they hold by age, which is no part of Held.
	Aged []*Aged
	// Draw is each simulation's posterior draw, if a table of projections gives it.
	Draw *tablefile.Series
	// Reading says what each file was taken to be, and LeftOut what was not used.
	Reading, LeftOut, Warnings []string
	// Notes are those of LeftOut that a run mentions too.
	Notes []string

	lacks map[quantity.Name]error // why a quantity is not derived
}

// Quantities lists all that the table has.
func (t *Table) Quantities() []*Series { return slices.Concat(t.Held, t.Derived) }

// Of returns a quantity's series, or nil.
func (t *Table) Of(name quantity.Name) *Series { return find(t.Quantities(), name) }

func find(all []*Series, name quantity.Name) *Series {
	for _, s := range all {
		if s.Summary.Name == name {
			return s
		}
	}
	return nil
}

// Holds implements quantity.Holder.
func (t *Table) Holds() (all quantity.Schema) {
	for _, s := range t.Quantities() {
		all = append(all, s.Summary.Quantity)
	}
	return all
}

// Series implements quantity.Holder.
func (t *Table) Series(name quantity.Name) (*quantity.Series, error) {
	if s := t.Of(name); s != nil {
		return s.Summary, nil
	}
	for _, behind := range t.Data.Quantities.Behind(name) {
		if t.Data.HasAges(behind) {
			return nil, fmt.Errorf("data %s: %s", t.Data.ID, hasAges(behind))
		}
	}
	if t.Data.Quantities.Of(name) == nil {
		return nil, fmt.Errorf("data %s: %w", t.Data.ID, fault.Unknown("quantity", name, t.Holds().Names()))
	}
	if why := t.lacks[name]; why != nil {
		return nil, fmt.Errorf("data %s has no %s, because %w", t.Data.ID, name, why)
	}
	return nil, Source{t}.lacking(name)
}

// Extent returns the table's first and last years, which are both
// quantity.NoYear if it has none, and its number of draws.
func (t *Table) Extent() (first, last, draws int) {
	// A column that nothing asked for does not move the year in which projections begin.
	isUnasked := func(s *Series) bool { return unasked(t.Data, s.Summary.Quantity) }
	asked := slices.DeleteFunc(t.HeldWithAges(), isUnasked)
	if len(asked) == 0 {
		asked = t.Held
	}
	first = math.MaxInt
	for _, s := range asked {
		draws = max(draws, s.Draws)
		if !s.Yearless() {
			first, last = min(first, s.First), max(last, s.Last)
		}
	}
	return min(first, last), last, draws
}

// Tables is every table of a study.
type Tables map[*study.Data]*Table

// CheckMentions refuses a name in a formula that nothing declares and no table has.
func (all Tables) CheckMentions(s *study.Study) error {
	held := func(name quantity.Name) bool {
		return slices.ContainsFunc(s.Data, func(d *study.Data) bool { return all[d].Of(name) != nil })
	}
	unknown := func(name quantity.Name) bool {
		return !held(name) && slices.ContainsFunc(s.Mentions, func(m study.Mention) bool { return m.Name == name })
	}
	known := s.Quantities.Where(func(q *quantity.Quantity) bool { return held(q.Name) || q.Asked && !unknown(q.Name) })
	var faults fault.List
	for _, m := range s.Mentions {
		if unknown(m.Name) {
			cause := fmt.Errorf("unknown name %q: no table has such a column, "+
				"and no quantity or parameter is declared so; %s",
				m.Name, fault.Suggest(m.Name, slices.Concat(known.Names(), m.Local)))
			if s.HasAges(m.Name) || s.LineHasAges(m.Name) {
				cause = errors.New(hasAges(m.Name))
			}
			faults.Add(m.Place.Errorf("%w", m.Formula.Locate(&formula.Error{At: m.At, Cause: cause})))
		}
	}
	return faults.Err()
}
