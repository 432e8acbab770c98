package sardine_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/sardinetest"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

const simulations, last = 1000, 2000

// stocked halves at every stage, has fish of 1 g, and 80 and 40 recruits. It starts from biomasses of 600 and 400.
func stocked(sigma float64, fished bool) sardinetest.Trial {
	trial := sardinetest.Trial{Last: last, Years: 2, Simulations: simulations, Tables: sardinetest.Tables{
		sardine.Move:          sardinetest.Until(last, 0.2),
		sardine.RecruitsWest:  sardinetest.Until(last, 800),
		sardine.RecruitsSouth: sardinetest.Until(last, 400),
		sardine.BiomassWest:   sardinetest.Until(last, 600),
		sardine.BiomassSouth:  sardinetest.Until(last, 400),
	}}
	biology := stock.Biology{Weights: []float64{1, 1}, JuvenileMortality: math.Ln2, AdultMortality: math.Ln2, MaxExploitation: 0.95}
	biology.AddTo(&trial.Model, fished)
	for name, level := range map[quantity.Name]float64{sardine.RecruitsWest: 80, sardine.RecruitsSouth: 40} {
		fit := step.Fit{
			ID: string(name), Names: []string{"level", "sigma"}, Parameters: model.Draws{{level, sigma}},
			Relation: model.Relation{Response: name, Scale: model.LogScale, Expected: formula.MustParse("ln(level)")},
		}
		trial.Model.Generate = append(trial.Model.Generate, operating.Generated{Fit: fit, Purpose: sardine.Quantities().Purpose(name)})
	}
	return trial
}

func hypothesis(t *testing.T, name string) *movement.Hypothesis {
	t.Helper()
	h, err := movement.Find(name)
	testkit.Must(t, err)
	return h
}

func wantFirst(t *testing.T, run *sardinetest.Run, want map[quantity.Name]float64) {
	t.Helper()
	for name, value := range want {
		testkit.Near(t, string(name), run.Find(name)[0], value, 1e-5)
	}
}

func TestWithNoHypothesisMovementComesFromTheTable(t *testing.T) {
	trial := stocked(0, false)
	movement.AddFromTable(&trial.Model)
	trial.Tables[sardine.Move] = func(_, year int) float64 { return float64(year-1990) / 44 }
	// A quarter of the west's 40 one-year-olds move.
	wantFirst(t, trial.Start(t).Advance(t), map[quantity.Name]float64{
		sardine.Move: 0.25, sardine.BiomassWest: 300 + 30, sardine.BiomassSouth: 200 + 20 + 10,
	})
	trial.Tables[sardine.Move] = sardinetest.Until(last+1, 0.25)
	if _, err := trial.Try(); fmt.Sprint(err) != "with no movement and no fit that generates it, there is no move in 2002" {
		t.Errorf("of a table that ends too soon: %v", err)
	}
}

func TestTheFisherySeesTheNovemberBefore(t *testing.T) {
	trial := stocked(0, true)
	m := &trial.Model
	hypothesis(t, "NoMove").AddTo(m, movement.Options{}, step.Fit{})
	m.Lines = append(m.Lines, fishery.Survey(0, false, "harvest.h")...)
	m.Lines = append(m.Lines, sardinetest.Rule(quantity.TAC, formula.MustParse("0.1 * seen")))
	split := step.Fit{Names: []string{"g1", "g2"}, Parameters: model.Draws{{0.8, math.Ln2 / 6}}} // half of 0.8, at a ratio of 6
	fishery.AddSplit(m, split, fishery.Clip, 1e18)
	// A catch at mid-year would have lost half a year's deaths by November.
	wantFirst(t, trial.Start(t).Advance(t), map[quantity.Name]float64{
		sardine.Move: 0, quantity.TAC: 100, sardine.ShareWest: 0.4, quantity.Catch: 100,
		sardine.BiomassWest: 300 - 40/math.Sqrt2 + 40, sardine.BiomassSouth: 200 - 60/math.Sqrt2 + 20,
	})
}

func TestMovementFollowsTheProjectedBiomass(t *testing.T) {
	trial, moveD := stocked(0, false), hypothesis(t, "MoveD")
	moveD.AddTo(&trial.Model, movement.Options{}, step.Fit{
		Names: []string{"a", "b", "sigma"}, Parameters: model.Draws{{0.01, -6, 0}},
		Relation: moveD.Models[0].Relation(model.Options{}),
	})
	// At 600 half move, which leaves the west with 300 + 20.
	wantFirst(t, trial.Start(t).Advance(t).Advance(t), map[quantity.Name]float64{sardine.Move: 1 / (1 + math.Exp(6-3.2))})
}

// The catch is taken from last November's fish, and so does not wait for the year's recruits.
func TestRecruitsCanWaitForTheYearsCatchButNotForItsBiomass(t *testing.T) {
	trial := stocked(0, true)
	m := &trial.Model
	hypothesis(t, "NoMove").AddTo(m, movement.Options{}, step.Fit{})
	m.Lines = append(m.Lines,
		sardinetest.Rule(quantity.TAC, formula.MustParse("10")), sardinetest.Rule(sardine.ShareWest, formula.MustParse("0.5")))
	recruits := &m.Generate[0]
	recruits.Relation.Expected = formula.MustParse("ln(level + catch)")
	wantFirst(t, trial.Start(t).Advance(t), map[quantity.Name]float64{recruits.Relation.Response: recruits.Parameters[0][0] + 10})

	recruits.Relation.Expected = formula.MustParse("ln(level + biomass_total)")
	if _, err := trial.Try(); !strings.Contains(fmt.Sprint(err), "fit "+recruits.ID+" needs this year's biomass_") {
		t.Errorf("got %v", err)
	}
}

func TestWestAndSouthDoNotShareTheirRecruitmentNoise(t *testing.T) {
	trial := stocked(0.2, false)
	hypothesis(t, "NoMove").AddTo(&trial.Model, movement.Options{}, step.Fit{})
	run := trial.Start(t).Advance(t)
	correlation := stat.Correlation(run.Find(sardine.RecruitsWest), run.Find(sardine.RecruitsSouth), nil)
	testkit.Near(t, "the correlation", correlation, 0, 4/math.Sqrt(simulations))
}
