package exhibit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// fitsTable has a row a parameter, and columns for intervals, draws and remarks where any fit has them.
func (b *Builder) fitsTable(t *tableBlock, out *Table) error {
	fits, err := findAll("fit", t.Fits, b.Study.Fits)
	if err != nil {
		return err
	}
	round := t.rounding(0, "")
	const medians, draws = "Annual medians", "Over draws"
	out.Header = []string{
		"Fit", "Parameter", spanned(medians, "Estimate"), spanned(medians, "90% interval"),
		spanned(draws, "Median"), spanned(draws, "5%"), spanned(draws, "95%"), "Remark",
	}
	for _, f := range fits {
		r := b.Fits[f]
		for k, p := range r.Reported() {
			values := r.Row(k)
			estimate, low, middle, high := values[0], values[1], values[2], values[3]
			row := []Cell{
				{}, words(b.symbol(p)), number(round, estimate), profileCell(round, r.Interval(k)),
				number(round, middle), number(round, low), number(round, high),
				remarks(remarkOn(r, k), b.fittedFree(r, k), nudgedSigma(r, k)),
			}
			if k == 0 {
				row[0] = title(f.Title())
			}
			out.Rows = append(out.Rows, resting(b.Provenance.OfFit(f), row...))
		}
	}
	out.dropEmptyColumns()
	if !slices.Contains(out.Header, spanned(draws, "Median")) {
		for c, heading := range out.Header {
			out.Header[c] = strings.TrimPrefix(heading, spanned(medians, ""))
		}
	}
	return nil
}

// symbol is a parameter as mathematics, in the author's symbol if the study has one.
func (b *Builder) symbol(p model.Parameter) string {
	return "$" + strings.Join(strings.Fields(cmp.Or(b.Study.Symbols[quantity.Name(p.Name)], p.Symbol)), " ") + "$"
}

// remarkOn is a parameter's status, or else says that an end of its interval was set by no data.
func remarkOn(r *fitting.Result, k int) string {
	in := r.Interval(k)
	p := r.Reported()[k]
	if r.Status(k) == "" && (in.Low == p.Min || in.High == p.Max) {
		return "interval reaches a bound"
	}
	return string(r.Status(k))
}

// fittedFree warns that an estimate was made before the study set other parameters, and was not refitted.
func (b *Builder) fittedFree(r *fitting.Result, k int) string {
	parameters := r.Fit.Model.Parameters
	if k >= len(parameters) || r.Status(k) == fitting.Given { // a statistic follows the parameters as they were set
		return ""
	}
	var set []string
	for i, p := range parameters {
		if r.Status(i) == fitting.Given {
			set = append(set, b.symbol(p))
		}
	}
	if set == nil {
		return ""
	}
	return "fitted with " + strings.Join(set, ", ") + " free"
}

// nudgedSigma warns that σ is partly the author's choice: the smaller the nudge, the larger the residual of a 0 or a 1.
func nudgedSigma(r *fitting.Result, k int) string {
	_, given := r.Fit.Given[r.Reported()[k].Name]
	if r.Reported()[k].Role != model.ResidualSD || given {
		return ""
	}
	return restsOnNudge(r)
}

func restsOnNudge(r *fitting.Result) string {
	if !r.Nudged {
		return ""
	}
	return fmt.Sprintf("rests on the nudge of %g", r.Fit.Nudge)
}

// profileCell is a profile interval, which may be open at one end.
func profileCell(round live.Rounding, in fitting.Interval) Cell {
	low, high := number(round, in.Low), number(round, in.High)
	cell := Cell{Numbers: append(low.Numbers, high.Numbers...)}
	switch {
	case cell.Numbers == nil:
		cell.Text = none
	case high.Numbers == nil:
		cell.Text = "≥ " + low.Text
	case low.Numbers == nil:
		cell.Text = "≤ " + high.Text
	default:
		cell.Text = round.Interval(in.Low, in.High)
	}
	return cell
}

// modelsTable compares fits of one response by AICc, from the best.
func (b *Builder) modelsTable(t *tableBlock, out *Table) error {
	fits, err := findAll("fit", t.Fits, b.Study.Fits)
	if err != nil || len(fits) == 0 {
		return err
	}
	var results []*fitting.Result
	var all provenance.Uses
	for _, f := range fits {
		results = append(results, b.Fits[f])
		all = all.With(b.Provenance.OfFit(f))
	}
	differences, weights, err := fitting.Weights(results)
	if err != nil {
		return err
	}
	round := t.rounding(0, "2")
	order := make([]int, len(fits))
	floats.ArgsortStable(slices.Clone(differences), order)
	out.Header = []string{"Model", "Parameters", "Log-likelihood", "AICc", "ΔAICc", "Weight"}
	nudged := slices.ContainsFunc(results, func(r *fitting.Result) bool { return r.Nudged })
	if nudged {
		out.Header = append(out.Header, "Remark")
	}
	for _, i := range order {
		l := results[i].Likelihood
		own := resting(b.Provenance.OfFit(fits[i]),
			title(fits[i].Title()), number(live.Decimals(0), float64(l.Parameters)),
			number(round, l.Log), number(round, l.AICc()))
		relative := resting(all, number(round, differences[i]), number(round, weights[i]))
		row := slices.Concat(own, relative)
		if nudged {
			row = append(row, resting(b.Provenance.OfFit(fits[i]), words(restsOnNudge(results[i])))...)
		}
		out.Rows = append(out.Rows, row)
	}
	return nil
}
