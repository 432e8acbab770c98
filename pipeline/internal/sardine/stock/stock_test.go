package stock

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

func near(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// small has three ages, and halves at every stage. Its one-year-olds were 4, 8
// and 16 in the west, going back, and 2, 4 and 8 in the south.
func small(t *testing.T, west Recruitment) (*Population, *quantity.Frame) {
	t.Helper()
	frame := &quantity.Frame{quantity.Move: {0.25}}
	p, err := Start(Setup{
		Biology:     Biology{Weights: []float64{1, 2, 3}, JuvenileMortality: math.Ln2, AdultMortality: math.Ln2, MaxExploitation: 0.95},
		Simulations: 1, Draws: 1, Last: 10, West: west,
		South: Recruitment{model.Draws{{8, 1, 0, 0}}, []float64{0}},
		Past: func(q quantity.Quantity, _, year int) float64 {
			growth := math.Exp2(float64(10 - year))
			return quantity.Each[float64]{
				quantity.Move: 0.2, quantity.RecruitsWest: 10 * growth, quantity.RecruitsSouth: 2 * growth,
				quantity.BiomassWest: 72, quantity.BiomassSouth: 18,
			}[q]
		},
	}, frame)
	if err != nil {
		t.Fatal(err)
	}
	return p, frame
}

var steady = Recruitment{model.Draws{{64, 144, 0, 0}}, []float64{0}}

func TestStartByHand(t *testing.T) {
	// Survivors are 4, 4 and 4, the last doubled as a plus group: a biomass of 36, scaled to 72.
	p, _ := small(t, steady)
	near(t, "west numbers", p.west.numbers, []float64{8, 8, 16})
	near(t, "south numbers", p.south.numbers, []float64{2, 2, 4})
}

func TestOneFishedYearByHand(t *testing.T) {
	p, frame := small(t, steady)
	// The west is asked for half its mid-year biomass, and the south for more than it has.
	midYear := math.Sqrt(0.5)
	frame[quantity.TAC], frame[quantity.ShareWest], frame[quantity.Catch] = []float64{72 * midYear}, []float64{0.5}, []float64{0}
	p.Advance(11, frame)
	// West recruits are 64·72/144, halved to 16, of which 4 move. The south's own are 4.
	near(t, "west numbers", p.west.numbers, []float64{12, 2, 6})
	near(t, "south numbers", p.south.numbers, []float64{8, 0.05, 0.15})
	near(t, "biomasses", slices.Concat(frame[quantity.BiomassWest], frame[quantity.BiomassSouth]), []float64{34, 8.55})
	near(t, "catch", frame[quantity.Catch], []float64{(36 + 0.95*18) * midYear})
}

func TestRecruitmentGoesOnFromTheLastResidual(t *testing.T) {
	p, frame := small(t, Recruitment{model.Draws{{64, 1, 0.5, 0.6}}, []float64{1.5}})
	e, eta := 1.5, []float64{0}
	for year := 11; year <= 12; year++ {
		p.Advance(year, frame)
		p.west.stream.Normals(year, eta)
		e = 0.6*e + 0.8*0.5*eta[0]
		near(t, "west one-year-olds", p.west.numbers[:1], []float64{64 * math.Exp(e) / 2 * 0.75})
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
