package exhibit

import (
	"fmt"
	"regexp"
	"slices"

	"agulhas/figures"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

// predictions is what a scenario predicted for each year of a hindcast, beside what was observed.
// Both are exact, since a hindcast keeps one seed whatever the study's.
func (b *Builder) predictions(s *seriesBlock) (*layer, error) {
	h, err := study.Find("hindcast", s.Hindcast, b.Study.Hindcasts)
	if err != nil {
		return nil, err
	}
	scenario, err := study.Find("scenario", s.Scenario, h.Scenarios)
	if err != nil {
		return nil, fmt.Errorf("in hindcast %s: %w", h.ID, err)
	}
	seen := figures.Series{
		Name: h.ID + " observed", Kind: figures.Points, Label: "Observed",
		Style: figures.Style{Colour: "black", Marker: "diamond"},
	}
	predicted := s.styled(h.ID+" "+scenario.ID+" predicted", figures.Fan, "Predicted")
	predicted.IntervalLabel = s.intervalLabel(usualInterval)
	score := b.Hindcast(h).Scores[slices.Index(h.Scenarios, scenario)]
	for _, p := range score.Predictions {
		seen.X, seen.Y = append(seen.X, float64(p.Year)), append(seen.Y, p.Observed)
		predicted.Y = append(predicted.Y, p.Median)
		predicted.Low, predicted.High = append(predicted.Low, p.Low), append(predicted.High, p.High)
	}
	predicted.X = seen.X
	l := &layer{
		x:       yearAxis,
		y:       axisOf(b.Study.Quantities.Of(h.Quantity), model.Natural),
		uses:    b.Provenance.OfHindcast(h),
		subject: scenario.Title(),
		what:    "Hindcast " + h.ID,
	}
	l.add(seen, Origin{Variation: Exact})
	l.add(predicted, Origin{Variation: Exact})
	return l, nil
}

// loneScore matches a single live value of a scenario in a hindcast, and finds its column.
var loneScore = regexp.MustCompile(`^hindcast\.[^.\s()]+\.scenario\.[^.\s()]+\.(\w+)$`)

// scoreTitles words each of hindcast.Columns for an axis.
var scoreTitles = map[string]string{
	"years":          "Years predicted",
	"crps":           "CRPS",
	"crps_se":        "Standard error of CRPS",
	"behind_best":    "CRPS behind the best",
	"behind_best_se": "Standard error of CRPS behind the best",
	"coverage":       "Coverage of the 90% interval",
	"coverage_low":   "Coverage, lower limit",
	"coverage_high":  "Coverage, upper limit",
}
