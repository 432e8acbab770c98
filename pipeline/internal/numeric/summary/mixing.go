package summary

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Mixing tells how well some chains have explored one posterior, as defined by
// Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021, Bayesian Analysis 16: 667–718).
// Each is NaN if the chains are too short, or have a missing value, or do not vary.
type Mixing struct {
	RHat       float64 // rank-normalised split R̂: the greater of those for location and for spread
	Bulk, Tail float64 // effective sizes: for the median, and for the worse of the 5% and 95% points
}

// Chains is the draws of one value, chain after chain.
type Chains struct {
	Draws   []float64
	Lengths []int
}

// minHalfLength is the least number of draws in half a chain that can be judged.
const minHalfLength = 3

// Halves returns where each half of each chain starts, and their common length.
// A chain that is longer than the others is judged by its two ends.
func Halves(lengths []int) (starts []int, length int) {
	if len(lengths) == 0 || slices.Min(lengths)/2 < minHalfLength {
		return nil, 0
	}
	length = slices.Min(lengths) / 2
	start := 0
	for _, n := range lengths {
		starts = append(starts, start, start+n-length)
		start += n
	}
	return starts, length
}

// halves is the halves of some chains, all of one length.
type halves [][]float64

// split returns the halves, with f applied to each draw. It is nil if they are too short.
func (c Chains) split(f func(float64) float64) (h halves) {
	starts, length := Halves(c.Lengths)
	for _, start := range starts {
		half := make([]float64, length)
		for i := range half {
			half[i] = f(c.Draws[start+i])
		}
		h = append(h, half)
	}
	return h
}

// Mixing returns R̂ and the bulk and tail effective sample sizes.
func (c Chains) Mixing() Mixing {
	spread := Of(c.Draws)
	scores := c.split(func(x float64) float64 { return x })
	if scores == nil || spread.Count < len(c.Draws) || math.IsNaN(spread.Q50.Value) {
		return Mixing{math.NaN(), math.NaN(), math.NaN()}
	}
	folded := c.split(func(x float64) float64 { return math.Abs(x - spread.Q50.Value) })
	scores.rankNormalise()
	folded.rankNormalise()
	// The effective size of a quantile is that of whether each draw is below it.
	below := func(limit Estimate) float64 {
		return c.split(func(x float64) float64 {
			if x <= limit.Value {
				return 1
			}
			return 0
		}).effectiveSize()
	}
	m := Mixing{RHat: scores.rHat(), Bulk: scores.effectiveSize(), Tail: min(below(spread.Q05), below(spread.Q95))}
	if ofSpread := folded.rHat(); ofSpread > m.RHat { // two values alone have one distance from their median
		m.RHat = ofSpread
	}
	return m
}

// Chance returns the p-value of an R̂: the probability that independent draws, in chains of these lengths, give
// one as large. With halves of n draws, n·(R̂² − 1) + 1 is the F ratio of an analysis of variance.
func (c Chains) Chance(rHat float64) float64 {
	starts, length := Halves(c.Lengths)
	if math.IsInf(rHat, 1) {
		return 0
	}
	m, n := float64(len(starts)), float64(length)
	return distuv.F{D1: m - 1, D2: m * (n - 1)}.Survival(n*(rHat*rHat-1) + 1)
}

// rankNormalise replaces each of the S draws by Φ⁻¹((rank − 3/8) / (S + 1/4)). Ties share their mean rank.
func (h halves) rankNormalise() {
	type draw struct {
		value float64
		at    *float64
	}
	all := make([]draw, 0, len(h)*len(h[0]))
	for _, half := range h {
		for i, x := range half {
			all = append(all, draw{x, &half[i]})
		}
	}
	slices.SortFunc(all, func(a, b draw) int { return cmp.Compare(a.value, b.value) })
	for start, end := 0, 0; start < len(all); start = end {
		for end < len(all) && all[end].value == all[start].value {
			end++
		}
		rank := float64(start+1+end) / 2
		score := distuv.UnitNormal.Quantile((rank - 0.375) / (float64(len(all)) + 0.25))
		for _, tied := range all[start:end] {
			*tied.at = score
		}
	}
}

// variances returns W, the mean variance within a half, and var⁺ = W·(n − 1)/n + the variance of their means.
func (h halves) variances() (within, pooled float64) {
	means := make([]float64, len(h))
	n := float64(len(h[0]))
	for k, half := range h {
		var variance float64
		means[k], variance = stat.MeanVariance(half, nil)
		within += variance / float64(len(h))
	}
	return within, within*(n-1)/n + stat.Variance(means, nil)
}

// rHat returns the potential scale reduction factor, √(var⁺/W).
func (h halves) rHat() float64 {
	within, pooled := h.variances()
	return math.Sqrt(pooled / within)
}

// effectiveSize is S / (1 + 2·Σρ), with ρ = 1 − (W − autocovariance) / var⁺. Pairs of lags are summed while
// they are positive, and never rise (Geyer 1992). It is at most S·log₁₀S. It centres the halves.
func (h halves) effectiveSize() float64 {
	within, pooled := h.variances()
	if pooled == 0 {
		return math.NaN()
	}
	covariance := h.autocovariance()
	rho := func(lag int) float64 { return 1 - (within-covariance(lag))/pooled }
	even, odd := 1.0, rho(1)
	// tau is the autocorrelation time, 1 + 2·Σρ. It starts at −1 because the first pair includes lag 0, whose ρ is 1.
	tau := -1.0
	pair := math.Inf(1)
	const unusedLags = 3 // the longest, which rest on too few products
	for lag := 2; lag < len(h[0])-unusedLags && even+odd > 0; lag += 2 {
		pair = min(pair, even+odd)
		tau += 2 * pair
		even, odd = rho(lag), rho(lag+1)
	}
	if math.IsInf(pair, 1) { // too short for a single pair
		tau = 1
	}
	if even > 0 || even+odd >= 0 { // the next even lag counts once, which steadies the sum for chains that alternate
		tau += even
	}
	draws := float64(len(h) * len(h[0]))
	return draws / max(tau, 1/math.Log10(draws))
}

// autocovariance centres the halves, and gives their mean autocovariance at a lag.
// Chains that mix need only a few lags, and for the others it turns to the Fourier transform.
func (h halves) autocovariance() func(lag int) float64 {
	const maxDirectLag = 200
	n := len(h[0])
	for _, half := range h {
		floats.AddConst(-stat.Mean(half, nil), half)
	}
	var transformed []float64
	return func(lag int) (sum float64) {
		if lag > maxDirectLag {
			if transformed == nil {
				transformed = h.laggedProducts()
			}
			return transformed[lag] / float64(n*len(h))
		}
		for _, half := range h {
			sum += floats.Dot(half[lag:], half[:n-lag])
		}
		return sum / float64(n*len(h))
	}
}

// laggedProducts gives Σ x[i]·x[i+lag] over all the halves, for every lag.
func (h halves) laggedProducts() []float64 {
	size := 1
	for size < 2*len(h[0]) { // padded with zeros, so that no lag wraps round
		size *= 2
	}
	fft := fourier.NewFFT(size)
	padded := make([]float64, size)
	power := make([]complex128, size/2+1)
	for _, half := range h {
		copy(padded, half)
		for k, z := range fft.Coefficients(nil, padded) {
			power[k] += complex((real(z)*real(z)+imag(z)*imag(z))/float64(size), 0)
		}
	}
	return fft.Sequence(padded, power)
}
