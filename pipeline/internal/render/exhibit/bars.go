package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"agulhas/figures"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// bars is a bar for each year, with a list of quantities stacked from the first.
func (b *Builder) bars(s *seriesBlock) (*layer, error) {
	from, err := b.source(s.Data, s.Scenario)
	if err != nil {
		return nil, err
	}
	stack := make([]*quantity.Series, len(s.Quantities))
	for k, name := range s.Quantities {
		if stack[k], err = yearly(from, name); err != nil {
			return nil, err
		}
		if stack[k].Unit != stack[0].Unit {
			return nil, fmt.Errorf("%s and %s differ in their unit, so they cannot be stacked", stack[0].Name, name)
		}
	}
	if len(stack) > 1 && (s.Has("label") || s.Has("colour") || s.Has("dash")) {
		const remedy = "to choose them, give each a bars series of its own, and they will stack"
		return nil, errors.New("each part of a stack has its own title and fill; " + remedy)
	}
	if s.Statistic == fan {
		return nil, errors.New(`bars show the "median" or the "mean"`)
	}
	l := b.newLayer(from, stack...)
	l.x, l.y = yearAxis, axisOf(stack[0].Quantity, model.Natural)
	if len(stack) > 1 {
		l.subject = "" // the parts keep their own labels
		l.y = axisOf(together(stack), model.Natural)
	}
	for _, q := range stack {
		series := s.styled(from.id+" "+string(q.Name), figures.Bars, "")
		if len(stack) > 1 {
			series.Label = q.Title
		}
		if series.X, err = s.years(q); err != nil {
			return nil, err
		}
		show := cmp.Or(s.Statistic, usualStatistic(q, median))
		var errors []float64
		series.Y, errors = centres(q, series.X, show)
		l.add(series, estimated(q, nil, errors))
		if q.Size > 1 && show == median && len(stack) > 1 {
			l.remark = "Each part of a bar is a median, so the whole need not be the median of the total."
		}
	}
	return l, nil
}

// together describes the sum of some quantities. Its title is the words that theirs end with, such as "Biomass".
func together(parts []*quantity.Series) *quantity.Quantity {
	sum := &quantity.Quantity{Title: "Total", Unit: parts[0].Unit, Range: quantity.Amount}
	shared := strings.Fields(parts[0].Title)
	for _, q := range parts {
		for len(shared) > 0 && !strings.HasSuffix(q.Title, " "+strings.Join(shared, " ")) {
			shared = shared[1:]
		}
		if least, _ := q.Range.Limits(); least < 0 {
			sum.Range = quantity.Real
		}
	}
	if len(shared) > 0 {
		sum.Title = quantity.TitleOf(quantity.Name(strings.Join(shared, " ")))
	}
	return sum
}
