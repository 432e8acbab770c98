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
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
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
		return l, b.addErrorBars(l, s, from.table, series, given)
	case q.Size > 1:
		s.addIntervals(l, series, from.quantiles(q, years), boundsOf(q, years))
	case s.Has("interval"):
		return nil, fmt.Errorf("%s has no draws, so its interval needs cv, sd, or low and high", q.Name)
	default:
		l.add(series, Origin{Variation: Exact})
	}
	return l, nil
}

// addErrorBars adds the series with the bars that the given keys describe.
func (b *Builder) addErrorBars(l *layer, s *seriesBlock, t *estimates.Table, dots figures.Series, keys []string) error {
	column := func(key, text string) ([]float64, error) {
		f, err := formula.Parse(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", key, err)
		}
		l.uses = l.uses.With(b.Provenance.OfTables([]*study.Data{t.Data}, append(f.Names(), s.quantity())...))
		values, err := inEachYear(t, f, key, dots.X)
		if err == nil && key == "cv" {
			l.warning = cmp.Or(l.warning, cvWarning(t, s.quantity(), f, values))
		} else if err == nil {
			l.warning = cmp.Or(l.warning, scaleWarning(t, s.quantity(), key, f, values, dots.Y))
		}
		return values, err
	}
	spread := func(key, text string) ([]float64, error) {
		values, err := column(key, text)
		if err == nil && slices.Min(values) < 0 {
			err = fmt.Errorf("%s is %g, and cannot be negative", key, slices.Min(values))
		}
		return values, err
	}
	var ends bounds
	switch strings.Join(keys, " ") {
	case "low high":
		if len(s.Intervals) > 1 {
			return errors.New("low and high are one interval; set interval to its percentage, for the key")
		}
		low, lowErr := column("low", s.Low)
		high, highErr := column("high", s.High)
		if err := cmp.Or(lowErr, highErr); err != nil {
			return err
		}
		ends = func(float64) (_, _ []float64) { return low, high }
	case "sd":
		sds, err := spread("sd", s.SD)
		if err != nil {
			return err
		}
		ends = normalBounds(dots.Y, sds)
	case "cv":
		cvs, err := spread("cv", s.CV)
		if err != nil {
			return err
		}
		if least := slices.Min(dots.Y); least < 0 {
			return fmt.Errorf("a value is %g, and a cv is lognormal; give an sd", least)
		}
		ends = lognormalBounds(dots.Y, cvs)
	default:
		return errors.New("give one of cv and sd, or both low and high")
	}
	s.addIntervals(l, dots, Origin{Variation: Exact}, ends)
	return nil
}

// normalBounds is value ± z·sd.
func normalBounds(values, sds []float64) bounds {
	return func(percent float64) (low, high []float64) {
		z := deviate(percent)
		for i, y := range values {
			low = append(low, y-z*sds[i])
			high = append(high, y+z*sds[i])
		}
		return low, high
	}
}

// lognormalBounds is value·exp(±z·σ), where σ² = ln(1 + cv²).
func lognormalBounds(values, cvs []float64) bounds {
	return func(percent float64) (low, high []float64) {
		z := deviate(percent)
		for i, y := range values {
			factor := math.Exp(z * math.Sqrt(math.Log1p(cvs[i]*cvs[i])))
			low = append(low, y/factor)
			high = append(high, y*factor)
		}
		return low, high
	}
}

// deviate is the z for which so many per cent of a normal distribution lie within ±z.
func deviate(percent float64) float64 {
	_, above := summary.Limits(percent)
	return distuv.UnitNormal.Quantile(above)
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
