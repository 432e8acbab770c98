package fitting

import (
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
)

// firstYear is the one from which a fit runs its model: the first of its years, or else of its tables.
func (d *design) firstYear() int {
	if len(d.fit.Years) > 0 {
		return d.fit.Years[0]
	}
	first, _ := d.source.Extent()
	return first
}

// runModel writes out a fit's formula, through its model, in some years of a draw or of the medians.
func (d *design) runModel(draw int, years []int) (*equations.Curve, error) {
	system, line := d.fit.System()
	system.Fitted = d.firstYear()
	earliest, _ := d.source.Extent()
	last := d.years[len(d.years)-1]
	setting := equations.Setting{
		Earliest: earliest, First: last + 1, Last: last,
		Table:      d.source.Inputs(func(s *estimates.Series) *formula.Input { return s.OneDraw(draw) }),
		Definition: d.source[0].Data.Quantities.Definition,
	}
	parameters := d.fit.Model.Parameters[:d.fit.Model.Index(model.ResidualSD)]
	return equations.NewCurve(system, setting, line, years, parameters)
}

// warnOfModel adds what the model shows at the estimates.
func (r *Result) warnOfModel(d *design) error {
	curve, err := d.runModel(medians, d.years)
	if err == nil {
		r.Warnings = append(r.Warnings, curve.Warnings(r.Estimate)...)
	}
	return err
}
