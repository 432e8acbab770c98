package movement

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/sardinetest"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/step"
)

const last = 2000

// trial is what the tests vary.
type trial struct {
	Options
	Simulations int
	Draws       int // or 0, for one to each simulation
	Parameters  model.Draws
	Past        step.History
}

// start runs a hypothesis on biomasses that stay at 500 and 125.
func (c trial) start(h *Hypothesis, years int) (*sardinetest.Run, error) {
	fit := step.Fit{Parameters: c.Parameters}
	for _, m := range h.Models {
		if len(m.Parameters) == len(c.Parameters[0]) {
			fit.Names = model.Names(m.Parameters)
		}
	}
	if h.UsesBiomass {
		fit.Relation = h.Models[0].Relation(model.Options{})
	}
	var m operating.Model
	h.AddTo(&m, c.Options, fit)
	return sardinetest.Trial{
		Model: m, Last: last, Years: years, Simulations: c.Simulations, Draws: cmp.Or(c.Draws, c.Simulations),
		Tables: sardinetest.Tables{sardine.Move: c.Past, sardine.BiomassWest: always(500), sardine.BiomassSouth: always(125)},
	}.Try()
}

// generate returns each year's movement, and the η that went into it.
func generate(t *testing.T, h *Hypothesis, c trial, years int) (move, eta [][]float64) {
	t.Helper()
	run, err := c.start(h, years)
	testkit.Must(t, err)
	for k := range years {
		move = append(move, slices.Clone(run.Advance(t).Find(sardine.Move)))
		eta = append(eta, sardinetest.Normals("move", last+1+k, c.Simulations))
	}
	return move, eta
}

func always(p float64) func(int, int) float64 { return func(int, int) float64 { return p } }

func TestAutocFitByHand(t *testing.T) {
	o := model.Observations{X: []float64{1, 2, -1}, Y: []float64{2, -1, 3}}
	theta, _ := moveAutoC.Models[0].Estimate(o)
	// ρ = (2 − 2 − 3)/6, and the residuals are 2.5, 0 and 2.5.
	testkit.Near(t, "rho", theta[0], -0.5, 1e-15)
	testkit.Near(t, "sigma", theta[1], math.Sqrt(12.5/3), 1e-15)

	// About its mean of 1.25 the series is −0.25, 0.75, −2.25, 1.75.
	theta, _ = moveAutoC.Models[1].Estimate(o)
	testkit.Near(t, "mean", theta[2], 1.25, 1e-15)
	testkit.Near(t, "centred rho", theta[0], -5.8125/5.6875, 1e-15)
}

func TestMoveAutoCStartsFromItsOwnDrawAndIsNarrowed(t *testing.T) {
	start := []float64{0.9, 0.2}
	s := trial{
		Options: Options{RhoLimit: 0.99}, Simulations: 4, Parameters: model.Draws{{0.8, 0.5}, {-0.6, 2}},
		Past: func(i, year int) float64 { return start[i%2] + float64(year-last) },
	}
	move, eta := generate(t, moveAutoC, s, 2)
	first := 0.8*math.Log(9) + 0.6*0.5*eta[0][2] // √(1 − 0.8²) = 0.6
	testkit.Near(t, "first z", model.Logit(move[0][2]), first, 1e-12)
	testkit.Near(t, "second z", model.Logit(move[1][2]), 0.8*first+0.6*0.5*eta[1][2], 1e-12)
	testkit.Near(t, "other draw's z", model.Logit(move[0][3]), -0.6*math.Log(0.25)+0.8*2*eta[0][3], 1e-12)

	s.Stationary = true
	move, _ = generate(t, moveAutoC, s, 1)
	testkit.Near(t, "z without narrowing", model.Logit(move[0][2]), 0.8*math.Log(9)+0.5*eta[0][2], 1e-12)
}

func TestMoveAutoCTendsToAHalfUnlessCentred(t *testing.T) {
	for want, theta := range map[float64]model.Theta{0.5: {0.5, 0}, 0.2: {0.5, 0, math.Log(0.25)}} {
		move, _ := generate(t, moveAutoC, trial{Options: Options{RhoLimit: 0.99}, Simulations: 1, Parameters: model.Draws{theta}, Past: always(0.9)}, 50)
		testkit.Near(t, "the limit", move[49][0], want, 1e-12)
	}
}

func TestMoveAutoCHoldsRhoAndSaysSo(t *testing.T) {
	run, err := trial{
		Options: Options{RhoLimit: 0.99}, Simulations: 6, Parameters: model.Draws{{1.2, 0}, {0.3, 0}, {-1, 0}},
		Past: always(0.9),
	}.start(moveAutoC, 1)
	testkit.Must(t, err)
	testkit.Near(t, "z", model.Logit(run.Advance(t).Find(sardine.Move)[0]), 0.99*math.Log(9), 1e-12)
	if len(run.Warnings) != 1 || !strings.Contains(run.Warnings[0], "2 of 3 draws") {
		t.Errorf("the warnings are %q", run.Warnings)
	}
}

