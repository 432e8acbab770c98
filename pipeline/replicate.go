package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/study"
)

// replicator reruns the product as noise alone might have made it, for check to measure that noise.
func (p *Product) replicator(ctx context.Context, newDraws bool, r Reporter) baseline.Replicator {
	var effective map[int]float64
	return func(k int) (*baseline.Snapshot, error) {
		if k == 0 {
			r.Begin(Project, "smaller reruns, to measure the noise")
			effective = p.effectiveDraws()
		}
		in := *p.input
		var err error
		if newDraws {
			pick := func(draws int) []int { return resample(k, draws, effective[draws]) }
			in.tables, err = p.tables.Resampled(p.study.Data, pick)
			if err != nil {
				return nil, err
			}
		}
		simulations := max(study.LeastSimulations, p.findings.Projector.Simulations/baseline.Shrinkage)
		in.study, err = p.untuned.With(
			study.Override{Assignment: fmt.Sprint("seed=", p.study.Seed^int64(k+1)<<32)},
			study.Override{Assignment: fmt.Sprint("simulations=", simulations)})
		if err != nil {
			return nil, err
		}
		replicate := &Product{input: &in}
		if !newDraws {
			replicate.fits = p.fits
		}
		if err := replicate.fit(ctx, silence{}); err != nil {
			return nil, err
		}
		if err := replicate.project(ctx, silence{}); err != nil {
			return nil, err
		}
		if err := cmp.Or(replicate.composeAll(), ctx.Err()); err != nil {
			return nil, err
		}
		return replicate.snapshot(), nil
	}
}

// effectiveDraws gives the least effective size among the tables with each number of draws.
// Such tables may be used together, draw by draw, so they are resampled alike.
func (p *Product) effectiveDraws() map[int]float64 {
	least := map[int]float64{}
	for _, t := range p.tables {
		for _, s := range t.Held {
			least[s.Draws] = min(s.EffectiveDraws(), cmp.Or(least[s.Draws], float64(s.Draws)))
		}
	}
	return least
}

// resample picks draws at random for the k-th replicate: so few that, being
// independent, they have Shrinkage times the variance of the whole chain.
func resample(k, draws int, effective float64) []int {
	const least = 3
	r := rand.New(rand.NewPCG(uint64(k), uint64(draws)))
	picked := make([]int, max(least, int(effective/baseline.Shrinkage)))
	for i := range picked {
		picked[i] = r.IntN(draws)
	}
	return picked
}

// silence is a Reporter that tells nobody.
type silence struct{}

func (silence) Begin(Stage, string) {}
func (silence) Progress(float64)    {}
func (silence) Note(string)         {}
func (silence) Warn(string)         {}
