package exhibit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

var fittedKeys = []string{"against", "scale", "interval", "interval_label"}

// fitView is a fit as one series shows it.
type fitView struct {
	*seriesBlock
	result *fitting.Result
	layer  *layer
	// x is the predictor in each year. For a formula it is the input-th of its Inputs.
	x     []float64
	input int
}

// ofFit builds a series of a fit's response against year or against its predictor.
func ofFit(build func(fitView) error) func(*Builder, *seriesBlock) (*layer, error) {
	return func(b *Builder, s *seriesBlock) (*layer, error) {
		f, err := study.Find("fit", s.Fit, b.Study.Fits)
		if err != nil {
			return nil, err
		}
		r := b.Fits[f]
		switch {
		case len(r.Observed.Y) == 0:
			return nil, fmt.Errorf("fit %s has no data to draw", f.ID)
		case s.Scale != "" && s.Scale != model.Natural && s.Scale != r.Terms.Scale:
			const otherScale = "fit %s is on the %s scale, and cannot be drawn on the %s scale"
			return nil, fmt.Errorf(otherScale, f.ID, r.Terms.Scale, s.Scale)
		}
		l := &layer{
			x:       yearAxis,
			y:       axisOf(b.Study.Quantities.Of(r.Terms.Response), s.Scale),
			uses:    b.Provenance.OfFit(f),
			subject: f.Title(),
			former:  former{subject: f.Name()},
		}
		v := fitView{seriesBlock: s, result: r, layer: l, x: r.Observed.X}
		if !v.againstPredictor() {
			return l, build(v)
		}
		if r.Terms.Predictor == nil {
			err = v.choosePredictor(b.Study.Quantities)
		} else {
			err = v.useOwnPredictor()
		}
		if err != nil {
			return nil, err
		}
		if s.Show != "curve" {
			for _, year := range r.Observed.Years {
				l.years = append(l.years, float64(year))
			}
		}
		return l, build(v)
	}
}

func (v fitView) againstPredictor() bool {
	return v.Against != "" && v.Against != "year" || v.Show == "curve"
}

// useOwnPredictor puts a built-in model's predictor on x.
func (v fitView) useOwnPredictor() error {
	if err := tomlfile.OneOf(v.Places, "against", v.Against, "year", "predictor"); err != nil {
		return err
	}
	terms := v.result.Terms
	if terms.Title == "" {
		const remedy = `use show = "fitted", against year`
		return fmt.Errorf("model %s has no predictor to draw against; %s", v.result.Fit.ModelName, remedy)
	}
	v.layer.x = figures.Axis{Title: terms.Title}
	if terms.NonNegative {
		v.layer.x.Min = new(0.0)
	}
	return nil
}

// choosePredictor finds the input of a formula that against names, or else its only one that varies.
func (v *fitView) choosePredictor(all quantity.Schema) error {
	var names []string
	var chosen, exact []int
	for k, input := range v.result.Terms.Inputs {
		if values := v.result.Observed.Inputs[k]; slices.Min(values) == slices.Max(values) {
			continue
		}
		name := input.AsFormula().Text
		if slices.Contains([]string{"", "predictor", name, string(input.Quantity)}, v.Against) {
			chosen = append(chosen, k)
		}
		if name == v.Against {
			exact = append(exact, k)
		}
		names = append(names, name)
	}
	if exact != nil { // so x is not also x[y-1], and a quantity may be called predictor
		chosen = exact
	}
	if len(chosen) != 1 {
		return fmt.Errorf("set against to one of the predictors of fit %s; %s", v.Fit, fault.Suggest(v.Against, names))
	}
	v.input = chosen[0]
	v.x = v.result.Observed.Inputs[v.input]
	input := v.result.Terms.Inputs[v.input]
	v.layer.x = figures.Axis{Title: input.AsFormula().Text}
	if q := all.Of(input.Quantity); q != nil {
		v.layer.x = axisOf(lagged(q, input.Lag), model.Natural)
	} else if input.Quantity == "y" {
		v.layer.x = yearAxis
	}
	if len(names) > 1 && v.Show == "curve" {
		v.layer.remark = "The curve has the other predictors at their medians."
	}
	return nil
}

// series pairs y, one a year, with the years or the predictor.
func (v fitView) series(kind figures.Kind, label string, y []float64) figures.Series {
	name := v.Fit + " " + v.Show
	if v.Scale != "" && v.Scale != model.Natural {
		name += " " + string(v.Scale)
	}
	s := v.styled(name, kind, label)
	s.X, s.Y = slices.Clone(v.x), y
	if !v.againstPredictor() {
		for i, year := range v.result.Observed.Years {
			s.X[i] = float64(year)
		}
		s.Gaps = gapsIn(s.X)
	} else if v.Show != "curve" && s.Kind == figures.Line { // joined in the order of years, it would be a scribble
		s.Kind = figures.Points
	}
	return s
}

