package estimates

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/study"
)

// Stock Synthesis's names for its recruits and its spawners, as tablefile.Series has them in Stem.
var (
	synthesisRecruits = []string{"recr", "recruit_0", "pred_recr"}
	synthesisSpawners = []string{"ssb", "spb", "spawnbio"}
)

// SpawningYearWarning is a warning if a built-in model, which pairs recruits with the spawners of the year before,
// is fitted to Stock Synthesis's, which are of age 0 and so belong to the same year. It is otherwise empty.
func (s Source) SpawningYearWarning(f *study.Fit) string {
	if f.Formula != "" || len(f.Reads) != 2 {
		return ""
	}
	recruits, recruitsErr := s.Held(f.Reads[0])
	spawners, spawnersErr := s.Held(f.Reads[1])
	if recruitsErr != nil || spawnersErr != nil ||
		!slices.Contains(synthesisRecruits, recruits.Stem) || !slices.Contains(synthesisSpawners, spawners.Stem) {
		return ""
	}
	return fmt.Sprintf("this model pairs recruits with the biomass of the year before, as for sardine, "+
		"but the columns have the names of Stock Synthesis, whose recruits are spawned in the same year; "+
		`for no lag, fit the formula "ln(%s) ~ ln(plateau * min(1, %s / breakpoint))"`, f.Reads[0], f.Reads[1])
}
