package stock

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/sardinetest"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
)

func near(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// last is the year before the first that is projected.
const last = 2000

// addHalving adds a population that halves at every stage, and lines that show its numbers at each age.
func addHalving(m *operating.Model, fished bool, weights ...float64) {
	Biology{Weights: weights, JuvenileMortality: math.Ln2, AdultMortality: math.Ln2, MaxExploitation: 0.95}.AddTo(m, fished)
	for i := range weights {
		shown := fmt.Sprintf("west_%d = at(own_n_west, %[1]d)\nsouth_%[1]d = at(own_n_south, %[1]d)", i+1)
		m.Lines = append(m.Lines, equations.Preset(shown)...)
	}
}

// numbers lists a side's by age and then simulation. values gives those of one age.
func numbers(side sardine.Component, ages int, values func(quantity.Name) []float64) (all []float64) {
	for age := 1; age <= ages; age++ {
		all = append(all, values(quantity.Name(fmt.Sprint(side.Name, "_", age)))...)
	}
	return all
}

func atStart(run *sardinetest.Run) func(quantity.Name) []float64 {
	return func(name quantity.Name) []float64 { return run.Past(name, last) }
}

// small has three ages. Its one-year-olds were 4, 8 and 16 in the west, going back, and 2, 4 and 8 in the south.
// Its tables have the movement and the recruits of one more year.
func small(fished bool) sardinetest.Trial {
	doubling := func(inLast, next float64) func(_, year int) float64 {
		return func(_, year int) float64 {
			if year > last {
				return next
			}
			return inLast * math.Exp2(float64(last-year))
		}
	}
	trial := sardinetest.Trial{Last: last, Tables: sardinetest.Tables{
		sardine.Move:          func(_, year int) float64 { return map[bool]float64{false: 0.2, true: 0.25}[year > last] },
		sardine.RecruitsWest:  doubling(10, 32),
		sardine.RecruitsSouth: doubling(2, 8),
		sardine.BiomassWest:   sardinetest.Until(last, 72),
		sardine.BiomassSouth:  sardinetest.Until(last, 18),
	}}
	addHalving(&trial.Model, fished, 1, 2, 3)
	return trial
}

func TestStartByHand(t *testing.T) {
	// Survivors are 4, 4 and 4, the last doubled as a plus group: a biomass of 36, scaled to 72.
	run := small(false).Start(t)
	near(t, "west numbers", numbers(sardine.West, 3, atStart(run)), []float64{8, 8, 16})
	near(t, "south numbers", numbers(sardine.South, 3, atStart(run)), []float64{2, 2, 4})
}

func TestOneFishedYearByHand(t *testing.T) {
	trial := small(true)
	// The west is asked for half its mid-year biomass, and the south for more than it has.
	midYear := math.Sqrt(0.5)
	trial.Model.Lines = append(trial.Model.Lines,
		sardinetest.Rule(quantity.TAC, formula.MustParse("72 * sqrt(0.5)")),
		sardinetest.Rule(sardine.ShareWest, formula.MustParse("0.5")))
	run := trial.Start(t).Advance(t)
	// West recruits are 32, halved to 16, of which 4 move. The south's own are 4.
	near(t, "west numbers", numbers(sardine.West, 3, run.Find), []float64{12, 2, 6})
	near(t, "south numbers", numbers(sardine.South, 3, run.Find), []float64{8, 0.05, 0.15})
	near(t, "biomasses", slices.Concat(run.Find(sardine.BiomassWest), run.Find(sardine.BiomassSouth)), []float64{34, 8.55})
	near(t, "catch", run.Find(quantity.Catch), []float64{(36 + 0.95*18) * midYear})
}

func TestASideMayStartWithNoFish(t *testing.T) {
	trial := small(false)
	trial.Tables[sardine.Move] = func(_, year int) float64 { return map[int]float64{last + 1: 0.25}[year] }
	trial.Tables[sardine.RecruitsSouth] = sardinetest.Until(last+1, 0)
	trial.Tables[sardine.BiomassSouth] = sardinetest.Until(last, 0)
	near(t, "south numbers", numbers(sardine.South, 3, trial.Start(t).Advance(t).Find), []float64{4, 0, 0})

	trial.Tables[sardine.BiomassSouth] = sardinetest.Until(last, 18)
	const refusal = "draw 1 has biomass_south in 2000 but no recruits in the 3 years that would make it up"
	if _, err := trial.Try(); fmt.Sprint(err) != refusal {
		t.Errorf("of a biomass with no recruits: %v", err)
	}
}

func TestHockeyStickBetweenTwoBiomasses(t *testing.T) {
	o := model.Observations{X: []float64{400, 50, 800, 100}, Y: []float64{math.Log(30), math.Log(6), math.Log(30), math.Log(12)}}
	theta, _ := fitHockeyStick(o)
	near(t, "plateau and breakpoint", theta[:2], []float64{30, 250})
}

func TestHockeyStickBeatsEveryBreakpointOnAGrid(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		o := model.Observations{X: rapid.SliceOfNDistinct(rapid.Float64Range(1, 1e4), 4, 30, math.Round).Draw(r, "biomass")}
		o.Y = rapid.SliceOfN(rapid.Float64Range(-3, 25), len(o.X), len(o.X)).Draw(r, "ln recruits")
		theta, _ := fitHockeyStick(o)
		if theta[1] < slices.Min(o.X)*(1-1e-12) || theta[1] > slices.Max(o.X)*(1+1e-12) {
			r.Fatalf("the breakpoint %g is outside the data", theta[1])
		}
		for _, breakpoint := range floats.LogSpan(make([]float64, 200), slices.Min(o.X), slices.Max(o.X)) {
			level := make([]float64, len(o.X))
			for i, b := range o.X {
				level[i] = o.Y[i] - min(0, math.Log(b/breakpoint))
			}
			if sigma := stat.PopStdDev(level, nil); sigma < theta[2]-1e-6 {
				r.Fatalf("a breakpoint of %g has sigma %g, below the fit's %v", breakpoint, sigma, theta)
			}
		}
	})
}

func TestASingleAgeCollectsAllTheFish(t *testing.T) {
	trial := sardinetest.Trial{Last: last, Tables: sardinetest.Tables{
		sardine.Move:          sardinetest.Until(last+1, 0),
		sardine.RecruitsWest:  sardinetest.Until(last+1, 8),
		sardine.RecruitsSouth: sardinetest.Until(last+1, 8),
		sardine.BiomassWest:   sardinetest.Until(last, 12),
		sardine.BiomassSouth:  sardinetest.Until(last, 12),
	}}
	addHalving(&trial.Model, false, 2)
	// Of 6 fish 3 are left, and 4 one-year-olds join them.
	run := trial.Start(t).Advance(t)
	near(t, "numbers", numbers(sardine.West, 1, run.Find), []float64{7})
	near(t, "biomass", run.Find(sardine.BiomassWest), []float64{14})
}
