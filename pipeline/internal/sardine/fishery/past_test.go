package fishery

import (
	"cmp"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/sardinetest"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/quantity"
)

// withPopulation starts a trial with a population, whose lines give the catch.
func withPopulation(t *testing.T, trial sardinetest.Trial) *sardinetest.Run {
	t.Helper()
	biology := stock.Biology{Weights: []float64{1, 1}, JuvenileMortality: 1, AdultMortality: 1, MaxExploitation: 0.95}
	biology.AddTo(&trial.Model, true)
	trial.Model.Lines = append(trial.Model.Lines, sardinetest.Rule(sardine.ShareWest, formula.MustParse("1")))
	trial.Tables[sardine.Move] = sardinetest.Until(last+1, 0)
	trial.Tables[sardine.RecruitsWest] = sardinetest.Until(last+1, 100)
	trial.Tables[sardine.RecruitsSouth] = sardinetest.Until(last+1, 100)
	return trial.Start(t)
}

func TestWhatAManagerKnowsOfThePast(t *testing.T) {
	none := math.NaN()
	trial := fish(constant(0.1), 0.25, 0, 0, 0)
	for name, values := range map[quantity.Name]map[int]float64{
		sardine.BiomassWest:  {1991: 100, 1992: 200, last: 50},
		sardine.BiomassSouth: {1992: 30, 1993: 40, last: 50},
		quantity.TAC:         {1991: 7, 1992: 8},
		quantity.Catch:       {1992: 5, 1993: 6},
	} {
		trial.Tables[name] = func(_, year int) float64 { return cmp.Or(values[year], none) }
	}
	run := withPopulation(t, trial)
	for name, want := range map[quantity.Name][]float64{
		sardine.Seen:      {none, none, 230, none},
		sardine.SeenWest:  {none, 100, 200, none},
		sardine.SeenSouth: {none, none, 30, 40},
		quantity.Catch:    {7, 5, 6, none},
	} {
		var got []float64
		for year := 1991; year <= 1994; year++ {
			got = append(got, run.Past(name, year)[0])
		}
		if !floats.Same(got, want) {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
}

func TestBeforeTheFirstYearARuleSeesTheTruthAndCatchesItsTAC(t *testing.T) {
	// The survey of the last year is of the November before it, when the biomass was twice the last.
	trial := fish(formula.MustParse("seen[y-1] + catch[y-1] / 1000"), 0.25, 0, 0, 7)
	trial.Tables[sardine.BiomassWest] = func(_, year int) float64 { return 300 * float64(last+1-year) }
	testkit.Near(t, "the TAC", withPopulation(t, trial).Advance(t).Find(quantity.TAC)[0], 600.007, 1e-12)
}
