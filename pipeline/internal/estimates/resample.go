package estimates

import (
	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/study"
)

// EffectiveDraws is how many independent draws the series is worth in its worst year.
func (s *Series) EffectiveDraws() float64 {
	least := float64(s.Draws)
	for year := s.First; year <= s.Last && s.Draws > 1; year++ {
		least = min(least, summary.EffectiveSize(s.Year(year)))
	}
	return least
}

// Resampled returns the tables with other draws: pick lists them, for a table that has so many.
// Tables of projections, and those with one draw, stay as they are.
func (all Tables) Resampled(order []*study.Data, pick func(draws int) []int) (Tables, error) {
	resampled := Tables{}
	for _, d := range order {
		var err error
		_, _, draws := all[d].Extent()
		switch {
		case d.Joined != nil:
			resampled[d], err = Join(d, resampled.Source(d.Joined))
		case d.Projections || draws == 1:
			resampled[d] = all[d]
		default:
			resampled[d], err = New(d, all[d].picked(pick(draws)))
		}
		if err != nil {
			return nil, err
		}
	}
	return resampled, nil
}

func (t *Table) picked(draws []int) *tablefile.Table {
	picked := new(tablefile.Table)
	for _, s := range t.Held {
		picked.Series = append(picked.Series, s.picked(draws))
	}
	for _, a := range t.Aged {
		aged := &tablefile.Aged{FirstAge: a.FirstAge}
		for _, s := range a.Series {
			aged.Series = append(aged.Series, s.picked(draws))
		}
		picked.Aged = append(picked.Aged, aged)
	}
	return picked
}

func (s *Series) picked(draws []int) *tablefile.Series {
	if s.Draws == 1 {
		return s.Series
	}
	picked := &tablefile.Series{Quantity: s.Quantity, First: s.First, Last: s.Last, Draws: len(draws)}
	for _, d := range draws {
		picked.Values = append(picked.Values, s.Draw(d)...)
	}
	return picked
}
