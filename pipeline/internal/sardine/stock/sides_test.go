package stock

import (
	"math"
	"slices"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

func TestEachSideAndDrawStartsWithItsOwnAges(t *testing.T) {
	// By draw, and then year 0 and 1.
	tables := map[quantity.Name][2][2]float64{
		sardine.Move:          {{0.5, 0}, {0, 0.5}},
		sardine.RecruitsWest:  {{8, 2}, {4, 12}},
		sardine.RecruitsSouth: {{2, 10}, {2, 2}},
		sardine.BiomassWest:   {{0, 30}, {0, 50}},
		sardine.BiomassSouth:  {{0, 8}, {0, 5}},
	}
	past := func(name quantity.Name, _, _ int) (step.History, error) {
		return func(draw, year int) float64 { return tables[name][draw][year] }, nil
	}
	// The plus group's doubling undoes its year of halving, so the ages are as the one-year-olds were.
	biology := Biology{Weights: []float64{1, 1}, JuvenileMortality: math.Ln2, AdultMortality: math.Ln2}
	p, err := Start(step.Setup{Frame: step.NewFrame(3), Draws: 2, Last: 1, Past: past, Warn: func(string) {}}, biology)
	testkit.Must(t, err)
	near(t, "west numbers", slices.Concat(p.west.numbers...), []float64{10, 30, 10, 20, 20, 20})
	near(t, "south numbers", slices.Concat(p.south.numbers...), []float64{5, 4, 5, 3, 1, 3})
	near(t, "south biomass", p.south.biomass, []float64{8, 5, 8})
}

// Standard errors and intervals come from this search, and not from the exact solution.
func TestTheHockeySticksSearchFindsItsExactSolution(t *testing.T) {
	o := model.Observations{
		X: []float64{400, 50, 800, 100},
		Y: []float64{math.Log(30), math.Log(6), math.Log(30), math.Log(12)},
	}
	best := Recruits.Squares(o).Minimise(Recruits.Starts(o)...)
	testkit.Near(t, "the plateau", best.X[0], 30, 1e-5)
	testkit.Near(t, "the breakpoint", best.X[1], 250, 1e-4)
}
