package exhibit

import (
	"fmt"
	"slices"
	"strconv"

	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
)

// performanceTable is a decision table: a row a scenario, and for each quantity
// its median and interval, or for a condition its probability. A measure of risk may stand for a quantity.
func (b *Builder) performanceTable(t *tableBlock, out *Table) error {
	results, err := b.findScenarios(t.Scenarios, t.Grid)
	if err != nil {
		return err
	}
	startScenarioRows(out, results)
	for k, name := range t.Quantities {
		if measure, isMeasure := b.measure(string(name)); isMeasure && b.Study.Quantities.Of(name) == nil {
			b.addMeasure(t, out, k, measure, results)
			continue
		}
		rows := make([]cellOf, len(results))
		var described *quantity.Quantity
		var lacking error
		for i, r := range results {
			q, err := r.Series(name)
			if err != nil {
				lacking = err
				continue
			}
			year := quantity.NoYear
			if !q.Yearless() {
				if year, err = yearOf(q, t.Year); err != nil {
					return fmt.Errorf("scenario %s: %w", r.Scenario.ID, err)
				}
			}
			rows[i] = cellOf{q, year, b.Provenance.OfScenario(r.Scenario, name)}
			described = inYear(q, year)
		}
		if described == nil {
			return lacking
		}
		t.addQuantity(out, k, described, rows, t.Has("interval") || !t.Has("groups")) // groups leave little room
	}
	return nil
}

// startScenarioRows gives each scenario a row. Those of one grid have a column for each setting that it varies.
func startScenarioRows(out *Table, results []*projection.Result) {
	out.Header = []string{"Scenario"}
	first := results[0].Scenario.Origin
	oneGrid := !slices.ContainsFunc(results, func(r *projection.Result) bool {
		return r.Scenario.Origin == nil || first == nil || r.Scenario.Origin.Grid != first.Grid
	})
	if oneGrid {
		for _, v := range first.Values {
			out.Header = append(out.Header, live.Markdown(quantity.TitleOf(quantity.Name(v.Name()))))
		}
	}
	out.stubs = len(out.Header)
	for i, r := range results {
		s := r.Scenario
		row := []Cell{title(s.Title())}
		if oneGrid {
			row[0] = title(s.Origin.Base.Title())
			if i > 0 && results[i-1].Scenario.Origin.Base == s.Origin.Base {
				row[0] = Cell{} // it continues the row above
			}
			for _, v := range s.Origin.Values {
				row = append(row, title(v.Text))
			}
		}
		out.Rows = append(out.Rows, row)
	}
}

// projectionsTable gives medians and intervals, by default in the first
// scenario's first, middle and last years.
func (b *Builder) projectionsTable(t *tableBlock, out *Table) error {
	results, err := b.findScenarios(t.Scenarios, t.Grid)
	if err != nil {
		return err
	}
	years := t.Years
	if years == nil {
		r := results[0]
		years = slices.Compact([]int{r.First, (r.First + r.Last) / 2, r.Last})
	}
	startScenarioRows(out, results)
	for _, year := range years {
		out.Header = append(out.Header, strconv.Itoa(year))
	}
	for i, r := range results {
		q, err := yearly(r, t.Quantity)
		if err != nil {
			return err
		}
		round := t.rounding(0, "")
		if q.Range == quantity.Proportion {
			round = t.rounding(0, "2")
		}
		for _, year := range years {
			if year < r.First || year > r.Last {
				return fmt.Errorf("scenario %s runs over %d–%d, and has no %d", r.Scenario.ID, r.First, r.Last, year)
			}
			show := usualStatistic(q, median)
			cell := centre(q, year, show, round)
			if cell.Numbers != nil && show == median {
				interval := between(q, year, t.interval(), round)
				cell.Text += " (" + interval.Text + ")"
				cell.Numbers = append(cell.Numbers, interval.Numbers...)
			}
			cell.Uses = b.Provenance.OfScenario(r.Scenario, q.Name)
			out.Rows[i] = append(out.Rows[i], cell)
		}
	}
	return nil
}
