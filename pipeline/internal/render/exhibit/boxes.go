package exhibit

import (
	"errors"
	"fmt"
	"math"

	"agulhas/figures"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

// boxInterval is the per cent between the quartiles.
const boxInterval = 50

// boxes is a quantity's median and quartiles in each scenario, with whiskers to the ends of an interval.
func (b *Builder) boxes(s *seriesBlock) (*layer, error) {
	results, err := b.findScenarios(s.Scenarios, s.Grid)
	if err != nil {
		return nil, err
	}
	percent := s.intervals()[0]
	if len(s.Intervals) > 1 || percent < boxInterval {
		return nil, errors.New("a box holds 50% of the simulations, so its whiskers take one interval of at least 50")
	}
	l := new(layer)
	for _, r := range results {
		l.uses = l.uses.With(b.Provenance.OfScenario(r.Scenario, s.quantity()))
	}
	families := s.families(results)
	for _, family := range families {
		name := string(s.quantity())
		label := "Median and quartiles"
		if len(families) > 1 {
			name += " " + family.id
			label = family.title
		}
		if err := s.addBoxes(l, family.results, name, label, percent); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// family is the scenarios that a grid made from one, or all that a series lists.
type family struct {
	id, title string
	results   []*projection.Result
}

// families divides the scenarios of a series that shows just a grid, and has no label of its own.
func (s *seriesBlock) families(results []*projection.Result) (all []family) {
	if !s.showsGrid() {
		return []family{{results: results}}
	}
	for _, r := range results {
		if base := r.Scenario.Origin.Base; len(all) == 0 || all[len(all)-1].id != base.ID {
			all = append(all, family{id: base.ID, title: base.Title()})
		}
		all[len(all)-1].results = append(all[len(all)-1].results, r)
	}
	return all
}

func (s *seriesBlock) showsGrid() bool { return s.Grid != "" && s.Scenarios == nil && s.Label == nil }

// placeOf names a scenario within its family.
func (s *seriesBlock) placeOf(scenario *study.Scenario) string {
	if s.showsGrid() {
		return scenario.Origin.Combination()
	}
	return scenario.Title()
}

func (s *seriesBlock) addBoxes(l *layer, results []*projection.Result, name, label string, percent float64) error {
	box := s.styled(name+" boxes", figures.Boxes, label)
	whiskers := figures.Series{Name: name + " whiskers", Kind: figures.Interval}
	whiskers.IntervalLabel = s.intervalLabel(percent)
	origin := Origin{Variation: Quantiles, Interval: boxInterval, Simulations: math.MaxInt}
	var places []string
	var samples []func() ([]float64, error)
	for _, r := range results {
		from := ofScenario(r)
		q, err := from.Series(s.quantity())
		if err != nil {
			return err
		}
		if q.Formula.IsCondition() {
			const remedy = `give its probability in a table of performance, or with show = "scenarios"`
			return fmt.Errorf("%s is 0 or 1, so a box tells nothing; %s", q.Name, remedy)
		}
		year, err := yearOf(q, s.Year)
		if err != nil {
			return fmt.Errorf("scenario %s: %w", from.id, err)
		}
		at := []float64{float64(year)}
		box.Y = append(box.Y, q.Spread(year).Q50.Value)
		low, high := limits(q, at, boxInterval)
		box.Low, box.High = append(box.Low, low...), append(box.High, high...)
		low, high = limits(q, at, percent)
		whiskers.Low, whiskers.High = append(whiskers.Low, low...), append(whiskers.High, high...)

		origin.Simulations = min(origin.Simulations, q.Size)
		samples = append(samples, func() ([]float64, error) { return from.sample(q, year) })
		l.y = axisOf(inYear(q, year), model.Natural)
		places = append(places, s.placeOf(r.Scenario))
	}
	origin.Sample = func() (values [][]float64, err error) {
		values = make([][]float64, len(samples))
		for i, sample := range samples {
			if values[i], err = sample(); err != nil {
				return nil, err
			}
		}
		return values, nil
	}
	l.names = append(l.names, places, places) // of the boxes, and of the whiskers
	l.add(box, origin)
	whiskers.Y = box.Y
	origin.Interval = percent
	l.add(whiskers, origin)
	return nil
}
