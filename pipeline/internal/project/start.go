package project

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// warningsOfStart sets a projection beside the assessment that it goes on from.
func (f *Findings) warningsOfStart(result *projection.Result) []string {
	s, data := result.Scenario, result.Scenario.Data
	remedy := "set from to the year after, or years in the table to end it sooner"
	if _, imported := s.Plan.(*study.Import); imported {
		remedy = "set years in one of the two tables"
		if data == nil {
			data = slices.DeleteFunc(slices.Clone(f.Study.Data), func(d *study.Data) bool { return d.Projections })
		}
	}
	for _, projected := range result.Projected {
		if projected.Yearless() || result.FromTable(projected.Name) {
			continue
		}
		past, owner := f.Tables.Source(data).Earliest(projected.Name)
		against := "that"
		if past == nil && projected.Name == quantity.TAC {
			past, owner = f.Tables.Source(data).Earliest(quantity.Catch)
			against = "the catch"
		}
		switch {
		case past == nil:
		case past.Last >= result.First && !projected.OfFishery:
			return []string{fmt.Sprintf("it starts in %d, but data %s has estimates of %s up to %d; %s",
				result.First, owner.ID, projected.Name, past.Last, remedy)}
		case past.Last >= result.First-1 && isLeap(past, projected):
			return []string{fmt.Sprintf("%s in %d differs over %d-fold from %s of data %s; check their units",
				projected.Name, result.First, mostChange, against, owner.ID)}
		}
	}
	return nil
}

const mostChange = 100

// isLeap holds for a biomass that changes more in a year than nature allows, or a catch far above any on record.
func isLeap(past *estimates.Series, projected *quantity.Series) bool {
	if !projected.Steady && projected.Name != quantity.TAC {
		return false
	}
	before, after := past.Typical(past.Last), projected.Spread(projected.First).Q50.Value
	if !projected.OfFishery {
		return before > 0 && (after > mostChange*before || after < before/mostChange)
	}
	for year := past.First; year < past.Last; year++ {
		if past.Has(year) {
			before = max(before, past.Typical(year))
		}
	}
	return before > 0 && after > mostChange*before
}
