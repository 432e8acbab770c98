package estimates

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"agulhas/internal/numeral"
	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// drawColumn links a simulation in a table of projections to a posterior draw, from 1.
const drawColumn = "draw"

// Read reads a table from its files.
//
// Some of the sardine's quantities are unusual in it, as catch is among
// estimates. Unless the study asks for them, their columns must never cost the
// table anything that it would have without them.
func Read(d *study.Data, files []tablefile.File) (*Table, error) {
	read, err := readQuantities(d, files, d.Quantities)
	isUnusual := func(s *tablefile.Series) bool { return unasked(d, d.Quantities.Of(quantity.Name(s.Quantity))) }
	if err != nil || slices.ContainsFunc(read.Series, isUnusual) {
		usual := d.Quantities.Where(func(q *quantity.Quantity) bool { return !unasked(d, q) })
		lost := func(s *tablefile.Series) bool { return read.Find(s.Quantity) == nil }
		without, withoutErr := readQuantities(d, files, usual)
		switch {
		case withoutErr != nil: // the first reading stands, or its fault
		case err != nil:
			warning := fmt.Sprintf("a column that the study does not ask for is left out: %v", err)
			without.Warnings = append(without.Warnings, warning)
			read, err = without, nil
		case slices.ContainsFunc(without.Series, lost):
			read = without
		}
	}
	if err != nil {
		return nil, err
	}
	t, err := New(d, read)
	if err == nil {
		t.doubt()
	}
	return t, err
}

// unasked holds for a quantity that is unusual in this kind of table, and that the study never names.
func unasked(d *study.Data, q *quantity.Quantity) bool {
	if q == nil || q.Asked {
		return false
	}
	if d.Projections {
		return !q.Projected
	}
	return !q.Estimated
}

func readQuantities(d *study.Data, files []tablefile.File, quantities quantity.Schema) (*tablefile.Table, error) {
	request := tablefile.Request{Files: files, Options: d.Options, Projections: d.Projections}
	quantities = quantities.Where(func(q *quantity.Quantity) bool { return !d.HasAges(q.Name) })
	for _, name := range d.ByAge {
		quantities = append(quantities, agedQuantity(d, name))
	}
	for _, q := range quantities {
		wanted := tablefile.Quantity{
			Name: string(q.Name), Unit: q.Unit, UsualMin: q.UsualMin, UsualMax: q.UsualMax, MayLackYears: !q.Annual,
			ByAge: d.HasAges(q.Name),
		}
		wanted.Min, wanted.Max = q.Range.Limits()
		request.Quantities = append(request.Quantities, wanted)
	}
	if d.Projections {
		draw := tablefile.Quantity{Name: drawColumn, Min: 1, Max: math.MaxInt32}
		request.Quantities = append(request.Quantities, draw)
	}
	return tablefile.Read(request)
}

// New makes a table of what has been read.
func New(d *study.Data, read *tablefile.Table) (*Table, error) {
	t := &Table{
		Data: d, Draw: read.Find(drawColumn),
		Reading: read.Reading, LeftOut: read.LeftOut, Notes: read.Notes, Warnings: read.Warnings,
	}
	for _, q := range d.Quantities {
		if s := read.Find(string(q.Name)); s != nil {
			t.Held = append(t.Held, newSeries(q, s))
		}
	}
	for _, a := range read.Aged {
		t.Aged = append(t.Aged, newAged(agedQuantity(d, a.Series[0].Quantity), a))
	}
	return t, t.complete()
}

// Join makes a table of what some others hold.
func Join(d *study.Data, parts Source) (*Table, error) {
	if _, err := parts.Draws(); err != nil {
		return nil, err
	}
	t := &Table{Data: d}
	for _, q := range d.Quantities {
		s, err := parts.Held(q.Name)
		if err == nil {
			t.Held = append(t.Held, s)
		} else if !errors.Is(err, ErrLacking) {
			return nil, err
		}
	}
	for _, part := range parts {
		for _, own := range part.Aged {
			if slices.ContainsFunc(t.Aged, func(a *Aged) bool { return a.Name() == own.Name() }) {
				continue
			}
			whole, err := parts.ByAge(own.Name())
			if err != nil {
				return nil, err
			}
			t.Aged = append(t.Aged, whole)
		}
	}
	return t, t.complete()
}

// complete keeps the years that the study wants, and derives what it can.
func (t *Table) complete() error {
	if years := t.Data.Years; years != nil {
		if err := t.keepYears(years[0], years[1]); err != nil {
			return err
		}
	}
	if t.Data.Projections { // its scenario derives, since that knows the years before
		return nil
	}
	return t.deriveAll()
}

func (t *Table) keepYears(first, last int) error {
	from, to, _ := t.Extent()
	wanted, whole := numeral.Span(first, last), numeral.Span(from, to)
	var kept []*Series
	for _, s := range t.Held {
		if within := s.Within(first, last); within != nil {
			kept = append(kept, newSeries(s.Summary.Quantity, within))
		} else {
			t.LeftOut = append(t.LeftOut, fmt.Sprintf("%s, which has no values in %s", s.Quantity, wanted))
		}
	}
	t.Held = kept
	for i, a := range t.Aged {
		var err error
		if t.Aged[i], err = a.within(first, last); err != nil {
			return err
		}
	}
	if _, end, _ := t.Extent(); end == quantity.NoYear && to != quantity.NoYear {
		return fmt.Errorf("years (--years) keeps %s, but the table runs over %s", wanted, whole)
	}
	if from < first || to > last {
		t.LeftOut = append(t.LeftOut, fmt.Sprintf("the years outside %s, of %s", wanted, whole))
	}
	return nil
}
