package pipeline

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/study"
)

// noteOmittedRows mentions the rows that were left out of the tables unasked.
func (in *input) noteOmittedRows(r Reporter) {
	for _, d := range in.study.Data {
		for _, note := range in.tables[d].Notes {
			r.Note(d.ID + ": left out: " + note)
		}
	}
}

// Stock Synthesis's names for its recruits and its spawners, as tablefile.Series has them in Stem.
var (
	synthesisRecruits = []string{"recr", "recruit_0", "pred_recr"}
	synthesisSpawners = []string{"ssb", "spb", "spawnbio"}
)

// warnOfSpawningYear warns if a built-in model, which pairs recruits with the spawners of the year before,
// is fitted to Stock Synthesis's, which are of age 0 and so belong to the same year.
func warnOfSpawningYear(f *study.Fit, tables estimates.Source, r Reporter) {
	if f.Formula != "" || len(f.Reads) != 2 {
		return
	}
	recruits, recruitsErr := tables.Held(f.Reads[0])
	spawners, spawnersErr := tables.Held(f.Reads[1])
	if recruitsErr != nil || spawnersErr != nil ||
		!slices.Contains(synthesisRecruits, recruits.Stem) || !slices.Contains(synthesisSpawners, spawners.Stem) {
		return
	}
	r.Warn(fmt.Sprintf("fit %s: this model pairs recruits with the biomass of the year before, as for sardine, "+
		"but the columns have the names of Stock Synthesis, whose recruits are spawned in the same year; "+
		`for no lag, fit the formula "ln(%s) ~ ln(plateau * min(1, %s / breakpoint))"`, f.ID, f.Reads[0], f.Reads[1]))
}
