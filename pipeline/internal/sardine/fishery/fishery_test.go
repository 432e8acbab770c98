package fishery

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

var omp = Rule{TAC: Builtins["omp"].TAC.With(map[formula.Name]float64{
	"rate": 0.09, "min_tac": 90, "max_tac": 500, "kept_share": 0.8, "tier_tac": 255, "threshold": 300, "closed_below": 0.25,
})}

func constant(rate, surveySD float64) *Rule {
	return &Rule{TAC: Builtins["constant"].TAC.With(map[formula.Name]float64{"rate": rate}), SurveySD: surveySD}
}

// firstTAC is a rule's, where the survey has no error.
func firstTAC(t *testing.T, r *Rule, seen, last float64) float64 {
	t.Helper()
	frame, advance := fish(t, r, Shares{N: 20}, model.Draws{{0.9, 0.4}}, seen, 0, last)
	advance(1)
	return frame.Find(sardine.TAC)[0]
}

func TestHarvestRulesByHand(t *testing.T) {
	for _, c := range []struct{ seen, last, want float64 }{
		{2000, 100, 180}, {9000, 100, 500}, {500, 50, 90}, {500, 200, 160}, {500, 400, 204},
		{300, 0, 90}, {187.5, 200, 40}, {75, 200, 0}, {10, 200, 0},
	} {
		testkit.Near(t, "OMP's TAC", firstTAC(t, &omp, c.seen, c.last), c.want, 1e-12)
	}
	testkit.Near(t, "constant TAC", firstTAC(t, constant(0.11, 0), 1000, 999), 110, 1e-12)
}

// fish starts a rule and a split in year 1, on biomasses and a last TAC that all simulations share.
func fish(t *testing.T, r *Rule, shares Shares, split model.Draws, west, south, last float64) (frame *step.Frame, advance func(year int)) {
	t.Helper()
	frame = step.NewFrame(4)
	for _, name := range append(r.Columns(), sardine.Catch) {
		frame.Column(name)
	}
	floats.AddConst(west, frame.Column(sardine.BiomassWest))
	floats.AddConst(south, frame.Column(sardine.BiomassSouth))
	input := func(name quantity.Name) (*formula.Input, error) {
		past, has := map[quantity.Name]float64{sardine.TAC: last, sardine.BiomassWest: west, sardine.BiomassSouth: south}[name]
		return &formula.Input{Passing: frame.Find(name), Has: func(int) bool { return has }, Fill: func(year int, out []float64) {
			copy(out, slices.Repeat([]float64{past * float64(1-year)}, len(out))) // which doubles a year further back
		}}, nil
	}
	source := formula.Source{Size: 4, First: 1, Last: 9, Earliest: -9, Input: input, Definition: sardine.Quantities.Definition}
	steps, err := r.Steps(step.Setup{Frame: frame, Seed: 1, Source: source})
	testkit.Must(t, err)
	if r.ShareWest == nil {
		steps = append(steps, shares.Start(frame, split))
	}
	return frame, func(year int) {
		for _, s := range steps {
			testkit.Must(t, s.Run(year))
		}
		frame.EndYear(year)
	}
}

func TestBeforeTheFirstYearARuleSeesTheTruthAndCatchesItsTAC(t *testing.T) {
	// The survey of year 0 is of November −1, when the biomass was twice that of November 0.
	rule := &Rule{TAC: formula.MustParse("seen[y-1] + catch[y-1] / 1000")}
	testkit.Near(t, "the TAC", firstTAC(t, rule, 300, 7), 600.007, 1e-12)
}

func TestTheSurveysOfTheCoastsAddUpAndHaveFreshErrors(t *testing.T) {
	rule := &Rule{TAC: formula.MustParse("seen"), ShareWest: formula.MustParse("seen_west / seen"), SurveySD: 0.25, SeesCoasts: true}
	frame, advance := fish(t, rule, Shares{}, nil, 600, 400, 0)
	advance(1)
	westEta, southEta := make([]float64, 4), make([]float64, 4)
	noise.Seed(1).For("survey west").Normals(1, westEta)
	noise.Seed(1).For("survey south").Normals(1, southEta)
	for i, seen := range frame.Find(sardine.Seen) {
		testkit.Near(t, "the sum", frame.Find(sardine.SeenWest)[i]+frame.Find(sardine.SeenSouth)[i], seen, 1e-10)
		testkit.Near(t, "the share", frame.Find(sardine.ShareWest)[i], 1/(1+400.0/600*math.Exp(0.25*(southEta[i]-westEta[i]))), 1e-12)
	}
}

func TestLastTACIsTheFinalOne(t *testing.T) {
	frame, advance := fish(t, &omp, Shares{N: 20}, model.Draws{{0.9, 0.4}}, 187.5, 0, 250)
	advance(1)
	testkit.Near(t, "the cut TAC", frame.Find(sardine.TAC)[0], 200*0.25, 1e-12)
	// From the final 50 the floor of 90 applies. From the uncut 200 it would be 160.
	frame.Find(sardine.BiomassWest)[0] = 500
	advance(2)
	testkit.Near(t, "the next TAC", frame.Find(sardine.TAC)[0], 90, 1e-12)
}

func TestEachSimulationSplitsByItsOwnDrawAndTheTrueBiomass(t *testing.T) {
	survey, split := noise.Seed(1).For("survey"), noise.Seed(1).For("b")
	draws := model.Draws{{0.9, 0.1}, {0.5, 0.05}}
	rule := constant(0.1, 0.25)
	frame, advance := fish(t, rule, Shares{N: 400, Stream: split}, draws, 600, 400, 0)
	advance(1)
	surveyEta, splitEta := make([]float64, 4), make([]float64, 4)
	survey.Normals(1, surveyEta)
	split.Normals(1, splitEta)
	for i := range 4 {
		tac := 100 * math.Exp(0.25*surveyEta[i]-0.03125)
		p := draws[i%2][0] * (1 - math.Exp(-draws[i%2][1]*600/tac))
		testkit.Near(t, "TAC", frame.Find(sardine.TAC)[i], tac, 1e-10)
		testkit.Near(t, "share", frame.Find(sardine.ShareWest)[i], p+splitEta[i]*math.Sqrt(p*(1-p))/20, 1e-12)
	}
}

func TestAYearWithNoTACHasNoShare(t *testing.T) {
	for _, e := range ShareErrors {
		frame, advance := fish(t, &omp, Shares{Error: e, N: 20}, model.Draws{{0.9, 0.4}}, 10, 10, 100)
		advance(1)
		if frame.Find(sardine.TAC)[0] != 0 || !math.IsNaN(frame.Find(sardine.ShareWest)[0]) {
			t.Errorf("%s: TAC %g, share %g", e, frame.Find(sardine.TAC)[0], frame.Find(sardine.ShareWest)[0])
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
