package summary

import (
	"cmp"
	"slices"
)

func byValue(a, b Estimate) int { return cmp.Compare(a.Value, b.Value) }

// Lowest returns the estimate with the least value. all must not be empty.
func Lowest(all []Estimate) Estimate { return slices.MinFunc(all, byValue) }

// Highest returns the estimate with the greatest value. all must not be empty.
func Highest(all []Estimate) Estimate { return slices.MaxFunc(all, byValue) }

// Average returns the mean of the values and the mean of the errors, which is the error of the mean if the
// estimates are perfectly correlated.
func Average(all []Estimate) (mean Estimate) {
	for _, e := range all {
		mean.Value += e.Value / float64(len(all))
		mean.Error += e.Error / float64(len(all))
	}
	return mean
}
