package movement

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

func TestEachFitReadsTheYearBefore(t *testing.T) {
	values := map[quantity.Name]float64{sardine.Move: 0.2, sardine.BiomassWest: 500, sardine.BiomassSouth: 125}
	for h, want := range map[*Hypothesis]float64{moveAutoC: math.Log(0.25), moveB: math.Log(0.25), moveD: 500} {
		terms := h.Models[0].Terms(model.Options{})
		var inputs []float64
		for _, input := range terms.Inputs {
			testkit.Near(t, h.Name+"'s lag", float64(input.Lag), 1, 0)
			inputs = append(inputs, values[input.Quantity])
		}
		testkit.Near(t, h.Name+"'s predictor", terms.Predictor(last, inputs), want, 1e-12)
	}
}

func TestASwitchYearIsTheFirstOfItsRegime(t *testing.T) {
	o := model.Options{SwitchYears: []int{2003, 2009}}
	reversed := model.Options{SwitchYears: o.SwitchYears, FirstRegime: model.Unfavourable}
	for year, want := range map[int]float64{2002: 0, 2003: 1, 2008: 1, 2009: 0} {
		testkit.Near(t, fmt.Sprint(year), regime.Terms(o).Predictor(year, nil), want, 0)
		testkit.Near(t, fmt.Sprint(year, " reversed"), regime.Terms(reversed).Predictor(year, nil), 1-want, 0)
	}
}

// evaluate returns the sum of squares, and the residuals' slopes by parameter and then year.
func evaluate(p optimise.Problem, x ...float64) (squares float64, residuals []float64, slopes [][]float64) {
	residuals = make([]float64, p.Observations)
	for range x {
		slopes = append(slopes, make([]float64, p.Observations))
	}
	return p.Evaluate(x, residuals, slopes), residuals, slopes
}

// Standard errors and intervals come from these sums of squares.
func TestAutocSquaresByHand(t *testing.T) {
	o := model.Observations{X: []float64{1, 2, -1}, Y: []float64{2, -1, 3}}
	plain, _, _ := evaluate(moveAutoC.Models[0].Squares(o), -0.5)
	testkit.Near(t, "the squares", plain, 12.5, 1e-12)
	// About its mean the series is −0.25, 0.75, −2.25, 1.75.
	centred, _, _ := evaluate(moveAutoC.Models[1].Squares(o), -1)
	testkit.Near(t, "the centred squares", centred, 0.5*0.5+1.5*1.5+0.5*0.5, 1e-12)
	testkit.Near(t, "the observations afterwards", o.Y[0], 2, 0)
}

func TestRegimeCurveByHandAndItsSlopesByDifferences(t *testing.T) {
	o := model.Observations{X: []float64{0, 1, 1, 0}, Y: make([]float64, 4)}
	theta := model.Theta{0.9, 0.1, 0.75, 0.5, 1}
	_, residuals, slopes := evaluate(regimeSquares(o), theta[:4]...)
	for i, m := range []float64{0.6, 0.475, 0.38125, 0.5109375} {
		testkit.Near(t, "the expected logit", expectedRegime(theta, o)[i], math.Log(m/(1-m)), 1e-12)
		testkit.Near(t, "the residual", residuals[i], math.Log(m/(1-m)), 1e-12)
		expected := func(x []float64) float64 { return expectedRegime(x, o)[i] }
		for k, want := range fd.Gradient(nil, expected, theta, nil)[:4] {
			testkit.Near(t, "the slope in "+regimeCurve[k].Name, slopes[k][i], want, 1e-5)
		}
	}
}

func TestRegimeStartsLieAboutTheMeanLogit(t *testing.T) {
	first := regimeStarts(model.Observations{Y: []float64{-1, -5}})[0]
	testkit.Near(t, "upper", first[0], 1/(1+math.Exp(1)), 1e-12)
	testkit.Near(t, "lower", first[1], 1/(1+math.Exp(5)), 1e-12)
}

func TestRegimeFitHasTheMaximumLikelihoodSigmaAndRemarksOnReversedRegimes(t *testing.T) {
	// Each regime's level is reached at once, and four years miss it by 0.2.
	o := model.Observations{X: []float64{0, 0, 0, 1, 1, 1, 0, 0}, Y: []float64{1, 1, 1, -1.2, -1, -0.8, 1.2, 0.8}}
	theta, d := fitRegime(o)
	testkit.Near(t, "sigma", theta[4], math.Sqrt(4*0.04/8), 1e-6)
	o.X = []float64{1, 1, 1, 0, 0, 0, 1, 1}
	if _, reversed := fitRegime(o); d.Remark != "" || reversed.Remark == "" {
		t.Errorf("the remarks are %q and %q", d.Remark, reversed.Remark)
	}
}

func TestSettingsThatAreRefusedOrWarnedOf(t *testing.T) {
	for _, c := range []struct {
		h       *Hypothesis
		options Options
		move    float64
		says    string
	}{
		{moveE, Options{}, 0.5, "MoveE needs regime_years"},
		{moveE, Options{RegimeYears: []int{5, 0}}, 0.5, "at least 1"},
		{moveE, Options{RegimeYears: []int{1}}, 0.5, "needs regime_origin"},
		{moveE, Options{RegimeYears: []int{7, 5}, RegimeOrigin: new(last - 5)}, 0.5, "can come in 2000"},
		{moveE, Options{RegimeYears: []int{7, 5}, RegimeOrigin: new(last - 4)}, 0.5, ""},
		{moveAutoC, Options{RhoLimit: 0}, 0.5, "between 0 and 1"},
		{moveAutoC, Options{RhoLimit: 1}, 0.5, "between 0 and 1"},
		{moveAutoC, Options{RhoLimit: 0.9}, 0, "move is 0 in 2000"},
		{moveAutoC, Options{RhoLimit: 0.9}, 1, "move is 1 in 2000"},
		{moveR, Options{LastYears: 0}, 0.5, "at least 1"},
		{moveR, Options{LastYears: 1, Scale: new(1.1)}, 0.5, "from 0 to 1"},
		{moveR, Options{LastYears: 1, Scale: new(-0.1)}, 0.5, "from 0 to 1"},
		{moveR, Options{LastYears: 10}, 0.5, ""},
		{moveR, Options{LastYears: 11}, 0.5, "no move in 1990"},
	} {
		years, theta := 1, model.Theta{0.5, 0.1, 0.5, 0.5, 0.5}
		switch c.h {
		case moveR:
			years = 10
		case moveAutoC:
			theta = theta[:2]
		}
		past := func(_, year int) float64 {
			if year <= last-years {
				return math.NaN()
			}
			return c.move
		}
		run, err := trial{Options: c.options, Simulations: 1, Parameters: model.Draws{theta}, Past: past}.start(c.h, 1)
		said := fmt.Sprint(err)
		if err == nil {
			said = strings.Join(run.Warnings, "; ")
		}
		if !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%s with %+v says %q, want %q", c.h.Name, c.options, said, c.says)
		}
	}
}
