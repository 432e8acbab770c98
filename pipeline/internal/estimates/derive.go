package estimates

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
)

// deriveAll adds each of the study's quantities that the table can derive. One replaces a column of its name.
func (t *Table) deriveAll() error {
	t.lacks = map[quantity.Name]error{}
	d := Source{t}.newDeriver()
	for _, q := range t.Data.Quantities {
		if q.Formula != nil {
			t.lacks[q.Name] = d.ask(q)
		}
	}
	if err := d.run(); err != nil {
		return err
	}
	for _, derived := range d.asked {
		s := derived.series()
		t.Derived = append(t.Derived, s)
		warnings := derived.warnings()
		if held := find(t.Held, s.Summary.Name); held != nil {
			t.LeftOut = append(t.LeftOut, fmt.Sprintf("the column of %s, which is derived by its formula", s.Quantity))
			warnings = append(warnings, held.mismatchOf(s))
		}
		for _, warning := range warnings {
			if warning != "" {
				t.Warnings = append(t.Warnings, fmt.Sprintf("data %s: %s", t.Data.ID, warning))
			}
		}
	}
	t.Held = slices.DeleteFunc(t.Held, func(s *Series) bool { return find(t.Derived, s.Summary.Name) != nil })
	return nil
}

// deriveOne works out a quantity's formula within each draw.
func (s Source) deriveOne(q *quantity.Quantity) (*Series, error) {
	d := s.newDeriver()
	if err := d.ask(q); err != nil {
		return nil, err
	}
	if err := d.run(); err != nil {
		return nil, err
	}
	return d.asked[0].series(), nil
}

// deriver works out formulas on some tables in one pass over the years, so that each
// of a chain of quantities is worked out once. A formula of plain series gives a plain series.
type deriver struct {
	tables     Source
	evaluators map[int]*formula.Evaluator // by their number of draws
	draws      map[quantity.Name]int
	asked      []*derivation
}

func (s Source) newDeriver() *deriver {
	return &deriver{tables: s, evaluators: map[int]*formula.Evaluator{}, draws: map[quantity.Name]int{}}
}

func (d *deriver) evaluator(draws int) *formula.Evaluator {
	if d.evaluators[draws] == nil {
		d.evaluators[draws] = formula.NewEvaluator(d.tables.forFormulas(draws))
	}
	return d.evaluators[draws]
}

// drawsOf gives the most draws that any of a formula's inputs has.
func (d *deriver) drawsOf(f *formula.Formula) int {
	most := 1
	for _, name := range f.Names() {
		if d.draws[name] == 0 {
			d.draws[name] = 1
			if plain := d.evaluator(1); plain.Derives(name) {
				d.draws[name] = d.drawsOf(plain.Definition(name))
			} else if held, err := d.tables.Held(name); err == nil {
				d.draws[name] = held.Draws
			}
		}
		most = max(most, d.draws[name])
	}
	return most
}

// ask adds a quantity to those that run works out, or says why the tables cannot give it.
func (d *deriver) ask(q *quantity.Quantity) (err error) {
	e := d.evaluator(d.drawsOf(q.Formula))
	derived := &derivation{quantity: q, values: &tablefile.Series{Quantity: string(q.Name), Draws: e.Size}}
	if e.Definition(q.Name) != nil && e.Derives(q.Name) { // then formulas that read it share its column
		derived.column, err = e.Quantity(q.Name)
	} else {
		derived.column, err = e.Formula(q.Formula)
	}
	if err != nil {
		return err
	}
	if derived.column.Yearly {
		if e.Last == quantity.NoYear {
			return errors.New("it has no years")
		}
		derived.values.First, derived.values.Last = e.First, e.Last
	}
	d.asked = append(d.asked, derived)
	return nil
}

func (d *deriver) run() error {
	held := 0
	for draws, e := range d.evaluators {
		held += draws * e.Held()
	}
	for _, derived := range d.asked {
		held += derived.size()
	}
	if held > formula.MostHeld {
		return fmt.Errorf("its derived quantities would hold %d values, %s; "+
			"thin the draws, or derive fewer quantities, with shorter lags and windows", held, formula.OverLimit(held))
	}
	first, last := d.tables.Extent()
	for year := first; year <= last; year++ {
		for _, derived := range d.asked {
			if derived.column.Yearly {
				derived.record(year)
			}
		}
		for _, e := range d.evaluators {
			e.EndYear(year)
		}
	}
	for _, derived := range d.asked {
		if !derived.column.Yearly {
			derived.record(quantity.NoYear)
		}
	}
	return nil
}

// derivation is a quantity that is being worked out.
type derivation struct {
	quantity *quantity.Quantity
	column   *formula.Column
	values   *tablefile.Series
	outside  string // words the first value that is out of range
	gap      formula.Gap
}

func (d *derivation) years() int { return d.values.Last - d.values.First + 1 }

func (d *derivation) size() int { return d.values.Draws * d.years() }

func (d *derivation) record(year int) {
	if d.values.Values == nil {
		d.values.Values = make([]float64, d.size())
	}
	draws := d.column.At(year)
	d.outside = cmp.Or(d.outside, d.quantity.Check(year, draws))
	if len(draws) > 1 {
		d.gap = cmp.Or(d.gap, formula.GapIn(year, draws))
	}
	for draw, x := range draws {
		d.values.Values[draw*d.years()+year-d.values.First] = x
	}
}

// series is the result, without the first years that a lag leaves empty.
func (d *derivation) series() *Series {
	return newSeries(d.quantity, cmp.Or(d.values.Within(d.values.First, d.values.Last), d.values))
}

// warnings has an empty one if no value is out of range.
func (d *derivation) warnings() []string {
	unit := "draw"
	if d.values.Draws == 1 {
		unit = ""
	}
	return append([]string{d.outside}, d.column.Warnings(d.quantity.Name, unit, d.gap)...)
}

// forFormulas is the tables as a source of so many draws.
func (s Source) forFormulas(draws int) formula.Source {
	first, last := s.Extent()
	return formula.Source{
		Size: draws, First: first, Last: last, Earliest: first, Definition: s[0].Data.Quantities.Definition,
		Input: func(name quantity.Name) (*formula.Input, error) {
			series, err := s.Held(name)
			if errors.Is(err, ErrLacking) {
				err = fmt.Errorf("%w %s", ErrLacking, name)
			}
			if err != nil {
				return nil, err
			}
			return series.Input(), nil
		},
	}
}

// Evaluate works out a formula that has no name, such as a figure's CV.
func (s Source) Evaluate(f *formula.Formula) (*Series, error) {
	return s.deriveOne(&quantity.Quantity{Name: quantity.Name(f.Text), Formula: f})
}