// shown brings responses from the model's scale to the one asked for.
func (v fitView) shown(scaled []float64) []float64 {
	y := slices.Clone(scaled)
	if v.Scale != v.result.Terms.Scale {
		for i, z := range y {
			y[i] = v.result.Terms.Scale.From(z)
		}
	}
	return y
}

func observed(v fitView) error {
	r := v.result
	y := slices.Clone(r.Data.Response)
	if v.Scale == r.Terms.Scale {
		for i := range y {
			y[i] = v.Scale.To(y[i])
		}
		y = v.orNudged(y, r.Observed.Y)
	}
	if v.againstPredictor() && r.Data.X != nil {
		v.x = v.orNudged(r.Data.X, r.Observed.X)
	}
	v.layer.marker = "diamond"
	v.layer.add(v.series(figures.Points, "Data", y), Origin{Variation: Exact})
	return nil
}

// orNudged gives the values as observed. One that is off a logit axis is put where it was fitted, with a remark.
func (v fitView) orNudged(observed, fitted []float64) []float64 {
	values := slices.Clone(observed)
	for i, x := range values {
		if math.IsInf(x, 0) {
			values[i] = fitted[i]
			const remark = "A proportion of 0 or 1 has no logit, and on that scale is drawn at the nudge, %g inside."
			v.layer.remark = fmt.Sprintf(remark, v.result.Fit.Nudge)
		}
	}
	return values
}

func fitted(v fitView) error {
	return v.addWithBand(v.series(figures.Line, "Fitted", v.shown(v.result.Expected())), v.result.Observed)
}

// addWithBand adds the fitted response at some predictors, with any intervals that the author asks for.
func (v fitView) addWithBand(s figures.Series, at model.Observations) error {
	if !v.Has("interval") {
		v.layer.add(s, Origin{Variation: Exact})
		return nil
	}
	band, err := v.result.Band(at)
	if err != nil {
		return fmt.Errorf("fit %s has no band, because %w; remove interval", v.Fit, err)
	}
	if s.Kind == figures.Line {
		s.Kind = figures.Fan
	}
	v.addIntervals(v.layer, s, Origin{Variation: Exact}, func(percent float64) (_, _ []float64) {
		low, high := band(percent)
		return v.shown(low), v.shown(high)
	})
	// The two kinds of band mean different things, so the key says which this is.
	name := "%g%% confidence interval"
	if v.result.Spreads != nil {
		name = "%g%% interval over draws"
	}
	for i, percent := range v.intervals() {
		if label := &v.layer.series[i].IntervalLabel; *label != "" && (i > 0 || v.IntervalLabel == nil) {
			*label = fmt.Sprintf(name, percent)
		}
	}
	return nil
}

func residuals(v fitView) error {
	r := v.result
	v.layer.y = figures.Axis{Title: "Residual"}
	if r.Terms.Scale != model.Natural {
		v.layer.y.Title += ", " + string(r.Terms.Scale) + " scale"
	}
	if r.Nudged && slices.ContainsFunc(r.Data.Response, func(p float64) bool { return r.Fit.Nudged(p) != p }) {
		v.layer.remark = fmt.Sprintf("Residuals are of proportions nudged to at least %g from 0 and 1.", r.Fit.Nudge)
	}
	v.layer.add(v.series(figures.Stems, "", model.Residuals(r.Observed, r.Expected())), Origin{Variation: Exact})
	return nil
}

func replicate(v fitView) error {
	if v.result.Replicates == nil {
		modelName := v.result.Fit.ModelName
		return fmt.Errorf("only a catch-split fit has a replicate, and %s is of model %s", v.Fit, modelName)
	}
	var shares, sds []float64
	for _, e := range v.result.Replicates.First {
		shares = append(shares, e.Value)
		sds = append(sds, e.Error)
	}
	v.layer.add(v.series(figures.Points, "Generated", shares), Origin{Variation: Replicate, YError: sds})
	return nil
}

// curve is the fitted relationship over the observed range of the predictor.
func curve(v fitView) error {
	const points = 81
	r := v.result
	x := floats.Span(make([]float64, points), slices.Min(v.x), slices.Max(v.x))
	along := model.Observations{Years: make([]int, points), X: x}
	for k, input := range r.Observed.Inputs {
		along.Inputs = append(along.Inputs, slices.Repeat([]float64{summary.Of(input).Q50.Value}, points))
		if k == v.input {
			along.Inputs[k] = x
		}
	}
	s := v.series(figures.Line, "Fitted", v.shown(r.Fit.Model.Expected(r.Estimate, along)))
	s.X = x
	s.Gaps = nil
	return v.addWithBand(s, along)
}

// regimes marks the first year of each new regime.
func regimes(v fitView) error {
	if len(v.result.Fit.SwitchYears) == 0 {
		return fmt.Errorf("fit %s has no regimes", v.Fit)
	}
	s := v.styled(v.Fit+" regimes", figures.Vertical, "First year of a new regime")
	for _, year := range v.result.Fit.SwitchYears {
		s.X = append(s.X, float64(year))
	}
	v.layer.y = figures.Axis{}
	v.layer.add(s, Origin{Variation: Exact})
	return nil
}
