package estimates

import (
	"slices"

	"agulhas/pipeline/internal/study"
)

// UnitWarnings compares the amounts of any tables that the study uses together. It repeats no table's own warning.
func (all Tables) UnitWarnings(s *study.Study) (warnings []string) {
	var together [][]*study.Data
	var said []string
	for _, d := range s.Data {
		together, said = append(together, d.Joined), append(said, all[d].Warnings...)
	}
	for _, f := range s.Fits {
		together = append(together, f.Data)
	}
	for _, scenario := range s.Scenarios {
		together = append(together, scenario.Data)
	}
	for i, data := range together {
		same := func(earlier []*study.Data) bool { return slices.Equal(earlier, data) }
		if len(data) < 2 || slices.ContainsFunc(together[:i], same) {
			continue
		}
		for _, warning := range all.Source(data).UnitWarnings() {
			if !slices.Contains(said, warning) {
				said = append(said, warning)
				warnings = append(warnings, warning)
			}
		}
	}
	return warnings
}
