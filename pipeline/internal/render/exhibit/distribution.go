package exhibit

import (
	"fmt"
	"slices"
	"strconv"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

var distributionKeys = []string{"data", "scenario", "quantity", "year", "fit", "parameter"}

// distribution is a histogram or a density of a quantity in one year, or of a fit's parameter.
func (b *Builder) distribution(s *seriesBlock) (*layer, error) {
	find := b.quantityDraws
	if s.Has("fit") {
		find = b.parameterDraws
	}
	l, q, year, err := find(s)
	if err != nil {
		return nil, err
	}
	values := q.Values(year)
	if len(values) < 2 || slices.Min(values) == slices.Max(values) && s.Show == "density" {
		return nil, fmt.Errorf("%s has only one value, and so no %s", q.Name, s.Show)
	}
	name := fmt.Sprintf("%s%s%s %s", s.Data, s.Scenario, s.Fit, q.Name)
	if !q.Yearless() {
		name += fmt.Sprintf(" %d", year)
	}
	series := s.styled(name+" "+s.Show, figures.Histogram, "")
	if s.Show == "density" {
		least, most := q.Range.Limits()
		series.Kind = figures.Area
		series.X, series.Y = summary.Density(values, least, most)
	} else {
		series.X, series.Y = summary.Bins(values)
	}
	// The axis has no year in its title, so that two years can share it, and follows the values.
	l.x = figures.Axis{Title: q.Heading()}
	l.y = figures.Axis{Title: "Probability density", Min: new(0.0)}
	l.what = inYear(q, year).Title
	if !q.Yearless() && s.Label == nil {
		series.Label = strconv.Itoa(year)
	}
	l.add(series, distributed(q, values))
	return l, nil
}

func (b *Builder) quantityDraws(s *seriesBlock) (l *layer, q *quantity.Series, year int, err error) {
	accepts := []string{"data", "scenario", "year"}
	if err := s.CheckKeys("the "+s.Show+" of a quantity", []string{"quantity"}, accepts, styleKeys); err != nil {
		return nil, nil, 0, err
	}
	from, err := b.source(s.Data, s.Scenario)
	if err != nil {
		return nil, nil, 0, err
	}
	if q, err = from.Series(s.quantity()); err != nil {
		return nil, nil, 0, err
	}
	year, err = yearOf(q, s.Year)
	return b.newLayer(from, q), q, year, err
}

func (b *Builder) parameterDraws(s *seriesBlock) (l *layer, q *quantity.Series, year int, err error) {
	if err := s.CheckKeys("the "+s.Show+" of a fit", []string{"fit", "parameter"}, styleKeys); err != nil {
		return nil, nil, 0, err
	}
	f, err := study.Find("fit", s.Fit, b.Study.Fits)
	if err != nil {
		return nil, nil, 0, err
	}
	r := b.Fits[f]
	names := model.Names(r.Reported())
	switch k := slices.Index(names, s.Parameter); {
	case k < 0:
		return nil, nil, 0, fault.Unknown("parameter", s.Parameter, names)
	case r.Spreads == nil:
		return nil, nil, 0, fmt.Errorf("fit %s has no draws", f.ID)
	default:
		return &layer{uses: b.Provenance.OfFit(f), subject: f.Title()}, r.Spreads[k], quantity.NoYear, nil
	}
}

// distributed is the origin of what is made from a quantity's draws or simulations, along each axis.
func distributed(q *quantity.Series, samples ...[]float64) Origin {
	return Origin{
		Variation: Distribution, OfDraws: !q.Simulated, Simulations: len(samples[0]),
		Sample: func() ([][]float64, error) { return samples, nil },
	}
}
