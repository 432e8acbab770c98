package fishery

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/sardinetest"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

var omp = Builtins["omp"].TAC.With(map[formula.Name]float64{
	"rate": 0.09, "min_tac": 90, "max_tac": 500, "kept_share": 0.8, "tier_tac": 255, "threshold": 300, "closed_below": 0.25,
})

func constant(rate float64) *formula.Formula {
	return Builtins["constant"].TAC.With(map[formula.Name]float64{"rate": rate})
}

// last is the year before the first that is fished.
const last = 2000

// fish is a survey and a rule, on biomasses and a last TAC that all of four simulations share.
func fish(rule *formula.Formula, surveySD, west, south, lastTAC float64) sardinetest.Trial {
	var m operating.Model
	m.Lines = append(Survey(surveySD, true, "harvest.h"), sardinetest.Rule(quantity.TAC, rule))
	return sardinetest.Trial{Model: m, Last: last, Simulations: 4, Tables: sardinetest.Tables{
		sardine.BiomassWest:  sardinetest.Until(last, west),
		sardine.BiomassSouth: sardinetest.Until(last, south),
		quantity.TAC:         sardinetest.Until(last, lastTAC),
	}}
}

func splitOf(draws model.Draws) step.Fit {
	return step.Fit{Names: []string{"g1", "g2"}, Parameters: draws}
}

// firstTAC is a rule's, where the survey has no error.
func firstTAC(t *testing.T, rule *formula.Formula, seen, lastTAC float64) float64 {
	t.Helper()
	return fish(rule, 0, seen, 0, lastTAC).Start(t).Advance(t).Find(quantity.TAC)[0]
}

func TestHarvestRulesByHand(t *testing.T) {
	for _, c := range []struct{ seen, last, want float64 }{
		{2000, 100, 180}, {9000, 100, 500}, {500, 50, 90}, {500, 200, 160}, {500, 400, 204},
		{300, 0, 90}, {187.5, 200, 40}, {75, 200, 0}, {10, 200, 0},
	} {
		testkit.Near(t, "OMP's TAC", firstTAC(t, omp, c.seen, c.last), c.want, 1e-12)
	}
	testkit.Near(t, "constant TAC", firstTAC(t, constant(0.11), 1000, 999), 110, 1e-12)
}

func TestTheSurveysOfTheCoastsAddUpAndHaveFreshErrors(t *testing.T) {
	trial := fish(formula.MustParse("seen"), 0.25, 600, 400, 0)
	trial.Model.Lines = append(trial.Model.Lines, sardinetest.Rule(sardine.ShareWest, formula.MustParse("seen_west / seen")))
	run := trial.Start(t).Advance(t)
	westEta, southEta := sardinetest.Normals("survey west", last+1, 4), sardinetest.Normals("survey south", last+1, 4)
	for i, seen := range run.Find(sardine.Seen) {
		testkit.Near(t, "the sum", run.Find(sardine.SeenWest)[i]+run.Find(sardine.SeenSouth)[i], seen, 1e-10)
		testkit.Near(t, "the share", run.Find(sardine.ShareWest)[i], 1/(1+400.0/600*math.Exp(0.25*(southEta[i]-westEta[i]))), 1e-12)
	}
}

func TestLastTACIsTheFinalOne(t *testing.T) {
	trial := fish(omp, 0, 0, 0, 250)
	trial.Years = 2
	trial.Tables[sardine.BiomassWest] = func(_, year int) float64 { return map[int]float64{last: 187.5, last + 1: 500}[year] }
	trial.Tables[sardine.BiomassSouth] = sardinetest.Until(last+1, 0)
	run := trial.Start(t)
	testkit.Near(t, "the cut TAC", run.Advance(t).Find(quantity.TAC)[0], 200*0.25, 1e-12)
	// From the final 50 the floor of 90 applies. From the uncut 200 it would be 160.
	testkit.Near(t, "the next TAC", run.Advance(t).Find(quantity.TAC)[0], 90, 1e-12)
}

func TestEachSimulationSplitsByItsOwnDrawAndTheTrueBiomass(t *testing.T) {
	draws := model.Draws{{0.9, 0.1}, {0.5, 0.05}}
	trial := fish(constant(0.1), 0.25, 600, 400, 0)
	AddSplit(&trial.Model, splitOf(draws), Clip, 400)
	run := trial.Start(t).Advance(t)
	surveyEta, splitEta := sardinetest.Normals("survey", last+1, 4), sardinetest.Normals("split", last+1, 4)
	for i := range 4 {
		tac := 100 * math.Exp(0.25*surveyEta[i]-0.03125)
		p := draws[i%2][0] * (1 - math.Exp(-draws[i%2][1]*600/tac))
		testkit.Near(t, "TAC", run.Find(quantity.TAC)[i], tac, 1e-10)
		testkit.Near(t, "share", run.Find(sardine.ShareWest)[i], p+splitEta[i]*math.Sqrt(p*(1-p))/20, 1e-12)
	}
}

