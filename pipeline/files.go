package pipeline

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"agulhas/internal/csvout"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/assemble/output"
	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/read/tablefile"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
)

// TableOptions says how to read files outside a study. Its fields are the keys
// of a study's data section.
type TableOptions = tablefile.Options

// FitOptions are the keys of a study's fit section.
type FitOptions struct {
	Years, SwitchYears     []int
	FirstRegime, Component string
	Nudge                  float64
}

// readFiles reads files as one table. A file may be written QUANTITY=FILE.
func readFiles(names []string, data *study.Data, r Reporter) (*estimates.Table, error) {
	data.Quantities = sardine.Quantities.Among(sardine.Estimated)
	if data.Projections {
		data.Quantities = sardine.Quantities.Among(sardine.Projected)
	}
	files := make([]tablefile.File, len(names))
	for i, name := range names {
		if q, rest, ok := strings.Cut(name, "="); ok {
			if slices.Contains(sardine.Estimated, quantity.Name(q)) {
				files[i].Quantity, name = q, rest
			}
		}
		path := nativePath("", name)
		if _, err := os.Stat(path); err != nil {
			return nil, fmt.Errorf("cannot open %s: %w", name, output.Cause(err))
		}
		files[i].Name, files[i].Open = name, func() (io.ReadCloser, error) { return os.Open(path) }
	}
	data.ID = strings.Join(names, " and ")
	t, err := estimates.Read(data, files)
	if err != nil {
		return nil, err
	}
	for _, warning := range t.Warnings {
		r.Warn(warning)
	}
	return t, nil
}

// Inspect says what some files were taken to be and what was left out, and
// summarises each quantity by year.
func Inspect(w io.Writer, names []string, o TableOptions, asCSV bool, r Reporter) error {
	t, err := readFiles(names, &study.Data{Options: o}, r)
	if err != nil {
		// Projections, told by their simulation and draw columns, may lack single values.
		var notProjections error
		if t, notProjections = readFiles(names, &study.Data{Options: o, Projections: true}, r); notProjections != nil || t.Draw == nil {
			return err
		}
	}
	say := func(line string) { fmt.Fprintln(w, line) }
	if asCSV {
		say = r.Note
	}
	for _, line := range t.Reading {
		say(line)
	}
	for _, line := range t.LeftOut {
		say("Left out: " + line)
	}
	csv := []byte("quantity,year,draws,q05,q50,q95\n")
	text := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, s := range t.Quantities {
		if !asCSV {
			fmt.Fprintf(text, "\n%s: %s, %s\nyear\t5%%\t50%%\t95%%\t\n", s.Quantity, count(s.Draws, "draw"), numeral.Span(s.First, s.Last))
		}
		for year := s.First; year <= s.Last; year++ {
			if at := s.Spread(year); at.Count > 0 && asCSV {
				csv = csvout.AppendRow(csv, []string{s.Quantity}, float64(year), float64(s.Draws), at.Q05.Value, at.Q50.Value, at.Q95.Value)
			} else if at.Count > 0 {
				fmt.Fprintf(text, "%d\t%s\n", year, cells(at.Q05.Value, at.Q50.Value, at.Q95.Value))
			}
		}
	}
	if asCSV {
		_, err = w.Write(csv)
		return err
	}
	return text.Flush()
}

// cells writes numbers to 7 figures, each followed by a tab.
func cells(numbers ...float64) (row string) {
	for _, x := range numbers {
		if !math.IsNaN(x) {
			row += strconv.FormatFloat(x, 'g', 7, 64) + "\t"
		}
	}
	return row
}

// FitFiles fits one model to some files, with no study.
func FitFiles(w io.Writer, modelName string, names []string, read TableOptions, o FitOptions, asCSV bool, r Reporter) error {
	if _, err := study.FindModel(modelName); err != nil {
		return err
	}
	t, err := readFiles(names, &study.Data{Options: read}, r)
	if err != nil {
		return err
	}
	for _, line := range t.LeftOut {
		r.Note("left out: " + line)
	}
	fits, err := o.fits(modelName, t)
	if err != nil {
		return err
	}
	results := fitting.Results{}
	for _, f := range fits {
		if results[f], err = fitting.Run(f, estimates.Source{t}, 0); err != nil {
			return err
		}
		reportFit(results[f], r)
	}
	if asCSV {
		_, err = w.Write(results.CSV(fits))
		return err
	}
	text := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, f := range fits {
		result, header := results[f], "parameter\testimate\t"
		if result.Spreads != nil {
			header += "5% of draws\t50%\t95%\t"
		}
		years := result.Observed.Years
		fmt.Fprintf(text, "%s: %s of the response, %s; %s\n%s\n", f.ID, count(len(years), "year"),
			numeral.Span(years[0], years[len(years)-1]), count(len(result.Draws), "draw"), header)
		for k, p := range result.Reported() {
			fmt.Fprintf(text, "%s\t%s%s\n", p.Name, cells(result.Row(k)...), result.Status(k))
		}
	}
	return text.Flush()
}

// fits declares the fit as a study would. With no component named, a model that
// needs one is fitted to each that the table has.
func (o FitOptions) fits(modelName string, t *estimates.Table) (fits []*study.Fit, err error) {
	var flags []study.Override
	set := func(given bool, key, value string) {
		if given {
			flags = append(flags, study.Override{Assignment: key + "=" + value, Flag: "--" + strings.ReplaceAll(key, "_", "-")})
		}
	}
	list := func(years []int) string { return strings.ReplaceAll(fmt.Sprint(years), " ", ",") }
	set(o.Years != nil, "years", list(o.Years))
	set(o.SwitchYears != nil, "switch_years", list(o.SwitchYears))
	set(o.FirstRegime != "", "first_regime", o.FirstRegime)
	set(o.Nudge != 0, "nudge", fmt.Sprint(o.Nudge))
	set(o.Component != "", "component", o.Component)
	m, _ := study.FindModel(modelName)
	if o.Component != "" || !slices.Contains(m.Requires, "component") {
		f, err := study.LoneFit(modelName, modelName, t.Data, flags)
		return []*study.Fit{f}, err
	}
	components := slices.DeleteFunc(slices.Clone(sardine.Components[:]), func(c sardine.Component) bool { return t.Of(c.Recruits) == nil })
	if len(components) == 0 {
		components = sardine.Components[:1] // whose fit will say what is missing
	}
	for _, c := range components {
		id := modelName
		if len(components) > 1 {
			id += "-" + c.Name
		}
		f, err := study.LoneFit(id, modelName, t.Data, append(flags, study.Override{Assignment: "component=" + c.Name}))
		if err != nil {
			return nil, err
		}
		fits = append(fits, f)
	}
	return fits, nil
}
