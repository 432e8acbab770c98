package fitting

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Replicates are histories of shares generated about a catch-split fit.
type Replicates struct {
	// N is their effective sample size: the study's replicate_n, or else the fit's n.
	N float64
	// First is the replicate that figures draw, with the SD of each year's share as its error.
	First []summary.Estimate
	// SD is sd_gen, the root mean square of share − p, for First; Spread summarises it over all.
	SD     summary.Estimate
	Spread *quantity.Series
}

// replicate simulates histories of shares from the fit. It returns nil unless this is a catch split with data.
func (r *Result) replicate(seed noise.Seed) *Replicates {
	if r.Fit.Model.Replicate == nil || len(r.Observed.Y) == 0 {
		return nil
	}
	const count = 1000
	out := &Replicates{N: r.Fit.ReplicateN}
	if out.N == 0 {
		out.N = r.Estimate[len(r.Fit.Model.Parameters)] // n, the first statistic
	}
	expected := make([]float64, count)
	share := make([]float64, count)
	residuals := make([][]float64, count)
	for k, p := range r.Expected() {
		for i := range expected {
			expected[i] = p
		}
		r.Fit.Model.Replicate(seed.For("replicate"), out.N, r.Observed.Years[k], expected, share)
		out.First = append(out.First, summary.Estimate{Value: share[0], Error: math.Sqrt(p * (1 - p) / out.N)})
		for i, x := range share {
			residuals[i] = append(residuals[i], x-p)
		}
	}
	sds := make([]float64, count)
	for i, e := range residuals {
		sds[i] = model.RMS(e)
	}
	out.SD = summary.Estimate{Value: sds[0], Error: stat.StdDev(sds, nil)}
	out.Spread = quantity.Sample(&quantity.Quantity{Name: "sd_gen"}, sds, true)
	return out
}
