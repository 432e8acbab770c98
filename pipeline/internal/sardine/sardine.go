// Package sardine and those below it are the presets for the two components, west and south of Cape
// Agulhas: the science of the five papers. What the study's own language can say is written in it. They
// know nothing of files, plots or pages, and only study/presets.go knows of them.
package sardine

import (
	"cmp"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
)

// The quantities.
const (
	Move          quantity.Name = "move"
	BiomassWest   quantity.Name = "biomass_west"
	BiomassSouth  quantity.Name = "biomass_south"
	BiomassTotal  quantity.Name = "biomass_total"
	RecruitsWest  quantity.Name = "recruits_west"
	RecruitsSouth quantity.Name = "recruits_south"
	ShareWest     quantity.Name = "share_west"
	// Seen is the survey of the November before, which sets the year's TAC.
	Seen      quantity.Name = "seen"
	SeenWest  quantity.Name = "seen_west"
	SeenSouth quantity.Name = "seen_south"
	// UnclippedShare is the share before it is kept within 0 and 1. It has the catch
	// split's p as its mean, and is what the bias of ShareWest is measured from.
	UnclippedShare quantity.Name = "share_west_unclipped"
)

const mass, number = "thousand t", "billions"

// Quantities returns those that every study has, for it to change.
func Quantities() quantity.Schema {
	biomasses := []quantity.Name{BiomassWest, BiomassSouth}
	// The ratios are wide: a table may have the biomass of only one side, or only of the spawners.
	caught := &quantity.Ratio{To: biomasses, Least: 0.002, Most: 10}
	all := quantity.Schema{
		{
			Name: Move, Title: "Proportion moving", Range: quantity.Proportion,
			Estimated: true, Projected: true, Purpose: "move",
		},
		{
			Name: BiomassWest, Title: "West biomass", Unit: mass, UsualMin: 0.5, UsualMax: 2e4,
			Steady: true, Estimated: true, Projected: true,
		},
		{
			Name: BiomassSouth, Title: "South biomass", Unit: mass, UsualMin: 0.5, UsualMax: 2e4,
			Steady: true, Estimated: true, Projected: true,
			Ratio: &quantity.Ratio{To: []quantity.Name{BiomassWest}, Least: 0.003, Most: 300},
		},
		{
			Name: RecruitsWest, Title: "West recruits", Unit: number, UsualMax: 2e3,
			Estimated: true, Unlisted: true, Purpose: "recruits for biomass_west",
		},
		{
			Name: RecruitsSouth, Title: "South recruits", Unit: number, UsualMax: 2e3,
			Estimated: true, Unlisted: true, Purpose: "recruits for biomass_south",
			Ratio: &quantity.Ratio{To: []quantity.Name{RecruitsWest}, Least: 0.001, Most: 100},
		},
		{
			Name: quantity.TAC, Title: "TAC", Unit: mass, UsualMax: 5e3,
			Steady: true, Estimated: true, Projected: true, OfFishery: true, Ratio: caught,
		},
		{
			Name: ShareWest, Title: "Share of catch taken west", Range: quantity.Proportion,
			Estimated: true, Projected: true, OfFishery: true,
		},
		{
			Name: quantity.Catch, Title: "Catch", Unit: mass, UsualMax: 5e3,
			Steady: true, Projected: true, Unlisted: true, OfFishery: true, Ratio: caught,
		},
		{Name: Seen, Title: "Survey biomass", Unit: mass, Steady: true, Unlisted: true},
		{Name: SeenWest, Title: "West survey biomass", Unit: mass, Steady: true, Unlisted: true},
		{Name: SeenSouth, Title: "South survey biomass", Unit: mass, Steady: true, Unlisted: true},
		{Name: BiomassTotal, Title: "Total biomass", Unit: mass, Formula: total},
	}
	for _, q := range all {
		q.Range = cmp.Or(q.Range, quantity.Amount)
		q.Annual = true
		q.Complete = q.Name != ShareWest && q.Formula == nil // a year with no TAC has no share
	}
	return all
}

var total = formula.MustParse("biomass_west + biomass_south")

// Surveys lists what is seen of the stock.
var Surveys = []quantity.Name{Seen, SeenWest, SeenSouth}

// Component is one side of Cape Agulhas.
type Component struct {
	Name              string
	Biomass, Recruits quantity.Name
}

// The components.
var (
	West       = Component{"west", BiomassWest, RecruitsWest}
	South      = Component{"south", BiomassSouth, RecruitsSouth}
	Components = [2]Component{West, South}
)
