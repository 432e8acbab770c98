package pipeline

import (
	"context"
	"fmt"
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/render/published"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
	"agulhas/pipeline/internal/study"
)

// project tunes the study, runs its scenarios and hindcasts, and sets the results beside the published ones.
func (p *Product) project(ctx context.Context, r Reporter) (err error) {
	if p.findings, err = project.Prepare(ctx, p.study, p.tables, p.fits); err != nil {
		return err
	}
	if n := len(p.study.Tunes); n > 0 {
		if err := p.findings.Projector.CheckMemory(); err != nil {
			return err
		}
		r.Begin(Project, "tuning "+count(n, "setting"))
		if err := p.findings.Tune(ctx, r.Progress); err != nil {
			return err
		}
		p.study, p.fits = p.findings.Study, p.findings.Fits
	}
	s, simulations := p.study, p.findings.Projector.Simulations
	scenarios := count(len(s.Scenarios), "scenario")
	r.Begin(Project, fmt.Sprintf("%s, %d simulations, seed %d", scenarios, simulations, s.Seed))
	if err := p.findings.Run(ctx, r.Progress); err != nil {
		return err
	}
	p.reportTunings(r)
	p.reportScenarios(r)
	notes, err := p.findings.CheckDerived()
	if err != nil {
		return err
	}
	for _, note := range notes {
		r.Note(note)
	}
	p.published, err = published.Compare(ctx, p.findings)
	if n := p.published.Count(published.Missed); n > 0 {
		values := count(len(p.published), "published value")
		r.Note(fmt.Sprintf("missed %d of %s; results/published.csv lists them", n, values))
	}
	if n := p.published.Rejected(); n > 0 {
		r.Note(fmt.Sprintf("missed %s of published peaks and troughs, judged together", count(n, "set")))
	}
	return err
}

func (p *Product) reportTunings(r Reporter) {
	for _, t := range p.findings.Tunings {
		result := fmt.Sprintf("tune %s: at %g the mean of %s is %.4g",
			t.Tune.ID, t.Value.Value, t.Tune.Quantity, t.Achieved.Value)
		switch {
		case t.Given:
			r.Note(result + "; it was not tuned, since --set gives it")
		case t.Missed(p.findings.Projector.Simulations):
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
func (p *Product) reportScenarios(r Reporter) {
	report := func(say func(string), messagesOf func(*projection.Result) []string) {
		var order []string
		ids := map[string][]string{}
		for _, s := range p.study.Scenarios {
			for _, message := range messagesOf(p.findings.Projections[s]) {
				if ids[message] == nil {
					order = append(order, message)
				}
				ids[message] = append(ids[message], s.ID)
			}
		}
		for _, message := range order {
			who := "scenario " + ids[message][0]
			if others := len(ids[message]) - 1; others > 0 {
				who += fmt.Sprintf(" (and %s)", count(others, "other"))
			}
			say(who + ": " + message)
		}
	}
	report(r.Note, func(result *projection.Result) []string { return result.Notes })
	p.reportExtrapolations(r)
	report(r.Warn, func(result *projection.Result) []string {
		return slices.Concat(result.Warnings, p.warningsOfStart(result))
	})
}

// reportExtrapolations gives a line to each predictor of a fit, for the scenario that is most often beyond its data.
func (p *Product) reportExtrapolations(r Reporter) {
	type worst struct {
		step.Extrapolation
		scenario string
		others   int
	}
	var lines []*worst
	for _, s := range p.study.Scenarios {
		for _, e := range p.findings.Projections[s].Extrapolations {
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
			note += fmt.Sprintf(" (and no more often in %s)", count(w.others, "other"))
		}
		r.Note(note)
	}
}

// warningsOfStart sets a projection beside the assessment that it goes on from.
func (p *Product) warningsOfStart(result *projection.Result) []string {
	s, data := result.Scenario, result.Scenario.Data
	remedy := "set from to the year after, or years in the table to end it sooner"
	if _, imported := s.Plan.(*study.Import); imported {
		remedy = "set years in one of the two tables"
		if data == nil {
			data = slices.DeleteFunc(slices.Clone(p.study.Data), func(d *study.Data) bool { return d.Projections })
		}
	}
	for _, projected := range result.Projected {
		if projected.Yearless() || !s.Projects(projected.Name) {
			continue
		}
		past, owner := p.tables.Source(data).Earliest(projected.Name)
		switch {
		case past == nil:
		case past.Last >= result.First && !sardine.IsOfFishery(projected.Name):
			return []string{fmt.Sprintf("it starts in %d, but data %s has estimates of %s up to %d; %s",
				result.First, owner.ID, projected.Name, past.Last, remedy)}
		case past.Last >= result.First-1 && isLeap(past, projected):
			return []string{fmt.Sprintf("%s in %d differs over %d-fold from that of data %s; check their units",
				projected.Name, result.First, mostChange, owner.ID)}
		}
	}
	return nil
}

const mostChange = 100

// isLeap holds for a biomass that changes more in a year than nature allows, or a catch far above any on record.
func isLeap(past *estimates.Series, projected *quantity.Series) bool {
	if !sardine.IsOfPopulation(projected.Name) || projected.Range != quantity.Amount {
		return false
	}
	before, after := past.Typical(past.Last), projected.Spread(projected.First).Q50.Value
	if !sardine.IsOfFishery(projected.Name) {
		return before > 0 && (after > mostChange*before || after < before/mostChange)
	}
	for year := past.First; year < past.Last; year++ {
		if past.Has(year) {
			before = max(before, past.Typical(year))
		}
	}
	return before > 0 && after > mostChange*before
}
