package movement

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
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
	Name:        "MoveE",
	UsesHistory: true,
	Models:      []*model.Model{regime},
	Accepts:     []string{"regime", "regime_years", "regime_origin", "carry_noise"},
	Start:       startMoveE,
	// A hindcast knows the regime of its last year, and not whether that ends.
	Hindcast: func(o Options, fit model.Options, last int) Options {
		o.RegimeYears = nil
		if len(fit.SwitchYears) > 0 || o.Regime == "" {
			o.Regime = regimeOf(fit, last)
		}
		return o
	},
}

// regimeState is where one simulation stands.
type regimeState struct {
	m        float64 // the expected proportion
	regime   int     // favourable or unfavourable
	switches int     // so far
}

// dueToSwitch lists, in room, the simulations whose regime ends before the year.
// It writes each down and keeps only those, since branching on random years is slow.
func dueToSwitch(nextSwitch []int, year int, room []int) []int {
	count := 0
	for i, next := range nextSwitch {
		room[count] = i
		if year >= next {
			count++
		}
	}
	return room[:count]
}

// checkRegimes refuses settings that do not say when regimes switch, and warns of a switch in the past.
func checkRegimes(s Setup) error {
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

func startMoveE(s Setup) (step.Step, error) {
	if err := checkRegimes(s); err != nil {
		return step.Step{}, err
	}
	past, err := s.history(1)
	if err != nil {
		return step.Step{}, err
	}
	first := indexOf(cmp.Or(s.Regime, regimeOf(s.Fit.Options, s.Last)))
	lengths := s.Seed.For("regime")
	length := func(i, switches int) int { return s.RegimeYears[lengths.Pick(switches, i, len(s.RegimeYears))] }
	states := make([]regimeState, s.Simulations())
	nextSwitch := make([]int, len(states)) // the first year of each one's next regime
	for i := range states {
		states[i] = regimeState{m: past(i, s.Last), regime: first}
		nextSwitch[i] = math.MaxInt
		if len(s.RegimeYears) > 0 {
			nextSwitch[i] = *s.RegimeOrigin + length(i, 0)
		}
	}
	p := regimeParametersOf(s.Fit.Parameters[0]) // this model is fitted to the medians only
	move := s.Column(sardine.Move)
	room := make([]int, len(states))
	return s.step(func(year int) {
		for _, i := range dueToSwitch(nextSwitch, year, room) {
			for state := &states[i]; year >= nextSwitch[i]; {
				state.regime = opposite(state.regime)
				state.switches++
				nextSwitch[i] += length(i, state.switches)
			}
		}
		s.noise().Lognormals(year, 0, -p.sigma, move)
		for i, factor := range move {
			state := &states[i]
			state.m = p.next(state.m, state.regime)
			// logit⁻¹(logit m + σ·η), with factor = exp(−σ·η), needs no logarithm.
			move[i] = state.m / (state.m + (1-state.m)*factor)
			if s.CarryNoise {
				state.m = move[i]
			}
		}
	}), nil
}
