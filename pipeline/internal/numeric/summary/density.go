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
	const rounding = 1e-9 // of a width: 0.3 is on an edge, though 0.3/0.1 falls short of 3
	least, greatest := slices.Min(values), slices.Max(values)
	width := binWidth(values, least, greatest)
	origin := 0.0
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if whole && width <= 1 { // counts and conditions get a bin each
		width = 1
		origin = -0.5
	}
	index := func(x float64) float64 { return math.Floor((x-origin)/width + rounding) }
	first := index(least)
	heights = make([]float64, int(index(greatest)-first)+1)
	for _, x := range values {
		heights[int(index(x)-first)] += 1 / (float64(len(values)) * width)
	}
	for i := range heights {
		centres = append(centres, origin+(first+float64(i)+0.5)*width)
	}
	return centres, heights
}

// binWidth is 1, 2 or 5 times a power of ten.
func binWidth(values []float64, least, greatest float64) float64 {
	const (
		mostWidths = 58 // with a part of a bin at each end, 60 bins
		narrowest  = 1e-9
	)
	span := greatest - least
	wanted := max(2*interquartileRange(values)/math.Cbrt(float64(len(values))), span/mostWidths)
	if wanted == 0 { // the values are all alike
		wanted = max(math.Abs(least)/10, narrowest)
	}
	width := math.Pow10(int(math.Floor(math.Log10(wanted))))
	for _, factor := range []float64{2, 2.5, 2} { // from 1 to 2, 5 and 10
		widerIsNearer := width*math.Sqrt(factor) < wanted
		if widerIsNearer || span/width > mostWidths {
			width *= factor
		}
	}
	return width
}

func interquartileRange(values []float64) float64 {
	var s Summariser
	return s.Quantile(values, 0.75).Value - s.Quantile(values, 0.25).Value
}

// Bandwidth is Silverman's rule, 0.9·min(SD, IQR/1.34)/n^(1/5), as R's bw.nrd0.
func Bandwidth(values []float64) float64 {
	sd := stat.StdDev(values, nil)
	return 0.9 * cmp.Or(min(sd, interquartileRange(values)/1.34), sd) * math.Pow(float64(len(values)), -0.2)
}

// Density is a normal kernel estimate at some points. What would fall beyond
// least or most is reflected back, so that an amount has no density below 0.
func Density(values []float64, least, most float64) (xs, heights []float64) {
	const (
		points = 200
		reach  = 5 // bandwidths, beyond which a value adds nothing
		margin = 3 // bandwidths that the curve runs past the values
	)
	sorted := slices.Sorted(slices.Values(values))
	h := Bandwidth(values)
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
	xs = floats.Span(make([]float64, points), max(least, smallest-margin*h), min(most, largest+margin*h))
	for _, x := range xs {
		heights = append(heights, at(x)+at(2*least-x)+at(2*most-x))
	}
	return xs, heights
}
