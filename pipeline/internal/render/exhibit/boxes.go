package exhibit

import (
	"errors"
	"fmt"
	"math"

	"agulhas/figures"
	"agulhas/pipeline/internal/schema/model"
)

// boxes is a quantity's median and quartiles in each scenario, with whiskers to the ends of an interval.
func (b *Builder) boxes(s *seriesBlock) (*layer, error) {
	results, err := b.findScenarios(s.Scenarios)
	if err != nil {
		return nil, err
	}
	percent := s.intervals()[0]
	if len(s.Intervals) > 1 || percent < 50 {
		return nil, errors.New("a box holds 50% of the simulations, so its whiskers take one interval of at least 50")
	}
	box := s.styled(string(s.quantity())+" boxes", figures.Boxes, "Median and quartiles")
	whiskers := figures.Series{Name: string(s.quantity()) + " whiskers", Kind: figures.Interval, IntervalLabel: s.intervalLabel(percent)}
	origin := Origin{Variation: Quantiles, Interval: 50, Simulations: math.MaxInt}
	var samples []func() ([]float64, error)
	l := &layer{uses: b.usesOfQuantity(s.quantity())}
	for _, r := range results {
		from := ofScenario(r)
		q, err := from.Series(s.quantity())
		if err != nil {
			return nil, err
		}
		year, err := yearOf(q, s.Year)
		if err != nil {
			return nil, fmt.Errorf("scenario %s: %w", from.id, err)
		}
		at := []float64{float64(year)}
		box.Y = append(box.Y, q.Spread(year).Q50.Value)
		low, high := limits(q, at, 50)
		box.Low, box.High = append(box.Low, low...), append(box.High, high...)
		low, high = limits(q, at, percent)
		whiskers.Low, whiskers.High = append(whiskers.Low, low...), append(whiskers.High, high...)

		origin.Simulations = min(origin.Simulations, q.Size)
		samples = append(samples, func() ([]float64, error) { return from.sample(q, year) })
		l.y, l.names, l.uses = axisOf(inYear(q, year), model.Natural), append(l.names, from.title), l.uses.With(from.uses)
	}
	origin.Sample = func() (values [][]float64, err error) {
		values = make([][]float64, len(samples))
		for i := 0; i < len(samples) && err == nil; i++ {
			values[i], err = samples[i]()
		}
		return values, err
	}
	l.add(box, origin)
	whiskers.Y, origin.Interval = box.Y, percent
	l.add(whiskers, origin)
	return l, nil
}
