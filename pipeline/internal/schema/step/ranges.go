package step

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/formula"
)

// watch counts how often a predictor is outside the range of its own draw's fit.
type watch struct {
	Range
	fitID        string
	column       *formula.Column
	outside, all int
}

// Watch makes a step that uses a fit note how often the predictors are beyond the fit's data.
// The step's Needs must hold all that the predictors read of the year itself.
func Watch(s Setup, fit Fit, using Step) (Step, error) {
	return watchWith(s.Evaluator(s.Source, fit.who), s, fit, using)
}

// watchWith is Watch for a step that has an evaluator, whose columns the watches can share.
func watchWith(e *formula.Evaluator, s Setup, fit Fit, using Step) (Step, error) {
	if s.Note == nil {
		return using, nil
	}
	var watches []*watch
	for _, r := range fit.Ranges {
		column, err := e.Formula(r.Predictor)
		if err != nil {
			return Step{}, err
		}
		w := &watch{Range: r, fitID: fit.ID, column: column}
		s.Note(w.result)
		watches = append(watches, w)
	}
	run := using.Run
	using.Run = func(year int) error {
		for _, w := range watches {
			w.count(year)
		}
		return run(year)
	}
	return using, nil
}

func (w *watch) count(year int) {
	values := w.column.At(year)
	// The simulations go through the draws again and again.
	for round := range slices.Chunk(values, len(w.Least)) {
		w.outside += countOutside(round, w.Least, w.Most)
	}
	w.all += len(values)
}

func countOutside(values, least, most []float64) (n int) {
	for i, x := range values {
		if x < least[i] {
			n++
		}
		if x > most[i] {
			n++
		}
	}
	return n
}

// Extrapolation is how often a predictor was beyond the data of a fit.
type Extrapolation struct {
	Predictor, FitID string
	// Share is of the simulated years.
	Share float64
	// Grave means that most were beyond, and that the curve is not anchored.
	Grave bool
}

func (w *watch) result() Extrapolation {
	share := float64(w.outside) / float64(w.all)
	return Extrapolation{Predictor: w.Predictor.Text, FitID: w.fitID, Share: share, Grave: share > 0.5 && !w.Anchored}
}

func (e Extrapolation) String() string {
	share := fmt.Sprintf("%.0f%%", 100*e.Share)
	if share == "0%" {
		share = "under 1%"
	}
	return fmt.Sprintf("%s is outside the range that fit %s was fitted on in %s of the simulated years",
		e.Predictor, e.FitID, share)
}
