package fishery

import (
	"slices"

	"agulhas/pipeline/internal/equations"
)

// survey sees both coasts in the November before, with a lognormal error of mean 1. In the past it has no error.
var survey = withPurposes(equations.Preset(`
seen = (biomass_west[y-1] + biomass_south[y-1]) * exp(normal(sd) - sd^2 / 2)
seen[past] = biomass_west[y-1] + biomass_south[y-1]
`), "survey")

// coasts divides that between the coasts, by two fresh errors of the same form.
var coasts = withPurposes(equations.Preset(`
own_in_west = biomass_west[y-1] * exp(normal(sd) - sd^2 / 2)
own_in_south = biomass_south[y-1] * exp(normal(sd) - sd^2 / 2)
seen_west = ifelse(seen > 0, seen * (own_in_west / (own_in_west + own_in_south)), 0)
seen_south = seen - seen_west
seen_west[past] = biomass_west[y-1]
seen_south[past] = biomass_south[y-1]
`), "survey west", "survey south")

// withPurposes names the random numbers of the first lines.
func withPurposes(lines []*equations.Line, purposes ...string) []*equations.Line {
	for i, purpose := range purposes {
		lines[i].Purposes = []string{purpose}
	}
	return lines
}

// Survey gives the lines of seen and, if byCoast, of seen_west and seen_south. sd is that of the logarithm
// of its error, and section is where the study sets it.
func Survey(sd float64, byCoast bool, section string) []*equations.Line {
	origin := &equations.Origin{
		Who: "the survey", Sections: []string{section}, Preset: true,
		Parameters: equations.Parameters{"sd": equations.Number(sd)},
	}
	if byCoast {
		return equations.From(origin, slices.Concat(survey, coasts)...)
	}
	return equations.From(origin, survey...)
}
