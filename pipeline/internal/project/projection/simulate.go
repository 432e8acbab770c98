package projection

import (
	"errors"
	"fmt"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// simulate starts a scenario that is projected here.
func (p *Projector) simulate(g group, s *study.Scenario, plan *study.Simulation, n int) (*future, error) {
	source := p.Tables.Source(s.Data)
	draws, err := source.Draws()
	if err != nil {
		return nil, err
	}
	f := p.newFuture(g, s, n)
	f.draw = func(i int) int { return i % draws }
	f.readFrom(source, (*estimates.Series).Input)
	p.warnOfMismatches(f, plan, draws)

	setup := step.Setup{
		Frame: f.frame, Seed: p.Seed, Last: f.first - 1, Draws: draws,
		Source: f.source(false),
		Table:  source.Inputs((*estimates.Series).Input),
		Note:   func(result func() step.Extrapolation) { f.extrapolations = append(f.extrapolations, result) },
		Warn:   func(warning string) { f.warnf("%s", warning) },
		Past: func(name quantity.Name, first, last int) (step.History, error) {
			series, err := source.Over(name, first, last)
			if err != nil {
				return nil, err
			}
			return series.At, nil
		},
	}
	m := p.Study.Operating(plan, func(fit *study.Fit) step.Fit { return p.Fits[fit].ForSteps() })
	f.idle = m.Unfished
	if f.schedule, f.equations, err = m.Start(setup); err != nil {
		return nil, err
	}
	f.seed = step.SeededFrom(f.schedule.Steps, f.first)
	return f, nil
}

// warnOfMismatches looks for fits that do not line up with the scenario's assessment.
func (p *Projector) warnOfMismatches(f *future, plan *study.Simulation, draws int) {
	for _, fit := range plan.Fits() {
		r := p.Fits[fit]
		if n := len(r.Draws); n > 1 && draws > 1 && n != draws {
			f.warnf("its data have %d draws and fit %s has %d, "+
				"so a simulation's parameters are not those of its own draw", draws, fit.ID, n)
		}
		years := r.Observed.Years
		if len(years) == 0 {
			continue
		}
		last := years[len(years)-1]
		if fit.Model.Index(model.ResidualAutocorrelation) >= 0 && fit.Through == nil && last != f.first-1 {
			f.warnf("%s goes on from the last residual of fit %s, which is of %d and not %d",
				fit.Response(), fit.ID, last, f.first-1)
		}
		for _, q := range p.Study.Quantities.Among(p.Study.Quantities.Behind(fit.Reads...)) {
			if q.Formula != nil && q.Formula.UsesEnds() {
				f.warnf("fit %s uses %s, whose first and last were the table's and are now the projection's; "+
					"write the years in its formula", fit.ID, q.Name)
			}
		}
	}
}

// readFrom lets the scenario's formulas use what its tables hold. Of a quantity that
// the scenario makes in place of its formula, they may also use a past that the tables only derive.
func (f *future) readFrom(source estimates.Source, input func(*estimates.Series) *formula.Input) {
	f.earliest = f.first
	if first, _ := source.Extent(); first != quantity.NoYear {
		f.earliest = min(first, f.first)
	}
	f.estimate = func(name quantity.Name) (*formula.Input, error) {
		find := source.Held
		if f.overrides(name) {
			find = source.Find
		}
		series, err := find(name)
		if errors.Is(err, estimates.ErrLacking) {
			err = fmt.Errorf("%w %s", estimates.ErrLacking, name)
		}
		if err != nil {
			return nil, err
		}
		return input(series), nil
	}
}
