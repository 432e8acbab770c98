package exhibit

import (
	"maps"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/sardine/risk"
)

var riskColumns = map[string]struct{ title, rounding string }{
	"ever_below_west":     {"Ever below, west", "3"},
	"ever_below_south":    {"Ever below, south", "3"},
	"ever_below_total":    {"Ever below, total", "3"},
	"highest_below_west":  {"Worst year, west", "3"},
	"highest_below_south": {"Worst year, south", "3"},
	"highest_below_total": {"Worst year, total", "3"},
	"mean_catch":          {"Mean catch (thousand t)", "1"},
	"catch_variation":     {"Annual variation in catch", "3"},
	"tac_not_caught":      {"TAC not caught", "4"},
	"share_at_zero":       {"Shares of exactly 0", "4"},
	"share_at_one":        {"Shares of exactly 1", "4"},
	"share_bias":          {"Bias of the share", "4"},
}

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
		if _, ok := riskColumns[name]; !ok {
			return fault.Unknown("measure", name, slices.Sorted(maps.Keys(riskColumns)))
		}
		b.addMeasure(t, out, k, name, results)
	}
	return nil
}

// addMeasure adds the column of a measure of risk, which is the table's k-th.
func (b *Builder) addMeasure(t *tableBlock, out *Table, k int, name string, results []*projection.Result) {
	column := riskColumns[name]
	heading := column.title
	if strings.Contains(heading, ",") { // so that it breaks at the comma
		heading = strings.Replace(heading, " ", "\u00a0", 1)
	}
	out.Header = append(out.Header, t.heading(k, heading))
	for i, r := range results {
		cell := words(none)
		if at := slices.IndexFunc(r.Risk, func(m risk.Measure) bool { return m.Name == name }); at >= 0 {
			cell = withError(t.rounding(k, column.rounding), r.Risk[at].Estimate, true)
		}
		cell.Uses = b.Provenance.OfRisk(r.Scenario)
		out.Rows[i] = append(out.Rows[i], cell)
	}
}
