package exhibit

import (
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

func withError(round live.Rounding, e summary.Estimate, simulated bool) Cell {
	text := round.Number(e.Value) + " ± " + round.Number(e.Error)
	return Cell{Text: text, Numbers: []summary.Estimate{e}, Simulated: simulated}
}

// riskTable has a row a scenario and a column a measure, by default all that any of them has.
func (b *Builder) riskTable(t *tableBlock, out *Table) error {
	results, err := b.findScenarios(t.Scenarios, t.Grid)
	if err != nil {
		return err
	}
	measures := t.Measures
	for _, r := range results {
		for _, m := range r.Risk {
			if t.Measures == nil && !slices.Contains(measures, m.Name) {
				measures = append(measures, m.Name)
			}
		}
	}
	startScenarioRows(out, results)
	for k, name := range measures {
		measure, ok := b.measure(name)
		if !ok {
			return fault.Unknown("measure", name, measureNames(b.Study))
		}
		b.addMeasure(t, out, k, measure, results)
	}
	return nil
}

// addMeasure adds the column of a measure of risk, which is the table's k-th.
func (b *Builder) addMeasure(t *tableBlock, out *Table, k int, measure quantity.Measure, results []*projection.Result) {
	name, heading := measure.Name, measure.Title
	if strings.Contains(heading, ",") { // so that it breaks at the comma
		heading = strings.Replace(heading, " ", "\u00a0", 1)
	}
	out.Header = append(out.Header, t.heading(k, heading))
	for i, r := range results {
		cell := words(none)
		if at := slices.IndexFunc(r.Risk, func(m projection.Measure) bool { return m.Name == name }); at >= 0 {
			cell = withError(t.rounding(k, measure.Rounding), r.Risk[at].Estimate, true)
		}
		cell.Uses = b.Provenance.OfRisk(r.Scenario)
		out.Rows[i] = append(out.Rows[i], cell)
	}
}

func measureNames(s *study.Study) (names []string) {
	for _, m := range s.Measures {
		names = append(names, m.Name)
	}
	return slices.Sorted(slices.Values(names))
}

// measure finds a measure of risk. The title of the mean catch gains the catch's unit.
func (b *Builder) measure(name string) (quantity.Measure, bool) {
	at := slices.IndexFunc(b.Study.Measures, func(m quantity.Measure) bool { return m.Name == name })
	if at < 0 {
		return quantity.Measure{}, false
	}
	m := b.Study.Measures[at]
	if unit := b.Study.Quantities.Of(quantity.Catch).Unit; name == "mean_catch" && unit != "" {
		m.Title += " (" + unit + ")"
	}
	return m, true
}
