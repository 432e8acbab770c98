package project

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"agulhas/internal/csvout"
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
)

// Derived lists the quantities that the study derives in a table.
func Derived(t *estimates.Table) []*estimates.Series {
	return slices.DeleteFunc(slices.Clone(t.Derived), func(s *estimates.Series) bool { return !s.Summary.Asked })
}

// QuantitiesCSV writes quantities.csv. simulation_error is that of the mean.
func (f *Findings) QuantitiesCSV() []byte {
	b := []byte("source,quantity,year,mean,q05,q50,q95,simulation_error\n")
	add := func(source string, series *quantity.Series) {
		for year := series.First; year <= series.Last; year++ {
			s := series.Spread(year)
			shownYear := float64(year)
			if series.Yearless() {
				shownYear = math.NaN()
			}
			if !series.Simulated {
				s.Mean.Error = math.NaN()
			}
			b = csvout.AppendRow(b, []string{source, string(series.Name)},
				shownYear, s.Mean.Value, s.Q05.Value, s.Q50.Value, s.Q95.Value, s.Mean.Error)
		}
	}
	for _, d := range f.Study.Data {
		for _, series := range Derived(f.Tables[d]) {
			add("data."+d.ID, series.Summary)
		}
	}
	for _, s := range f.Study.Scenarios {
		for _, series := range f.Projections[s].Derived {
			add("scenario."+s.ID, series)
		}
	}
	return b
}

// CheckDerived refuses a formula that no table and no scenario can work out. It
// returns a note for each that scenarios lack only because it looks ahead.
func (f *Findings) CheckDerived() (notes []string, err error) {
	var holders []quantity.Holder
	for _, d := range f.Study.Data {
		holders = append(holders, f.Tables[d])
	}
	for _, s := range f.Study.Scenarios {
		holders = append(holders, f.Projections[s])
	}
	var faults fault.List
	for _, q := range f.Study.Quantities.Derived() {
		var reasons fault.List
		var ahead error
		exists := false
		for _, h := range holders {
			_, err := h.Series(q.Name)
			exists = exists || err == nil
			if errors.Is(err, formula.ErrStillToCome) {
				ahead = cmp.Or(ahead, err)
			}
			reasons.Add(err)
		}
		switch {
		case !exists && ahead != nil:
			faults.Add(q.Place.Errorf("%w", ahead))
		case !exists:
			why := cmp.Or(reasons.Err(), errors.New("the study has none"))
			faults.Add(q.Place.Errorf("no table and no scenario can give %s; "+
				"join the tables that hold its inputs, or correct its formula:\n%w", q.Name, why))
		case ahead != nil:
			notes = append(notes, ahead.Error())
		}
	}
	return notes, faults.Err()
}
