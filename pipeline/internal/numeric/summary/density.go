package summary

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Bins divides some values into bins of a round width, about 2·IQR/∛n (Freedman
// and Diaconis 1981), of which there are at most 60. A value on an edge goes in the
// bin above. It returns the centres, and heights that make the whole area 1.
func Bins(values []float64) (centres, heights []float64) {
	const most = 60
	n, least, greatest := float64(len(values)), slices.Min(values), slices.Max(values)
	wanted := max(2*interquartile(values)/math.Cbrt(n), (greatest-least)/(most-2))
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if wanted == 0 {
		wanted = max(math.Abs(least)/10, 1e-9)
	}
	width := math.Pow10(int(math.Floor(math.Log10(wanted))))
	for _, factor := range []float64{2, 2.5, 2} {
		if width*math.Sqrt(factor) < wanted || (greatest-least)/width > most-2 {
			width *= factor
		}
	}
	origin := 0.0
	if whole && width <= 1 { // counts and conditions get a bin each
		width, origin = 1, -0.5
	}
	index := func(x float64) float64 { return math.Floor((x-origin)/width + 1e-9) }
	first := index(least)
	heights = make([]float64, int(index(greatest)-first)+1)
	for _, x := range values {
		heights[int(index(x)-first)] += 1 / (n * width)
	}
	for i := range heights {
		centres = append(centres, origin+(first+float64(i)+0.5)*width)
	}
	return centres, heights
}

func interquartile(values []float64) float64 {
	var s Summariser
	return s.Quantile(values, 0.75).Value - s.Quantile(values, 0.25).Value
}

// Bandwidth is Silverman's rule, 0.9·min(SD, IQR/1.34)/n^(1/5), as R's bw.nrd0.
func Bandwidth(values []float64) float64 {
	sd := stat.StdDev(values, nil)
	return 0.9 * cmp.Or(min(sd, interquartile(values)/1.34), sd) * math.Pow(float64(len(values)), -0.2)
}

// Density is a normal kernel estimate at some points. What would fall beyond
// least or most is reflected back, so that an amount has no density below 0.
func Density(values []float64, least, most float64) (xs, heights []float64) {
	const points, reach = 200, 5
	sorted, h := slices.Sorted(slices.Values(values)), Bandwidth(values)
	smallest, largest := sorted[0], sorted[len(sorted)-1]
	least, most = min(least, smallest), max(most, largest)
	at := func(x float64) (sum float64) {
		from, _ := slices.BinarySearch(sorted, x-reach*h)
		to, _ := slices.BinarySearch(sorted, x+reach*h)
		for _, v := range sorted[from:to] {
			sum += math.Exp(-(x - v) * (x - v) / (2 * h * h))
		}
		return sum / (float64(len(sorted)) * h * math.Sqrt(2*math.Pi))
	}
	xs = floats.Span(make([]float64, points), max(least, smallest-3*h), min(most, largest+3*h))
	for _, x := range xs {
		heights = append(heights, at(x)+at(2*least-x)+at(2*most-x))
	}
	return xs, heights
}
