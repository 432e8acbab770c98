package pipeline

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/inspect"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/study"
)

// FitOptions are the keys of a study's fit section.
type FitOptions struct {
	Years       []int    `placeholder:"FIRST,LAST" help:"The years to fit. Default: all that the data allow."`
	SwitchYears []int    `placeholder:"YEAR" help:"For regime: the first year of each new regime."`
	FirstRegime string   `placeholder:"REGIME" help:"For regime: favourable (the default) or unfavourable."`
	Component   string   `placeholder:"SIDE" help:"For recruits: west or south. Default: each that the table has."`
	Nudge       float64  `placeholder:"X" help:"Move proportions to at least X from 0 and 1."`
	Start       []string `placeholder:"NAME=X" help:"For a formula: a parameter, and where its search starts. Repeatable."`
	Bounds      []string `placeholder:"NAME=LOW,HIGH" sep:"none" help:"For a formula: a parameter's bounds, as b=0,inf. Repeatable."`
	Errors      string   `placeholder:"KIND" help:"For a formula: ar1 also gives the residuals' autocorrelation."`
}

// FitFiles fits one model, or a formula that has a ~, to some files with no study.
func FitFiles(
	w io.Writer, modelName string, names []string, read TableOptions, o FitOptions, asCSV bool, r Reporter,
) error {
	id := modelName
	assignment := "model=" + modelName
	if strings.ContainsAny(modelName, "~(") { // with a bracket but no ~, it is a formula that needs correcting
		id = "formula"
		assignment = "formula=" + strconv.Quote(modelName)
	} else if _, err := study.FindModel(modelName); err != nil {
		return err
	}
	flags := append(o.flags(), study.Override{Assignment: assignment})
	l, err := read.find(names)
	if err != nil {
		return err
	}
	declared, err := study.LoneFit(id, l.data, flags)
	if err != nil {
		return err
	}
	t, err := l.read(r, read.Derive, declared)
	if err != nil {
		return err
	}
	for _, line := range t.LeftOut {
		r.Note("left out: " + line)
	}
	fits := []*study.Fit{declared}
	components := study.Components(modelName, func(name quantity.Name) bool { return t.Of(name) != nil })
	if components != nil && o.Component == "" {
		if fits, err = eachComponent(modelName, components, t, flags); err != nil {
			return err
		}
	}
	results := fitting.Results{}
	for _, f := range fits {
		if err := l.study.Resolve(f); err != nil {
			return err
		}
		if results[f], err = fitting.Run(f, estimates.Source{t}, 0); err != nil {
			return err
		}
		stages.ReportFit(results[f], estimates.Source{t}, staged{r})
	}
	if asCSV {
		_, err = w.Write(results.CSV(fits))
		return err
	}
	return inspect.WriteFits(w, fits, results)
}

// flags gives the options as a study's settings.
func (o FitOptions) flags() (flags []study.Override) {
	set := func(given bool, key, assignment string) {
		if given {
			flag := "--" + strings.ReplaceAll(key, "_", "-")
			flags = append(flags, study.Override{Assignment: key + assignment, Flag: flag})
		}
	}
	list := func(years []int) string { return strings.ReplaceAll(fmt.Sprint(years), " ", ",") }
	set(o.Years != nil, "years", "="+list(o.Years))
	set(o.SwitchYears != nil, "switch_years", "="+list(o.SwitchYears))
	set(o.FirstRegime != "", "first_regime", "="+o.FirstRegime)
	set(o.Nudge != 0, "nudge", fmt.Sprint("=", o.Nudge))
	set(o.Component != "", "component", "="+o.Component)
	set(o.Errors != "", "errors", "="+o.Errors)
	for _, start := range o.Start {
		name, value, _ := strings.Cut(start, "=")
		// ParseFloat takes forms such as .5, which TOML does not.
		if x, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil {
			value = strconv.FormatFloat(x, 'e', -1, 64)
		}
		set(true, "start", "."+name+"="+value)
	}
	for _, bounds := range o.Bounds {
		set(true, "bounds", "."+bounds)
	}
	return flags
}

// eachComponent declares a fit of a model for each of some components.
func eachComponent(
	modelName string, components []string, t *estimates.Table, flags []study.Override,
) (fits []*study.Fit, err error) {
	for _, name := range components {
		id := modelName
		if len(components) > 1 {
			id += "-" + name
		}
		f, err := study.LoneFit(id, t.Data, append(flags, study.Override{Assignment: "component=" + name}))
		if err != nil {
			return nil, err
		}
		fits = append(fits, f)
	}
	return fits, nil
}
