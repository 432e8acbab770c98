package baseline

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"agulhas/pipeline/internal/numeric/summary"
)

// falseAlarms bounds the chance that a check of an unchanged study, under
// another seed, reports any change.
const falseAlarms = 0.005

// tailOfEach is the chance that each of so many tests may have in each of its two tails, by Bonferroni's bound.
func tailOfEach(tests int) float64 { return falseAlarms / 2 / float64(max(tests, 1)) }

// threshold is the |z| beyond which one of so many tests fails.
func threshold(tests int) float64 { return distuv.UnitNormal.Quantile(1 - tailOfEach(tests)) }

// rounding is the relative difference that floating point, the optimiser's
// stopping rule and the stored digits may make together.
const rounding = 1e-6

// equal compares to rounding. scale is the size of the numbers around a and b.
// Anything under a hundredth of that is held only as closely as the hundredth is.
func equal(a, b, scale float64) bool {
	nearZero := scale / 100
	return math.Abs(a-b) <= rounding*max(math.Abs(a), math.Abs(b), nearZero)
}

// tally asks whether an old quantile is still that quantile, by counting the
// new values below it. This needs no assumption about their distribution, and
// nothing from the old run but the quantile itself. Counts are kept for each
// simulation, because its years are not independent.
type tally struct {
	// Of a simulation's trials, some are below the quantile. upTo counts those, and any that are equal to it.
	below, upTo, trials []float64
	// expected is how many of all the trials should be below.
	expected float64
}

func newTally(simulations int) *tally {
	return &tally{
		below:  make([]float64, simulations),
		upTo:   make([]float64, simulations),
		trials: make([]float64, simulations),
	}
}

// add counts a value against a quantile that should have a share p below it.
// Values equal to the quantile, such as shares of exactly 1, may fall on either side.
func (t *tally) add(simulation int, value, quantile, p float64) {
	if math.IsNaN(value) {
		return
	}
	t.trials[simulation]++
	t.expected += p
	switch {
	case equal(value, quantile, 0):
		t.upTo[simulation]++
	case value < quantile:
		t.upTo[simulation]++
		t.below[simulation]++
	}
}

// rankOf is the share of a distribution that is expected below the type 7
// quantile p of n values from it.
func rankOf(p, n float64) float64 { return (1 + (n-1)*p) / (n + 1) }

// z is the excess or shortfall of values below, as the normal deviate that is as improbable.
func (t *tally) z(oldSimulations int) float64 {
	// Ties are given the benefit of the doubt on both sides.
	tooMany := max(0, t.excess(t.below, oldSimulations))
	tooFew := min(0, t.excess(t.upTo, oldSimulations))
	return tooMany + tooFew
}

// excess judges a count of hits. Of n independent values, the number below a
// quantile of another sample is beta-binomial. Where a simulation has several
// trials, n is found from the scatter among simulations, and lies between their
// number and that of the trials.
func (t *tally) excess(hits []float64, oldSimulations int) float64 {
	var trials, simulations float64
	for _, n := range t.trials {
		trials += n
		if n > 0 {
			simulations++
		}
	}
	if trials == 0 {
		return 0
	}
	share := summary.Ratio(len(hits), func(i int) (float64, float64) { return hits[i], t.trials[i] })
	n := simulations
	if share.Error > 0 {
		// A share p of n independent trials has the variance p(1 − p)/n.
		independent := share.Value * (1 - share.Value) / (share.Error * share.Error)
		n = math.Round(min(max(independent, simulations), trials))
	}
	expected := t.expected / trials
	oldN := n * float64(oldSimulations) / float64(len(hits))
	// The true share below a quantile of oldN values is beta (a, b).
	a, b := expected*(oldN+1), (1-expected)*(oldN+1)
	if share.Value > expected { // too many hits are too few misses
		return -lowerTail(math.Round(n*(1-share.Value)), n, b, a)
	}
	return lowerTail(math.Round(n*share.Value), n, a, b)
}

// lowerTail is the normal deviate, at most 0, whose tail is that of a
// beta-binomial (n, a, b) at k or less.
func lowerTail(k, n, a, b float64) float64 {
	const (
		negligible = 1e-6   // of the sum so far
		leastTail  = 1e-300 // keeps the deviate finite
	)
	// term is the probability of exactly k. Each smaller count's follows from the one before.
	term := math.Exp(mathext.Lbeta(k+a, n-k+b)-mathext.Lbeta(a, b)-mathext.Lbeta(k+1, n-k+1)) / (n + 1)
	tail := 0.0
	for ; k >= 0 && term > negligible*tail; k-- {
		tail += term
		term *= k * (n - k + b) / ((n - k + 1) * (k - 1 + a))
	}
	return distuv.UnitNormal.Quantile(min(max(tail, leastTail), 0.5))
}

// outside joins the tallies of a lower and an upper limit into one of the values
// outside them, which is the more sensitive to a change of spread.
func outside(low, high *tally) *tally {
	t := newTally(len(low.trials))
	t.expected = low.expected - high.expected
	for i, n := range high.trials {
		t.below[i] = low.below[i] + n - high.upTo[i] // strictly outside
		t.upTo[i] = low.upTo[i] + n - high.below[i]  // outside, or on a limit
		t.trials[i] = n
		t.expected += n
	}
	return t
}
