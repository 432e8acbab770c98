package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"agulhas/figures"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// statistic is what a series shows of each year's draws or simulations.
type statistic string

const (
	fan    statistic = "fan"
	median statistic = "median"
	mean   statistic = "mean"
)

// usualStatistic is the mean of a condition, which is its probability, and else the given one.
func usualStatistic(q *quantity.Series, otherwise statistic) statistic {
	if q.Formula.IsCondition() {
		return mean
	}
	return otherwise
}

// years lists those in which all the quantities have values, within the series' own limits.
func (s *seriesBlock) years(of ...*quantity.Series) (years []float64, err error) {
	first, last := of[0].First, of[0].Last
	if s.Years != nil {
		first, last = max(first, s.Years[0]), min(last, s.Years[1])
	}
	for year := first; year <= last; year++ {
		if !slices.ContainsFunc(of, func(q *quantity.Series) bool { return q.Spread(year).Count == 0 }) {
			years = append(years, float64(year))
		}
	}
	if years == nil {
		span := numeral.Span(of[0].First, of[0].Last)
		return nil, fmt.Errorf("%s has no values in these years; it runs over %s", of[0].Name, span)
	}
	return years, nil
}

// gapsIn lists the years that do not follow the one before, so that no line crosses a year with no value.
func gapsIn[Year int | float64](years []Year) (gaps []int) {
	for i := 1; i < len(years); i++ {
		if years[i] != years[i-1]+1 {
			gaps = append(gaps, i)
		}
	}
	return gaps
}

// centreOf is the mean if that is shown, and else the median.
func centreOf(q *quantity.Series, year int, show statistic) summary.Estimate {
	if show == mean {
		return q.Spread(year).Mean
	}
	return q.Spread(year).Q50
}

// centres gives the mean or else the median in each year, and its standard error.
func centres(q *quantity.Series, years []float64, show statistic) (values, errors []float64) {
	for _, year := range years {
		e := centreOf(q, int(year), show)
		values = append(values, e.Value)
		errors = append(errors, e.Error)
	}
	return values, errors
}

// limits gives the ends of a central interval in each year.
func limits(q *quantity.Series, years []float64, percent float64) (low, high []float64) {
	below, above := summary.Limits(percent)
	for _, year := range years {
		low = append(low, q.Quantile(below, int(year)).Value)
		high = append(high, q.Quantile(above, int(year)).Value)
	}
	return low, high
}

// bounds gives the ends of an interval at each point of a series.
type bounds func(percent float64) (low, high []float64)

// boundsOf takes them from a quantity's draws or simulations.
func boundsOf(q *quantity.Series, years []float64) bounds {
	return func(percent float64) (low, high []float64) { return limits(q, years, percent) }
}

// quantiles is the origin of a quantity's medians and limits in some years.
func (s *source) quantiles(q *quantity.Series, years []float64) Origin {
	if !q.Simulated {
		return Origin{Variation: Exact}
	}
	sample := func() (values [][]float64, err error) {
		values = make([][]float64, len(years))
		for i, year := range years {
			if values[i], err = s.sample(q, int(year)); err != nil {
				return nil, err
			}
		}
		return values, nil
	}
	return Origin{Variation: Quantiles, Simulations: q.Size, Sparse: !q.Complete, Sample: sample}
}

// estimated is the origin of numbers that have standard errors.
func estimated(q *quantity.Series, xErrors, yErrors []float64) Origin {
	if !q.Simulated {
		return Origin{Variation: Exact}
	}
	sparse := !q.Complete && xErrors == nil
	return Origin{Variation: Estimates, Simulations: q.Size, Sparse: sparse, XError: xErrors, YError: yErrors}
}

// addIntervals adds a series with its widest interval, and then a series for each narrower one.
func (s *seriesBlock) addIntervals(l *layer, series figures.Series, o Origin, ends bounds) {
	name := series.Name
	for i, percent := range s.intervals() {
		if i > 0 {
			series = figures.Series{
				Name: name + " " + intervalName(percent), Kind: figures.Interval,
				X: series.X, Y: series.Y, Gaps: series.Gaps,
			}
		}
		series.Low, series.High = ends(percent)
		series.IntervalLabel = s.intervalLabel(percent)
		o.Interval = percent
		if percent == usualInterval {
			o.Interval = 0
		}
		l.add(series, o)
	}
}

