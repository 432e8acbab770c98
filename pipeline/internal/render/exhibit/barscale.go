package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
)

// scaleWarning words a warning if the sd, low or high of some points seems to be in another unit than they are.
// f is that key's formula, and values are what it gives in the points' years.
func scaleWarning(
	t *estimates.Table, of quantity.Name, key string, f *formula.Formula, values, points []float64,
) string {
	var ratios []float64
	for i, y := range points {
		if y != 0 && values[i] != 0 {
			ratios = append(ratios, math.Abs(values[i]/y))
		}
	}
	// A formula may make up for a scale, so it is judged by its size.
	const mostLikely, leastLikely = 20, 0.002
	ratio := 1.0
	if ratios != nil {
		ratio = summary.Of(ratios).Q50.Value
	}
	odd := ratio > mostLikely || ratio < leastLikely
	scale := scaleOf(t, of)
	for _, name := range f.Names() {
		own := scaleOf(t, name)
		forgotten := own == 0 && strings.TrimSpace(f.Text) == string(name)
		if cmp.Or(own, 1) != cmp.Or(scale, 1) && (odd || forgotten) {
			return scalesDiffer(t, of, name, key)
		}
	}
	return ""
}

// cvWarning words a warning if the CVs that a formula gives seem to divide by another unit, or to be in per cent.
func cvWarning(t *estimates.Table, of quantity.Name, f *formula.Formula, cvs []float64) string {
	const mostLikely, leastLikely = 2, 0.002
	typical := summary.Of(cvs).Q50.Value
	odd := typical > mostLikely || typical < leastLikely
	scale := cmp.Or(scaleOf(t, of), 1)
	names := f.Names()
	for _, name := range names {
		own := scaleOf(t, name)
		forgotten := own == 0 && strings.Join(strings.Fields(f.Text), "") == string(name+"/"+of)
		if slices.Contains(names, of) && cmp.Or(own, 1) != scale && (odd || forgotten) {
			return scalesDiffer(t, of, name, "cv")
		}
	}
	if typical > mostLikely {
		return fmt.Sprintf(`the CVs are typically %.3g; if they are in per cent, write cv = "%s / 100"`, typical, f.Text)
	}
	return ""
}

func scalesDiffer(t *estimates.Table, of, other quantity.Name, key string) string {
	return fmt.Sprintf("%s has a scale of %g, but %s, which gives its %s, has %g; "+
		"set scale for both, so that the bars are in the unit of the points",
		of, cmp.Or(scaleOf(t, of), 1), other, key, cmp.Or(scaleOf(t, other), 1))
}

// scaleOf is the scale that a table gives a quantity, or the first that it gives any behind its formula, or 0.
func scaleOf(t *estimates.Table, name quantity.Name) float64 {
	for _, behind := range t.Data.Quantities.Behind(name) {
		if s := t.Of(behind); s != nil && s.Scale != 0 {
			return s.Scale
		}
	}
	return 0
}
