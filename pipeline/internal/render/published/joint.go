package published

import (
	"errors"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"agulhas/pipeline/internal/study"
)

// Joint is the test of an entry's peaks and troughs together. Each may be near
// enough alone while all lean one way, which chance would not give.
type Joint struct {
	ChiSquared float64
	Degrees    int
	// P is the probability of so large a χ², and Limit the largest that is accepted.
	P, Limit float64
	Verdict  Verdict
}

const (
	// preciseSimulations is enough that the test's verdict does not turn on the seed.
	preciseSimulations = 10_000
	// imaginedRuns is how many of the paper's size give the extremes' mean and covariance.
	imaginedRuns = 1000
	significance = 0.01
)

// judgeTogether gives χ² = dᵀ·V⁻¹·d. d is the published values less their means
// over runs of the paper's size. V is their covariance between such runs, widened
// for our own error, plus a twelfth of the square of the last printed digit.
func judgeTogether(p *study.Published, ours medians) (*Joint, error) {
	runs, err := imagine(p, ours)
	if err != nil {
		return nil, err
	}
	n := len(p.Extremes)
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, runs, nil)
	covariance.ScaleSym(1+float64(p.Simulations)/float64(ours.simulations), &covariance)
	gaps := mat.NewVecDense(n, nil)
	for i, printed := range p.Extremes {
		value, _, halfDigit, _ := printed.Range()
		gaps.SetVec(i, value-stat.Mean(mat.Col(nil, i, runs), nil))
		roundingVariance := halfDigit * halfDigit / 3 // of an error that is uniform within ±halfDigit
		covariance.SetSym(i, i, covariance.At(i, i)+roundingVariance)
	}
	var factors mat.Cholesky
	if !factors.Factorize(&covariance) {
		return nil, errors.New("the peaks and troughs cannot be judged together; write them with fewer digits")
	}
	distance := stat.Mahalanobis(gaps, mat.NewVecDense(n, nil), &factors)
	chance := distuv.ChiSquared{K: float64(n)}
	j := &Joint{ChiSquared: distance * distance, Degrees: n, Limit: chance.Quantile(1 - significance)}
	j.P = chance.Survival(j.ChiSquared)
	switch {
	case p.Evidence == study.NeedsPosterior:
		j.Verdict = NotJudged
	case j.P < significance:
		j.Verdict = Missed
	default:
		j.Verdict = agreed(p.Evidence)
	}
	return j, nil
}

// imagine gives the extremes of many runs of the paper's size, a row a run. Such
// a run's medians are normal about ours, with a covariance that the influences give.
func imagine(p *study.Published, ours medians) (*mat.Dense, error) {
	var covariance mat.SymDense
	covariance.SymOuterK(float64(ours.simulations)/float64(p.Simulations), ours.influences)
	for i := range ours.values {
		const little = 1e-12 // lets medians that never move be drawn too
		covariance.SetSym(i, i, covariance.At(i, i)+little)
	}
	normal, ok := distmv.NewNormal(ours.values, &covariance, rand.NewPCG(1, 1))
	if !ok {
		return nil, errors.New("the peaks and troughs cannot be judged together, since some years have no median")
	}
	runs := mat.NewDense(imaginedRuns, len(p.Years), nil)
	peaks := make([]bool, len(p.Years))
	for i := range peaks {
		peaks[i] = isPeak(p, i)
	}
	drawn := make([]float64, len(ours.values))
	for run := range imaginedRuns {
		normal.Rand(drawn)
		for i, year := range p.Years {
			from, to := ours.near(year, p.Within)
			near := drawn[from:to]
			if peaks[i] {
				runs.Set(run, i, slices.Max(near))
			} else {
				runs.Set(run, i, slices.Min(near))
			}
		}
	}
	return runs, nil
}

// Rejected counts the entries whose peaks and troughs are missed together.
func (all Rows) Rejected() (n int) {
	for _, r := range all {
		if r.Together != nil && r.Together.Verdict == Missed {
			n++
		}
	}
	return n
}
