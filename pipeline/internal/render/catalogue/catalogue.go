// Package catalogue names everything that a run has found, for documents to quote.
package catalogue

import (
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/study"
)

// Names returns the tree of live values.
func Names(f *project.Findings) live.Names {
	s := f.Study
	scenario := func(s *study.Scenario) []live.Name { return ofScenario(f, f.Projections[s]) }
	tuning := func(t *study.Tune) []live.Name { return ofTuning(f.Tunings[slices.Index(s.Tunes, t)]) }
	return live.Names{
		branch("study",
			leaf("title", live.Label(s.Title)),
			leaf("seed", live.Text(strconv.FormatInt(s.Seed, 10)).Moved(live.BySeed)),
			leaf("simulations", live.Count(f.Projector.Simulations).Moved(live.BySeed)),
			leaf("synthetic", live.Truth(s.AnySynthetic())),
			leaf("published_coefficients", live.Truth(s.Coefficients == study.PublishedCoefficients))),
		{Key: "setting", Parts: func() []live.Name { return settings(s.Settings) }},
		Section("data", s.Data, func(d *study.Data) []live.Name { return data(s, f.Tables[d]) }),
		Section("fit", s.Fits, func(fit *study.Fit) []live.Name { return ofFit(f.Fits[fit]) }),
		Section("coefficient", s.Fits, func(fit *study.Fit) []live.Name { return parameters(f.Projector.Fits[fit]) }),
		Section("scenario", s.Scenarios, scenario),
		Section("risk", s.Scenarios, func(s *study.Scenario) []live.Name { return risk(f.Projections[s]) }),
		Section("tune", s.Tunes, tuning),
		Section("grid", s.Grids, func(g *study.Grid) []live.Name { return ofGrid(f, g) }),
		Section("hindcast", s.Hindcasts, func(h *study.Hindcast) []live.Name { return scores(f.Hindcast(h)) }),
		{Key: "tex", Parts: func() []live.Name { return equationsOf(f) }},
	}
}

// Section names each entry of a section of the study by its id.
func Section[T study.Identified](key string, entries []T, parts func(T) []live.Name) live.Name {
	return live.Name{Key: key, Parts: func() []live.Name {
		names := make([]live.Name, len(entries))
		for i, e := range entries {
			names[i] = live.Name{Key: e.Identity().ID, Parts: func() []live.Name { return parts(e) }}
		}
		return names
	}}
}

func leaf(key string, v live.Value) live.Name { return live.Name{Key: key, Value: v} }

func branch(key string, parts ...live.Name) live.Name {
	return live.Name{Key: key, Parts: func() []live.Name { return parts }}
}

// settings names the settings by the first part of their keys, and so on down.
func settings(all []tomlfile.Setting) (names []live.Name) {
	for len(all) > 0 {
		key, _, nested := strings.Cut(all[0].Key, ".")
		if !nested {
			names = append(names, setting(all[0]))
			all = all[1:]
			continue
		}
		n := 0
		for n < len(all) && strings.HasPrefix(all[n].Key, key+".") {
			n++
		}
		within := all[:n]
		all = all[n:]
		names = append(names, live.Name{Key: key, Parts: func() []live.Name {
			trimmed := slices.Clone(within)
			for i := range trimmed {
				trimmed[i].Key = trimmed[i].Key[len(key)+1:]
			}
			return settings(trimmed)
		}})
	}
	return names
}

func setting(s tomlfile.Setting) live.Name {
	switch {
	case s.Text == "true" || s.Text == "false":
		return leaf(s.Key, live.Truth(s.Text == "true"))
	case s.Numbers == nil:
		name := branch(s.Key, leaf("count", live.Count(s.Count)))
		name.Value = live.Text(s.Text)
		name.Value.Wording = slices.Contains([]string{"label", "title", "subtitle", "date"}, s.Key)
		return name
	}
	exact := func(kind live.Kind, x ...float64) live.Value { return live.Value{Kind: kind, Numbers: x, Exact: true} }
	name := branch(s.Key,
		leaf("first", exact(live.NumberKind, s.Numbers[0])),
		leaf("last", exact(live.NumberKind, s.Numbers[len(s.Numbers)-1])),
		leaf("count", live.Count(len(s.Numbers))))
	name.Value = exact(live.ListKind, s.Numbers...)
	if len(s.Numbers) == 1 {
		name.Value.Kind = live.NumberKind
	}
	if s.Key == "seed" || s.Key == "simulations" {
		name.Value.Rough = live.BySeed
	}
	return name
}
