package estimates

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/numeric/summary"
)

// A warning needs an R̂ that matters, and that chance would hardly give, as it does in short chains.
// A single chain is compared only with itself, and is allowed more.
const (
	largestRHat, largestLoneRHat = 1.05, 1.1
	leastChance                  = 1e-5
)

// Chains returns a year's draws of one of the table's series, in their chains.
// A derived series has the chains of what it is derived from.
func (t *Table) Chains(s *Series, year int) summary.Chains {
	chains := summary.Chains{Draws: s.Year(year), Lengths: []int{s.Draws}}
	for _, known := range append([]*Series{s}, t.Held...) {
		if known.Draws == s.Draws && len(known.Chains) > 1 {
			chains.Lengths = known.Chains
			break
		}
	}
	return chains
}

// warnOfChains names the quantity and year in which the chains disagree most, if they do.
func (t *Table) warnOfChains() {
	var worst float64
	var warning string
	for _, s := range t.HeldWithAges() {
		year, found := s.leastMixedYear()
		if !found {
			continue
		}
		chains := t.Chains(s, year)
		rHat := chains.Mixing().RHat
		largest := largestRHat
		who := fmt.Sprintf("its %d chains", len(chains.Lengths))
		if len(chains.Lengths) == 1 {
			largest = largestLoneRHat
			who = "the first and second halves of its draws"
		}
		if rHat > max(worst, largest) && chains.Chance(rHat) < leastChance {
			what := s.Quantity
			if !s.Yearless() {
				what += fmt.Sprint(" in ", year)
			}
			worst = rHat
			warning = fmt.Sprintf("%s disagree: R-hat is %.2f for %s, and should be near 1", who, rHat, what)
		}
	}
	if warning != "" {
		t.warnf("%s. Run the sampler for longer, or set burn_in (--burn-in); agulhas inspect shows every year", warning)
	}
}

// leastMixedYear finds the year in which the halves of the chains differ most in their shares of low
// and of high draws, if they do. That takes one pass; an R̂ for every year would slow each run.
func (s *Series) leastMixedYear() (year int, found bool) {
	starts, length := summary.Halves(s.Chains)
	if starts == nil {
		return 0, false
	}
	const mostCounted = 2000 // draws of each half
	step := 1 + length/mostCounted
	counted := length / step
	widest := counted / 8 // a narrower gap is passed over: an R̂ of 1.05 comes with one of twice this
	years := s.Last - s.First + 1
	for y := s.First; y <= s.Last; y++ {
		sample := s.sample(y)
		lowerQuartile, upperQuartile := sample[len(sample)/4], sample[len(sample)*3/4]
		lows, highs := make([]int, len(starts)), make([]int, len(starts))
		values := s.Values[y-s.First:] // draw d's is at d × years
		for k, start := range starts {
			for d := start; d < start+length; d += step {
				lows[k] += oneIf(values[d*years] <= lowerQuartile)
				highs[k] += oneIf(values[d*years] >= upperQuartile)
			}
		}
		if gap := slices.Max(lows) - slices.Min(lows) + slices.Max(highs) - slices.Min(highs); gap > widest {
			widest = gap
			year, found = y, true
		}
	}
	return year, found
}

// oneIf lets a loop count without a branch, which random draws would make slow.
func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// sample returns a few of a year's draws, from all parts of the table, in rising order.
func (s *Series) sample(year int) []float64 {
	const most = 31
	sample := make([]float64, min(s.Draws, most))
	for i := range sample {
		sample[i] = s.At(i*s.Draws/len(sample), year)
	}
	slices.Sort(sample)
	return sample
}
