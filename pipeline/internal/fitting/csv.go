package fitting

import (
	"fmt"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/study"
)

// CSV writes fits.csv.
func (all Results) CSV(order []*study.Fit) []byte {
	b := []byte("fit,parameter,estimate,q05,q50,q95\n")
	for _, f := range order {
		r := all[f]
		for k, p := range r.Reported() {
			b = csvout.AppendRow(b, []string{r.Fit.ID, p.Name}, r.Row(k)...)
		}
	}
	return b
}

// DrawsCSV writes each draw's parameters. A fit without draws has one row a
// parameter, whose draw is NA.
func (all Results) DrawsCSV(order []*study.Fit) []byte {
	b := []byte("fit,draw,parameter,value\n")
	for _, f := range order {
		r := all[f]
		for draw, theta := range r.Draws {
			label := "NA"
			if r.Spreads != nil {
				label = fmt.Sprint(draw + 1)
			}
			for k, p := range r.Fit.Model.Parameters {
				b = fmt.Appendf(b, "%s,%s,%s,", csvout.Text(r.Fit.ID), label, p.Name)
				b = append(csvout.AppendExact(b, theta[k]), '\n')
			}
		}
	}
	return b
}

// IntervalsCSV writes intervals.csv.
func (all Results) IntervalsCSV(order []*study.Fit) []byte {
	b := []byte("fit,parameter,estimate,se,low,high\n")
	for _, f := range order {
		for k, in := range all[f].Intervals {
			labels := []string{f.ID, f.Model.Parameters[k].Name}
			b = csvout.AppendRow(b, labels, all[f].Estimate[k], in.SE, in.Low, in.High)
		}
	}
	return b
}

// ModelsCSV writes models.csv.
func (all Results) ModelsCSV(order []*study.Fit) []byte {
	b := []byte("fit,response,years,parameters,loglik,aic,aicc\n")
	for _, f := range order {
		l := all[f].Likelihood
		labels := []string{f.ID, string(f.Response())}
		b = csvout.AppendRow(b, labels, float64(l.Years), float64(l.Parameters), l.Log, l.AIC(), l.AICc())
	}
	return b
}
