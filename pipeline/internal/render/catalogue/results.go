package catalogue

import (
	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/hindcast"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/read/estimates"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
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
	return leaf("error", v)
}

func data(s *study.Study, t *estimates.Table) []live.Name {
	first, last, draws := t.Extent()
	names := []live.Name{leaf("draws", live.Count(draws)), leaf("synthetic", live.Truth(s.Synthetic(study.UsesOf(t.Data))))}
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
		onBound := leaf("on_bound", live.Truth(r.Status(k) == fitting.OnBound))
		names = append(names, draws.under(leaf(p.Name, live.Number(r.Estimate[k])), onBound))
	}
	return names
}

func ofFit(r *fitting.Result) []live.Name {
	names := append(parameters(r), leaf("label", live.Text(r.Fit.Name())), leaf("draws", live.Count(len(r.Draws))))
	if fitted := r.Observed.Years; len(fitted) > 0 {
		names = append(append(names, years(fitted[0], fitted[len(fitted)-1])...), leaf("years", live.Count(len(fitted))))
	}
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
	names := append(years(r.First, r.Last), leaf("label", live.Text(s.Name())), leaf("simulations", live.Count(r.Simulations)))
	names = append(names, quantities(r, f.Study.Quantities)...)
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
		names = append(names, estimate(m.Name, m.Estimate, true))
	}
	return names
}

func scores(r *hindcast.Result) []live.Name {
	row := func(key string, s *hindcast.Score) live.Name {
		parts := []live.Name{leaf("label", live.Text(s.Scenario.Name()))}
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
		if each[i] = row(s.Scenario.ID, s); s.Behind.Value <= 2*s.Behind.Error {
			rivals++
		}
	}
	return append(years(r.Hindcast.Years[0], r.Hindcast.Years[1]),
		row("best", r.Ranked()[0]), leaf("rivals", live.Count(rivals)), branch("scenario", each...))
}
