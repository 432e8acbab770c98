package summary

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/vector"
)

// Influence is the part that each of the first simulations has in an estimate's
// error: to first order, the error is their sum. Scenarios share their random
// numbers simulation by simulation, so influences add as the estimates do, and
// the sum of their squares is the variance of any sum or difference.
type Influence []float64

// MostInfluential is the greatest length of an Influence. That many simulations suffice to estimate the
// correlations between errors, which is all that they are used for.
const MostInfluential = 4000

// InfluenceOf centres some simulations' parts, and scales them to a standard error.
// A part that is NaN counts for nothing. If all are alike there is no influence.
func InfluenceOf(standardError float64, simulations int, part func(simulation int) float64) Influence {
	parts := make(Influence, min(simulations, MostInfluential))
	for i := range parts {
		parts[i] = part(i)
	}
	return parts.scaledTo(standardError)
}

func (parts Influence) scaledTo(standardError float64) Influence {
	sum, present := 0.0, 0
	for _, x := range parts {
		if !math.IsNaN(x) {
			sum += x
			present++
		}
	}
	mean := sum / float64(present)
	for i, x := range parts {
		if math.IsNaN(x) {
			parts[i] = 0
		} else {
			parts[i] = x - mean
		}
	}
	scale := standardError / math.Sqrt(floats.Dot(parts, parts))
	if math.IsNaN(scale) || math.IsInf(scale, 0) {
		return nil
	}
	floats.Scale(scale, parts)
	return parts
}

// InfluenceOnMean returns the influence of each value on their mean, which is proportional to x − mean.
func InfluenceOnMean(mean Estimate, values []float64) Influence {
	return InfluenceOf(mean.Error, len(values), func(i int) float64 { return values[i] })
}

// InfluenceOnQuantile returns the influence of each value on a quantile, which is proportional to the sign of x −
// quantile (Bahadur 1966).
func InfluenceOnQuantile(quantile Estimate, values []float64) Influence {
	sides := make(Influence, min(len(values), MostInfluential))
	for i, x := range values[:len(sides)] {
		sides[i] = vector.Truth(x > quantile.Value) - vector.Truth(x < quantile.Value)
		if math.IsNaN(x) {
			sides[i] = x
		}
	}
	return sides.scaledTo(quantile.Error)
}

// Term is an estimate in a sum: its weight, its standard error, and as much of that as is known to be shared.
type Term struct {
	Weight, Error float64
	Influence     Influence
}

// Sum gives the standard error of a weighted sum, and the influence on it.
// Whatever of a term's error has no influence is taken as independent of the rest.
func Sum(terms ...Term) (standardError float64, total Influence) {
	independent := 0.0
	for _, t := range terms {
		if more := len(t.Influence) - len(total); more > 0 {
			total = append(total, make(Influence, more)...)
		}
		floats.AddScaled(total[:len(t.Influence)], t.Weight, t.Influence)
		const rounding = 1e-9
		if rest := t.Error*t.Error - floats.Dot(t.Influence, t.Influence); rest > rounding*t.Error*t.Error {
			independent += t.Weight * t.Weight * rest
		}
	}
	return math.Sqrt(independent + floats.Dot(total, total)), total
}