func TestMoveRResamplesItsOwnDrawsLastYears(t *testing.T) {
	// The draw is in the first decimal and the years back in the third.
	past := func(i, year int) float64 { return float64(i%5)/10 + float64(last-year)/1000 }
	move, _ := generate(t, moveR, trial{Options: Options{LastYears: 10, Scale: new(0.5)}, Simulations: 1000, Draws: 15, Past: past}, 20)
	var counts [10]float64
	for _, year := range move {
		for i, p := range year {
			code := int(math.Round(2000 * p))
			if code/100 != i%5 || code%100 >= 10 {
				t.Fatalf("simulation %d took draw %d, %d years back", i, code/100, code%100)
			}
			counts[code%100]++
		}
	}
	for _, n := range counts {
		testkit.Near(t, "picks of one year", n, 2000, 4*math.Sqrt(20_000*0.1*0.9))
	}
}

func TestBiomassHypothesesByHand(t *testing.T) {
	s := trial{Simulations: 2, Parameters: model.Draws{{9, 9, 9}, {0.002, -0.5, 0.3}}}
	move, eta := generate(t, moveD, s, 1)
	testkit.Near(t, "MoveD", model.Logit(move[0][1]), 0.002*500-0.5+0.3*eta[0][1], 1e-12)
	move, _ = generate(t, moveB, s, 1)
	testkit.Near(t, "MoveB", model.Logit(move[0][1]), 0.002*math.Log(0.25)-0.5+0.3*eta[0][1], 1e-12)

	// R: lm(c(1, 3, 2, 6) ~ c(1, 2, 3, 4)) has slope 1.4, intercept −0.5 and RSS 4.2.
	theta, _ := fitLine(model.Observations{X: []float64{1, 2, 3, 4}, Y: []float64{1, 3, 2, 6}})
	for k, want := range []float64{1.4, -0.5, math.Sqrt(4.2 / 4)} {
		testkit.Near(t, "a line's parameter", theta[k], want, 1e-12)
	}
}

func TestMoveENoiseFeedsBackOnlyIfCarried(t *testing.T) {
	s := trial{Options: Options{Regime: model.Unfavourable}, Simulations: 1, Parameters: model.Draws{{1, 0.1, 0.75, 0.3, 0.5}}, Past: always(0.5)}
	move, eta := generate(t, moveE, s, 2)
	testkit.Near(t, "first year", model.Logit(move[0][0]), model.Logit(0.4)+0.5*eta[0][0], 1e-12)
	testkit.Near(t, "second year", model.Logit(move[1][0]), model.Logit(0.325)+0.5*eta[1][0], 1e-12)

	s.CarryNoise = true
	move, _ = generate(t, moveE, s, 2)
	testkit.Near(t, "second year, carried", model.Logit(move[1][0]), model.Logit(0.75*move[0][0]+0.025)+0.5*eta[1][0], 1e-12)
}

func TestMoveERegimesHaveIndependentLengths(t *testing.T) {
	// With a = 0 and no noise, movement is 1 in a favourable year and 0 in any other.
	const n = 3000
	move, _ := generate(t, moveE, trial{
		Options:     Options{RegimeYears: []int{5, 6, 7}, RegimeOrigin: new(last - 3)},
		Simulations: n, Parameters: model.Draws{{1, 0, 0, 0.3, 0}}, Past: always(0.5),
	}, 20)
	var first, second []float64
	for i := range n {
		falls := slices.IndexFunc(move, func(year []float64) bool { return year[i] == 0 })
		lasts := slices.IndexFunc(move[falls:], func(year []float64) bool { return year[i] == 1 })
		first, second = append(first, float64(falls+4)), append(second, float64(lasts))
	}
	for _, lengths := range [][]float64{first, second} {
		testkit.Near(t, "shortest", slices.Min(lengths), 5, 0)
		testkit.Near(t, "longest", slices.Max(lengths), 7, 0)
		testkit.Near(t, "mean", stat.Mean(lengths, nil), 6, 4*math.Sqrt(2.0/3/n))
	}
	testkit.Near(t, "correlation", stat.Correlation(first, second, nil), 0, 4/math.Sqrt(n))
}

func TestRegimeFitRecoversANoiselessSeries(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		in := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(r, "parameter") }
		want := []float64{in(0.55, 0.95), in(0.02, 0.4), in(0.3, 0.95), in(0.02, 0.5)}
		var o model.Observations
		for year, m := 0, want[3]; year < 24; year++ {
			regime := year / 8 % 2
			m = want[2]*m + (1-want[2])*want[regime]
			o.X, o.Y = append(o.X, float64(regime)), append(o.Y, math.Log(m/(1-m)))
		}
		theta, d := fitRegime(o)
		for k := range want {
			if math.Abs(theta[k]-want[k]) > 1e-6 || d.NotConverged || d.Unidentified != nil {
				r.Fatalf("got %v (%+v), want %v", theta, d, want)
			}
		}
	})
}

func TestRegimeFitSaysWhatIsNotIdentified(t *testing.T) {
	// Movement jumps at once to each regime's level, so a = 0 and the start leaves no trace.
	_, d := fitRegime(model.Observations{X: []float64{0, 0, 0, 1, 1, 1, 0, 0}, Y: []float64{1, 1, 1, -1.2, -1, -0.8, 1.2, 0.8}})
	if !slices.Equal(d.OnBound, []int{2}) || !slices.Equal(d.Unidentified, []int{3}) {
		t.Errorf("got %+v", d)
	}
}
