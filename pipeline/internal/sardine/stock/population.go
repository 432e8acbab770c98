package stock

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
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

// Recruitment is a component's hockey stick, and the residual that it goes on
// from, for each draw.
type Recruitment struct {
	Parameters   model.Draws
	LastResidual []float64
}

// Setup is all that a population starts from.
type Setup struct {
	Biology
	Simulations, Draws int
	Seed               noise.Seed
	Last               int // T
	// Past is a draw's estimate in one of the last len(Weights) years.
	Past        func(q quantity.Quantity, draw, year int) float64
	West, South Recruitment
}

// Population is both components in every simulation.
type Population struct {
	Biology
	west, south component
}

type component struct {
	stream   noise.Stream
	numbers  []float64 // by simulation, then age
	curves   []hockeyStick
	recruits []float64 // this year's, after juvenile mortality
}

// hockeyStick is one simulation's recruitment.
type hockeyStick struct{ plateau, breakpoint, rho, innovationSD, residual float64 }

// Start builds the population of November T, and writes its biomasses to the frame.
func Start(s Setup, frame *quantity.Frame) (*Population, error) {
	p := &Population{Biology: s.Biology}
	var err error
	if p.west, err = s.start(s.West, quantity.BiomassWest, frame); err != nil {
		return nil, err
	}
	p.south, err = s.start(s.South, quantity.BiomassSouth, frame)
	return p, err
}

func (s Setup) start(r Recruitment, biomass quantity.Quantity, frame *quantity.Frame) (component, error) {
	ages, n := len(s.Weights), s.Simulations
	c := component{
		stream:  s.Seed.For("recruits for " + biomass.String()),
		numbers: make([]float64, n*ages), curves: make([]hockeyStick, n), recruits: make([]float64, n),
	}
	frame[biomass] = make([]float64, n)
	for i := range n {
		draw, numbers := i%s.Draws, c.numbers[i*ages:][:ages]
		if i >= s.Draws {
			copy(numbers, c.numbers[draw*ages:])
		} else if err := s.numbersAtAge(biomass, draw, numbers); err != nil {
			return c, err
		}
		frame[biomass][i] = s.Past(biomass, draw, s.Last)
		theta := r.Parameters.Of(i)
		plateau, breakpoint, sigma, rho := theta[0], theta[1], theta[2], theta[3]
		c.curves[i] = hockeyStick{plateau, breakpoint, rho, math.Sqrt(1-rho*rho) * sigma, r.LastResidual[i%len(r.LastResidual)]}
	}
	return c, nil
}

// numbersAtAge gives age a the one-year-olds of T−a+1 times exp(−M·(a−1)),
// divides the last age by 1 − exp(−M), and scales all to the biomass in T.
func (s Setup) numbersAtAge(biomass quantity.Quantity, draw int, numbers []float64) error {
	for age := range numbers {
		year := s.Last - age
		west, south := afterMovement(s.Past(quantity.RecruitsWest, draw, year), s.Past(quantity.RecruitsSouth, draw, year), s.Past(quantity.Move, draw, year))
		numbers[age] = west
		if biomass == quantity.BiomassSouth {
			numbers[age] = south
		}
		numbers[age] *= math.Exp(-s.JuvenileMortality - s.AdultMortality*float64(age))
	}
	numbers[len(numbers)-1] /= 1 - math.Exp(-s.AdultMortality)
	target, unscaled := s.Past(biomass, draw, s.Last), floats.Dot(numbers, s.Weights)
	if unscaled == 0 && target > 0 {
		return fmt.Errorf("draw %d has %s in %d but no recruits in the %d years that would make it up", draw+1, biomass, s.Last, len(numbers))
	}
	if unscaled > 0 {
		floats.Scale(target/unscaled, numbers)
	}
	return nil
}

func afterMovement(west, south, move float64) (float64, float64) {
	return west * (1 - move), south + west*move
}

// Advance takes the frame's biomasses from November y−1 to November y, given
// the year's movement and, if it has them, its TAC and shares. It sets the catch.
func (p *Population) Advance(year int, frame *quantity.Frame) {
	west, south := frame[quantity.BiomassWest], frame[quantity.BiomassSouth]
	tac, share, catch := frame[quantity.TAC], frame[quantity.ShareWest], frame[quantity.Catch]
	p.west.recruit(year, west, math.Exp(-p.JuvenileMortality))
	p.south.recruit(year, south, math.Exp(-p.JuvenileMortality))
	survival, toMidYear, ages := math.Exp(-p.AdultMortality), math.Exp(-p.AdultMortality/2), len(p.Weights)
	for i, move := range frame[quantity.Move] {
		var uWest, uSouth float64
		if tac != nil {
			if tac[i] > 0 {
				uWest = p.exploitation(share[i]*tac[i], west[i]*toMidYear)
				uSouth = p.exploitation((1-share[i])*tac[i], south[i]*toMidYear)
			}
			catch[i] = (uWest*west[i] + uSouth*south[i]) * toMidYear
		}
		youngWest, youngSouth := afterMovement(p.west.recruits[i], p.south.recruits[i], move)
		west[i] = p.age(p.west.numbers[i*ages:][:ages], youngWest, survival*(1-uWest))
		south[i] = p.age(p.south.numbers[i*ages:][:ages], youngSouth, survival*(1-uSouth))
	}
}

// recruit applies e(y) = ρ·e(y−1) + √(1−ρ²)·σ·η and R = plateau·min(1, B/breakpoint)·exp(e).
func (c *component) recruit(year int, biomass []float64, survival float64) {
	c.stream.Normals(year, c.recruits)
	for i, eta := range c.recruits {
		own := &c.curves[i]
		own.residual = own.rho*own.residual + own.innovationSD*eta
		c.recruits[i] = own.residual
	}
	vector.Exp(c.recruits)
	for i, b := range biomass {
		c.recruits[i] *= survival * c.curves[i].plateau * min(1, b/c.curves[i].breakpoint)
	}
}

func (p *Population) exploitation(catch, midYearBiomass float64) float64 {
	if catch >= p.MaxExploitation*midYearBiomass {
		return p.MaxExploitation
	}
	return catch / midYearBiomass
}

// age moves the survivors up a year, adds the one-year-olds, and returns the biomass.
func (p *Population) age(numbers []float64, young, survival float64) (biomass float64) {
	last := len(numbers) - 1
	numbers[last-1] += numbers[last]
	for a := last; a > 0; a-- {
		numbers[a] = numbers[a-1] * survival
		biomass += numbers[a] * p.Weights[a]
	}
	numbers[0] = young
	return biomass + young*p.Weights[0]
}
