package risk

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// newRisk measures the quantities that a frame has.
func newRisk(frame *step.Frame, reference func(quantity.Name) ([]float64, error)) (*Risk, error) {
	return New(frame.Simulations(), func(name quantity.Name) bool { return frame.Find(name) != nil }, reference)
}

func TestRiskByHand(t *testing.T) {
	nan := math.NaN()
	year := func(columns ...[]float64) *step.Frame {
		frame := step.NewFrame(2)
		for i, name := range []quantity.Name{sardine.BiomassWest, sardine.BiomassSouth, sardine.TAC, sardine.Catch, sardine.ShareWest} {
			copy(frame.Column(name), columns[i])
		}
		copy(frame.Column(sardine.UnclippedShare), []float64{1.1, 0.5})
		floats.AddTo(frame.Column(sardine.BiomassTotal), columns[0], columns[1])
		return frame
	}
	years := []*step.Frame{
		year([]float64{9, 25}, []float64{9, 5}, []float64{10, 4}, []float64{10, 4}, []float64{1, 0.5}),
		year([]float64{10, 19}, []float64{5, 5}, []float64{30, 0}, []float64{20, 0}, []float64{1, nan}),
		year([]float64{11, 25}, []float64{5, 5}, []float64{10, 8}, []float64{10, 8}, []float64{1, 0}),
	}
	risk, _ := newRisk(years[0], func(name quantity.Name) ([]float64, error) {
		return map[quantity.Name][]float64{sardine.BiomassWest: {10, 20}, sardine.BiomassSouth: {5, 5}, sardine.BiomassTotal: {15, 25}}[name], nil
	})
	for _, frame := range years {
		risk.Add(frame.Find)
	}
	got := map[string]float64{}
	for _, m := range risk.Measures() {
		got[m.Name] = m.Value
	}
	want := map[string]float64{
		"ever_below_west": 1, "ever_below_south": 0, "ever_below_total": 0.5,
		"highest_below_west": 0.5, "highest_below_south": 0, "highest_below_total": 0.5,
		"mean_catch": 52.0 / 6, "catch_variation": (20.0/30 + 12.0/8) / 2, "tac_not_caught": 1.0 / 6,
		"share_at_one": 0.6, "share_at_zero": 0.2, "share_bias": (-0.3 - 0.5) / 5,
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
}
