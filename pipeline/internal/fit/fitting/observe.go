package fitting

import (
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/model"
)

// medians stands for the series of annual medians where a draw is asked for.
const medians = -1

// design is the series and years that a fit's observations come from.
type design struct {
	fit      *study.Fit
	terms    model.Terms
	response *estimates.Series
	inputs   []*estimates.Series
	years    []int
	notes    []string
}

func newDesign(f *study.Fit, source estimates.Source) (d *design, err error) {
	d = &design{fit: f, terms: f.Model.Terms(f.Options)}
	if d.response, err = source.Find(d.terms.Response); err != nil {
		return nil, err
	}
	if d.response.Yearless() {
		return nil, fmt.Errorf("%s has no years, so there is nothing to fit", d.terms.Response)
	}
	for _, input := range d.terms.Inputs {
		series, err := findInput(source, input)
		if err != nil {
			return nil, err
		}
		d.inputs = append(d.inputs, series)
	}
	return d, nil
}

func findInput(source estimates.Source, input model.Input) (*estimates.Series, error) {
	if input.Formula != nil {
		return source.Evaluate(input.Formula)
	}
	series, err := source.Find(input.Quantity)
	if err == nil && series.Yearless() && input.Lag > 0 {
		err = fmt.Errorf("%s has no years, so it takes none in brackets", input.Quantity)
	}
	return series, err
}

func (d *design) draws() int {
	n := d.response.Draws
	for _, s := range d.inputs {
		n = max(n, s.Draws)
	}
	return n
}

// available is the widest range of years that the series allow.
func (d *design) available() (first, last int) {
	first, last = d.response.First, d.response.Last
	for i, input := range d.terms.Inputs {
		if !d.inputs[i].Yearless() {
			first, last = max(first, d.inputs[i].First+input.Lag), min(last, d.inputs[i].Last+input.Lag)
		}
	}
	return first, last
}

// asked is the range that the study sets. A built-in model in which a series
// predicts itself uses it only within that range, so its first year is no response.
func (d *design) asked() (first, last int) {
	if len(d.fit.Years) == 0 {
		return d.available()
	}
	return d.fit.Years[0] + d.ownLag(), d.fit.Years[1]
}

func (d *design) ownLag() int {
	if i := slices.Index(d.inputs, d.response); i >= 0 && d.terms.Predictor != nil {
		return d.terms.Inputs[i].Lag
	}
	return 0
}

// lacking names what a year of the response lacks, if anything.
func (d *design) lacking(year int) string {
	if !d.response.Has(year) {
		return fmt.Sprintf("%d has no %s", year, d.terms.Response)
	}
	for i, input := range d.terms.Inputs {
		if !d.inputs[i].Has(year - input.Lag) {
			return fmt.Sprintf("%d has no %s", year-input.Lag, input.Quantity)
		}
	}
	return ""
}

func (d *design) chooseYears(first, last int) error {
	for year := first; year <= last; year++ {
		switch lack := d.lacking(year); {
		case lack == "":
			d.years = append(d.years, year)
		case d.years == nil && d.response.Has(year) && slices.Contains(d.inputs, d.response) && d.terms.Predictor == nil:
			d.notes = append(d.notes, fmt.Sprintf("%d is left out: %s", year, lack)) // a series' start cannot predict itself
		case len(d.fit.Years) > 0 && (year == first || year == last):
			from, to := d.available()
			return fmt.Errorf("%s; the data allow years = [%d, %d]", lack, from-d.ownLag(), to)
		case d.fit.Model.Consecutive:
			return fmt.Errorf("%s (%s), and this model needs consecutive years; fill the gap, or set years (--years) to one side of it",
				lack, d.response.Place(0, year))
		default:
			d.notes = append(d.notes, fmt.Sprintf("%d is left out: %s", year, lack))
		}
	}
	if len(d.years) < d.fit.Model.LeastYears {
		return fmt.Errorf("too few years: model %s needs at least %d with all its quantities, and there are %d",
			d.fit.Model.Name, d.fit.Model.LeastYears+d.ownLag(), len(d.years)+min(len(d.years), d.ownLag()))
	}
	return nil
}

// observe gives a draw's observations, or those of the medians: the median of
// each quantity first, its logit or ratio after.
func (d *design) observe(draw int) (model.Observations, error) {
	value := func(s *estimates.Series, year int) float64 {
		if draw == medians {
			return s.Median(year)
		}
		return s.At(draw, year)
	}
	n := len(d.years)
	numbers := make([]float64, 2*n+len(d.inputs))
	o, inputs := model.Observations{Years: d.years, X: numbers[:n:n], Y: numbers[n : 2*n : 2*n]}, numbers[2*n:]
	for k := 0; d.terms.Predictor == nil && k < len(inputs); k++ {
		o.Inputs = append(o.Inputs, make([]float64, n))
	}
	for i, year := range d.years {
		y := value(d.response, year)
		if o.Y[i] = d.terms.Scale.To(d.nudged(y)); !finite(o.Y[i]) {
			return o, d.unusable(d.response, draw, year, y)
		}
		for k, input := range d.terms.Inputs {
			inputs[k] = value(d.inputs[k], year-input.Lag)
		}
		if d.terms.Predictor == nil {
			for k, x := range inputs {
				if o.Inputs[k][i] = x; !finite(x) {
					return o, d.unusable(d.inputs[k], draw, year-d.terms.Inputs[k].Lag, x)
				}
			}
		} else if o.X[i] = d.terms.Predictor(year, inputs); !finite(o.X[i]) {
			k := max(0, slices.Index(inputs, 0))
			return o, d.unusable(d.inputs[k], draw, year-d.terms.Inputs[k].Lag, inputs[k])
		}
	}
	switch {
	case constant(o.Y):
		return o, fmt.Errorf("%s is the same in every year%s (%s), so there is nothing to fit; check the column, or give the parameters",
			d.terms.Response, d.in(draw), d.response.Place(max(draw, 0), d.years[0]))
	case d.terms.Predictor != nil && constant(o.X) && len(d.inputs) > 0:
		return o, fmt.Errorf("the predictor, from %s, is the same in every year%s, so its effect is not identified; check the column, or give the parameters",
			d.inputs[0].Quantity, d.in(draw))
	}
	return o, nil
}

func (d *design) unusable(s *estimates.Series, draw, year int, value float64) error {
	for k := 0; draw == medians && k < s.Draws; k++ {
		if s.At(k, year) == value {
			draw = k
		}
	}
	cause := "which this model would divide by or take the logarithm of; correct it, or set years (--years) to leave it out"
	if s == d.response && d.terms.Scale == model.LogitScale {
		cause = "which has no logit; set nudge (--nudge), such as 0.001, to move such values inward"
	}
	if math.IsNaN(value) {
		return fmt.Errorf("%s has no value in %d%s; correct its formula, or set years (--years) to leave that out", s.Quantity, year, d.in(draw))
	}
	return fmt.Errorf("%s is %g in %d%s (%s), %s", s.Quantity, value, year, d.in(draw), s.Place(max(draw, 0), year), cause)
}

func (d *design) in(draw int) string {
	if draw == medians || d.draws() == 1 {
		return ""
	}
	return fmt.Sprintf(" of draw %d", draw+1)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func constant(x []float64) bool { return slices.Min(x) == slices.Max(x) }

func (d *design) nudged(y float64) float64 {
	if d.terms.Scale == model.LogitScale {
		return d.fit.Nudged(y)
	}
	return y
}
