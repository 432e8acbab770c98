package step

import (
	"cmp"
	"maps"
	"slices"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/schema/quantity"
)

// Schedule is a scenario's steps, in the order that each year needs.
type Schedule struct {
	// Steps is the order of every year in which no step has needs of its own.
	Steps  []Step
	byYear map[int][]Step
}

// NewSchedule puts each step after those that it needs, and otherwise keeps their order.
func NewSchedule(steps []Step) (s Schedule, err error) {
	s.byYear = map[int][]Step{}
	for _, next := range steps {
		for year := range next.NeedsIn {
			s.byYear[year] = nil
		}
	}
	for _, year := range slices.Sorted(maps.Keys(s.byYear)) {
		if s.byYear[year], err = order(steps, year); err != nil {
			return s, err
		}
	}
	s.Steps, err = order(steps, quantity.NoYear)
	return s, err
}

// Run brings every column to a year.
func (s Schedule) Run(year int) error {
	steps, ok := s.byYear[year]
	if !ok {
		steps = s.Steps
	}
	for _, next := range steps {
		if err := next.Run(year); err != nil {
			return err
		}
	}
	return nil
}

func order(steps []Step, year int) (ordered []Step, err error) {
	makers := map[quantity.Name]int{}
	for i, s := range steps {
		for _, name := range s.Makes {
			makers[name] = i
		}
	}
	placed := make([]bool, len(steps))
	var place func(i int, waiting []wait) error
	place = func(i int, waiting []wait) error {
		needs, ok := steps[i].NeedsIn[year]
		if !ok {
			needs = steps[i].Needs
		}
		for _, name := range needs {
			maker, isMade := makers[name]
			if !isMade || placed[maker] {
				continue
			}
			chain := append(slices.Clip(waiting), wait{needing: &steps[i], making: &steps[maker], name: name})
			if start := slices.IndexFunc(chain, func(w wait) bool { return w.needing == &steps[maker] }); start >= 0 {
				return cycle(chain[start:], year)
			}
			if err := place(maker, chain); err != nil {
				return err
			}
		}
		placed[i] = true
		ordered = append(ordered, steps[i])
		return nil
	}
	for i := range steps {
		if placed[i] {
			continue
		}
		if err := place(i, nil); err != nil {
			return nil, err
		}
	}
	return ordered, nil
}

// wait is one step's need of what another makes.
type wait struct {
	needing, making *Step
	name            quantity.Name
}

// cycle words the last wait of a step that the author wrote, since a preset's lines cannot be changed.
func cycle(waits []wait, year int) error {
	told := waits[len(waits)-1]
	for _, w := range waits {
		if w.needing.Place != (fault.Place{}) || w.needing.Basis.FitID != "" {
			told = w
		}
	}
	needing, making, name := *told.needing, told.making, told.name
	needing.Place = cmp.Or(needing.PlaceIn[year], needing.Place)
	const remedy = "put a lag in the formula, as in x[y-1]"
	if needing.What == making.What {
		return needing.Place.Errorf("%s needs its own value in the same year, which is a cycle; %s", needing.What, remedy)
	}
	var others string // of the author's steps, since the fault may be in any
	for _, w := range waits {
		if w.needing != told.needing && w.needing != making && w.needing.Place != (fault.Place{}) {
			others += ", through " + w.needing.What
		}
	}
	return cmp.Or(needing.Place, making.Place).Errorf("%s needs this year's %s, and %s, which makes that, waits on it "+
		"in a cycle%s; %s", needing.What, name, making.What, others, remedy)
}
