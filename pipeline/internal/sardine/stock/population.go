package stock

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/numeric/vector"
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
	numbers           [][]float64 // by age, then simulation
	young             []float64   // the one-year-olds that are about to join them
	survival          []float64   // of a year with fishing
	biomass, recruits []float64   // the frame's columns
}

// Start builds the population of November T, and writes its biomasses to the
// frame.
func Start(s step.Setup, b Biology) (*Population, error) {
	past, err := b.history(s)
	if err != nil {
		return nil, fmt.Errorf("to start the population, %w", err)
	}
	p := &Population{Biology: b, frame: s.Frame}
	p.west, p.south = b.newComponent(s.Frame, sardine.West), b.newComponent(s.Frame, sardine.South)
	p.fromRecruits(past, s.Last, min(s.Simulations(), s.Draws))
	if err := p.west.scale(s, b.Weights, past, sardine.West); err != nil {
		return nil, err
	}
	return p, p.south.scale(s, b.Weights, past, sardine.South)
}

func (b Biology) newComponent(frame *step.Frame, side sardine.Component) component {
	n := frame.Simulations()
	c := component{
		young: make([]float64, n), survival: make([]float64, n),
		biomass: frame.Column(side.Biomass), recruits: frame.Column(side.Recruits),
	}
	for range b.Weights {
		c.numbers = append(c.numbers, make([]float64, n))
	}
	return c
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

// fromRecruits gives age a, in each draw, the survivors of the recruits of T−a+1.
func (p *Population) fromRecruits(past history, last, draws int) {
	recruitsWest, recruitsSouth, move := past[sardine.RecruitsWest], past[sardine.RecruitsSouth], past[sardine.Move]
	for age, survivors := range p.survivorship() {
		year := last - age
		for draw := range draws {
			west, south := afterMovement(recruitsWest(draw, year), recruitsSouth(draw, year), move(draw, year))
			p.west.numbers[age][draw] = west * survivors
			p.south.numbers[age][draw] = south * survivors
		}
	}
}

// scale brings each draw's numbers to its biomass in T. Later simulations take the draws again.
func (c *component) scale(s step.Setup, weights []float64, past history, side sardine.Component) error {
	biomass := past[side.Biomass]
	factors := make([]float64, min(s.Simulations(), s.Draws))
	atAge := make([]float64, len(weights))
	for draw := range factors {
		for age, cohort := range c.numbers {
			atAge[age] = cohort[draw]
		}
		target, unscaled := biomass(draw, s.Last), floats.Dot(atAge, weights)
		if unscaled == 0 && target > 0 {
			return fmt.Errorf("draw %d has %s in %d but no recruits in the %d years that would make it up",
				draw+1, side.Biomass, s.Last, len(weights))
		}
		c.biomass[draw] = target
		factors[draw] = target / unscaled
		if unscaled > 0 {
			for _, cohort := range c.numbers {
				cohort[draw] *= factors[draw]
			}
		}
	}
	for _, cohort := range c.numbers {
		vector.Repeat(cohort, s.Draws)
	}
	vector.Repeat(c.biomass, s.Draws)
	if factor := summary.Of(factors).Q50.Value; factor > mostScaling || factor > 0 && factor < 1.0/mostScaling {
		s.Warn(fmt.Sprintf("%s in %d is %.4g times what the recruits and the population's weights add up to; "+
			"check that biomass is in thousand t, recruits in billions and weights in grams",
			side.Biomass, s.Last, factor))
	}
	return nil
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

func afterMovement(west, south, move float64) (float64, float64) {
	return west * (1 - move), south + west*move
}

// Advance takes the frame's biomasses from November y−1 to November y, given
// the year's recruits and movement and, if it has them, its TAC and shares. It sets the catch.
func (p *Population) Advance(int) error {
	fished := p.frame.Find(sardine.Catch) != nil
	if fished {
		p.fish()
	}
	p.recruit()
	for _, c := range []*component{&p.west, &p.south} {
		for _, cohort := range c.numbers {
			if fished {
				floats.Mul(cohort, c.survival)
			} else {
				floats.Scale(math.Exp(-p.AdultMortality), cohort)
			}
		}
		c.age(p.Weights)
	}
	return nil
}

// recruit finds the year's one-year-olds: the recruits that survive, after some have moved south.
func (p *Population) recruit() {
	survival := math.Exp(-p.JuvenileMortality)
	west, south := p.west.recruits, p.south.recruits
	youngWest, youngSouth := p.west.young, p.south.young
	for i, move := range p.frame.Find(sardine.Move) {
		youngWest[i], youngSouth[i] = afterMovement(west[i]*survival, south[i]*survival, move)
	}
}

// fish takes the catch at mid-year. With u the share that is caught, survival is exp(−M)·(1 − u).
func (p *Population) fish() {
	tac, share, catch := p.frame.Find(sardine.TAC), p.frame.Find(sardine.ShareWest), p.frame.Find(sardine.Catch)
	natural, toMidYear := math.Exp(-p.AdultMortality), math.Exp(-p.AdultMortality/2)
	west, south := p.west.biomass, p.south.biomass
	for i := range catch {
		var uWest, uSouth float64
		if tac[i] > 0 {
			uWest = p.exploitation(share[i]*tac[i], west[i]*toMidYear)
			uSouth = p.exploitation((1-share[i])*tac[i], south[i]*toMidYear)
		}
		catch[i] = (uWest*west[i] + uSouth*south[i]) * toMidYear
		p.west.survival[i] = natural * (1 - uWest)
		p.south.survival[i] = natural * (1 - uSouth)
	}
}

func (p *Population) exploitation(catch, midYearBiomass float64) float64 {
	if catch >= p.MaxExploitation*midYearBiomass {
		return p.MaxExploitation
	}
	return catch / midYearBiomass
}

// age moves the survivors up a year behind the one-year-olds, and weighs them all.
// The oldest stay in the last age, and leave their column free for next year's young.
func (c *component) age(weights []float64) {
	last := len(c.numbers) - 1
	oldest := c.numbers[last]
	c.numbers = slices.Insert(c.numbers[:last], 0, c.young)
	floats.Add(c.numbers[last], oldest)
	c.young = oldest

	floats.ScaleTo(c.biomass, weights[0], c.numbers[0])
	for a := 1; a <= last; a++ {
		floats.AddScaled(c.biomass, weights[a], c.numbers[a])
	}
}
