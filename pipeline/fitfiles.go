package pipeline

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
)

// FitOptions are the keys of a study's fit section.
type FitOptions struct {
	Years, SwitchYears     []int
	FirstRegime, Component string
	Nudge                  float64
}

// FitFiles fits one model to some files, with no study.
func FitFiles(w io.Writer, modelName string, names []string, read TableOptions, o FitOptions, asCSV bool, r Reporter) error {
	if _, err := study.FindModel(modelName); err != nil {
		return err
	}
	t, err := read.read(names, false, r)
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
