package step

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// setupWith has a simulation for each value of x, in 2001 and 2002.
func setupWith(x ...float64) Setup {
	return Setup{Frame: NewFrame(len(x)), Source: formula.Source{
		Size: len(x), First: 2001, Last: 2002, Definition: quantity.Schema{}.Definition,
		Input: func(formula.Name) (*formula.Input, error) {
			return &formula.Input{Has: func(int) bool { return true }, Passing: x}, nil
		},
	}}
}

// fitOf has a = 2, and independent errors.
func fitOf(t *testing.T, text string, sigma float64) Fit {
	t.Helper()
	r, err := model.ParseRelation(text)
	testkit.Must(t, err)
	return Fit{ID: "f", Names: []string{"a", "sigma"}, Parameters: model.Draws{{2, sigma}}, Relation: r}
}

func TestErrorsAreAddedOnTheFitsScale(t *testing.T) {
	stream, eta := noise.Seed(3).For("r"), make([]float64, 1)
	stream.Normals(2001, eta)
	e := 0.5 * eta[0]
	for text, want := range map[string]float64{
		"r ~ a * x":            6 + e,
		"r ~ ln(a * x)":        math.Log(6) + e,
		"ln(r) ~ a - x":        math.Exp(-1 + e),
		"ln(r) ~ ln(a * x)":    6 * math.Exp(e),
		"ln(r) ~ ln(x - 3)":    0,
		"logit(r) ~ ln(a * x)": 6 / (6 + math.Exp(-e)),
	} {
		s := setupWith(3)
		generate, err := Generate(s, fitOf(t, text, 0.5), stream)
		testkit.Must(t, err)
		testkit.Must(t, generate.Run(2001))
		testkit.Near(t, text, s.Find("r")[0], want, 1e-12)
	}
}

func TestAValueThatCannotBeGeneratedIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"r ~ a / (x - 3)":   "in 2001 of simulation 1, because 2 / 0 is undefined",
		"ln(r) ~ ln(x - a)": "in 2001 of simulation 2, because ln(-1) is undefined",
		"ln(r) ~ 1000 * x":  "r is no longer a finite number in 2001",
	} {
		generate, err := Generate(setupWith(3, 1), fitOf(t, text, 0), noise.Stream{})
		testkit.Must(t, err)
		if err := generate.Run(2001); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestAPredictorIsHeldAgainstItsOwnDrawsRange(t *testing.T) {
	// The first and third simulations have a range of 1 to 2, and the others of 5 to 6.
	for _, c := range []struct {
		x    []float64
		say  string
		warn bool
	}{
		{x: []float64{1, 5, 2, 6}},
		{x: append(slices.Repeat([]float64{1, 5}, 200), 0), say: "in under 1% of"},
		{x: []float64{1, 2, 5, 6}, say: "in 50% of"},
		{x: []float64{0, 2, 5, 6}, say: "in 75% of", warn: true},
	} {
		fit := fitOf(t, "r ~ a * x", 0)
		fit.Ranges = []Range{{Predictor: formula.Of("x"), Least: []float64{1, 5}, Most: []float64{2, 6}}}
		var say func() Extrapolation
		s := setupWith(c.x...)
		s.Note = func(note func() Extrapolation) { say = note }
		generate, err := Generate(s, fit, noise.Stream{})
		testkit.Must(t, err)
		testkit.Must(t, generate.Run(2001))
		testkit.Must(t, generate.Run(2002))
		if e := say(); !strings.Contains(e.String(), c.say) || (e.Share == 0) != (c.say == "") || e.Grave != c.warn {
			t.Errorf("%v: got %q, %v", c.x, e, e.Grave)
		}
	}
}

func TestAQuantityMayBeCalledSigmaOrRho(t *testing.T) {
	fit := fitOf(t, "r ~ a * sigma + rho", 0)
	fit.Relation.AR1 = true
	fit.Names, fit.Parameters, fit.LastResidual = []string{"a", "sigma", "rho"}, model.Draws{{2, 0, 0.5}}, []float64{0}
	s := setupWith(3)
	generate, err := Generate(s, fit, noise.Stream{})
	testkit.Must(t, err)
	testkit.Must(t, generate.Run(2001))
	testkit.Near(t, "2·3 + 3", s.Find("r")[0], 9, 1e-12)
}

func TestAnAnchoredCurveIsNotedAndNotWarnedOf(t *testing.T) {
	for _, anchored := range []bool{false, true} {
		fit := Fit{Ranges: []Range{{Predictor: formula.Of("x"), Least: []float64{1}, Most: []float64{2}, Anchored: anchored}}}
		var say func() Extrapolation
		s := setupWith(3)
		s.Note = func(note func() Extrapolation) { say = note }
		ran := false
		watched, err := Watch(s, fit, Step{Run: func(int) error { ran = true; return nil }})
		testkit.Must(t, err)
		testkit.Must(t, watched.Run(2001))
		if e := say(); !ran || e.Share != 1 || e.Grave == anchored {
			t.Errorf("anchored %v: ran %v, and got %q, %v", anchored, ran, e, e.Grave)
		}
	}
}
