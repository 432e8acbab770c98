package stock

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

func near(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// small has three ages, and halves at every stage. Its one-year-olds were 4, 8
// and 16 in the west, going back, and 2, 4 and 8 in the south.
func small(t *testing.T) (*Population, *step.Frame) {
	t.Helper()
	frame := step.NewFrame(1)
	frame.Column(sardine.Move)[0] = 0.25
	frame.Column(sardine.RecruitsWest)[0] = 32
	frame.Column(sardine.RecruitsSouth)[0] = 8
	past := func(name quantity.Name, _, _ int) (step.History, error) {
		return func(_, year int) float64 {
			growth := math.Exp2(float64(10 - year))
			return map[quantity.Name]float64{
				sardine.Move: 0.2, sardine.RecruitsWest: 10 * growth, sardine.RecruitsSouth: 2 * growth,
				sardine.BiomassWest: 72, sardine.BiomassSouth: 18,
			}[name]
		}, nil
	}
	biology := Biology{Weights: []float64{1, 2, 3}, JuvenileMortality: math.Ln2, AdultMortality: math.Ln2, MaxExploitation: 0.95}
	p, err := Start(step.Setup{Frame: frame, Draws: 1, Last: 10, Past: past}, biology)
	testkit.Must(t, err)
	return p, frame
}

func TestStartByHand(t *testing.T) {
	// Survivors are 4, 4 and 4, the last doubled as a plus group: a biomass of 36, scaled to 72.
	p, _ := small(t)
	near(t, "west numbers", slices.Concat(p.west.numbers...), []float64{8, 8, 16})
	near(t, "south numbers", slices.Concat(p.south.numbers...), []float64{2, 2, 4})
}

func TestOneFishedYearByHand(t *testing.T) {
	p, frame := small(t)
	// The west is asked for half its mid-year biomass, and the south for more than it has.
	midYear := math.Sqrt(0.5)
	frame.Column(sardine.TAC)[0] = 72 * midYear
	frame.Column(sardine.ShareWest)[0] = 0.5
	frame.Column(sardine.Catch)
	testkit.Must(t, p.Advance(11))
	// West recruits are 32, halved to 16, of which 4 move. The south's own are 4.
	near(t, "west numbers", slices.Concat(p.west.numbers...), []float64{12, 2, 6})
	near(t, "south numbers", slices.Concat(p.south.numbers...), []float64{8, 0.05, 0.15})
	near(t, "biomasses", slices.Concat(frame.Find(sardine.BiomassWest), frame.Find(sardine.BiomassSouth)), []float64{34, 8.55})
	near(t, "catch", frame.Find(sardine.Catch), []float64{(36 + 0.95*18) * midYear})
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
	c := component{numbers: [][]float64{{3}}, young: []float64{4}, biomass: []float64{0}}
	c.age([]float64{2})
	near(t, "numbers", slices.Concat(c.numbers...), []float64{7})
	near(t, "biomass", c.biomass, []float64{14})
}
