package estimates

import (
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/numeral"
	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Aged is a quantity by age: a series for each, from FirstAge on. All have the same draws, and all have years or none.
type Aged struct {
	FirstAge int
	Series   []*Series
}

// Name is the quantity's.
func (a *Aged) Name() quantity.Name { return a.Series[0].Summary.Name }

// LastAge is the oldest.
func (a *Aged) LastAge() int { return a.FirstAge + len(a.Series) - 1 }

// Years returns the first and the last in which any age has values. Both are quantity.NoYear if it has none.
func (a *Aged) Years() (first, last int) {
	first, last = a.Series[0].First, a.Series[0].Last
	for _, s := range a.Series {
		first, last = min(first, s.First), max(last, s.Last)
	}
	return first, last
}

// agedQuantity describes a name in by_age. It has a unit and a range only if the study declares them.
func agedQuantity(d *study.Data, name string) *quantity.Quantity {
	q := &quantity.Quantity{Name: quantity.Name(name), Title: quantity.TitleOf(quantity.Name(name)), Asked: true}
	if declared := d.Quantities.Of(q.Name); declared != nil && declared.Asked {
		q.Title, q.Unit, q.Range = declared.Title, declared.Unit, declared.Range
	}
	return q
}

func newAged(q *quantity.Quantity, read *tablefile.Aged) *Aged {
	a := &Aged{FirstAge: read.FirstAge}
	for _, s := range read.Series {
		a.Series = append(a.Series, newSeries(q, s))
	}
	return a
}

// within returns the quantity in some years only. It refuses to leave an age with no values.
func (a *Aged) within(first, last int) (*Aged, error) {
	kept := &tablefile.Aged{FirstAge: a.FirstAge}
	for i, s := range a.Series {
		within := s.Within(first, last)
		if within == nil {
			return nil, fmt.Errorf("years (--years) keeps %s, but %s at age %d runs over %s",
				numeral.Span(first, last), a.Name(), a.FirstAge+i, numeral.Span(s.First, s.Last))
		}
		kept.Series = append(kept.Series, within)
	}
	return newAged(a.Series[0].Summary.Quantity, kept), nil
}

// HeldWithAges lists Held, and then each age of each quantity by age.
func (t *Table) HeldWithAges() []*Series {
	all := slices.Clone(t.Held)
	for _, a := range t.Aged {
		all = append(all, a.Series...)
	}
	return all
}

// ByAge returns a quantity that the tables hold by age. Several may have it only for the same ages and different years.
func (s Source) ByAge(name quantity.Name) (found *Aged, err error) {
	var owner string
	var ids []string
	for _, t := range s {
		ids = append(ids, t.Data.ID)
		at := slices.IndexFunc(t.Aged, func(a *Aged) bool { return a.Name() == name })
		if at < 0 {
			continue
		}
		own := t.Aged[at]
		if found == nil {
			found, owner = own, t.Data.ID
			continue
		}
		if own.FirstAge != found.FirstAge || own.LastAge() != found.LastAge() {
			return nil, fmt.Errorf("%s has ages %s in %s, but %s in %s; give both the same", name,
				numeral.Span(found.FirstAge, found.LastAge()), owner,
				numeral.Span(own.FirstAge, own.LastAge()), t.Data.ID)
		}
		whole := &Aged{FirstAge: own.FirstAge}
		for i, series := range own.Series {
			if overlap(found.Series[i], series) {
				return nil, inBoth(name, owner, t.Data.ID)
			}
			whole.Series = append(whole.Series, spliced(found.Series[i], series))
		}
		found = whole
	}
	if found == nil {
		return nil, fmt.Errorf("%w %s by age in %s; add a table that lists it in by_age",
			ErrLacking, name, strings.Join(ids, " or "))
	}
	return found, nil
}

// hasAges words the fault of using a quantity by age where an ordinary one is needed.
func hasAges(name quantity.Name) string {
	return fmt.Sprintf("%s has ages, and so belongs in a model's equations, as in total = sum(%[1]s)", name)
}
