package summary

import (
	"cmp"
	"slices"
)

// OverYears reduces each statistic of some years' spreads to one.
func OverYears(years []Spread, reduce func([]Estimate) Estimate) Spread {
	if len(years) == 0 {
		return Of(nil)
	}
	each := func(statistic func(Spread) Estimate) Estimate {
		all := make([]Estimate, len(years))
		for i, s := range years {
			all[i] = statistic(s)
		}
		return reduce(all)
	}
	return Spread{
		Count: years[0].Count,
		Mean:  each(func(s Spread) Estimate { return s.Mean }), Q05: each(func(s Spread) Estimate { return s.Q05 }),
		Q50: each(func(s Spread) Estimate { return s.Q50 }), Q95: each(func(s Spread) Estimate { return s.Q95 }),
	}
}

func byValue(a, b Estimate) int { return cmp.Compare(a.Value, b.Value) }

// Lowest is the least, with its own error.
func Lowest(all []Estimate) Estimate { return slices.MinFunc(all, byValue) }

// Highest is the greatest, with its own error.
func Highest(all []Estimate) Estimate { return slices.MaxFunc(all, byValue) }

// Average is the mean. Its error is the mean error, an upper bound that is
// reached if the years move together.
func Average(all []Estimate) (mean Estimate) {
	for _, e := range all {
		mean.Value += e.Value / float64(len(all))
		mean.Error += e.Error / float64(len(all))
	}
	return mean
}
