package catalogue

import (
	"math"
	"slices"
	"strconv"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/hindcast"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

func years(first, last int) []live.Name {
	return []live.Name{leaf("first_year", live.Count(first)), leaf("last_year", live.Count(last))}
}

// estimate names a number. If it is simulated, .error is its simulation error.
func estimate(key string, e summary.Estimate, simulated bool) live.Name {
	name := leaf(key, live.Number(e.Value))
	if simulated {
		name = branch(key, errorOf(e))
		name.Value = live.Value{Kind: live.NumberKind, Numbers: []float64{e.Value}, Error: e.Error, Simulated: true}
	}
	return name
}

func errorOf(e summary.Estimate) live.Name {
	v := live.Number(e.Error)
	v.Simulated = true
	return leaf("error", v.Moved(live.BySeed))
}

func data(s *study.Study, t *estimates.Table) []live.Name {
	first, last, draws := t.Extent()
	names := []live.Name{
		leaf("draws", live.Count(draws).Moved(live.ByDraws)),
		leaf("synthetic", live.Truth(t.Data.IsSynthetic())),
	}
	if last != quantity.NoYear {
		names = append(years(first, last), names...)
	}
	return append(names, quantities(t, s.Quantities)...)
}

func parameters(r *fitting.Result) (names []live.Name) {
	for k, p := range r.Reported() {
		draws := distribution{single: "fit " + r.Fit.ID + " has no draws"}
		if r.Spreads != nil {
			draws = ofYear(r.Spreads[k], quantity.NoYear)
		}
		in := r.Interval(k)
		names = append(names, draws.under(leaf(p.Name, live.Number(r.Estimate[k])),
			leaf("on_bound", live.Truth(r.Status(k) == fitting.OnBound)),
			leaf("se", live.Number(in.SE)), leaf("low", live.Number(in.Low)), leaf("high", live.Number(in.High)),
			leaf("profile", live.Value{Kind: live.IntervalKind, Numbers: []float64{in.Low, in.High}}),
			leaf("has_profile", live.Truth(!math.IsNaN(in.Low+in.High)))))
	}
	return names
}

func ofFit(r *fitting.Result) []live.Name {
	names := append(parameters(r),
		leaf("label", live.Label(r.Fit.Name())),
		leaf("draws", live.Count(len(r.Draws)).Moved(live.ByDraws)))
	if fitted := r.Observed.Years; len(fitted) > 0 {
		names = append(names, years(fitted[0], fitted[len(fitted)-1])...)
		names = append(names, leaf("years", live.Count(len(fitted))))
	}
	l := r.Likelihood
	names = append(names,
		leaf("failed", live.Count(len(r.Failed)).Moved(live.ByDraws)),
		leaf("parameters", live.Count(l.Parameters)),
		leaf("loglik", live.Number(l.Log)),
		leaf("aic", live.Number(l.AIC())),
		leaf("aicc", live.Number(l.AICc())))
	if replicates := r.Replicates; replicates != nil {
		sd := ofYear(replicates.Spread, quantity.NoYear).under(estimate("sd_gen", replicates.SD, true))
		n := live.Number(replicates.N)
		n.Exact = r.Fit.ReplicateN != 0
		names = append(names, sd, leaf("replicate_n", n))
	}
	return names
}

func ofScenario(f *project.Findings, r *projection.Result) []live.Name {
	s := r.Scenario
	names := append(years(r.First, r.Last),
		leaf("label", live.Label(s.Name())),
		leaf("simulations", live.Count(r.Simulations).Moved(live.BySeed)))
	names = slices.Concat(names, quantities(r, f.Study.Quantities), varied(s))
	names = append(names, live.Name{Key: "weight", Parts: func() (weights []live.Name) {
		for _, part := range f.Study.Scenarios {
			weights = append(weights, leaf(part.ID, live.Number(s.Weight(part))))
		}
		return weights
	}})
	return names
}

func risk(r *projection.Result) (names []live.Name) {
	for _, m := range r.Risk {
		measure := statistic{Estimate: m.Estimate, influence: func() summary.Influence { return m.Influence }}
		names = append(names, measure.named(m.Name, true))
	}
	return names
}

// rivalErrors is how many standard errors a scenario may be behind the best of a hindcast, and still rival it.
const rivalErrors = 2

func scores(r *hindcast.Result) []live.Name {
	row := func(key string, s *hindcast.Score, label live.Value) live.Name {
		parts := []live.Name{leaf("label", label)}
		for i, x := range s.Row() {
			v := live.Number(x)
			v.Exact = i == 0 // the first is the number of years
			parts = append(parts, leaf(hindcast.Columns[i], v))
		}
		return branch(key, parts...)
	}
	each := make([]live.Name, len(r.Scores))
	rivals := -1 // the best is no rival to itself
	for i, s := range r.Scores {
		each[i] = row(s.Scenario.ID, s, live.Label(s.Scenario.Name()))
		if s.Behind.Value <= rivalErrors*s.Behind.Error {
			rivals++
		}
	}
	best := r.Ranked()[0]
	winner := live.Text(best.Scenario.Name())
	winner.Choice = "scenario." + best.Scenario.ID
	return append(years(r.Hindcast.Years[0], r.Hindcast.Years[1]),
		row("best", best, winner), leaf("rivals", live.Count(rivals)), branch("scenario", each...))
}

func ofTuning(t *project.Tuning) []live.Name {
	target := live.Number(t.Tune.Target)
	target.Exact = true
	value := estimate("value", t.Value, true)
	value.Value.Simulated = !t.Given // a given one keeps its error, of 0, so that the documents still run
	return []live.Name{
		value,
		estimate("achieved", t.Achieved, true),
		leaf("target", target),
	}
}

// ofGrid names a grid's scenarios by their base and the number of their combination.
func ofGrid(f *project.Findings, g *study.Grid) []live.Name {
	size := len(g.Scenarios) / len(g.ScenarioIDs)
	names := []live.Name{leaf("count", live.Count(size))}
	for row := range slices.Chunk(g.Scenarios, size) {
		var combinations []live.Name
		for _, s := range row {
			parts := func() []live.Name { return ofScenario(f, f.Projections[s]) }
			combinations = append(combinations, live.Name{Key: strconv.Itoa(s.Origin.Number), Parts: parts})
		}
		names = append(names, branch(row[0].Origin.Base.ID, combinations...))
	}
	return names
}

// varied names the settings that a grid gave a scenario.
func varied(s *study.Scenario) (names []live.Name) {
	if s.Origin == nil {
		return nil
	}
	for _, v := range s.Origin.Values {
		value := live.Text(v.Text)
		if x, err := strconv.ParseFloat(v.Text, 64); err == nil {
			value = live.Value{Kind: live.NumberKind, Numbers: []float64{x}, Exact: true}
		}
		names = append(names, leaf(v.Name(), value))
	}
	return []live.Name{branch("varied", names...)}
}
