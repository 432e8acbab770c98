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

// threshold is the |z| that one of so many tests must pass, by Bonferroni's bound.
func threshold(tests int) float64 {
	return distuv.UnitNormal.Quantile(1 - falseAlarms/2/float64(max(tests, 1)))
}

// rounding is the relative difference that floating point, the optimiser's
// stopping rule and the stored digits may make together.
const rounding = 1e-6

// equal compares to rounding. Near zero it goes by scale, the size of the numbers around them.
func equal(a, b, scale float64) bool {
	return math.Abs(a-b) <= rounding*max(math.Abs(a), math.Abs(b), scale/100)
}

// tally asks whether an old quantile is still that quantile, by counting the
// new values below it. This needs no assumption about their distribution, and
// nothing from the old run but the quantile itself. Counts are kept for each
// simulation, because its years are not independent.
type tally struct {
	below, upTo, trials []float64
	expected            float64
}

func newTally(simulations int) *tally {
	return &tally{below: make([]float64, simulations), upTo: make([]float64, simulations), trials: make([]float64, simulations)}
}

// add counts a value against a quantile that should have a share p below it.
// Values equal to the quantile, such as shares of exactly 1, may fall on either side.
func (t *tally) add(simulation int, value, quantile, p float64) {
	if math.IsNaN(value) {
		return
	}
	t.trials[simulation]++
	t.expected += p
	if tied := equal(value, quantile, 0); value < quantile || tied {
		t.upTo[simulation]++
		if !tied {
			t.below[simulation]++
		}
	}
}

// rankOf is the share of a distribution that is expected below the type 7
// quantile p of n values from it.
func rankOf(p, n float64) float64 { return (1 + (n-1)*p) / (n + 1) }

// z is the excess or shortfall of values below, as the normal deviate that is as improbable.
func (t *tally) z(oldSimulations int) float64 {
	return max(0, t.excess(t.below, oldSimulations)) + min(0, t.excess(t.upTo, oldSimulations))
}

// excess judges a count of hits. Of n independent values, the number below a
// quantile of another sample is beta-binomial. Where a simulation has several
// trials, n is found from the scatter among simulations, and lies between their
// number and that of the trials.
func (t *tally) excess(hits []float64, oldSimulations int) float64 {
	trials, simulations := 0.0, 0.0
	for _, n := range t.trials {
		trials, simulations = trials+n, simulations+min(n, 1)
	}
	if trials == 0 {
		return 0
	}
	share := summary.Ratio(len(hits), func(i int) (float64, float64) { return hits[i], t.trials[i] })
	n := simulations
	if share.Error > 0 {
		n = math.Round(min(max(share.Value*(1-share.Value)/(share.Error*share.Error), simulations), trials))
	}
	expected, oldN := t.expected/trials, n*float64(oldSimulations)/float64(len(hits))
	a, b := expected*(oldN+1), (1-expected)*(oldN+1)
	if share.Value > expected {
		return -lowerTail(math.Round(n*(1-share.Value)), n, b, a)
	}
	return lowerTail(math.Round(n*share.Value), n, a, b)
}

// lowerTail is the normal deviate, at most 0, whose tail is that of a
// beta-binomial (n, a, b) at k or less.
func lowerTail(k, n, a, b float64) float64 {
	term, tail := math.Exp(mathext.Lbeta(k+a, n-k+b)-mathext.Lbeta(a, b)-mathext.Lbeta(k+1, n-k+1))/(n+1), 0.0
	for ; k >= 0 && term > 1e-6*tail; k-- {
		tail += term
		term *= k * (n - k + b) / ((n - k + 1) * (k - 1 + a))
	}
	return distuv.UnitNormal.Quantile(min(max(tail, 1e-300), 0.5))
}

// outside joins the tallies of a lower and an upper limit into one of the values
// outside them, which is the more sensitive to a change of spread.
func outside(low, high *tally) *tally {
	t := newTally(len(low.trials))
	t.expected = low.expected - high.expected
	for i, n := range high.trials {
		t.below[i], t.upTo[i] = low.below[i]+n-high.upTo[i], low.upTo[i]+n-high.below[i]
		t.trials[i] = n
		t.expected += n
	}
	return t
}
