package exhibit

import (
	"maps"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/document"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/study"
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
	"share_at_one":        {"Shares of exactly 1", "4"},
	"share_bias":          {"Bias of the share", "4"},
}

func withError(round live.Rounding, e summary.Estimate) string {
	return round.Number(e.Value) + " ± " + round.Number(e.Error)
}

// riskTable has a row a scenario and a column a measure, by default all that any of them has.
func (b *Builder) riskTable(t *tableBlock) (cells document.Cells, err error) {
	results, err := b.findScenarios(t.Scenarios)
	if err != nil {
		return cells, err
	}
	measures := t.Measures
	for _, r := range results {
		for _, m := range r.Risk {
			if t.Measures == nil && !slices.Contains(measures, m.Name) {
				measures = append(measures, m.Name)
			}
		}
	}
	cells.Header = []string{"Scenario"}
	for _, name := range measures {
		column, ok := riskColumns[name]
		if !ok {
			return cells, fault.Unknown("measure", name, slices.Sorted(maps.Keys(riskColumns)))
		}
		title := column.title
		if strings.Contains(title, ",") { // so that it breaks at the comma
			title = strings.Replace(title, " ", "\u00a0", 1)
		}
		cells.Header = append(cells.Header, title)
	}
	for _, r := range results {
		row := []string{live.Markdown(r.Scenario.Name())}
		for _, name := range measures {
			cell := none
			if i := slices.IndexFunc(r.Risk, func(m risk.Measure) bool { return m.Name == name }); i >= 0 {
				cell = withError(t.rounding(riskColumns[name].rounding), r.Risk[i].Estimate)
			}
			row = append(row, cell)
		}
		cells.Rows = append(cells.Rows, row)
	}
	return cells, nil
}

func (b *Builder) hindcastTable(t *tableBlock) (cells document.Cells, err error) {
	h, err := study.Find("hindcast", t.Hindcast, b.Study.Hindcasts)
	if err != nil {
		return cells, err
	}
	score, share := t.rounding("3"), live.Decimals(2)
	cells.Header = []string{"Hypothesis", "CRPS", "Behind the best", "Coverage"}
	for rank, s := range b.Hindcast(h).Ranked() {
		behind := withError(score, s.Behind)
		if rank == 0 {
			behind = none
		}
		coverage := share.Number(s.Coverage) + " (" + share.Interval(s.CoverageLow, s.CoverageHigh) + ")"
		cells.Rows = append(cells.Rows, []string{live.Markdown(s.Scenario.Name()), withError(score, s.CRPS), behind, coverage})
	}
	return cells, nil
}
