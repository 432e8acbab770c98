package step

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/model"
)

// Each scenario takes its settings from a few, so many differ from an earlier one in just one way.
func TestScenariosShareOnlyTheFactorsThatAreTheirOwn(t *testing.T) {
	parameters := []model.Draws{{{2, 0.5, 0.6}}, {{2, 0.3, 0.8}}}
	lastResiduals := [][]float64{{1}, {-1}}
	testkit.Property(t, func(r *rapid.T) {
		fit := fitOf(t, "ln(r) ~ ln(a * x)", 0)
		fit.Names = append(fit.Names, "rho")
		fit.Parameters = rapid.SampledFrom(parameters).Draw(r, "parameters")
		fit.LastResidual = rapid.SampledFrom(lastResiduals).Draw(r, "last residual")
		fit.Relation.AR1 = rapid.Bool().Draw(r, "autocorrelated")
		if !fit.Relation.AR1 {
			fit.Names = fit.Names[:2] // it has no rho
		}
		stream := noise.Seed(rapid.Int64Range(1, 2).Draw(r, "seed")).For("r")
		n := rapid.IntRange(1, 2).Draw(r, "simulations")
		s := setupWith(slices.Repeat([]float64{3}, n)...)
		s.Source.First = rapid.IntRange(2000, 2001).Draw(r, "first")
		generate, err := Generate(s, fit, stream)
		testkit.Must(t, err)

		sigma, rho := fit.Parameters[0][1], 0.0
		if fit.Relation.AR1 {
			rho = fit.Parameters[0][2]
		}
		e, eta := fit.LastResidual[0], make([]float64, n)
		for year := s.Source.First; year <= s.Source.Last; year++ {
			testkit.Must(t, generate.Run(year))
			stream.Normals(year, eta)
			e = rho*e + math.Sqrt(1-rho*rho)*sigma*eta[n-1]
			if got, want := s.Find("r")[n-1], 6*math.Exp(e); math.Abs(got-want) > 1e-12*want {
				r.Fatalf("r is %g in %d, want %g", got, year, want)
			}
			s.EndYear(year)
		}
	})
}

func TestTheSharedFactorsAreBounded(t *testing.T) {
	const years = 1000
	s := setupWith(make([]float64, largestShared/years-1)...)
	s.Source.Last = s.Source.First + years - 1
	for range 20 {
		findErrors(s, fitOf(t, "ln(r) ~ ln(a * x)", 0.5), noise.Stream{}, true)
	}
	held := 0
	for key := range shared.factors {
		held += key.simulations * (key.last - key.first + 1)
	}
	if held == 0 || held > mostShared {
		t.Errorf("room is held for %d factors, and the limit is %d", held, mostShared)
	}
}
