package fishery

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
)

func TestWhatAManagerKnowsOfThePast(t *testing.T) {
	tables := map[quantity.Name]map[int]float64{
		sardine.BiomassWest:  {1: 100, 2: 200},
		sardine.BiomassSouth: {2: 30, 3: 40},
		sardine.TAC:          {1: 7, 2: 8},
		sardine.Catch:        {2: 5, 3: 6},
	}
	view := managersView(formula.Source{Input: func(name quantity.Name) (*formula.Input, error) {
		return &formula.Input{
			Has:  func(year int) bool { return tables[name][year] > 0 },
			Fill: func(year int, out []float64) { out[0] = tables[name][year] },
		}, nil
	}})
	none := math.NaN()
	for name, want := range map[quantity.Name][]float64{
		sardine.Seen:      {none, none, 230, none},
		sardine.SeenWest:  {none, 100, 200, none},
		sardine.SeenSouth: {none, none, 30, 40},
		sardine.Catch:     {7, 5, 6, none},
	} {
		input, err := view.Input(name)
		testkit.Must(t, err)
		got := []float64{none, none, none, none}
		for year := 1; year <= len(got); year++ {
			if input.Has(year) {
				input.Fill(year, got[year-1:year])
			}
		}
		if !floats.Same(got, want) {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
}
