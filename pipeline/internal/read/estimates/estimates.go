// Package estimates holds a study's tables by quantity, with their summaries by year.
package estimates

import (
	"fmt"
	"math"
	"strings"
	"sync"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/read/tablefile"
	"agulhas/pipeline/internal/schema/quantity"
)

// drawColumn links a simulation in a table of projections to a posterior draw, from 1.
const drawColumn = "draw"

// Series is a quantity by draw and year.
type Series struct {
	*tablefile.Series
	About   *quantity.Quantity
	spreads func() []summary.Spread
}

// Spread summarises a year's draws. Its Count is 0 in a year with no values.
func (s *Series) Spread(year int) summary.Spread {
	if year < s.First || year > s.Last {
		return summary.Of(nil)
	}
	return s.spreads()[year-s.First]
}

// Median is the median of a year's draws, or NaN.
func (s *Series) Median(year int) float64 { return s.Spread(year).Q50.Value }

// Has says whether the year has values.
func (s *Series) Has(year int) bool { return !math.IsNaN(s.At(0, year)) }

// Table is one of a study's tables.
type Table struct {
	*tablefile.Table
	Data       *study.Data
	Quantities []*Series
	// Draw is each simulation's posterior draw, if a table of projections gives it.
	Draw *tablefile.Series
}

// Read reads a table from its files.
func Read(d *study.Data, files []tablefile.File) (*Table, error) {
	request := tablefile.Request{Files: files, Options: d.Options, Projections: d.Projections}
	for _, q := range d.Quantities {
		wanted := tablefile.Quantity{Name: string(q.Name), Unit: q.Unit, UsualMin: q.UsualMin, UsualMax: q.UsualMax}
		wanted.Min, wanted.Max = q.Range.Limits()
		request.Quantities = append(request.Quantities, wanted)
	}
	if d.Projections {
		request.Quantities = append(request.Quantities, tablefile.Quantity{Name: drawColumn, Min: 1, Max: math.MaxInt32})
	}
	read, err := tablefile.Read(request)
	if err != nil {
		return nil, err
	}
	return New(d, read), nil
}

// New indexes a table that has been read.
func New(d *study.Data, read *tablefile.Table) *Table {
	t := &Table{Table: read, Data: d, Draw: read.Find(drawColumn)}
	for _, q := range d.Quantities {
		s := read.Find(string(q.Name))
		if s == nil {
			continue
		}
		t.Quantities = append(t.Quantities, &Series{s, q, sync.OnceValue(func() []summary.Spread {
			var summariser summary.Summariser
			spreads := make([]summary.Spread, s.Last-s.First+1)
			for i := range spreads {
				spreads[i] = summariser.Of(s.Year(s.First + i))
			}
			return spreads
		})})
	}
	return t
}

// Of returns a quantity's series, or nil.
func (t *Table) Of(name quantity.Name) *Series {
	for _, s := range t.Quantities {
		if s.About.Name == name {
			return s
		}
	}
	return nil
}

// Extent returns the table's first and last years, and its number of draws.
func (t *Table) Extent() (first, last, draws int) {
	first = math.MaxInt
	for _, s := range t.Series {
		first, last, draws = min(first, s.First), max(last, s.Last), max(draws, s.Draws)
	}
	return first, last, draws
}

// Tables is every table of a study.
type Tables map[*study.Data]*Table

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

// Find returns a quantity, which must be in exactly one of the tables.
func (s Source) Find(q quantity.Name) (*Series, error) {
	var found *Table
	var ids, held []string
	for _, t := range s {
		ids = append(ids, t.Data.ID)
		for _, series := range t.Series {
			held = append(held, series.Quantity)
		}
		switch {
		case t.Data.Projections:
			return nil, fmt.Errorf("data %s is a scenario's table of projections, not estimates", t.Data.ID)
		case t.Of(q) == nil:
		case found != nil:
			return nil, fmt.Errorf("%s is in both %s and %s; name only one of them", q, found.Data.ID, t.Data.ID)
		default:
			found = t
		}
	}
	if found == nil {
		return nil, fmt.Errorf("there is no %s in %s, only %s; add a table that has it, or name its column with columns (--column %s=NAME)",
			q, strings.Join(ids, " or "), strings.Join(held, ", "), q)
	}
	return found.Of(q), nil
}

// Over returns a quantity that has values in every year from first to last.
func (s Source) Over(q quantity.Name, first, last int) (*Series, error) {
	series, err := s.Find(q)
	if err != nil {
		return nil, err
	}
	for year := last; year >= first; year-- {
		if !series.Has(year) {
			return nil, fmt.Errorf("%s is needed for %s, and %d has none (its years are %d–%d)", q, numeral.Span(first, last), year, series.First, series.Last)
		}
	}
	return series, nil
}

// Draws is the number of draws that the tables share; a plain series goes with any.
func (s Source) Draws() (int, error) {
	draws, owner := 1, ""
	for _, t := range s {
		switch _, _, n := t.Extent(); {
		case n == 1 || n == draws:
		case draws == 1:
			draws, owner = n, t.Data.ID
		default:
			return 0, fmt.Errorf("%s has %d draws and %s has %d; tables used together need the same draws, or only one", owner, draws, t.Data.ID, n)
		}
	}
	return draws, nil
}
