package summary

import (
	"cmp"
	"slices"
)

func byValue(a, b Estimate) int { return cmp.Compare(a.Value, b.Value) }

// Lowest is the least, with its own error.
func Lowest(all []Estimate) Estimate { return slices.MinFunc(all, byValue) }

// Highest is the greatest, with its own error.
func Highest(all []Estimate) Estimate { return slices.MaxFunc(all, byValue) }

// Average is the mean, with the mean error.
func Average(all []Estimate) (mean Estimate) {
	for _, e := range all {
		mean.Value += e.Value / float64(len(all))
		mean.Error += e.Error / float64(len(all))
	}
	return mean
}
