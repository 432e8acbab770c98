package project

import (
	"fmt"
	"math"
	"slices"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/study"
)

// warnOfIdleSettings looks for a setting of a grid that changes nothing in one of its bases. The study has
// made sure that the base reads it, but only a run can show a limit that never binds or a regime that never comes.
func (f *Findings) warnOfIdleSettings(g *study.Grid) {
	for row := range slices.Chunk(g.Scenarios, len(g.Scenarios)/len(g.ScenarioIDs)) {
		first := row[0]
		for k, v := range first.Origin.Values {
			differs := func(s *study.Scenario) bool { return s.Origin.Values[k] != v }
			if slices.ContainsFunc(row, differs) && !f.matters(row, k) {
				result := f.Projections[first]
				result.Warnings = append(result.Warnings, fmt.Sprintf("grid %s gives %s the same results "+
					"at every value of %s; check that the setting applies there", g.ID, first.Origin.Base.ID, v.Setting))
			}
		}
	}
}

// matters says whether any two scenarios that differ only in the k-th setting have different results.
func (f *Findings) matters(row []*study.Scenario, k int) bool {
	byOthers := map[string]*projection.Result{}
	for _, s := range row {
		others := fmt.Sprintf("%q", slices.Delete(slices.Clone(s.Origin.Values), k, k+1))
		if earlier := byOthers[others]; earlier != nil && !slices.Equal(means(earlier), means(f.Projections[s])) {
			return true
		}
		byOthers[others] = f.Projections[s]
	}
	return false
}

// means lists the mean of each quantity in each year, as bits so that missing ones are equal.
func means(r *projection.Result) (all []uint64) {
	for _, series := range slices.Concat(r.Projected, r.Derived) {
		for year := series.First; year <= series.Last; year++ {
			all = append(all, math.Float64bits(series.Spread(year).Mean.Value))
		}
	}
	return all
}

// GridsCSV writes grids.csv, which says what each scenario of a grid is.
func (f *Findings) GridsCSV() []byte {
	b := []byte("grid,scenario,base,setting,value\n")
	for _, g := range f.Study.Grids {
		for _, s := range g.Scenarios {
			for _, v := range s.Origin.Values {
				b = csvout.AppendRow(b, []string{g.ID, s.ID, s.Origin.Base.ID, v.Setting, v.Text})
			}
		}
	}
	return b
}
