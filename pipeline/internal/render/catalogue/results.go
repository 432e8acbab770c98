package catalogue

import (
	"slices"
	"strconv"

	"agulhas/pipeline/internal/fit/fitting"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/hindcast"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/read/estimates"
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

// withoutDraws is the statistics of something that has only one value.
func withoutDraws(why string) []live.Name {
	names := statistics(summary.Spread{}, false)
	for i := range names {
		names[i].Absent = why
	}
	return names
}

func statistics(s summary.Spread, simulated bool) []live.Name {
	return []live.Name{
		estimate("mean", s.Mean, simulated), estimate("q05", s.Q05, simulated),
		estimate("q50", s.Q50, simulated), estimate("q95", s.Q95, simulated),
		leaf("interval", live.Value{Kind: live.IntervalKind, Numbers: []float64{s.Q05.Value, s.Q95.Value}, Simulated: simulated}),
	}
}

// spread names a median, with the other statistics as its parts.
func spread(key string, s summary.Spread, simulated bool) live.Name {
	if s.Count == 0 {
		return live.Name{Key: key, Absent: "that year has none"}
	}
	return live.Name{Key: key, Value: estimate("", s.Q50, simulated).Value, Parts: func() []live.Name {
		switch {
		case simulated:
			return append(statistics(s, true), errorOf(s.Q50))
		case s.Count == 1:
			return withoutDraws("the table has no draws")
		}
		return statistics(s, false)
	}}
}

// byYear names a quantity's spread in each year, and each statistic's lowest,
// highest and average over the years.
func byYear(q quantity.Name, first, last int, of func(year int) summary.Spread, simulated bool) live.Name {
	return live.Name{Key: string(q), Parts: func() []live.Name {
		var all []summary.Spread
		var each []live.Name
		for year := first; year <= last; year++ {
			s := of(year)
			if each = append(each, spread(strconv.Itoa(year), s, simulated)); s.Count > 0 {
				all = append(all, s)
			}
		}
		over := func(key string, reduce func([]summary.Estimate) summary.Estimate) live.Name {
			return spread(key, summary.OverYears(all, reduce), simulated)
		}
		return slices.Concat([]live.Name{
			spread("first", of(first), simulated), spread("last", of(last), simulated),
			over("lowest", summary.Lowest), over("highest", summary.Highest), over("average", summary.Average),
		}, years(first, last), each)
	}}
}

func data(t *estimates.Table) []live.Name {
	first, last, draws := t.Extent()
	names := append(years(first, last), leaf("draws", live.Count(draws)), leaf("synthetic", live.Truth(t.Data.Synthetic)))
	for _, s := range t.Quantities {
		names = append(names, byYear(s.About.Name, s.First, s.Last, s.Spread, false))
	}
	return names
}

func parameters(r *fitting.Result) (names []live.Name) {
	for k, p := range r.Reported() {
		names = append(names, live.Name{Key: p.Name, Value: live.Number(r.Estimate[k]), Parts: func() []live.Name {
			parts := withoutDraws("fit " + r.Fit.ID + " has no draws")
			if r.Spreads != nil {
				parts = statistics(r.Spreads[k], false)
			}
			return append(parts, leaf("on_bound", live.Truth(r.Status(k) == fitting.OnBound)))
		}})
	}
	return names
}

func ofFit(r *fitting.Result) []live.Name {
	names := append(parameters(r), leaf("label", live.Text(r.Fit.Name())), leaf("draws", live.Count(len(r.Draws))))
	if fitted := r.Observed.Years; len(fitted) > 0 {
		names = append(append(names, years(fitted[0], fitted[len(fitted)-1])...), leaf("years", live.Count(len(fitted))))
	}
	if replicates := r.Replicates; replicates != nil {
		sd := branch("sd_gen", statistics(replicates.Spread, true)...)
		sd.Value = estimate("", replicates.SD, true).Value
		n := live.Number(replicates.N)
		n.Exact = r.Fit.ReplicateN != 0
		names = append(names, sd, leaf("replicate_n", n))
	}
	return names
}

func ofScenario(f *project.Findings, r *projection.Result) []live.Name {
	s := r.Scenario
	names := append(years(r.First, r.Last), leaf("label", live.Text(s.Name())), leaf("simulations", live.Count(r.Simulations)))
	names = append(names, live.Name{Key: "weight", Parts: func() (weights []live.Name) {
		for _, part := range f.Study.Scenarios {
			weights = append(weights, leaf(part.ID, live.Number(s.Weight(part))))
		}
		return weights
	}})
	for _, q := range r.Quantities.Names() {
		names = append(names, byYear(q, r.First, r.Last, func(year int) summary.Spread { return r.Spread(q, year) }, true))
	}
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
