package stock

import (
	"fmt"
	"math"

	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Biology is what both components share. Numbers are in billions and weights in
// grams, so that biomass is in thousand t.
type Biology struct {
	// Weights are by age from 1. The last age also collects all older fish.
	Weights           []float64 `toml:"weights,required"`
	JuvenileMortality float64   `toml:"juvenile_mortality,required"`
	AdultMortality    float64   `toml:"adult_mortality,required"`
	// MaxExploitation is the most of a component's mid-year biomass that can be caught.
	MaxExploitation float64 `toml:"max_exploitation,required"`
}

// population is both components. What is left of recent recruits, scaled to the last biomass, gives the first ages.
var population = equations.Preset(`
own_young_west = recruits_west * (1 - move) * exp(-m_young)
own_young_south = (recruits_south + recruits_west * move) * exp(-m_young)
own_n_west = older(own_n_west[y-1] * (exp(-m) * (1 - own_u_west)), own_young_west)
own_n_south = older(own_n_south[y-1] * (exp(-m) * (1 - own_u_south)), own_young_south)
biomass_west = sum(own_n_west * weight)
biomass_south = sum(own_n_south * weight)

own_left[past] = exp(-m * (age - 1)) / ifelse(age == oldest, 1 - exp(-m), 1)
own_unscaled_west[past] = sum(own_young_west[y - age + 1] * own_left * weight)
own_unscaled_south[past] = sum(own_young_south[y - age + 1] * own_left * weight)
own_n_west[first-1] = biomass_west * (own_young_west[y - age + 1] * own_left / own_unscaled_west)
own_n_south[first-1] = biomass_south * (own_young_south[y - age + 1] * own_left / own_unscaled_south)
`)

// fishing takes the share u of each component at mid-year. To a rule, a past catch that no table gives is the TAC.
var fishing = equations.Preset(`
own_u_west = ifelse(tac > 0, min(most, tac * share_west / max(biomass_west[y-1] * exp(-m / 2), 1e-300)), 0)
own_u_south = ifelse(tac > 0, min(most, tac * (1 - share_west) / max(biomass_south[y-1] * exp(-m / 2), 1e-300)), 0)
catch = (own_u_west * biomass_west[y-1] + own_u_south * biomass_south[y-1]) * exp(-m / 2)
catch[past] = tac
`)

// AddTo gives a scenario the population. Its past biomasses are the assessment's alone.
func (b Biology) AddTo(m *operating.Model, fished bool) {
	origin := &equations.Origin{
		Who: "the population", Sections: []string{"population"}, HasAges: true, Preset: true,
		Parameters: equations.Parameters{
			"weight":  {Values: b.Weights, ByAge: true},
			"oldest":  equations.Number(float64(len(b.Weights))),
			"m_young": equations.Number(b.JuvenileMortality),
			"m":       equations.Number(b.AdultMortality),
			"most":    equations.Number(b.MaxExploitation),
		},
	}
	for _, line := range equations.From(origin, population...) {
		if line.Name == sardine.BiomassWest || line.Name == sardine.BiomassSouth {
			line.Tense = equations.Future
		}
		m.Lines = append(m.Lines, line)
	}
	if fished {
		m.Lines = append(m.Lines, equations.From(origin, fishing...)...)
	} else {
		origin.Parameters[equations.Hidden("u_west")] = equations.Number(0)
		origin.Parameters[equations.Hidden("u_south")] = equations.Number(0)
	}
	m.Ages = []int{1, len(b.Weights)}
	m.Checks = append(m.Checks, b.checkStart)
}

// checkStart refuses an assessment that cannot start the population, and warns of one in other units.
func (b Biology) checkStart(s step.Setup, run *equations.Run) error {
	for _, name := range []quantity.Name{sardine.Move, sardine.RecruitsWest, sardine.RecruitsSouth} {
		if _, err := s.Past(name, s.Last-len(b.Weights)+1, s.Last); err != nil {
			return fmt.Errorf("to start the population, %w", err)
		}
	}
	for _, side := range sardine.Components {
		biomass, err := s.Past(side.Biomass, s.Last, s.Last)
		if err != nil {
			return fmt.Errorf("to start the population, %w", err)
		}
		unscaled, err := run.Value(equations.Hidden("unscaled_"+side.Name), s.Last)
		if err != nil {
			return err
		}
		factors := make([]float64, len(unscaled))
		for draw := range factors {
			if factors[draw] = biomass(draw, s.Last) / unscaled[draw]; math.IsInf(factors[draw], 0) {
				return fmt.Errorf("draw %d has %s in %d but no recruits in the %d years that would make it up",
					draw+1, side.Biomass, s.Last, len(b.Weights))
			}
		}
		if factor := summary.Of(factors).Q50.Value; factor > mostScaling || factor > 0 && factor < 1.0/mostScaling {
			s.Warn(fmt.Sprintf("%s in %d is %.4g times what the recruits and the population's weights add up to; "+
				"check that biomass is in thousand t, recruits in billions and weights in grams",
				side.Biomass, s.Last, factor))
		}
	}
	return nil
}

// mostScaling lies midway, in ratio, between a biomass that agrees with its recruits and one in a unit 1000 times off.
const mostScaling = 30
