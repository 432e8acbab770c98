package inspect

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

// WriteFits writes each fit's estimates and, if it has one, its likelihood.
func WriteFits(w io.Writer, fits []*study.Fit, results fitting.Results) error {
	text := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, f := range fits {
		writeFit(text, results[f])
	}
	return text.Flush()
}

func writeFit(w io.Writer, r *fitting.Result) {
	header := "parameter\testimate\t"
	if r.Spreads != nil {
		header += "5% of draws\t50%\t95%\t"
	}
	years := r.Observed.Years
	fmt.Fprintf(w, "%s: %s of the response, %s; %s\n%s\n", r.Fit.ID, numeral.Count(len(years), "year"),
		numeral.Span(years[0], years[len(years)-1]), numeral.Count(len(r.Draws), "draw"), header)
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
