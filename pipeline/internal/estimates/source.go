package estimates

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"agulhas/internal/numeral"
	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Source is the tables that a fit or a scenario names, taken as one.
type Source []*Table

// Source gathers some tables.
func (t Tables) Source(data []*study.Data) Source {
	source := make(Source, len(data))
	for i, d := range data {
		source[i] = t[d]
	}
	return source
}

// Over returns a quantity that has values in every year from first to last.
func (s Source) Over(q quantity.Name, first, last int) (*Series, error) {
	series, err := s.Find(q)
	if err != nil {
		return nil, err
	}
	for year := last; year >= first; year-- {
		if !series.Has(year) {
			return nil, fmt.Errorf("%s is needed for %s, and %d has none (its years are %d–%d)",
				q, numeral.Span(first, last), year, series.First, series.Last)
		}
	}
	return series, nil
}

// Draws is the number of draws that the tables share; a plain series goes with any.
func (s Source) Draws() (int, error) {
	draws := 1
	var owner string // the first table with several
	for _, t := range s {
		_, _, n := t.Extent()
		switch {
		case n == 1 || n == draws:
		case draws == 1:
			draws = n
			owner = t.Data.ID
		default:
			return 0, fmt.Errorf("%s has %d draws and %s has %d; tables used together need the same draws, or only one",
				owner, draws, t.Data.ID, n)
		}
	}
	return draws, nil
}

// ErrLacking marks a quantity that none of the tables has.
var ErrLacking = errors.New("there is no")

// Find returns a quantity that one of the tables holds, or that they derive together.
func (s Source) Find(name quantity.Name) (*Series, error) {
	series, err := s.Held(name)
	if !errors.Is(err, ErrLacking) || len(s) == 0 {
		return series, err
	}
	q := s[0].Data.Quantities.Of(name)
	if q == nil || q.Formula == nil {
		return nil, err
	}
	if own := s[0].Of(name); own != nil && len(s) == 1 {
		return own, nil
	}
	if series, err = s.deriveOne(q); err != nil {
		return nil, fmt.Errorf("%s cannot be derived, because %w", name, err)
	}
	return series, nil
}

// Held returns a quantity that is in the tables' files. Several may have it only
// for different years, as a history and a projection of it do.
func (s Source) Held(name quantity.Name) (found *Series, err error) {
	var owner string
	for _, t := range s {
		own := find(t.Held, name)
		switch {
		case t.Data.Projections:
			return nil, fmt.Errorf("data %s is a scenario's table of projections, not estimates", t.Data.ID)
		case own == nil:
		case found == nil:
			found, owner = own, t.Data.ID
		case overlap(found, own):
			return nil, inBoth(name, owner, t.Data.ID)
		default:
			found = spliced(found, own)
		}
	}
	if found == nil {
		return nil, s.lacking(name)
	}
	return found, nil
}

// overlap holds if two series have a year in common. One with no years serves them all.
func overlap(a, b *Series) bool {
	return a.First <= b.Last && b.First <= a.Last || a.Yearless() || b.Yearless()
}

func inBoth(name quantity.Name, one, other string) error {
	return fmt.Errorf("%s is in both %s and %s; "+
		"name only one of them, or set years so that they do not overlap", name, one, other)
}

// Earliest returns the annual series of a quantity that ends first, and its table, or nil.
func (s Source) Earliest(name quantity.Name) (found *Series, owner *study.Data) {
	for _, t := range s {
		if own := t.Of(name); own != nil && !own.Yearless() && (found == nil || own.Last < found.Last) {
			found, owner = own, t.Data
		}
	}
	return found, owner
}

// spliced makes one series of two that have no year in common.
func spliced(a, b *Series) *Series {
	whole := &tablefile.Series{
		Quantity: a.Quantity,
		First:    min(a.First, b.First),
		Last:     max(a.Last, b.Last),
		Draws:    max(a.Draws, b.Draws),
	}
	for draw := range whole.Draws {
		for year := whole.First; year <= whole.Last; year++ {
			from := b
			if year >= a.First && year <= a.Last {
				from = a
			}
			whole.Values = append(whole.Values, from.At(draw, year))
		}
	}
	return newSeries(a.Summary.Quantity, whole)
}

func (s Source) lacking(name quantity.Name) error {
	var ids, held []string
	for _, t := range s {
		if t.Data.HasAges(name) {
			return fmt.Errorf("%w plain %s in %s: %s", ErrLacking, name, t.Data.ID, hasAges(name))
		}
		ids = append(ids, t.Data.ID)
		for _, series := range t.Held {
			held = append(held, series.Quantity)
		}
		for _, a := range t.Aged {
			held = append(held, string(a.Name())+" by age")
		}
	}
	return fmt.Errorf("%w %s in %s, only %s; "+
		"add a table that has it, or name its column with columns (--column %s=NAME)",
		ErrLacking, name, strings.Join(ids, " or "), strings.Join(held, ", "), name)
}

// Extent returns the first and last years of all the tables.
func (s Source) Extent() (first, last int) {
	first = math.MaxInt
	for _, t := range s {
		if from, to, _ := t.Extent(); to != quantity.NoYear {
			first, last = min(first, from), max(last, to)
		}
	}
	return min(first, last), last
}
