package movement

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// moveE is environmental movement (de Moor and Butterworth 2013): logit move(y)
// = logit m(y) + σ·η, with m as in the regime fit, from the draw's own move in T.
//
// The first switch of regime is in RegimeOrigin + X, and each later one X years
// on, with a fresh X from RegimeYears. Without RegimeYears the first regime
// lasts for ever. The first regime is the fit's in T, unless Regime says
// otherwise. CarryNoise starts each year from the noisy value, not from m.
var moveE = &Hypothesis{
	Name:    "MoveE",
	Models:  []*model.Model{regime},
	Accepts: []string{"regime", "regime_years", "regime_origin", "carry_noise"},
	AddTo: func(m *operating.Model, o Options, fit step.Fit) {
		start := func(s step.Setup) (step.Step, error) { return startMoveE(setup{Setup: s, Options: o, Fit: fit}) }
		m.Coded = append(m.Coded, operating.Coded{Makes: []quantity.Name{sardine.Move}, Start: start})
	},
	// A hindcast knows the regime of its last year, and not whether that ends.
	Hindcast: func(o Options, fit model.Options, last int) Options {
		o.RegimeYears = nil
		if len(fit.SwitchYears) > 0 || o.Regime == "" {
			o.Regime = regimeOf(fit, last)
		}
		return o
	},
}

// setup is all that MoveE starts from. Regimes of random lengths are beyond the language, so it is in Go.
type setup struct {
	step.Setup
	Options
	Fit step.Fit
}

// regimes is where each simulation stands.
type regimes struct {
	current    []uint8 // favourable or unfavourable
	switches   []int32 // so far
	nextSwitch []int   // the first year of the next regime
	due        []int32 // room for a list of simulations

	lengths []int // that a regime may have
	stream  noise.Stream
}

func newRegimes(s setup) *regimes {
	n := s.Simulations()
	first := indexOf(cmp.Or(s.Regime, regimeOf(s.Fit.Options, s.Last)))
	r := &regimes{lengths: s.RegimeYears, stream: s.Seed.For("regime")}
	r.current = slices.Repeat([]uint8{uint8(first)}, n)
	if len(r.lengths) == 0 {
		return r // in which none ever switches
	}
	r.switches = make([]int32, n)
	r.nextSwitch = make([]int, n)
	r.due = make([]int32, n)
	for i := range n {
		r.nextSwitch[i] = *s.RegimeOrigin + r.length(i, 0)
	}
	return r
}

// length is that of a simulation's regime after so many switches.
func (r *regimes) length(simulation int, switches int32) int {
	return r.lengths[r.stream.Pick(int(switches), simulation, len(r.lengths))]
}

// switchBefore ends each regime that does not last until the year.
func (r *regimes) switchBefore(year int) {
	// Every simulation is written down and only those that are due are kept, since branching on random years is slow.
	due, count := r.due, 0
	for i, next := range r.nextSwitch {
		due[count] = int32(i)
		if year >= next {
			count++
		}
	}
	for _, i := range due[:count] {
		for year >= r.nextSwitch[i] {
			r.current[i] = uint8(opposite(int(r.current[i])))
			r.switches[i]++
			r.nextSwitch[i] += r.length(int(i), r.switches[i])
		}
	}
}

// checkRegimes refuses settings that do not say when regimes switch, and warns of a switch in the past.
func checkRegimes(s setup) error {
	if len(s.RegimeYears) == 0 {
		if s.Regime == "" {
			return errors.New("MoveE needs regime_years, the lengths that a regime may have, " +
				`or else one regime for ever, such as regime = "favourable"`)
		}
		return nil
	}
	shortest := slices.Min(s.RegimeYears)
	if shortest < 1 {
		return errors.New("each of regime_years must be at least 1")
	}
	if s.RegimeOrigin == nil {
		return errors.New("regime_years needs regime_origin, the year from which the first regime's length is counted")
	}
	if earliest := *s.RegimeOrigin + shortest; earliest <= s.Last {
		s.Warn(fmt.Sprintf("the first switch of regime can come in %d, which is in the past, "+
			"so some simulations start in the other regime; check regime_origin", earliest))
	}
	return nil
}

func startMoveE(s setup) (step.Step, error) {
	if err := checkRegimes(s); err != nil {
		return step.Step{}, err
	}
	past, err := s.Past(sardine.Move, s.Last, s.Last)
	if err != nil {
		return step.Step{}, err
	}
	p := regimeParametersOf(s.Fit.Parameters[0]) // this model is fitted to the medians only
	regimes := newRegimes(s)
	m := make([]float64, s.Simulations()) // the expected proportion
	for i := range m {
		m[i] = past(i, s.Last)
	}
	move := s.Column(sardine.Move)
	moves := []quantity.Name{sardine.Move}
	switching := step.Step{What: "MoveE", Makes: moves, Basis: step.Basis{Reads: moves, FitID: s.Fit.ID}}
	switching.Run = func(year int) error {
		regimes.switchBefore(year)
		s.Seed.For(purpose).Lognormals(year, 0, -p.sigma, move)
		p.advance(m, regimes.current, move)
		if s.CarryNoise {
			copy(m, move)
		}
		return nil
	}
	if p.sigma == 0 && len(s.RegimeYears) < 2 {
		switching.Seeded = step.Unseeded
	}
	return switching, nil
}

// advance takes each m a year on. It turns each factor exp(−σ·η) into the
// year's move, logit⁻¹(logit m + σ·η), which then needs no logarithm.
func (p regimeParameters) advance(ms []float64, regimes []uint8, factors []float64) {
	for i, factor := range factors {
		m := p.next(ms[i], int(regimes[i]))
		ms[i] = m
		factors[i] = m / (m + (1-m)*factor)
	}
}
