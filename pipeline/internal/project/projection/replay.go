package projection

import (
	"fmt"
	"math"

	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// replay starts a scenario that is a table of another program's projections.
// It has at most n of the table's simulations.
func (p *Projector) replay(g group, s *study.Scenario, plan *study.Import, n int) (*future, error) {
	t := p.Tables[plan.Table]
	source := p.Tables.Source(s.Data)
	_, _, all := t.Extent()
	f := p.newFuture(g, s, min(all, n))
	f.seed = f.allProjected() // by the other program's seed
	draws, err := source.Draws()
	if err != nil {
		return nil, err
	}
	for _, series := range t.Held {
		if series.Yearless() {
			continue
		}
		if err := f.checkComplete(series); err != nil {
			return nil, err
		}
		column := f.frame.Column(series.Summary.Name)
		f.schedule.Steps = append(f.schedule.Steps, step.Step{Run: func(year int) error {
			for i := range column {
				column[i] = series.At(i, year)
			}
			return nil
		}})
	}
	f.draw = func(i int) int { return i % draws }
	if t.Draw != nil {
		f.draw = func(i int) int { return int(t.Draw.At(i, f.first)) - 1 }
		if err := checkDraws(t.Draw, all, draws, f.first); err != nil {
			return nil, err
		}
	}
	f.readFrom(source, func(s *estimates.Series) *formula.Input { return s.InDraws(f.draw) })
	fromData := f.estimate
	f.estimate = func(name quantity.Name) (*formula.Input, error) {
		switch own := t.Of(name); {
		case own != nil && own.Yearless():
			return own.Input(), nil
		case len(source) == 0:
			return nil, fmt.Errorf("%w %s before %d: the scenario needs data, "+
				"the assessment that the projections start from", estimates.ErrLacking, name, f.first)
		case t.Draw == nil && draws > 1:
			return nil, fmt.Errorf("%w %s before %d: its table needs a draw column beside simulation, "+
				"to link each simulation to its own posterior draw", estimates.ErrLacking, name, f.first)
		}
		return fromData(name)
	}
	return f, nil
}

// checkDraws makes sure that each simulation names one of the data's draws. Data with a single draw serve them all.
func checkDraws(named *tablefile.Series, simulations, draws, year int) error {
	for i := range simulations {
		d := named.At(i, year)
		if d != math.Trunc(d) || draws > 1 && int(d) > draws {
			return fmt.Errorf("simulation %d has draw %g (%s); "+
				"number the draws from 1 to %d, as in the scenario's data", i+1, d, named.Place(i, year), draws)
		}
	}
	return nil
}

// checkComplete refuses a gap in a quantity that every year must have.
func (f *future) checkComplete(series *estimates.Series) error {
	if !series.Summary.Complete {
		return nil
	}
	for i := range series.Draws {
		for year := f.first; year <= f.last; year++ {
			if math.IsNaN(series.At(i, year)) {
				return fmt.Errorf("simulation %d has no %s in %d (%s); every simulation needs it in every year",
					i+1, series.Quantity, year, series.Place(i, year))
			}
		}
	}
	return nil
}

// imported is the column that a scenario's table of projections has for a quantity, or nil.
func (f *future) imported(name quantity.Name) *estimates.Series {
	if plan, ok := f.scenario.Plan.(*study.Import); ok {
		return f.projector.Tables[plan.Table].Of(name)
	}
	return nil
}
