// Package inspect writes tables and fits for a terminal, or as CSV.
package inspect

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"agulhas/internal/csvout"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/schema/quantity"
)

// Describe says what a table's files were taken to be, and what was left out.
func Describe(t *estimates.Table, say func(string)) {
	for _, line := range t.Reading {
		say(line)
	}
	for _, line := range t.LeftOut {
		say("Left out: " + line)
	}
}

func inspected(t *estimates.Table) []*estimates.Series {
	return slices.Concat(t.Held, project.Derived(t))
}

// TableCSV gives each quantity's quantiles by year. It has a column of ages only if the table has any.
func TableCSV(t *estimates.Table) []byte {
	b := []byte("quantity,year,draws,q05,q50,q95\n")
	if t.Aged != nil {
		b = []byte("quantity,year,age,draws,q05,q50,q95\n")
	}
	add := func(s *estimates.Series, year int, age float64) {
		if year < s.First || year > s.Last {
			return
		}
		at := s.Summary.Spread(year)
		if at.Count == 0 {
			return
		}
		numbers := []float64{float64(year)}
		if s.Yearless() {
			numbers[0] = math.NaN()
		}
		if t.Aged != nil {
			numbers = append(numbers, age)
		}
		numbers = append(numbers, float64(s.Draws), at.Q05.Value, at.Q50.Value, at.Q95.Value)
		b = csvout.AppendRow(b, []string{s.Quantity}, numbers...)
	}
	for _, s := range inspected(t) {
		for year := s.First; year <= s.Last; year++ {
			add(s, year, math.NaN())
		}
	}
	for _, a := range t.Aged {
		first, last := a.Years()
		for year := first; year <= last; year++ {
			for i, s := range a.Series {
				add(s, year, float64(a.FirstAge+i))
			}
		}
	}
	return b
}

// WriteTable describes a table, and summarises each quantity by year.
func WriteTable(w io.Writer, t *estimates.Table) error {
	Describe(t, func(line string) { fmt.Fprintln(w, line) })
	text := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, s := range inspected(t) {
		name := s.Quantity
		if slices.Contains(t.Derived, s) {
			name += " = " + strings.Join(strings.Fields(s.Summary.Formula.Text), " ")
		}
		heading, mixing := mixingColumns(t, s)
		if s.Yearless() {
			at := s.Summary.Spread(quantity.NoYear)
			fmt.Fprintf(text, "\n%s: %s, no years\nmean\t5%%\t50%%\t95%%\t%s\n",
				name, numeral.Count(s.Draws, "draw"), heading)
			fmt.Fprintln(text, cells(at.Mean.Value, at.Q05.Value, at.Q50.Value, at.Q95.Value)+mixing[0])
			continue
		}
		fmt.Fprintf(text, "\n%s: %s, %s\nyear\t5%%\t50%%\t95%%\t%s\n",
			name, numeral.Count(s.Draws, "draw"), numeral.Span(s.First, s.Last), heading)
		for year := s.First; year <= s.Last; year++ {
			if at := s.Summary.Spread(year); at.Count > 0 {
				quantiles := cells(at.Q05.Value, at.Q50.Value, at.Q95.Value)
				fmt.Fprintf(text, "%d\t%s%s\n", year, quantiles, mixing[year-s.First])
			}
		}
	}
	for _, a := range t.Aged {
		writeAged(text, t, a)
	}
	return text.Flush()
}

// writeAged summarises a quantity by any years, and by age.
func writeAged(w io.Writer, t *estimates.Table, a *estimates.Aged) {
	first, last := a.Years()
	years, keys := numeral.Span(first, last), "year\tage"
	if last == quantity.NoYear {
		years, keys = "no years", "age"
	}
	var heading string
	mixing := make([][]string, len(a.Series))
	for i, s := range a.Series {
		heading, mixing[i] = mixingColumns(t, s)
	}
	fmt.Fprintf(w, "\n%s: %s, ages %s, %s\n%s\t5%%\t50%%\t95%%\t%s\n", a.Name(),
		numeral.Count(a.Series[0].Draws, "draw"), numeral.Span(a.FirstAge, a.LastAge()), years, keys, heading)
	for year := first; year <= last; year++ {
		for i, s := range a.Series {
			if !s.Has(year) {
				continue
			}
			if !s.Yearless() {
				fmt.Fprintf(w, "%d\t", year)
			}
			at := s.Summary.Spread(year)
			quantiles := cells(at.Q05.Value, at.Q50.Value, at.Q95.Value)
			fmt.Fprintf(w, "%d\t%s%s\n", a.FirstAge+i, quantiles, mixing[i][year-s.First])
		}
	}
}

// mixingColumns words R̂ and the effective sizes for each year of a series, if it has chains to judge.
func mixingColumns(t *estimates.Table, s *estimates.Series) (heading string, rows []string) {
	rows = make([]string, s.Last-s.First+1)
	if halves, _ := summary.Halves(t.Chains(s, s.First).Lengths); halves == nil || t.Data.Projections {
		return "", rows
	}
	_ = parallel.Each(len(rows), func(i int) error { // which cannot fail
		m := t.Chains(s, s.First+i).Mixing()
		rows[i] = strings.ReplaceAll(fmt.Sprintf("%.3f\t%.0f\t%.0f\t", m.RHat, m.Bulk, m.Tail), "NaN", "NA")
		return nil
	})
	return "R-hat\tbulk ESS\ttail ESS\t", rows
}

// cells writes numbers to 7 figures, each followed by a tab. It leaves out any NaN.
func cells(numbers ...float64) (row string) {
	for _, x := range numbers {
		if !math.IsNaN(x) {
			row += strconv.FormatFloat(x, 'g', 7, 64) + "\t"
		}
	}
	return row
}
