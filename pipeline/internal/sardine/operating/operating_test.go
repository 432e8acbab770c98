package operating

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

const simulations = 1000

// unfished halves at every stage, has fish of 1 g, and 80 and 40 recruits.
func unfished(sigma float64) Model {
	m := Model{Biology: &stock.Biology{
		Weights: []float64{1, 1}, JuvenileMortality: math.Ln2, AdultMortality: math.Ln2, MaxExploitation: 0.95,
	}}
	for name, level := range map[quantity.Name]float64{sardine.RecruitsWest: 80, sardine.RecruitsSouth: 40} {
		m.Generate = append(m.Generate, step.Fit{
			Names: []string{"level", "sigma"}, Parameters: model.Draws{{level, sigma}},
			Relation: model.Relation{Response: name, Scale: model.LogScale, Expected: formula.MustParse("ln(level)")},
		})
	}
	return m
}

// start begins after year 10, with biomasses of 600 and 400, and a table whose move is year/44 until lastMove.
func start(m Model, lastMove int) (*step.Frame, []step.Step, error) {
	frame := step.NewFrame(simulations)
	past := func(name quantity.Name, first, last int) (step.History, error) {
		if last > lastMove {
			return nil, fmt.Errorf("there is no %s in %d–%d", name, first, last)
		}
		return func(_, year int) float64 {
			return map[quantity.Name]float64{
				sardine.Move: float64(year) / 44, sardine.RecruitsWest: 800, sardine.RecruitsSouth: 400,
				sardine.BiomassWest: 600, sardine.BiomassSouth: 400,
			}[name]
		}, nil
	}
	input := func(name quantity.Name) (*formula.Input, error) {
		history, err := past(name, 10, 10)
		fill := func(year int, out []float64) { copy(out, slices.Repeat([]float64{history(0, year)}, len(out))) }
		has := func(year int) bool { return year <= 10 }
		return &formula.Input{Passing: frame.Find(name), Has: has, Fill: fill}, err
	}
	steps, err := m.Steps(step.Setup{
		Frame: frame, Seed: 1, Last: 10, Draws: 1, Past: past, Warn: func(string) {},
		Source: formula.Source{
			Size: simulations, First: 11, Last: 12, Input: input, Definition: sardine.Quantities.Definition,
			Rerun: func() (formula.Source, func(func(int))) { panic("nothing here looks ahead") },
		},
	})
	return frame, steps, err
}

func firstYear(t *testing.T, m Model) *step.Frame {
	t.Helper()
	frame, steps, err := start(m, 12)
	testkit.Must(t, err)
	for _, next := range steps {
		testkit.Must(t, next.Run(11))
	}
	return frame
}

func wantFirst(t *testing.T, frame *step.Frame, want map[quantity.Name]float64) {
	t.Helper()
	for name, value := range want {
		testkit.Near(t, string(name), frame.Find(name)[0], value, 1e-5)
	}
}

func TestWithNoHypothesisMovementComesFromTheTable(t *testing.T) {
	// A quarter of the west's 40 one-year-olds move.
	wantFirst(t, firstYear(t, unfished(0)), map[quantity.Name]float64{
		sardine.Move: 0.25, sardine.BiomassWest: 300 + 30, sardine.BiomassSouth: 200 + 20 + 10,
	})
	_, _, err := start(unfished(0), 11)
	if fmt.Sprint(err) != "with no movement and no fit that generates it, there is no move in 11–12" {
		t.Errorf("of a table that ends too soon: %v", err)
	}
}

func TestTheFisherySeesTheNovemberBefore(t *testing.T) {
	m := unfished(0)
	var err error
	m.Hypothesis, err = movement.Find("NoMove")
	testkit.Must(t, err)
	m.Rule = &fishery.Rule{TAC: formula.MustParse("0.1 * seen")}
	m.Split = step.Fit{Parameters: model.Draws{{0.8, math.Ln2 / 6}}} // half of 0.8, at a ratio of 6
	m.SplitN = 1e18
	// A catch at mid-year would have lost half a year's deaths by November.
	wantFirst(t, firstYear(t, m), map[quantity.Name]float64{
		sardine.Move: 0, sardine.TAC: 100, sardine.ShareWest: 0.4, sardine.Catch: 100,
		sardine.BiomassWest: 300 - 40/math.Sqrt2 + 40, sardine.BiomassSouth: 200 - 60/math.Sqrt2 + 20,
	})
}

func TestMovementFollowsTheProjectedBiomass(t *testing.T) {
	m := unfished(0)
	var err error
	m.Hypothesis, err = movement.Find("MoveD")
	testkit.Must(t, err)
	m.MovementFit = step.Fit{
		Names: []string{"a", "b", "sigma"}, Parameters: model.Draws{{0.01, -6, 0}},
		Relation: m.Hypothesis.Models[0].Relation(model.Options{}),
	}
	frame, steps, err := start(m, 10)
	testkit.Must(t, err)
	for year := 11; year <= 12; year++ {
		for _, next := range steps {
			testkit.Must(t, next.Run(year))
		}
		frame.EndYear(year)
	}
	// At 600 half move, which leaves the west with 300 + 20.
	wantFirst(t, frame, map[quantity.Name]float64{sardine.Move: 1 / (1 + math.Exp(6-3.2))})
}

func TestRecruitsCannotWaitForTheYearsCatch(t *testing.T) {
	m := unfished(0)
	m.Rule = &fishery.Rule{TAC: formula.MustParse("10"), ShareWest: formula.MustParse("0.5")}
	m.Generate[0].Relation.Expected = formula.MustParse("ln(level + catch)")
	if _, _, err := start(m, 12); !strings.Contains(fmt.Sprint(err), "needs this year's catch") {
		t.Errorf("got %v", err)
	}
}

func TestWestAndSouthDoNotShareTheirRecruitmentNoise(t *testing.T) {
	frame := firstYear(t, unfished(0.2))
	correlation := stat.Correlation(frame.Find(sardine.RecruitsWest), frame.Find(sardine.RecruitsSouth), nil)
	testkit.Near(t, "the correlation", correlation, 0, 4/math.Sqrt(simulations))
}

func TestOnlyAnUnfishedPopulationLeavesItsCatchIdle(t *testing.T) {
	fished := unfished(0)
	fished.Rule = &fishery.Rule{}
	if !slices.Contains(unfished(0).Idle(), sardine.Catch) || fished.Idle() != nil || (Model{}).Idle() != nil {
		t.Errorf("got %v unfished, %v fished, and %v with no population",
			unfished(0).Idle(), fished.Idle(), Model{}.Idle())
	}
}
