package published

import (
	"slices"

	"agulhas/pipeline/internal/render/catalogue"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/study"
)

// Name gives the live values published.ID.count, .missed and .largest_gap, where
// ID is an entry or a kind of evidence.
func (all Rows) Name(s *study.Study) live.Name {
	ofEntry := func(p *study.Published) []live.Name { return all.Of(p).names() }
	name := catalogue.Section("published", s.Published, ofEntry)
	entries := name.Parts
	name.Parts = func() []live.Name {
		names := entries()
		for _, e := range study.Evidences {
			rows := slices.DeleteFunc(slices.Clone(all), func(r Row) bool { return r.Entry.Evidence != e })
			names = append(names, live.Name{Key: string(e), Parts: rows.names})
		}
		return names
	}
	return name
}

// Rough says which noise can turn the rows' verdicts.
func (all Rows) Rough() live.Rough {
	if slices.ContainsFunc(all, func(r Row) bool { return r.Ours.Error > 0 }) {
		return live.BySeed
	}
	return live.ByDraws
}

func (all Rows) names() []live.Name {
	gap := live.Number(0)
	for _, r := range all {
		if low, high, _, ok := r.Published.Range(); ok {
			gap.Numbers[0] = max(gap.Numbers[0], low-r.Ours.Value, r.Ours.Value-high)
			gap.Simulated = gap.Simulated || r.Ours.Error > 0
		}
	}
	gap.Rough = all.Rough()
	return append(all.jointNames(), []live.Name{
		{Key: "count", Value: live.Count(len(all))},
		{Key: "missed", Value: live.Count(all.Count(Missed)).Moved(all.Rough())},
		{Key: "largest_gap", Value: gap},
	}...)
}

// jointNames gives rejected, and the test itself if the rows are one entry's peaks and troughs.
func (all Rows) jointNames() []live.Name {
	names := []live.Name{{Key: "rejected", Value: live.Count(all.Rejected()).Moved(live.BySeed)}}
	if len(all) == 0 || all[len(all)-1].Together == nil || all[0].Entry != all[len(all)-1].Entry {
		return names
	}
	j := all[len(all)-1].Together
	return append(names,
		live.Name{Key: "chi_squared", Value: live.Number(j.ChiSquared).Moved(live.BySeed)},
		live.Name{Key: "chi_squared_limit", Value: live.Number(j.Limit)},
		live.Name{Key: "p", Value: live.Number(j.P).Moved(live.BySeed)})
}
