package exhibit

import (
	"cmp"
	"errors"
	"fmt"

	"agulhas/internal/fault"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// source is the table or the scenario that a series or a table shows.
type source struct {
	quantity.Holder
	id, title string
	name      string // its label, or else its id
	// One of these is nil.
	table    *estimates.Table
	scenario *projection.Result
}

func (b *Builder) source(data, scenario string) (*source, error) {
	if (data == "") == (scenario == "") {
		return nil, errors.New("give either data or scenario")
	}
	if data != "" {
		d, err := study.Find("data", data, b.Study.Data)
		if err != nil {
			return nil, err
		}
		return &source{Holder: b.Tables[d], id: d.ID, title: d.Title(), name: d.ID, table: b.Tables[d]}, nil
	}
	r, err := b.findScenario(scenario)
	if err != nil {
		return nil, err
	}
	return ofScenario(r), nil
}

func ofScenario(r *projection.Result) *source {
	s := r.Scenario
	return &source{Holder: r, id: s.ID, title: s.Title(), name: s.Name(), scenario: r}
}

func (b *Builder) findScenario(id string) (*projection.Result, error) {
	s, err := study.Find("scenario", id, b.Study.Scenarios)
	return b.Projections[s], err
}

// newLayer starts a layer of some quantities of a source.
func (b *Builder) newLayer(from *source, of ...*quantity.Series) *layer {
	l := &layer{subject: from.title, what: of[0].Title, former: former{subject: from.name}}
	for _, q := range of {
		l.uses = l.uses.With(b.usesOfSource(from, q.Name))
	}
	return l
}

// yearly finds a quantity that has years, by default move.
func yearly(h quantity.Holder, name quantity.Name) (*quantity.Series, error) {
	if name == "" && h.Holds().Of(study.DefaultQuantity) == nil {
		return nil, fmt.Errorf("say which quantity; %s", fault.Suggest("", h.Holds().Names()))
	}
	s, err := h.Series(cmp.Or(name, study.DefaultQuantity))
	if err == nil && s.Yearless() {
		const remedy = "show it as a histogram or a density"
		err = fmt.Errorf("%s has no years, but one value for each draw or simulation; %s", name, remedy)
	}
	return s, err
}

// yearOf checks the year that a quantity is wanted in. One with no years ignores it.
func yearOf(q *quantity.Series, asked *int) (int, error) {
	switch {
	case q.Yearless() && q.Spread(quantity.NoYear).Count == 0:
		return 0, fmt.Errorf("%s has no values", q.Name)
	case q.Yearless():
		return quantity.NoYear, nil
	case asked == nil:
		return 0, fmt.Errorf("%s has years; say which, as in year = %d", q.Name, q.Last)
	case q.Spread(*asked).Count == 0:
		return 0, fmt.Errorf("%s has no values in %d; it runs over %s", q.Name, *asked, numeral.Span(q.First, q.Last))
	}
	return *asked, nil
}

// inYear is a quantity with one of its years in its title.
func inYear(q *quantity.Series, year int) *quantity.Quantity {
	dated := *q.Quantity
	if !q.Yearless() {
		dated.Title += fmt.Sprintf(" in %d", year)
	}
	return &dated
}

// lagged is a quantity with a lag of some years in its title.
func lagged(q *quantity.Quantity, years int) *quantity.Quantity {
	earlier := *q
	if years == 1 {
		earlier.Title += " the year before"
	} else if years > 1 {
		earlier.Title += fmt.Sprintf(" %d years before", years)
	}
	return &earlier
}

// sample gives a quantity's draws in a year, or its first simulations, with any that are missing.
func (s *source) sample(q *quantity.Series, year int) ([]float64, error) {
	if s.table != nil {
		return s.table.Of(q.Name).Year(year), nil
	}
	if !q.Yearless() && year < s.scenario.First {
		return q.Early(year), nil
	}
	byYear, err := s.scenario.Sample(formula.Of(q.Name))
	if err != nil {
		return nil, err
	}
	return byYear[year-q.First], nil
}
