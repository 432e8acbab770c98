package risk

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// measuresOf follows one quantity of four simulations through some years. Every reference is 10.
func measuresOf(t *testing.T, name quantity.Name, years ...[]float64) map[string]Measure {
	t.Helper()
	frame := step.NewFrame(4)
	column := frame.Column(name)
	r, err := newRisk(frame, func(quantity.Name) ([]float64, error) { return []float64{10, 10, 10, 10}, nil })
	testkit.Must(t, err)
	for _, values := range years {
		copy(column, values)
		r.Add(frame.Find)
	}
	byName := map[string]Measure{}
	for _, m := range r.Measures() {
		byName[m.Name] = m
	}
	return byName
}

// wantMeasure takes the simulations' parts in the error, to any scale.
func wantMeasure(t *testing.T, got Measure, value, standardError float64, parts ...float64) {
	t.Helper()
	squares := 0.0
	for _, part := range parts {
		squares += part * part
	}
	want := Measure{Name: got.Name, Of: got.Of, Estimate: summary.Estimate{Value: value, Error: standardError}}
	for _, part := range parts {
		want.Influence = append(want.Influence, part*standardError/math.Sqrt(squares))
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
}

func TestAProbabilityHasAgrestiAndCoullsError(t *testing.T) {
	got := measuresOf(t, sardine.BiomassWest,
		[]float64{9, 11, 11, 11}, []float64{11, 9, 9, 10}, []float64{9, 9, 11, 11})
	// Two hits and two misses are added: 5 of 8, and 4 of 8. Of two equal years the first is the highest.
	wantMeasure(t, got["ever_below_west"], 0.75, math.Sqrt(5.0/8*3/8/8), 1, 1, 1, -3)
	wantMeasure(t, got["highest_below_west"], 0.5, math.Sqrt(0.25/8), -1, 1, 1, -1)
	once := measuresOf(t, sardine.BiomassWest, []float64{10, 11, 11, 11}, []float64{11, 11, 11, 9})
	testkit.Near(t, "one in four", once["highest_below_west"].Value, 0.25, 0)
	if len(got) != 2 {
		t.Errorf("one side alone has no total, but got %v", got)
	}
}

func TestTheErrorOfAMeanIsOverSimulationsAndNotYears(t *testing.T) {
	got := measuresOf(t, sardine.Catch, []float64{2, 1, 3, 4}, []float64{0, 3, 3, 8})
	// The simulations' means are 1, 2, 3 and 6. The first has no variation, and the rest 2/3, 0 and 1/2.
	wantMeasure(t, got["mean_catch"], 3, math.Sqrt(14.0/3/4), -2, -1, 0, 3)
	testkit.Near(t, "the variation", got["catch_variation"].Value, 7.0/18, 1e-12)
	if len(got) != 2 {
		t.Errorf("with no TAC none can be missed, but got %v", got)
	}
}

func TestOneSimulationIsEnoughAndAReferenceIsNotNeeded(t *testing.T) {
	frame := step.NewFrame(1)
	frame.Column(sardine.BiomassWest)
	frame.Column(sardine.Catch)[0] = 7
	r, err := newRisk(frame, nil)
	testkit.Must(t, err)
	r.Add(frame.Find)
	if got := r.Measures(); len(got) != 1 || got[0].Name != "mean_catch" || got[0].Value != 7 {
		t.Errorf("got %v", got)
	}
}

func TestAYearWithNoShareHasNoPartInTheError(t *testing.T) {
	nan := math.NaN()
	got := measuresOf(t, sardine.ShareWest, []float64{1, 1, 0.5, nan}, []float64{1, nan, 0.5, 0.5})
	// Three of six shares are 1. The simulations exceed half of their own years by 1, 0.5, −1 and −0.5.
	wantMeasure(t, got["share_at_one"], 0.5, math.Sqrt(2.5*4/3)/6, 1, 0.5, -1, -0.5)
	if _, has := got["share_bias"]; has {
		t.Error("there is a bias with no expected share")
	}
}

func TestSimulationsTakeTheReferencesInTurn(t *testing.T) {
	frame := step.NewFrame(5)
	copy(frame.Column(sardine.BiomassWest), []float64{15, 15, 5, 25, 15})
	r, err := newRisk(frame, func(quantity.Name) ([]float64, error) { return []float64{10, 20}, nil })
	testkit.Must(t, err)
	r.Add(frame.Find)
	if got, want := r.stocks[0].ever, []uint8{0, 1, 1, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("below in %v, want %v", got, want)
	}
}
