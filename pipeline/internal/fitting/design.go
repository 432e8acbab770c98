package fitting

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

// design is the series and years that a fit's observations come from.
type design struct {
	fit      *study.Fit
	terms    model.Terms
	response *estimates.Series
	inputs   []*estimates.Series
	years    []int
	notes    []string
	source   estimates.Source
}

func newDesign(f *study.Fit, source estimates.Source) (d *design, err error) {
	d = &design{fit: f, source: source, terms: f.Model.Terms(f.Options)}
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
	if d.fit.Through != nil {
		n, _ = d.source.Draws() // which agree
	}
	for _, s := range d.inputs {
		n = max(n, s.Draws)
	}
	return n
}

// availableYears is the widest range of years that the series allow.
func (d *design) availableYears() (first, last int) {
	first, last = d.response.First, d.response.Last
	for i, input := range d.terms.Inputs {
		if !d.inputs[i].Yearless() {
			first = max(first, d.inputs[i].First+input.Lag)
			last = min(last, d.inputs[i].Last+input.Lag)
		}
	}
	return first, last
}

// requestedYears returns the range of the response's years that the study sets, or else the available one. A
// built-in autoregressive model takes its lagged values from within that range too, so it starts later by its lag.
func (d *design) requestedYears() (first, last int) {
	if len(d.fit.Years) == 0 {
		return d.availableYears()
	}
	return d.fit.Years[0] + d.ownLag(), d.fit.Years[1]
}

// hasPredictor says whether the model makes one predictor of its inputs, as the built-in ones do.
// A formula takes its inputs as they are.
func (d *design) hasPredictor() bool { return d.terms.Predictor != nil }

// ownLag is the lag at which a built-in model's response predicts itself, or 0.
func (d *design) ownLag() int {
	if i := slices.Index(d.inputs, d.response); i >= 0 && d.hasPredictor() {
		return d.terms.Inputs[i].Lag
	}
	return 0
}

// missing describes the first value that a year's observation lacks, or returns "" if it is complete.
func (d *design) missing(year int) string {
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

// chooseYears takes the years from first to last that have all the model's quantities.
func (d *design) chooseYears(first, last int) error {
	m := d.fit.Model
	predictsItself := !d.hasPredictor() && slices.Contains(d.inputs, d.response)
	for year := first; year <= last; year++ {
		lack := d.missing(year)
		if lack == "" {
			d.years = append(d.years, year)
			continue
		}
		switch {
		case predictsItself && d.years == nil && d.response.Has(year):
			// The start of such a series has nothing to predict it, which is no fault.
		case d.fit.Through != nil && !m.Consecutive: // whose model runs through such years
		case d.fit.Through != nil && (d.years == nil || year > d.response.Last):
		case len(d.fit.Years) > 0 && (year == first || year == last):
			from, to := d.availableYears()
			return fmt.Errorf("%s; the data allow years = [%d, %d]", lack, from-d.ownLag(), to)
		case m.Consecutive:
			const remedy = "fill the gap, or set years (--years) to one side of it"
			place := d.response.Place(0, year)
			return fmt.Errorf("%s (%s), and this model needs consecutive years; %s", lack, place, remedy)
		}
		d.notes = append(d.notes, fmt.Sprintf("%d is left out: %s", year, lack))
	}
	if len(d.years) < m.LeastYears {
		// The user counts the years that only predict, too.
		needed := m.LeastYears + d.ownLag()
		found := len(d.years) + min(len(d.years), d.ownLag())
		return fmt.Errorf("too few years: model %s needs at least %d with all its quantities, and there are %d",
			m.Name, needed, found)
	}
	return nil
}