// byYear is a history or a projection: a fan if it has draws or simulations, and else a line.
func (b *Builder) byYear(s *seriesBlock) (*layer, error) {
	from, err := b.source(s.Data, s.Scenario)
	if err != nil {
		return nil, err
	}
	q, err := yearly(from, s.quantity())
	isPast := s.Show == "history" && from.scenario != nil
	if err == nil && isPast {
		q, err = from.scenario.Past(q.Name)
	}
	if err != nil {
		return nil, b.suggestPast(err, from, s.quantity())
	}
	years, err := s.years(q)
	if err != nil {
		return nil, err
	}
	show := cmp.Or(s.Statistic, usualStatistic(q, fan))
	if show == fan && q.Size == 1 && !q.Simulated {
		show = median
	}
	if show != fan && s.Has("interval") {
		const remedy = `remove it or, for error bars, use show = "points"`
		return nil, fmt.Errorf("only a fan has an interval, and this is a %s; %s", show, remedy)
	}
	name := from.id + " " + string(q.Name)
	if s.Scale != "" && s.Scale != model.Natural {
		name += " " + string(s.Scale)
	}
	l := b.newLayer(from, q)
	if isPast {
		name += " history"
		l.uses = b.Provenance.OfPast(from.scenario.Scenario, q.Name)
	}
	l.x, l.y = yearAxis, axisOf(q.Quantity, s.Scale)
	origin := from.quantiles(q, years)
	if err := s.addTrajectories(l, name, years, origin); err != nil {
		return nil, err
	}
	series := s.styled(name+" "+string(show), figures.Line, "")
	if show == fan {
		series = s.styled(name, figures.Fan, "Median")
	}
	var errors []float64
	series.X, series.Gaps = years, gapsIn(years)
	series.Y, errors = centres(q, years, show)
	switch show {
	case fan:
		s.addIntervals(l, series, origin, boundsOf(q, years))
	case mean:
		l.add(series, estimated(q, nil, errors))
	default:
		l.add(series, origin)
	}
	return l, s.rescale(l, q)
}

// suggestPast adds a remedy to the error of a table that lacks a quantity, if a scenario's model fills it in.
func (b *Builder) suggestPast(err error, from *source, name quantity.Name) error {
	if from.table == nil || from.Holds().Of(name) != nil {
		return err
	}
	for _, s := range b.Study.Scenarios {
		if past, lacks := b.Projections[s].Past(name); lacks == nil && !past.Yearless() {
			return fmt.Errorf("%w; for a scenario's past, write scenario = %q in place of data", err, s.ID)
		}
	}
	return err
}

// rescale takes a layer's numbers to the series' scale.
func (s *seriesBlock) rescale(l *layer, q *quantity.Series) error {
	for k := range l.series {
		series := &l.series[k]
		for _, values := range []*[]float64{&series.Y, &series.Low, &series.High} {
			*values = slices.Clone(*values) // intervals share their medians
			for i, v := range *values {
				scaled := s.Scale.To(v)
				if math.IsNaN(scaled) || math.IsInf(scaled, 0) {
					const unscalable = "%s is %g in %g, which has no %s; set years to leave it out"
					return fmt.Errorf(unscalable, q.Name, v, series.X[i], cmp.Or(s.Scale, "value"))
				}
				(*values)[i] = scaled
			}
		}
	}
	return nil
}

// addTrajectories adds the first few simulations, which are as random as any.
func (s *seriesBlock) addTrajectories(l *layer, name string, years []float64, of Origin) error {
	const most = 20
	if s.Trajectories == 0 {
		return nil
	}
	if s.Trajectories < 0 || s.Trajectories > min(most, of.Simulations) {
		return fmt.Errorf("trajectories must be from 0 to %d", min(most, of.Simulations))
	}
	values, err := of.Sample()
	if err != nil {
		return err
	}
	colours := slices.DeleteFunc(slices.Clone(figures.Colours), func(c figures.Colour) bool {
		return c == cmp.Or(s.Colour, figures.Colours[0])
	})
	for i := range s.Trajectories {
		path := figures.Series{
			Name: fmt.Sprintf("%s simulation %d", name, i+1), Kind: figures.Line,
			Style: figures.Style{Colour: colours[0], Thin: true},
		}
		switch {
		case s.Trajectories <= len(colours): // each can have a look of its own
			path.Label = fmt.Sprintf("Simulation %d", i+1)
			path.Style.Colour = colours[i]
			path.Style.Dash = figures.Dashes[i%len(figures.Dashes)]
		case i == 0:
			path.Label = "Single simulations"
		}
		for k, year := range years {
			if !math.IsNaN(values[k][i]) {
				path.X, path.Y = append(path.X, year), append(path.Y, values[k][i])
			}
		}
		path.Gaps = gapsIn(path.X)
		l.add(path, Origin{Variation: Trajectory})
	}
	return nil
}
