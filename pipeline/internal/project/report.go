package project

import (
	"fmt"
	"slices"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/schema/step"
)

// Listener takes notes and warnings.
type Listener interface {
	Note(message string)
	Warn(message string)
}

// Report gives what the tunes and the scenarios have to say.
func (f *Findings) Report(r Listener) {
	f.reportTunings(r)
	f.reportScenarios(r)
}

func (f *Findings) reportTunings(r Listener) {
	for _, t := range f.Tunings {
		result := fmt.Sprintf("tune %s: at %g the mean of %s is %.4g",
			t.Tune.ID, t.Value.Value, t.Tune.Quantity, t.Achieved.Value)
		switch {
		case t.Given:
			r.Note(result + "; it was not tuned, since --set gives it")
		case t.Missed(f.Projector.Simulations):
			r.Warn(fmt.Sprintf("%s, and not the target of %g; it jumps there, or a later tune has moved it",
				result, t.Tune.Target))
		case t.Loose():
			r.Warn(fmt.Sprintf("%s, but another seed would move that setting by about %.2g. "+
				"Results that rest on it will move by more than their stated errors; "+
				"run more simulations, or choose a target that is more sensitive to it", result, t.Value.Error))
		default:
			r.Note(result)
		}
	}
}

// reportScenarios says each thing once, with the scenarios that it is true of.
func (f *Findings) reportScenarios(r Listener) {
	report := func(say func(string), messagesOf func(*projection.Result) []string) {
		var order []string
		ids := map[string][]string{}
		for _, s := range f.Study.Scenarios {
			for _, message := range messagesOf(f.Projections[s]) {
				if ids[message] == nil {
					order = append(order, message)
				}
				ids[message] = append(ids[message], s.ID)
			}
		}
		for _, message := range order {
			who := "scenario " + ids[message][0]
			if others := len(ids[message]) - 1; others > 0 {
				who += fmt.Sprintf(" (and %s)", numeral.Count(others, "other"))
			}
			say(who + ": " + message)
		}
	}
	report(r.Note, func(result *projection.Result) []string { return result.Notes })
	f.reportExtrapolations(r)
	report(r.Warn, func(result *projection.Result) []string {
		return slices.Concat(result.Warnings, f.warningsOfStart(result))
	})
}

// reportExtrapolations gives a line to each predictor of a fit, for the scenario that is most often beyond its data.
func (f *Findings) reportExtrapolations(r Listener) {
	type worst struct {
		step.Extrapolation
		scenario string
		others   int
	}
	var lines []*worst
	for _, s := range f.Study.Scenarios {
		for _, e := range f.Projections[s].Extrapolations {
			i := slices.IndexFunc(lines, func(w *worst) bool { return w.FitID == e.FitID && w.Predictor == e.Predictor })
			if i < 0 {
				lines = append(lines, &worst{Extrapolation: e, scenario: s.ID})
				continue
			}
			lines[i].others++
			if e.Share > lines[i].Share {
				lines[i].Extrapolation, lines[i].scenario = e, s.ID
			}
		}
	}
	for _, w := range lines {
		note := fmt.Sprintf("scenario %s: %s", w.scenario, w.Extrapolation)
		if w.others > 0 {
			note += fmt.Sprintf(" (and no more often in %s)", numeral.Count(w.others, "other"))
		}
		r.Note(note)
	}
}
