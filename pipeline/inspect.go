package pipeline

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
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

// Inspect says what some files were taken to be and what was left out, and
// summarises each quantity by year. Given a study, it does so for all its tables.
func Inspect(w io.Writer, names []string, o TableOptions, asCSV bool, r Reporter) error {
	if len(names) == 1 && isStudy(names[0]) {
		if asCSV || !reflect.ValueOf(o).IsZero() {
			return errors.New("a study says how its own tables are read, and takes no flags here; " +
				"agulhas run writes its results as CSV")
		}
		return inspectStudy(w, names[0], r)
	}
	l, err := o.find(names)
	if err != nil {
		return err
	}
	t, err := l.read(r, o.Derive)
	if err != nil {
		// Projections may lack single values, so try again as those. Only a draw beside each simulation confirms it.
		l.data.Projections = true
		projections, projectionsErr := l.read(r, o.Derive)
		if projectionsErr != nil || projections.Draw == nil {
			return err
		}
		t = projections
	}
	if asCSV {
		describe(t, r.Note)
		_, err = w.Write(quantilesCSV(t))
		return err
	}
	return writeQuantiles(w, t)
}

func isStudy(name string) bool {
	info, err := os.Stat(name)
	return err == nil && (info.IsDir() || strings.EqualFold(filepath.Ext(name), ".toml"))
}

// inspectStudy reads the tables alone, since the documents may not be written yet.
func inspectStudy(w io.Writer, path string, r Reporter) error {
	f, err := findStudy(path)
	if err != nil {
		return err
	}
	in, err := readStudy(f, StudyOptions{Path: path}, r)
	if err != nil {
		return err
	}
	if err := in.readTables(r); err != nil {
		return err
	}
	for _, d := range in.study.Data {
		fmt.Fprintf(w, "\n[data.%s]\n", d.ID)
		if err := writeQuantiles(w, in.tables[d]); err != nil {
			return err
		}
	}
	return nil
}

func describe(t *estimates.Table, say func(string)) {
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

func quantilesCSV(t *estimates.Table) []byte {
	b := []byte("quantity,year,draws,q05,q50,q95\n")
	for _, s := range inspected(t) {
		for year := s.First; year <= s.Last; year++ {
			at := s.Summary.Spread(year)
			if at.Count == 0 {
				continue
			}
			shownYear := float64(year)
			if s.Yearless() {
				shownYear = math.NaN()
			}
			numbers := []float64{shownYear, float64(s.Draws), at.Q05.Value, at.Q50.Value, at.Q95.Value}
			b = csvout.AppendRow(b, []string{s.Quantity}, numbers...)
		}
	}
	return b
}

func writeQuantiles(w io.Writer, t *estimates.Table) error {
	describe(t, func(line string) { fmt.Fprintln(w, line) })
	text := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, s := range inspected(t) {
		name := s.Quantity
		if slices.Contains(t.Derived, s) {
			name += " = " + strings.Join(strings.Fields(s.Summary.Formula.Text), " ")
		}
		heading, mixing := mixingColumns(t, s)
		if s.Yearless() {
			at := s.Summary.Spread(quantity.NoYear)
			fmt.Fprintf(text, "\n%s: %s, no years\nmean\t5%%\t50%%\t95%%\t%s\n", name, count(s.Draws, "draw"), heading)
			fmt.Fprintln(text, cells(at.Mean.Value, at.Q05.Value, at.Q50.Value, at.Q95.Value)+mixing[0])
			continue
		}
		fmt.Fprintf(text, "\n%s: %s, %s\nyear\t5%%\t50%%\t95%%\t%s\n",
			name, count(s.Draws, "draw"), numeral.Span(s.First, s.Last), heading)
		for year := s.First; year <= s.Last; year++ {
			if at := s.Summary.Spread(year); at.Count > 0 {
				quantiles := cells(at.Q05.Value, at.Q50.Value, at.Q95.Value)
				fmt.Fprintf(text, "%d\t%s%s\n", year, quantiles, mixing[year-s.First])
			}
		}
	}
	return text.Flush()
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
