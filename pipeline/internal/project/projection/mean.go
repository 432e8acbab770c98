package projection

import (
	"context"
	"fmt"

	"agulhas/internal/fault"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Mean runs a scenario for just one number: the mean of a quantity, in a year if it has years, or a measure of risk.
func (p *Projector) Mean(
	ctx context.Context, s *study.Scenario, name quantity.Name, year *int,
) (summary.Estimate, error) {
	if p.Study.Quantities.Of(name) == nil {
		return p.measure(ctx, s, string(name))
	}
	run, err := p.follow(s, study.MostSimulations, formula.Of(name))
	if err != nil {
		return summary.Estimate{}, err
	}
	when := quantity.NoYear
	if run.columns[0].Yearly {
		if year == nil || *year < run.first || *year > run.last {
			return summary.Estimate{}, fmt.Errorf("%s has years; set year to one of %s, "+
				"or use a statistic such as average(%[1]s)", name, numeral.Span(run.first, run.last))
		}
		when = *year
	}
	var spread summary.Spread
	err = run.each(ctx, func(now, _ int, values []float64) error {
		if now == when {
			spread = summary.Of(values)
		}
		return nil
	})
	if err != nil {
		return summary.Estimate{}, err
	}
	if spread.Count == 0 {
		return summary.Estimate{}, fmt.Errorf("%s has no value in any simulation", name)
	}
	if when < run.seededFrom(name) {
		spread.Mean.Error = 0
	}
	return spread.Mean, nil
}

// measure runs a scenario for one measure of risk.
func (p *Projector) measure(ctx context.Context, s *study.Scenario, name string) (summary.Estimate, error) {
	results, err := p.summarise([]*study.Scenario{s}, ctx.Err)
	if err != nil {
		return summary.Estimate{}, err
	}
	known := p.Study.Quantities.Derived().Names()
	own := results[len(results)-1] // a mixture comes after its parts
	for _, m := range own.Risk {
		if m.Name == name {
			return m.Estimate, nil
		}
		known = append(known, quantity.Name(m.Name))
	}
	return summary.Estimate{}, fault.Unknown("quantity", quantity.Name(name), known)
}
