// Package hindcast scores hypotheses on the past: refit up to a year,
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
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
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
	// Predictions has one for each year, in order.
	Predictions []Prediction

	byYear []float64
}

// Prediction is a year's forecast, as its median and 90% interval, with the annual median that it is scored against.
type Prediction struct {
	Year                        int
	Median, Low, High, Observed float64
}

// Result is a hindcast's scores, in the study's order.
type Result struct {
	Hindcast *study.Hindcast
	Scores   []*Score
}

// Run scores each hypothesis on the same years.
func Run(h *study.Hindcast, source estimates.Source) (*Result, error) {
	scores, err := parallel.Map(h.Scenarios, func(s *study.Scenario) (*Score, error) {
		score, err := scoreOf(s, source, h.Quantity, h.Years)
		if err != nil {
			return nil, h.Of("years").Errorf("hindcast %s of %s: %w", h.ID, s.ID, err)
		}
		return score, nil
	})
	if err != nil {
		return nil, err
	}
	r := &Result{Hindcast: h, Scores: scores}
	best := r.Ranked()[0]
	for _, s := range scores {
		excess := floats.SubTo(make([]float64, s.Years), s.byYear, best.byYear)
		s.Behind = meanOf(excess)
	}
	return r, nil
}

// Ranked lists the scores from the best.
func (r *Result) Ranked() []*Score {
	return slices.SortedStableFunc(slices.Values(r.Scores), func(a, b *Score) int {
		return cmp.Compare(a.CRPS.Value, b.CRPS.Value)
	})
}

func scoreOf(s *study.Scenario, source estimates.Source, name quantity.Name, years study.Years) (*Score, error) {
	first, last := years[0], years[1]
	history, err := source.Over(name, first, last)
	if err != nil {
		return nil, err
	}
	score := &Score{Scenario: s, Years: last - first + 1}
	covered := 0
	for year := first; year <= last; year++ {
		sample, err := forecast(s.Plan.(*study.Simulation), source, name, year)
		if err != nil {
			return nil, fmt.Errorf("predicting %d: %w", year, err)
		}
		observed := history.Median(year)
		spread := summary.Of(sample)
		p := Prediction{
			Year: year, Observed: observed,
			Median: spread.Q50.Value, Low: spread.Q05.Value, High: spread.Q95.Value,
		}
		if observed >= p.Low && observed <= p.High {
			covered++
		}
		score.Predictions = append(score.Predictions, p)
		score.byYear = append(score.byYear, summary.CRPS(sample, observed))
	}
	score.CRPS = meanOf(score.byYear)
	score.Coverage = float64(covered) / float64(score.Years)
	score.CoverageLow, score.CoverageHigh = summary.BinomialInterval(covered, score.Years)
	return score, nil
}

// meanOf gives the mean, and its standard error SD/√n.
func meanOf(byYear []float64) summary.Estimate {
	mean, sd := stat.MeanStdDev(byYear, nil)
	return summary.Estimate{Value: mean, Error: sd / math.Sqrt(float64(len(byYear)))}
}

// Columns names the numbers of a Row.
var Columns = []string{
	"years",
	"crps", "crps_se",
	"behind_best", "behind_best_se",
	"coverage", "coverage_low", "coverage_high",
}

// Row lists the score's numbers.
func (s *Score) Row() []float64 {
	return []float64{
		float64(s.Years),
		s.CRPS.Value, s.CRPS.Error,
		s.Behind.Value, s.Behind.Error,
		s.Coverage, s.CoverageLow, s.CoverageHigh,
	}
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
