package stock

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/sardine"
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

// Population is both components in every simulation.
type Population struct {
	Biology
	frame       *step.Frame
	west, south component
}

type component struct {
	numbers           []float64 // by simulation, then age
	biomass, recruits []float64 // the frame's columns
}

// Start builds the population of November T, and writes its biomasses to the
// frame.
func Start(s step.Setup, b Biology) (*Population, error) {
	past, err := b.history(s)
	if err != nil {
		return nil, fmt.Errorf("to start the population, %w", err)
	}
	p := &Population{Biology: b, frame: s.Frame}
	if p.west, err = b.start(s, past, sardine.West); err != nil {
		return nil, err
	}
	p.south, err = b.start(s, past, sardine.South)
	return p, err
}

// history is the estimates that a population is built from.
type history map[quantity.Name]step.History

func (b Biology) history(s step.Setup) (past history, err error) {
	past = history{}
	for _, name := range []quantity.Name{sardine.Move, sardine.RecruitsWest, sardine.RecruitsSouth} {
		if past[name], err = s.Past(name, s.Last-len(b.Weights)+1, s.Last); err != nil {
			return nil, err
		}
	}
	for _, side := range sardine.Components {
		if past[side.Biomass], err = s.Past(side.Biomass, s.Last, s.Last); err != nil {
			return nil, err
		}
	}
	return past, nil
}

func (b Biology) start(s step.Setup, past history, side sardine.Component) (component, error) {
	ages, n := len(b.Weights), s.Simulations()
	c := component{numbers: make([]float64, n*ages), biomass: s.Column(side.Biomass), recruits: s.Column(side.Recruits)}
	biomass := past[side.Biomass]
	survivors := b.survivorship()
	factors := make([]float64, min(n, s.Draws))
	for draw := range factors {
		factor, err := b.numbersAtAge(past, side, draw, s.Last, survivors, c.numbers[draw*ages:][:ages])
		if err != nil {
			return c, err
		}
		factors[draw] = factor
		c.biomass[draw] = biomass(draw, s.Last)
	}
	for first := s.Draws; first < n; first += s.Draws { // later simulations take the draws again
		copy(c.numbers[first*ages:], c.numbers[:s.Draws*ages])
		copy(c.biomass[first:], c.biomass[:s.Draws])
	}
	if factor := summary.Of(factors).Q50.Value; factor > mostScaling || factor > 0 && factor < 1.0/mostScaling {
		s.Warn(fmt.Sprintf("%s in %d is %.4g times what the recruits and the population's weights add up to; "+
			"check that biomass is in thousand t, recruits in billions and weights in grams",
			side.Biomass, s.Last, factor))
	}
	return c, nil
}

// mostScaling lies midway, in ratio, between a biomass that agrees with its recruits and one in a unit 1000 times off.
const mostScaling = 30

// survivorship is exp(−Mj − M·(a−1)) for age a. The last is divided by 1 − exp(−M), as it collects all older fish.
func (b Biology) survivorship() []float64 {
	survivors := make([]float64, len(b.Weights))
	for age := range survivors {
		survivors[age] = math.Exp(-b.JuvenileMortality - b.AdultMortality*float64(age))
	}
	survivors[len(survivors)-1] /= 1 - math.Exp(-b.AdultMortality)
	return survivors
}

// numbersAtAge gives age a the survivors of the recruits of T−a+1, and scales all to the biomass in T.
// It returns the factor of that scaling.
func (b Biology) numbersAtAge(
	past history, side sardine.Component, draw, last int, survivors, numbers []float64,
) (float64, error) {
	recruitsWest, recruitsSouth, move := past[sardine.RecruitsWest], past[sardine.RecruitsSouth], past[sardine.Move]
	isSouth := side == sardine.South
	for age := range numbers {
		year := last - age
		west, south := afterMovement(recruitsWest(draw, year), recruitsSouth(draw, year), move(draw, year))
		numbers[age] = west
		if isSouth {
			numbers[age] = south
		}
		numbers[age] *= survivors[age]
	}
	target, unscaled := past[side.Biomass](draw, last), floats.Dot(numbers, b.Weights)
	if unscaled == 0 && target > 0 {
		return 0, fmt.Errorf("draw %d has %s in %d but no recruits in the %d years that would make it up",
			draw+1, side.Biomass, last, len(numbers))
	}
	if unscaled > 0 {
		floats.Scale(target/unscaled, numbers)
	}
	return target / unscaled, nil
}

func afterMovement(west, south, move float64) (float64, float64) {
	return west * (1 - move), south + west*move
}

// Advance takes the frame's biomasses from November y−1 to November y, given
// the year's recruits and movement and, if it has them, its TAC and shares. It sets the catch.
func (p *Population) Advance(int) error {
	west, south := p.west.biomass, p.south.biomass
	tac, share, catch := p.frame.Find(sardine.TAC), p.frame.Find(sardine.ShareWest), p.frame.Find(sardine.Catch)
	juvenileSurvival := math.Exp(-p.JuvenileMortality)
	survival, toMidYear, ages := math.Exp(-p.AdultMortality), math.Exp(-p.AdultMortality/2), len(p.Weights)
	for i, move := range p.frame.Find(sardine.Move) {
		var uWest, uSouth float64
		if catch != nil {
			if tac[i] > 0 {
				uWest = p.exploitation(share[i]*tac[i], west[i]*toMidYear)
				uSouth = p.exploitation((1-share[i])*tac[i], south[i]*toMidYear)
			}
			catch[i] = (uWest*west[i] + uSouth*south[i]) * toMidYear
		}
		survivorsWest, survivorsSouth := p.west.recruits[i]*juvenileSurvival, p.south.recruits[i]*juvenileSurvival
		youngWest, youngSouth := afterMovement(survivorsWest, survivorsSouth, move)
		west[i] = p.age(p.west.numbers[i*ages:][:ages], youngWest, survival*(1-uWest))
		south[i] = p.age(p.south.numbers[i*ages:][:ages], youngSouth, survival*(1-uSouth))
	}
	return nil
}

func (p *Population) exploitation(catch, midYearBiomass float64) float64 {
	if catch >= p.MaxExploitation*midYearBiomass {
		return p.MaxExploitation
	}
	return catch / midYearBiomass
}

// age moves the survivors up a year, adds the one-year-olds, and returns the biomass.
func (p *Population) age(numbers []float64, young, survival float64) (biomass float64) {
	weights := p.Weights[:len(numbers)]
	last := len(numbers) - 1
	arriving := young
	for a, leaving := range numbers[:last] {
		numbers[a] = arriving
		biomass += arriving * weights[a]
		arriving = leaving * survival
	}
	plusGroup := arriving + numbers[last]*survival
	numbers[last] = plusGroup
	return biomass + plusGroup*weights[last]
}
