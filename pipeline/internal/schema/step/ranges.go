package step

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/numeric/formula"
)

// watch counts how often a predictor is outside the range of its own draw's fit.
type watch struct {
	Range
	fitID        string
	column       *formula.Column
	outside, all int
}

// watchRanges sets a watch on each of a fit's predictors, if the setup takes notes.
func watchRanges(s Setup, e *formula.Evaluator, fit Fit) (watches []*watch, err error) {
	if s.Note == nil {
		return nil, nil
	}
	for _, r := range fit.Ranges {
		column, err := e.Formula(r.Predictor)
		if err != nil {
			return nil, err
		}
		w := &watch{Range: r, fitID: fit.ID, column: column}
		s.Note(w.note)
		watches = append(watches, w)
	}
	return watches, nil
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

// note words the count. It is a warning if most values were outside.
func (w *watch) note() (text string, warn bool) {
	if w.outside == 0 {
		return "", false
	}
	share := fmt.Sprintf("%.0f%%", 100*float64(w.outside)/float64(w.all))
	if share == "0%" {
		share = "under 1%"
	}
	text = fmt.Sprintf("%s is outside the range that fit %s was fitted on in %s of the simulated years",
		w.Predictor.Text, w.fitID, share)
	return text, 2*w.outside > w.all
}
