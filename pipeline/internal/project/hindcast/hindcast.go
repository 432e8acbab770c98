// Package hindcast scores movement hypotheses on the past: refit up to a year,
// predict the next, and roll on. The history is the assessment's annual medians,
// which are a model's estimates and not observations.
package hindcast

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/schema/quantity"
)

// forecastSize is the simulations in one forecast. Their error is small beside
// the difference from year to year, so they keep one seed whatever the study's,
// and a score follows from the data alone, as a fit does.
const forecastSize, forecastSeed = 1000, 1

// Score is how well one scenario's hypothesis predicted. Errors are standard
// errors over the years, taken as independent.
type Score struct {
	Scenario *study.Scenario
	Years    int
	CRPS     summary.Estimate
	// Behind is the mean yearly excess of CRPS over the best hypothesis's.
	Behind summary.Estimate
	// Coverage is how often the 90% interval held, with its own 90% interval.
	Coverage, CoverageLow, CoverageHigh float64

	byYear []float64
}

// Result is a hindcast's scores, in the study's order.
type Result struct {
	Hindcast *study.Hindcast
	Scores   []*Score
}

// Run scores each hypothesis on the same years.
func Run(h *study.Hindcast, source estimates.Source) (*Result, error) {
	scores, err := parallel.Map(h.Scenarios, func(s *study.Scenario) (*Score, error) {
		score, err := scoreOf(s, source, h.Years)
		if err != nil {
			return nil, h.Of("years").Errorf("hindcast %s of %s: %w", h.ID, s.ID, err)
		}
		return score, nil
	})
	if err != nil {
		return nil, err
	}
	r := &Result{h, scores}
	best := r.Ranked()[0]
	for _, s := range scores {
		s.Behind = meanOf(floats.SubTo(make([]float64, s.Years), s.byYear, best.byYear))
	}
	return r, nil
}

// Ranked lists the scores from the best.
func (r *Result) Ranked() []*Score {
	return slices.SortedStableFunc(slices.Values(r.Scores), func(a, b *Score) int {
		return cmp.Compare(a.CRPS.Value, b.CRPS.Value)
	})
}

func scoreOf(s *study.Scenario, source estimates.Source, years study.Years) (*Score, error) {
	move, err := source.Over(quantity.Move, years[0], years[1])
	if err != nil {
		return nil, err
	}
	score, covered := &Score{Scenario: s, Years: years[1] - years[0] + 1}, 0
	for year := years[0]; year <= years[1]; year++ {
		sample, err := forecast(s, source, year)
		if err != nil {
			return nil, fmt.Errorf("predicting %d: %w", year, err)
		}
		observed, spread := move.Median(year), summary.Of(sample)
		if observed >= spread.Q05.Value && observed <= spread.Q95.Value {
			covered++
		}
		score.byYear = append(score.byYear, summary.CRPS(sample, observed))
	}
	score.CRPS, score.Coverage = meanOf(score.byYear), float64(covered)/float64(score.Years)
	score.CoverageLow, score.CoverageHigh = summary.BinomialInterval(covered, score.Years)
	return score, nil
}

// forecast simulates a year's movement from the years before it alone.
func forecast(s *study.Scenario, source estimates.Source, year int) ([]float64, error) {
	h := s.Hypothesis
	setup := movement.Setup{Options: s.Options, Simulations: forecastSize, Seed: forecastSeed, Last: year - 1, Warn: func(string) {}}
	if s.Fit != nil {
		fit, err := fitting.UpTo(s.Fit, source, year-1)
		if err != nil {
			return nil, err
		}
		setup.Parameters, setup.FitOptions = fit.Draws, s.Fit.Options
	}
	if h.Hindcast != nil {
		setup.Options = h.Hindcast(s.Options, setup.FitOptions, year-1)
	}
	if h.History != nil {
		move, err := source.Over(quantity.Move, year-h.History(s.Options), year-1)
		if err != nil {
			return nil, err
		}
		setup.Past = func(_, year int) float64 { return move.Median(year) }
	}
	var biomass quantity.Frame
	if h.UsesBiomass {
		for _, input := range s.Fit.Model.Terms(s.Fit.Options).Inputs {
			series, err := source.Over(input.Quantity, year-1, year-1)
			if err != nil {
				return nil, err
			}
			biomass[input.Quantity] = slices.Repeat([]float64{series.Median(year - 1)}, forecastSize)
		}
		if biomass[quantity.BiomassSouth] == nil { // which the hypothesis then ignores
			biomass[quantity.BiomassSouth] = make([]float64, forecastSize)
		}
	}
	generate, err := h.Start(setup)
	if err != nil {
		return nil, err
	}
	sample := make([]float64, forecastSize)
	generate(year, biomass[quantity.BiomassWest], biomass[quantity.BiomassSouth], sample)
	return sample, nil
}

func meanOf(byYear []float64) summary.Estimate {
	mean, sd := stat.MeanStdDev(byYear, nil)
	return summary.Estimate{Value: mean, Error: sd / math.Sqrt(float64(len(byYear)))}
}

// Columns names the numbers of a Row.
var Columns = []string{"years", "crps", "crps_se", "behind_best", "behind_best_se", "coverage", "coverage_low", "coverage_high"}

// Row lists the score's numbers.
func (s *Score) Row() []float64 {
	return []float64{float64(s.Years), s.CRPS.Value, s.CRPS.Error, s.Behind.Value, s.Behind.Error, s.Coverage, s.CoverageLow, s.CoverageHigh}
}

// CSV writes hindcast.csv.
func CSV(results []*Result) []byte {
	b := csvout.AppendRow(nil, append([]string{"hindcast", "scenario"}, Columns...))
	for _, r := range results {
		for _, s := range r.Scores {
			b = csvout.AppendRow(b, []string{r.Hindcast.ID, s.Scenario.ID}, s.Row()...)
		}
	}
	return b
}
