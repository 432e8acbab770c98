package hindcast

import (
	"math"
	"math/rand/v2"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

const first, last = 1950, 2009

const rivals = `format = 1
data.history.file = "unused"
population = { weights = [1, 2], juvenile_mortality = 1, adult_mortality = 1, max_exploitation = 0.9 }
[fit]
autoc = { model = "autoc", data = "history" }
density = { model = "density", data = "history" }
regime = { model = "regime", data = "history", switch_years = [1960, 1970, 1980, 1990, 2000] }
recruits = { model = "recruits", given = { plateau = 1, breakpoint = 1, sigma = 0, rho = 0 } }
[scenario]
autoc = { data = "history", until = 2020, movement = "MoveAutoC", fit = "autoc", rho_limit = 0.99 }
density = { data = "history", until = 2020, movement = "MoveD", fit = "density", recruits = { west = "recruits", south = "recruits" } }
regime = { data = "history", until = 2020, movement = "MoveE", fit = "regime", regime = "favourable" }
resample = { data = "history", until = 2020, movement = "MoveR", last_years = 10 }
[hindcast.all]
data = "history"
years = [1985, 2009]
scenarios = ["autoc", "density", "regime", "resample"]
`

func run(t *testing.T, move, west []float64) *Result {
	t.Helper()
	s, err := study.Load(fault.Excerpt{Text: rivals}, nil)
	if err != nil {
		t.Fatal(err)
	}
	history, err := estimates.New(s.Data[0], &tablefile.Table{Series: []*tablefile.Series{
		{Quantity: "move", First: first, Last: last, Draws: 1, Values: move},
		{Quantity: "biomass_west", First: first, Last: last, Draws: 1, Values: west},
	}})
	if err != nil {
		t.Fatal(err)
	}
	r, err := Run(s.Hindcasts[0], estimates.Source{history})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// history is made here from the equations, and not by the generators under test.
func history(maker string, seed uint64) (move, west []float64) {
	r := rand.New(rand.NewPCG(seed, 1))
	z, m, biomass := 0.0, 0.3, 1000.0
	for year := first; year <= last; year++ {
		switch maker {
		case "autoc":
			z = -0.6*z + 0.5*r.NormFloat64()
		case "density":
			z = 0.002*biomass - 2 + 0.4*r.NormFloat64()
		case "regime":
			m = 0.6*m + 0.4*[]float64{0.85, 0.15}[(year-first)/10%2]
			z = model.Logit(m) + 0.1*r.NormFloat64()
		case "resample": // two levels far from a half, which no normal error on the logit matches
			z = []float64{-4, -3}[r.IntN(2)] + 0.05*r.NormFloat64() + float64(year-first)/30
		}
		biomass = 200 + 1600*r.Float64()
		move, west = append(move, model.InverseLogit(z)), append(west, biomass)
	}
	return move, west
}

func TestTheHypothesisThatMadeAHistoryTendsToWin(t *testing.T) {
	const histories = 6
	for _, maker := range []string{"autoc", "density", "regime", "resample"} {
		t.Run(maker, func(t *testing.T) {
			t.Parallel()
			wins, coverage := 0, 0.0
			for seed := range uint64(histories) {
				move, west := history(maker, seed)
				best := run(t, move, west).Ranked()[0]
				if best.Scenario.ID == maker {
					wins++
					coverage += best.Coverage
				}
			}
			if wins <= histories/2 {
				t.Errorf("it won %d of %d", wins, histories)
			}
			if mean := coverage / float64(wins); maker == "density" && math.Abs(mean-0.9) > 0.1 {
				t.Errorf("its 90%% interval covered %g", mean)
			}
		})
	}
}

func TestAForecastKnowsNothingOfItsYearOrLater(t *testing.T) {
	move, west := history("density", 1)
	before := run(t, move, west)
	const kept = 10 // of the predicted years
	for i := 1985 - first + kept; i < len(move); i++ {
		move[i] = 1 - move[i]
		west[i-1] *= 2
	}
	for k, after := range run(t, move, west).Scores {
		for year := range kept {
			if after.byYear[year] != before.Scores[k].byYear[year] {
				t.Errorf("%s: the score of year %d changed with later data", after.Scenario.ID, year)
			}
		}
	}
}