func TestAYearWithNoTACHasNoShare(t *testing.T) {
	for _, e := range ShareErrors {
		trial := fish(omp, 0, 10, 10, 100)
		AddSplit(&trial.Model, splitOf(model.Draws{{0.9, 0.4}}), e, 20)
		run := trial.Start(t).Advance(t)
		if tac, share := run.Find(quantity.TAC)[0], run.Find(sardine.ShareWest)[0]; tac != 0 || !math.IsNaN(share) {
			t.Errorf("%s: TAC %g, share %g", e, tac, share)
		}
	}
}

func TestShareErrorsHaveTheirClosedFormMoments(t *testing.T) {
	const n, p, size = 200_000, 0.9, 13
	sd := math.Sqrt(p * (1 - p) / size)
	edge := (1 - p) / sd
	above, density := distuv.UnitNormal.Survival(edge), distuv.UnitNormal.Prob(edge)
	for e, want := range map[ShareError]struct{ mean, atOne float64 }{
		Clip:   {p - sd*(density-edge*above), above},
		Redraw: {p - sd*density/(1-above), 0},
		Beta:   {p, 0},
	} {
		share := make([]float64, n)
		Shares{Error: e, N: size, Stream: noise.Seed(3).For("split")}.Generate(1, slices.Repeat([]float64{p}, n), share, make([]float64, n))
		mean, spread := stat.MeanStdDev(share, nil)
		testkit.Near(t, string(e)+" mean", mean, want.mean, 4*sd/math.Sqrt(n))
		ones := n - len(slices.DeleteFunc(share, func(x float64) bool { return x == 1 }))
		testkit.Near(t, string(e)+" pile-up", float64(ones)/n, want.atOne, 4*math.Sqrt(want.atOne/n))
		if e == Beta {
			testkit.Near(t, "beta SD", spread, sd, 0.01*sd)
		}
	}
}

func TestSharesStayBetweenZeroAndOne(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		s := Shares{Error: rapid.SampledFrom(ShareErrors).Draw(r, "error"), N: rapid.Float64Range(1.0001, 100).Draw(r, "N")}
		expected := rapid.SliceOfN(rapid.Float64Range(0, 1), 1, 50).Draw(r, "p")
		share := make([]float64, len(expected))
		s.Generate(1, expected, share, make([]float64, len(share)))
		if slices.ContainsFunc(share, func(x float64) bool { return !(x >= 0 && x <= 1) }) {
			r.Fatalf("got %v", share)
		}
	})
}

func TestSplitFitRecoversANoiselessCurve(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		g1, g2 := rapid.Float64Range(0.3, 0.99).Draw(r, "g1"), rapid.Float64Range(0.05, 1.5).Draw(r, "g2")
		o := model.Observations{X: []float64{0.5, 1, 2, 4, 8, 16, 30}}
		for _, ratio := range o.X {
			o.Y = append(o.Y, g1*(1-math.Exp(-g2*ratio)))
		}
		if theta, d := fitSplit(o); math.Abs(theta[0]-g1) > 1e-6 || math.Abs(theta[1]-g2) > 1e-6 || d.NotConverged {
			r.Fatalf("got %v, %+v", theta, d)
		}
	})
}

func TestSplitThatNeverFallsHasNoRate(t *testing.T) {
	theta, d := fitSplit(model.Observations{X: []float64{2, 5, 10, 20}, Y: []float64{1, 0.9, 0.8, 0.7}})
	testkit.Near(t, "g1", theta[0], 0.85, 1e-6)
	if !slices.Equal(d.Unidentified, []int{1}) {
		t.Errorf("got %+v", d)
	}
}

func TestEffectiveSampleSizeByHand(t *testing.T) {
	// p is 0.8 in both years, so n = 2·0.16 / (0.2² + 0.1²).
	got := describeSplit(model.Observations{X: []float64{1e3, 1e3}, Y: []float64{1, 0.7}}, model.Theta{0.8, 1})
	testkit.Near(t, "n", got[0], 6.4, 1e-12)
	testkit.Near(t, "sd_fit", got[1], math.Sqrt(0.025), 1e-12)
}
