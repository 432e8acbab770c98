package check

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/study"
)

// Replicator reruns a build as noise alone might have made it, so that the noise can be measured.
func Replicator(ctx context.Context, p *stages.Projected, newDraws bool, r stages.Reporter) baseline.Replicator {
	var effective map[int]float64
	return func(k int) (*baseline.Snapshot, error) {
		if k == 0 {
			r.Begin("project", "smaller reruns, to measure the noise")
			effective = effectiveDraws(p.Tables)
		}
		in, made := *p.Input, p.Fits
		var err error
		if newDraws {
			made = nil
			pick := func(draws int) []int { return resample(k, draws, effective[draws]) }
			if in.Tables, err = p.Tables.Resampled(p.Study.Data, pick); err != nil {
				return nil, err
			}
		}
		simulations := max(study.LeastSimulations, p.Projector.Simulations/baseline.Shrinkage)
		in.Study, err = in.Study.With(
			study.Override{Assignment: fmt.Sprint("seed=", p.Study.Seed^int64(k+1)<<32)},
			study.Override{Assignment: fmt.Sprint("simulations=", simulations)})
		if err != nil {
			return nil, err
		}
		return rerun(ctx, &in, made)
	}
}

func rerun(ctx context.Context, in *stages.Input, made fitting.Results) (*baseline.Snapshot, error) {
	fitted, err := stages.Fit(ctx, in, made, stages.Silence{})
	if err != nil {
		return nil, err
	}
	projected, err := stages.Project(ctx, fitted, stages.Silence{})
	if err != nil {
		return nil, err
	}
	composed, err := stages.Compose(projected)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return Snapshot("", composed), nil
}

// effectiveDraws gives the least effective size among the tables with each number of draws.
// Such tables may be used together, draw by draw, so they are resampled alike.
func effectiveDraws(tables estimates.Tables) map[int]float64 {
	least := map[int]float64{}
	for _, t := range tables {
		for _, s := range t.HeldWithAges() {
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
