package model

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"agulhas/internal/testkit"
)

func TestScalesByHand(t *testing.T) {
	for scale, z := range map[Scale]float64{Natural: 0.2, "": 0.2, LogScale: -math.Log(5), LogitScale: -math.Log(4)} {
		each := []float64{z}
		scale.FromEach(each)
		slope := fd.Derivative(scale.To, 0.2, &fd.Settings{Formula: fd.Central})
		testkit.Near(t, "To", scale.To(0.2), z, 1e-15)
		testkit.Near(t, "From", scale.From(z), 0.2, 1e-15)
		testkit.Near(t, "FromEach", each[0], 0.2, 1e-15)
		testkit.Near(t, "LogSlope", scale.LogJacobian(z), math.Log(slope), 1e-8)
	}
}

func TestResidualsByHand(t *testing.T) {
	e := Residuals(Observations{Y: []float64{2, 4, 1}}, []float64{1, 2, 4}) // 1, 2 and −3
	testkit.Near(t, "RMS", RMS(e), math.Sqrt(14.0/3), 1e-15)
	testkit.Near(t, "autocorrelation", Autocorrelation(e), -4.0/14, 1e-15)
	testkit.Near(t, "of a perfect fit", Autocorrelation([]float64{0, 0}), 0, 0)
}

func TestTheLastObservationAndASimulationsDraw(t *testing.T) {
	o := Observations{Years: []int{1, 2}, X: []float64{3, 4}, Y: []float64{5, 6}, Inputs: [][]float64{{7, 8}}}
	if got := fmt.Sprint(o.Last(), Draws{{1}, {2}, {3}}.Of(4)); got != "{[2] [4] [6] [[8]] <nil>} [2]" {
		t.Errorf("got %s", got)
	}
}

func TestParametersAreWorded(t *testing.T) {
	for want, p := range map[string]Parameter{
		"at least 0":                   Sigma,
		"at least -1 and at most 1":    Rho,
		"at most 2":                    {Min: -Unbounded, Max: 2},
		"above 0 and below 1":          {Min: 1e-9, Max: 1 - 1e-9, Open: true},
		"at least 1e-09 and at most 1": {Min: 1e-9, Max: 1},
		"at least 0.1 and at most 0.9": {Min: 0.1, Max: 0.9},
	} {
		if got := p.Range(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for name, want := range map[string]string{
		"a": "a", "b1": `b_\text{1}`, "beta": `\beta`, "mu_west": `\mu_\text{west}`,
		"slope": `\text{slope}`, "a_b_c": `\text{a\_b\_c}`,
	} {
		if got := SymbolOf(name); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestALeftSideIsAQuantityOnAScale(t *testing.T) {
	for text, want := range map[string]string{
		"r ~ a":        "r on natural",
		"ln ~ a":       "ln on natural",
		"ln(r) ~ a":    "r on log",
		"log(r) ~ a":   "r on log",
		"logit(r) ~ a": "r on logit",
		"r":            "before a ~",
		"sqrt(r) ~ a":  "must be a quantity",
		"r[y-1] ~ a":   "must be a quantity",
		"y ~ a":        "must be a quantity",
		"r ~ a +":      "at character 8",
	} {
		r, err := ParseRelation(text)
		got := fmt.Sprintf("%s on %s", r.Response, r.Scale)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// modelOf makes a model in a and b, which start at 1.
func modelOf(t *testing.T, text string, o Options, ar1 bool) *Model {
	t.Helper()
	r, err := ParseRelation(text)
	testkit.Must(t, err)
	r.AR1 = ar1
	parameters := []Parameter{{Name: "a", Min: -Unbounded, Max: Unbounded}, {Name: "b", Min: -Unbounded, Max: Unbounded}}
	m, err := FromFormula(r, o, parameters, []float64{1, 1})
	testkit.Must(t, err)
	return m
}

var four = Observations{Years: []int{1, 2, 3, 4}, Inputs: [][]float64{{1, 2, 3, 4}}, Y: []float64{1, 3, 2, 6}}

func TestAFormulaIsFittedWithItsSigmaAndRho(t *testing.T) {
	// R: lm(c(1, 3, 2, 6) ~ c(1, 2, 3, 4)) has residuals 0.1, 0.7, −1.7 and 0.9.
	want := []float64{-0.5, 1.4, math.Sqrt(4.2 / 4), -2.65 / 4.2}
	for count, ar1 := range map[int]bool{3: false, 4: true} {
		m := modelOf(t, "z ~ a + b * x", Options{}, ar1)
		estimated, _ := m.Estimate(four)
		refitted, diagnosis := m.Refit(four, Theta{9, 9, 1})
		if len(estimated) != count || m.LeastYears != 3 || diagnosis.Failed() {
			t.Fatalf("got %v from at least %d years, %+v", estimated, m.LeastYears, diagnosis)
		}
		for k := range count {
			testkit.Near(t, m.Parameters[k].Name, estimated[k], want[k], 1e-9)
			testkit.Near(t, m.Parameters[k].Name, refitted[k], want[k], 1e-9)
		}
	}
}

func TestARefitFromAPlateauStartsAgain(t *testing.T) {
	o := Observations{Years: four.Years, Inputs: four.Inputs, Y: []float64{1.5, 3, 3.5, 3.5}}
	theta, _ := modelOf(t, "z ~ min(a * x, 3 * b)", Options{}, false).Refit(o, Theta{1, 100, 1})
	testkit.Near(t, "the slope", theta[0], 1.5, 1e-6)
	testkit.Near(t, "the level", 3*theta[1], 3.5, 1e-6)
}

func TestANudgeHoldsTheResponseAndItsEarlierYears(t *testing.T) {
	o := Options{Nudge: 0.1}
	if got := []float64{o.Nudged(0), o.Nudged(0.3), o.Nudged(1)}; !slices.Equal(got, []float64{0.1, 0.3, 0.9}) {
		t.Errorf("got %v", got)
	}
	m := modelOf(t, "logit(p) ~ a * p[y-2] + b * x + y", o, false)
	var inputs []string
	for _, input := range m.Terms(o).Inputs {
		inputs = append(inputs, input.AsFormula().Text)
	}
	if !slices.Equal(inputs, []string{"p[y-2]", "x", "y"}) {
		t.Errorf("the inputs are %q", inputs)
	}
	expected := m.Expected(Theta{1, 1}, Observations{Years: []int{1, 2}, Inputs: [][]float64{{0, 1}, {2, 2}, {0, 0}}})
	testkit.Near(t, "after a 0", expected[0], 2.1, 1e-15)
	testkit.Near(t, "after a 1", expected[1], 2.9, 1e-15)
}

func TestABoundExcusesAParameterWithNoEffect(t *testing.T) {
	loose := []int{0}
	if !(Diagnosis{NotConverged: true}).Failed() || !(Diagnosis{Unidentified: loose}).Failed() {
		t.Error("a failed search counts as sound")
	}
	if (Diagnosis{Unidentified: loose, OnBound: []int{1}}).Failed() {
		t.Error("a curve that is well found counts as failed")
	}
}
