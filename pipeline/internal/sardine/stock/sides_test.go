package stock

import (
	"math"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/sardinetest"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

func TestEachSideAndDrawStartsWithItsOwnAges(t *testing.T) {
	// By draw, and then the last two years.
	tables := map[quantity.Name][2][2]float64{
		sardine.Move:          {{0.5, 0}, {0, 0.5}},
		sardine.RecruitsWest:  {{8, 2}, {4, 12}},
		sardine.RecruitsSouth: {{2, 10}, {2, 2}},
		sardine.BiomassWest:   {{0, 30}, {0, 50}},
		sardine.BiomassSouth:  {{0, 8}, {0, 5}},
	}
	trial := sardinetest.Trial{Last: last, Simulations: 3, Draws: 2, Tables: sardinetest.Tables{}}
	for name, values := range tables {
		trial.Tables[name] = func(draw, year int) float64 {
			if year < last-1 {
				return math.NaN()
			}
			return values[draw][min(year, last)-last+1]
		}
	}
	// The plus group's doubling undoes its year of halving, so the ages are as the one-year-olds were.
	addHalving(&trial.Model, false, 1, 1)
	run := trial.Start(t)
	near(t, "west numbers", numbers(sardine.West, 2, atStart(run)), []float64{10, 30, 10, 20, 20, 20})
	near(t, "south numbers", numbers(sardine.South, 2, atStart(run)), []float64{5, 4, 5, 3, 1, 3})
	near(t, "south biomass", run.Past(sardine.BiomassSouth, last), []float64{8, 5, 8})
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
