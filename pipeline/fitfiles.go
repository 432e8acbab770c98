package pipeline

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

// FitOptions are the keys of a study's fit section.
type FitOptions struct {
	Years, SwitchYears     []int
	FirstRegime, Component string
	Nudge                  float64
	// Start and Bounds are a formula's, as "a=1" and "a=0,inf".
	Start, Bounds []string
	Errors        string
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
	if modelName == stock.Recruits.Name && o.Component == "" {
		if fits, err = eachComponent(t, flags); err != nil {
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
		reportFit(results[f], estimates.Source{t}, r)
	}
	if asCSV {
		_, err = w.Write(results.CSV(fits))
		return err
	}
	text := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, f := range fits {
		writeFit(text, results[f])
	}
	return text.Flush()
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

// eachComponent declares a fit of recruits for each component that the table has.
func eachComponent(t *estimates.Table, flags []study.Override) (fits []*study.Fit, err error) {
	lacking := func(c sardine.Component) bool { return t.Of(c.Recruits) == nil }
	components := slices.DeleteFunc(slices.Clone(sardine.Components[:]), lacking)
	if len(components) == 0 {
		components = sardine.Components[:1] // whose fit will say what is missing
	}
	for _, c := range components {
		id := stock.Recruits.Name
		if len(components) > 1 {
			id += "-" + c.Name
		}
		f, err := study.LoneFit(id, t.Data, append(flags, study.Override{Assignment: "component=" + c.Name}))
		if err != nil {
			return nil, err
		}
		fits = append(fits, f)
	}
	return fits, nil
}

func writeFit(w io.Writer, r *fitting.Result) {
	header := "parameter\testimate\t"
	if r.Spreads != nil {
		header += "5% of draws\t50%\t95%\t"
	}
	years := r.Observed.Years
	fmt.Fprintf(w, "%s: %s of the response, %s; %s\n%s\n", r.Fit.ID, count(len(years), "year"),
		numeral.Span(years[0], years[len(years)-1]), count(len(r.Draws), "draw"), header)
	for k, p := range r.Reported() {
		fmt.Fprintf(w, "%s\t%s%s\n", p.Name, cells(r.Row(k)...), r.Status(k))
	}
	l := r.Likelihood
	if math.IsNaN(l.Log) {
		return
	}
	figure := func(x float64) string { return cmp.Or(cells(x), "NA\t") }
	fmt.Fprint(w, "\nOn the medians:\nparameter\tse\t90% from\tto\n")
	ofCurve := r.Fit.Model.Index(model.ResidualSD) // those of the residuals come last, from sigma on
	for k, in := range r.Intervals[:ofCurve] {
		fmt.Fprintf(w, "%s\t%s%s%s\n", r.Fit.Model.Parameters[k].Name, figure(in.SE), figure(in.Low), figure(in.High))
	}
	fmt.Fprintf(w, "loglik %.7g, AIC %.7g, AICc %s\n", l.Log, l.AIC(), strings.TrimSpace(figure(l.AICc())))
}
