package fishery

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

func (r *Rule) surveyed() []quantity.Name {
	if r.SeesCoasts {
		return []quantity.Name{sardine.Seen, sardine.SeenWest, sardine.SeenSouth}
	}
	return []quantity.Name{sardine.Seen}
}

// survey sees (west + south)·exp(sd·η − sd²/2) of the November before. It divides
// that between the coasts as west·e₁ to south·e₂, with two fresh errors of that form.
func (r *Rule) survey(s step.Setup) step.Step {
	west, south, seen := s.Column(sardine.BiomassWest), s.Column(sardine.BiomassSouth), s.Column(sardine.Seen)
	seenWest, seenSouth := s.Find(sardine.SeenWest), s.Find(sardine.SeenSouth)
	drawErrors := func(purpose string, year int, errors []float64) {
		s.Seed.For(purpose).Lognormals(year, -r.SurveySD*r.SurveySD/2, r.SurveySD, errors)
	}
	return step.Step{What: "the survey", Makes: r.surveyed(), Run: func(year int) error {
		drawErrors("survey", year, seen)
		for i := range seen {
			seen[i] *= west[i] + south[i]
		}
		if !r.SeesCoasts {
			return nil
		}
		drawErrors("survey west", year, seenWest)
		drawErrors("survey south", year, seenSouth)
		for i, total := range seen {
			inWest, inSouth := west[i]*seenWest[i], south[i]*seenSouth[i]
			seenWest[i] = total * (inWest / cmp.Or(inWest+inSouth, 1))
			seenSouth[i] = total - seenWest[i]
		}
		return nil
	}}
}

// managersView fills in the years before the first. A survey then is the draw's
// biomass of the November before, with no error, and a catch that no table gives is the TAC.
func managersView(s formula.Source) formula.Source {
	estimate := s.Input
	surveyed := map[quantity.Name][]quantity.Name{
		sardine.Seen:      {sardine.BiomassWest, sardine.BiomassSouth},
		sardine.SeenWest:  {sardine.BiomassWest},
		sardine.SeenSouth: {sardine.BiomassSouth},
	}
	s.Input = func(name quantity.Name) (*formula.Input, error) {
		own, err := estimate(name)
		standIns, lag := surveyed[name], 1
		if name == sardine.Catch {
			standIns, lag = []quantity.Name{sardine.TAC}, 0
		}
		if err != nil || standIns == nil {
			return own, err
		}
		parts := make([]*formula.Input, len(standIns))
		for k, standIn := range standIns {
			if parts[k], err = estimate(standIn); err != nil {
				return nil, err
			}
		}
		given := func(year int) bool { return name == sardine.Catch && own.Has(year) }
		has := func(year int) bool {
			return given(year) || !slices.ContainsFunc(parts, func(part *formula.Input) bool { return !part.Has(year - lag) })
		}
		return &formula.Input{Passing: own.Passing, Has: has, Fill: func(year int, out []float64) {
			if given(year) {
				own.Fill(year, out)
				return
			}
			clear(out)
			values := make([]float64, len(out))
			for _, part := range parts {
				part.Fill(year-lag, values)
				floats.Add(out, values)
			}
		}}, nil
	}
	return s
}
