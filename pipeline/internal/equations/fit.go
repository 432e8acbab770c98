package equations

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
)

// Curve is a formula of a model's names, in some years, as a function of some of its parameters.
// The model is run from its first year with no random numbers. A Curve is not safe for concurrent use.
type Curve struct {
	plan      *plan
	evaluator *formula.Evaluator
	batch     *formula.Column
	// trials has a column for each parameter: its value, and then each parameter in turn a step up and a step down.
	trials [][]float64
	free   []model.Parameter
	byYear [][]float64
}

// NewCurve writes out a line in each of some years. The free parameters are those of its origin, and keep within bounds.
// All years are of the past, so the setting's First lies beyond them.
func NewCurve(s System, setting Setting, line *Line, years []int, free []model.Parameter) (*Curve, error) {
	m, err := newPlan(s, setting)
	if err != nil {
		return nil, err
	}
	size := 1 + 2*len(free)
	c := &Curve{plan: m, free: free, evaluator: m.past.evaluator(size)}
	for _, p := range free {
		trial := make([]float64, size)
		c.trials = append(c.trials, trial)
		m.inputs[parameterName(Name(p.Name), line.Origin)] = &formula.Input{
			Yearless: true, Fill: func(_ int, out []float64) { copy(out, trial) },
		}
	}
	if m.varies(line.Formula.Root, line, m.byAge) {
		return nil, errors.New("its formula has a value for each age; add them up with sum, or take one with at")
	}
	var roots []*formula.Node
	for _, year := range years {
		t, err := m.expander(line, year, true).expand(line.Formula.Root, NoAge)
		if err != nil {
			return nil, fmt.Errorf("%s cannot give %d, because %w", line.Who, year, line.Formula.Locate(err))
		}
		roots = append(roots, t.Node)
		c.byYear = append(c.byYear, make([]float64, size))
	}
	c.batch, err = c.evaluator.Batch(0, 0, roots...)
	return c, err
}

// At returns the curve's values. It fills a column of derivatives for each parameter, by
// central differences within the bounds, unless jacobian is nil.
func (c *Curve) At(parameters []float64, jacobian [][]float64) []float64 {
	const step, leastSize, growth = 1e-6, 1e-6, 1000
	steps := make([]float64, len(parameters))
	for k := range c.trials {
		steps[k] = step * cmp.Or(math.Abs(parameters[k]), leastSize)
	}
	// Near 0 a parameter's size says nothing of its scale, so a step that is lost in rounding is made longer.
	for again := true; again; {
		c.try(parameters, steps)
		again = false
		for k := range jacobian {
			if steps[k] < step && c.isLostInRounding(k) {
				steps[k], again = min(max(growth*steps[k], step*leastSize), step), true
			}
		}
	}
	values := make([]float64, len(c.byYear))
	for i, year := range c.byYear {
		values[i] = year[0]
		for k := range jacobian {
			up, down := 1+2*k, 2+2*k
			jacobian[k][i] = (year[up] - year[down]) / cmp.Or(c.trials[k][up]-c.trials[k][down], 1)
		}
	}
	return values
}

// try runs the model at the parameters, and at a step either side of each.
func (c *Curve) try(parameters, steps []float64) {
	for k, trial := range c.trials {
		x := parameters[k]
		for i := range trial {
			trial[i] = x
		}
		trial[1+2*k], trial[2+2*k] = min(x+steps[k], c.free[k].Max), max(x-steps[k], c.free[k].Min)
	}
	c.evaluator.Forget()
	c.batch.Into(0, c.byYear...)
}

// isLostInRounding says whether the k-th parameter's step changed every value by too little to give a derivative.
func (c *Curve) isLostInRounding(k int) bool {
	const leastChange = 1e-10
	return !slices.ContainsFunc(c.byYear, func(year []float64) bool {
		return math.Abs(year[1+2*k]-year[2+2*k]) > leastChange*math.Abs(year[0])
	})
}
