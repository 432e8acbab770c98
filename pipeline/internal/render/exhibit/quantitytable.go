package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
)

// centre is a cell for a quantity's mean, or else its median, in a year.
func centre(q *quantity.Series, year int, show statistic, round live.Rounding) Cell {
	if q == nil || q.Spread(year).Count == 0 {
		return words(none)
	}
	e := centreOf(q, year, show)
	return Cell{Text: round.Number(e.Value), Numbers: []summary.Estimate{e}, Simulated: q.Simulated}
}

// between is a cell for its interval.
func between(q *quantity.Series, year int, percent float64, round live.Rounding) Cell {
	if q == nil || q.Spread(year).Count == 0 {
		return words(none)
	}
	below, above := summary.Limits(percent)
	low, high := q.Quantile(below, year), q.Quantile(above, year)
	text := round.Interval(low.Value, high.Value)
	return Cell{Text: text, Numbers: []summary.Estimate{low, high}, Simulated: q.Simulated}
}

// cellOf is one row's quantity and year. A row that lacks the quantity has a nil series.
type cellOf struct {
	series *quantity.Series
	year   int
	uses   provenance.Uses
}

// addQuantity adds the column of the k-th quantity, and that of its interval if wanted and if it has one.
func (t *tableBlock) addQuantity(out *Table, k int, q *quantity.Quantity, rows []cellOf, withInterval bool) {
	show := cmp.Or(t.Statistic, median)
	if q.Formula.IsCondition() {
		show = mean
		withInterval = false
	}
	hasSpread := func(row cellOf) bool { return row.series != nil && row.series.Size > 1 }
	withInterval = withInterval && slices.ContainsFunc(rows, hasSpread)
	var centres []float64
	for _, row := range rows {
		if cell := centre(row.series, row.year, show, live.Rounding{}); cell.Numbers != nil {
			centres = append(centres, cell.Numbers[0].Value)
		}
	}
	round := t.rounding(k, usualDecimals(q, centres))
	heading := t.heading(k, live.Markdown(q.Heading()))
	if withInterval {
		centreName := quantity.TitleOf(quantity.Name(show))
		out.Header = append(out.Header, spanned(heading, centreName), spanned(heading, intervalName(t.interval())))
	} else {
		out.Header = append(out.Header, heading)
	}
	for i, row := range rows {
		cells := []Cell{centre(row.series, row.year, show, round)}
		if withInterval {
			cells = append(cells, between(row.series, row.year, t.interval(), round))
		}
		out.Rows[i] = append(out.Rows[i], resting(row.uses, cells...)...)
	}
}

// usualDecimals gives a column's largest number three figures, or two if it is
// below 1, and up to two more so that its smallest is not printed as 0.
func usualDecimals(q *quantity.Quantity, values []float64) string {
	var powers []int
	for _, x := range values {
		if x != 0 {
			powers = append(powers, int(math.Floor(math.Log10(math.Abs(x)))))
		}
	}
	if q.Range == quantity.Proportion || powers == nil {
		return "2"
	}
	const mostExtra, mostDecimals = 2, 15
	forLargest := max(0, 2-slices.Max(powers))
	if slices.Max(powers) < 0 {
		forLargest--
	}
	forSmallest := -slices.Min(powers)
	return strconv.Itoa(min(max(forLargest, forSmallest), forLargest+mostExtra, mostDecimals))
}

// yearsAreSpan says that years gives the first and the last, and is no list.
func (t *tableBlock) yearsAreSpan() bool { return len(t.Years) == 2 }

func (t *tableBlock) wants(year int) bool {
	within := t.yearsAreSpan() && year > t.Years[0] && year < t.Years[1]
	return t.Years == nil || slices.Contains(t.Years, year) || within
}

// yearsTable has a row for each year in which any of the quantities has a value.
func (b *Builder) yearsTable(t *tableBlock, out *Table) error {
	from, err := b.sourceOf(t)
	if err != nil {
		return err
	}
	all := make([]*quantity.Series, len(t.Quantities))
	first, last := math.MaxInt, 0
	for k, name := range t.Quantities {
		if all[k], err = from.Series(name); err != nil {
			return err
		}
		if all[k].Yearless() {
			return fmt.Errorf(`%s has no years; put it in a table with show = "quantities"`, name)
		}
		first, last = min(first, all[k].First), max(last, all[k].Last)
	}
	var years []int
	for year := first; year <= last; year++ {
		hasValue := func(q *quantity.Series) bool { return q.Spread(year).Count > 0 }
		if t.wants(year) && slices.ContainsFunc(all, hasValue) {
			years = append(years, year)
			out.Rows = append(out.Rows, []Cell{words(strconv.Itoa(year))})
		}
	}
	for _, year := range t.Years {
		if !t.yearsAreSpan() && !slices.Contains(years, year) {
			return fmt.Errorf("there are no values in %d; the quantities run over %s", year, numeral.Span(first, last))
		}
	}
	out.Header = []string{"Year"}
	for k, q := range all {
		uses := b.usesOfSource(from, q.Name)
		rows := make([]cellOf, len(years))
		for i, year := range years {
			rows[i] = cellOf{q, year, uses}
		}
		t.addQuantity(out, k, q.Quantity, rows, t.Has("interval"))
	}
	return nil
}

// quantitiesTable has a row a quantity, as for reference points. Those that have years are taken in one.
func (b *Builder) quantitiesTable(t *tableBlock, out *Table) error {
	from, err := b.sourceOf(t)
	if err != nil {
		return err
	}
	show := cmp.Or(t.Statistic, median)
	out.Header = []string{"Quantity", quantity.TitleOf(quantity.Name(show)), intervalName(t.interval()), "Remark"}
	for k, name := range t.Quantities {
		q, err := from.Series(name)
		if err != nil {
			return err
		}
		year, err := yearOf(q, t.Year)
		if err != nil {
			return err
		}
		shown := usualStatistic(q, show)
		round := t.rounding(k, usualDecimals(q.Quantity, []float64{centreOf(q, year, shown).Value}))
		interval := words(none)
		var remark Cell
		if q.Formula.IsCondition() {
			remark = words("probability")
		} else if q.Size > 1 {
			interval = between(q, year, t.interval(), round)
		}
		row := []Cell{title(inYear(q, year).Heading()), centre(q, year, shown, round), interval, remark}
		out.Rows = append(out.Rows, resting(b.usesOfSource(from, name), row...))
	}
	out.dropEmptyColumns()
	return nil
}
