package projection

import (
	"fmt"

	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/quantity"
)

// simulate starts a scenario that has a hypothesis of its own. Each year sets
// the TAC and its split, then movement, then advances the population.
func (p *Projector) simulate(s *study.Scenario, n int) (*future, error) {
	source := p.Tables.Source(s.Data)
	draws, err := source.Draws()
	if err != nil {
		return nil, err
	}
	f := &future{scenario: s, simulations: n, draw: func(i int) int { return i % draws }}
	f.first, f.last = p.years(s)
	f.past = func(q quantity.Quantity, year int) ([]float64, error) { return pastOf(source, q, year, f) }
	f.frame[quantity.Move] = make([]float64, n)
	f.unfished = s.RecruitIDs != nil && s.Harvest == nil
	p.warnOfMismatches(f, draws)

	generate, err := p.startMovement(s, source, f)
	if err != nil {
		return nil, err
	}
	var population *stock.Population
	if s.RecruitIDs != nil {
		if population, err = p.startPopulation(s, source, f, draws); err != nil {
			return nil, err
		}
	}
	var fleet *fishery.Fishery
	if s.Harvest != nil {
		if fleet, err = p.startFishery(s, f); err != nil {
			return nil, err
		}
	}
	f.advance = func(year int) {
		if fleet != nil {
			fleet.Plan(year, &f.frame)
		}
		generate(year, f.frame[quantity.BiomassWest], f.frame[quantity.BiomassSouth], f.frame[quantity.Move])
		if population != nil {
			population.Advance(year, &f.frame)
		}
	}
	return f, nil
}

// warnOfMismatches looks for fits that do not line up with the scenario's assessment.
func (p *Projector) warnOfMismatches(f *future, draws int) {
	s := f.scenario
	for _, fit := range s.Fits() {
		r := p.Fits[fit]
		if n := len(r.Draws); n > 1 && draws > 1 && n != draws {
			f.warnf("its data have %d draws and fit %s has %d, so a simulation's parameters are not those of its own draw", draws, fit.ID, n)
		}
		if years := r.Observed.Years; fit.Model == stock.Recruits && len(years) > 0 && years[len(years)-1] != f.first-1 {
			f.warnf("recruitment goes on from the last residual of fit %s, which is of %d and not %d", fit.ID, years[len(years)-1], f.first-1)
		}
	}
}

// pastOf gives each simulation its own draw's estimate for a year.
func pastOf(source estimates.Source, q quantity.Quantity, year int, f *future) ([]float64, error) {
	series, err := source.Over(q, year, year)
	if err != nil {
		return nil, err
	}
	values, draws := make([]float64, f.simulations), series.Year(year)
	for i := range values {
		values[i] = draws[f.draw(i)%len(draws)]
	}
	return values, nil
}

func (p *Projector) startMovement(s *study.Scenario, source estimates.Source, f *future) (movement.Generator, error) {
	setup := movement.Setup{
		Options: s.Options, Simulations: f.simulations, Seed: p.Seed, Last: f.first - 1,
		Warn: func(warning string) { f.warnf("%s", warning) },
	}
	if history := s.Hypothesis.History; history != nil {
		move, err := source.Over(quantity.Move, f.first-history(s.Options), f.first-1)
		if err != nil {
			return nil, err
		}
		setup.Past = move.At
	}
	if s.Fit != nil {
		setup.Parameters, setup.FitOptions = p.Fits[s.Fit].Draws, s.Fit.Options
	}
	return s.Hypothesis.Start(setup)
}

func (p *Projector) startPopulation(s *study.Scenario, source estimates.Source, f *future, draws int) (*stock.Population, error) {
	biology, last := p.Study.Population.Biology, f.first-1
	var past quantity.Each[*estimates.Series]
	for _, q := range []quantity.Quantity{quantity.Move, quantity.RecruitsWest, quantity.RecruitsSouth, quantity.BiomassWest, quantity.BiomassSouth} {
		first := last - len(biology.Weights) + 1
		if q == quantity.BiomassWest || q == quantity.BiomassSouth {
			first = last
		}
		var err error
		if past[q], err = source.Over(q, first, last); err != nil {
			return nil, fmt.Errorf("to start the population, %w", err)
		}
	}
	recruitment := func(fit *study.Fit) stock.Recruitment {
		return stock.Recruitment{Parameters: p.Fits[fit].Draws, LastResidual: p.Fits[fit].LastResidual}
	}
	return stock.Start(stock.Setup{
		Biology: biology, Simulations: f.simulations, Draws: draws, Seed: p.Seed, Last: last,
		Past: func(q quantity.Quantity, draw, year int) float64 { return past[q].At(draw, year) },
		West: recruitment(s.RecruitsWest), South: recruitment(s.RecruitsSouth),
	}, &f.frame)
}

func (p *Projector) startFishery(s *study.Scenario, f *future) (*fishery.Fishery, error) {
	for _, q := range []quantity.Quantity{quantity.TAC, quantity.ShareWest, quantity.UnbiasedShare, quantity.Catch} {
		f.frame[q] = make([]float64, f.simulations)
	}
	if s.Harvest.Rule == fishery.OMP {
		var err error
		if f.frame[quantity.TAC], err = f.past(quantity.TAC, f.first-1); err != nil {
			return nil, fmt.Errorf("for the omp rule's last TAC, %w", err)
		}
	}
	return &fishery.Fishery{
		Harvest: &s.Harvest.Harvest, Survey: p.Seed.For("survey"), Split: p.Fits[s.Split].Draws,
		Shares: fishery.Shares{Error: s.SplitError, N: s.SplitN, Stream: p.Seed.For("split")},
	}, nil
}
