package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"agulhas/figures"
	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/model"
)

// points is observations by year. Their error bars come from a CV, an SD or two
// limits, or else from their draws.
func (b *Builder) points(s *seriesBlock) (*layer, error) {
	from, err := b.source(s.Data, s.Scenario)
	if err != nil {
		return nil, err
	}
	q, err := yearly(from, s.quantity())
	if err != nil {
		return nil, err
	}
	years, err := s.years(q)
	if err != nil {
		return nil, err
	}
	l := b.newLayer(from, q)
	l.x, l.y = yearAxis, axisOf(q.Quantity, model.Natural)
	series := s.styled(from.id+" "+string(q.Name), figures.Points, q.Title)
	series.X, series.Gaps = years, gapsIn(years)
	series.Y, _ = centres(q, years, median)
	given := slices.DeleteFunc([]string{"cv", "sd", "low", "high"}, func(key string) bool { return !s.Has(key) })
	switch {
	case len(given) > 0 && from.table == nil:
		return nil, fmt.Errorf("only a table has a %s; a scenario's error bars come from its simulations", given[0])
	case series.Kind != figures.Points && len(s.Intervals) > 1:
		return nil, errors.New("points that a dash joins take only one interval")
	case len(given) > 0:
		return l, b.addErrorBars(l, s, from.table, series, strings.Join(given, " "))
	case q.Size > 1:
		s.addIntervals(l, series, from.quantiles(q, years), func(percent float64) (low, high []float64) { return limits(q, years, percent) })
	case s.Has("interval"):
		return nil, fmt.Errorf("%s has no draws, so its interval needs cv, sd, or low and high", q.Name)
	default:
		l.add(series, Origin{Variation: Exact})
	}
	return l, nil
}

// addErrorBars adds the series with bars of value·exp(±z·σ), where σ² = ln(1 + cv²);
// of value ± z·sd; or from low to high.
func (b *Builder) addErrorBars(l *layer, s *seriesBlock, t *estimates.Table, series figures.Series, given string) error {
	column := func(key, text string) ([]float64, error) {
		f, err := formula.Parse(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", key, err)
		}
		l.uses = l.uses.With(b.Study.UsesOfTables([]*study.Data{t.Data}, append(f.Names(), s.quantity())...))
		return inEachYear(t, f, key, series.X)
	}
	exact := Origin{Variation: Exact}
	switch given {
	case "low high":
		low, lowErr := column("low", s.Low)
		high, highErr := column("high", s.High)
		if len(s.Intervals) > 1 {
			return errors.New("low and high are one interval; set interval to its percentage, for the key")
		}
		s.addIntervals(l, series, exact, func(float64) (_, _ []float64) { return low, high })
		return cmp.Or(lowErr, highErr)
	case "cv", "sd":
	default:
		return errors.New("give one of cv and sd, or both low and high")
	}
	spread, err := column(given, s.CV+s.SD)
	if err != nil {
		return err
	}
	if least := slices.Min(spread); least < 0 {
		return fmt.Errorf("%s is %g, and cannot be negative", given, least)
	}
	if least := slices.Min(series.Y); given == "cv" && least < 0 {
		return fmt.Errorf("a value is %g, and a cv is lognormal; give an sd", least)
	}
	if typical := summary.Of(spread).Q50.Value; given == "cv" && typical > 2 {
		l.warning = fmt.Sprintf(`the CVs are typically %.3g; if they are in per cent, write cv = "%s / 100"`, typical, s.CV)
	}
	s.addIntervals(l, series, exact, func(percent float64) (low, high []float64) {
		_, above := summary.Limits(percent)
		z := distuv.UnitNormal.Quantile(above)
		for i, y := range series.Y {
			if given == "cv" {
				factor := math.Exp(z * math.Sqrt(math.Log1p(spread[i]*spread[i])))
				low, high = append(low, y/factor), append(high, y*factor)
			} else {
				low, high = append(low, y-z*spread[i]), append(high, y+z*spread[i])
			}
		}
		return low, high
	})
	return nil
}

// inEachYear gives a formula's medians, which must be there in all the years.
func inEachYear(t *estimates.Table, f *formula.Formula, key string, years []float64) (values []float64, err error) {
	series, err := estimates.Source{t}.Evaluate(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w in data %s; name its column in that table's columns", key, err, t.Data.ID)
	}
	for _, year := range years {
		if !series.Has(int(year)) {
			return nil, fmt.Errorf("%g has a value but no %s; give it one, or set years to leave it out", year, key)
		}
		values = append(values, series.Median(int(year)))
	}
	return values, nil
}
