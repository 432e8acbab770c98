package fishery

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

func (r *Rule) surveyed() []quantity.Name {
	if r.SeesCoasts {
		return slices.Clone(sardine.Surveys)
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
	survey := step.Step{What: "the survey", Makes: r.surveyed(), Basis: r.basis(sardine.BiomassWest, sardine.BiomassSouth)}
	if r.SurveySD == 0 {
		survey.Seeded = func(reads *formula.Influence) int {
			return min(reads.From(sardine.BiomassWest), reads.From(sardine.BiomassSouth)) + 1
		}
	}
	survey.Run = func(year int) error {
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
			shareWest := inWest / cmp.Or(inWest+inSouth, 1) // 0 if there are no fish
			seenWest[i] = total * shareWest
			seenSouth[i] = total - seenWest[i]
		}
		return nil
	}
	return survey
}

// managersView fills in the years before the first. A survey then is the draw's
// biomass of the November before, with no error, and a catch that no table gives is the TAC.
func managersView(s formula.Source) formula.Source {
	estimate := inputs(s.Input)
	s.Input = func(name quantity.Name) (*formula.Input, error) {
		own, err := estimate(name)
		if err != nil {
			return nil, err
		}
		switch name {
		case sardine.Seen:
			return estimate.pastSurvey(own, sardine.BiomassWest, sardine.BiomassSouth)
		case sardine.SeenWest:
			return estimate.pastSurvey(own, sardine.BiomassWest)
		case sardine.SeenSouth:
			return estimate.pastSurvey(own, sardine.BiomassSouth)
		case sardine.Catch:
			return estimate.pastCatch(own)
		}
		return own, nil
	}
	return s
}

// inputs gives a formula the quantities that it names.
type inputs func(quantity.Name) (*formula.Input, error)

// pastSurvey gives a survey a past: the sum of some biomasses in the year before.
func (estimate inputs) pastSurvey(survey *formula.Input, biomasses ...quantity.Name) (*formula.Input, error) {
	var parts []*formula.Input
	for _, name := range biomasses {
		part, err := estimate(name)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	has := func(year int) bool {
		return !slices.ContainsFunc(parts, func(part *formula.Input) bool { return !part.Has(year - 1) })
	}
	fill := func(year int, out []float64) {
		clear(out)
		values := make([]float64, len(out))
		for _, part := range parts {
			part.Fill(year-1, values)
			floats.Add(out, values)
		}
	}
	return &formula.Input{Passing: survey.Passing, Has: has, Fill: fill}, nil
}

// pastCatch takes the TAC for the catch of a year that has none.
func (estimate inputs) pastCatch(catch *formula.Input) (*formula.Input, error) {
	tac, err := estimate(sardine.TAC)
	if err != nil {
		return nil, err
	}
	has := func(year int) bool { return catch.Has(year) || tac.Has(year) }
	fill := func(year int, out []float64) {
		if catch.Has(year) {
			catch.Fill(year, out)
		} else {
			tac.Fill(year, out)
		}
	}
	return &formula.Input{Passing: catch.Passing, Has: has, Fill: fill}, nil
}
