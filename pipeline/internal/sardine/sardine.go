// Package sardine names the quantities of the two components, west and south of
// Cape Agulhas. The packages below it hold the science of the five papers, and
// know nothing of files, plots or pages.
package sardine

import (
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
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
	TAC           quantity.Name = "tac"
	ShareWest     quantity.Name = "share_west"
	Catch         quantity.Name = "catch"
	// Seen is the survey of the November before, which sets the year's TAC.
	Seen      quantity.Name = "seen"
	SeenWest  quantity.Name = "seen_west"
	SeenSouth quantity.Name = "seen_south"
	// UnclippedShare is the share before it is kept within 0 and 1. It has the catch
	// split's p as its mean, and is what the bias of ShareWest is measured from.
	UnclippedShare quantity.Name = "share_west_unclipped"
)

const mass, number = "thousand t", "billions"

// Quantities is declared in every study.
var Quantities = quantity.Schema{
	{Name: Move, Title: "Proportion moving", Range: quantity.Proportion, Complete: true, Annual: true},
	amount(BiomassWest, "West biomass", mass, 0.5, 2e4),
	amount(BiomassSouth, "South biomass", mass, 0.5, 2e4),
	amount(RecruitsWest, "West recruits", number, 0, 2e3),
	amount(RecruitsSouth, "South recruits", number, 0, 2e3),
	amount(TAC, "TAC", mass, 0, 5e3),
	// A year with no TAC has no share.
	{Name: ShareWest, Title: "Share of catch taken west", Range: quantity.Proportion, Annual: true},
	amount(Catch, "Catch", mass, 0, 5e3),
	amount(Seen, "Survey biomass", mass, 0, 0),
	amount(SeenWest, "West survey biomass", mass, 0, 0),
	amount(SeenSouth, "South survey biomass", mass, 0, 0),
	{
		Name: BiomassTotal, Title: "Total biomass", Unit: mass, Range: quantity.Amount, Annual: true,
		Formula: formula.MustParse("biomass_west + biomass_south"),
	},
}

func amount(name quantity.Name, title, unit string, usualMin, usualMax float64) *quantity.Quantity {
	return &quantity.Quantity{
		Name: name, Title: title, Unit: unit, Range: quantity.Amount,
		UsualMin: usualMin, UsualMax: usualMax, Complete: true, Annual: true,
	}
}

var (
	// Estimated lists what an assessment or a catch table holds.
	Estimated = []quantity.Name{Move, BiomassWest, BiomassSouth, RecruitsWest, RecruitsSouth, TAC, ShareWest}
	// Surveys lists what is seen of the stock.
	Surveys = []quantity.Name{Seen, SeenWest, SeenSouth}
	// Projected lists what a projection's trajectories hold.
	Projected = []quantity.Name{Move, BiomassWest, BiomassSouth, TAC, ShareWest, Catch}
)

// Proportion bounds an amount's usual ratio to the sum of some others. Beyond that, one of them has the wrong unit.
type Proportion struct {
	Part        quantity.Name
	Whole       []quantity.Name
	Least, Most float64
}

// Proportions are wide: a table may have the biomass of only one side, or only of the spawners.
var Proportions = []Proportion{
	{TAC, []quantity.Name{BiomassWest, BiomassSouth}, 0.002, 10},
	{Catch, []quantity.Name{BiomassWest, BiomassSouth}, 0.002, 10},
	{BiomassSouth, []quantity.Name{BiomassWest}, 0.003, 300},
	{RecruitsSouth, []quantity.Name{RecruitsWest}, 0.001, 100},
}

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

// IsSummarised says whether a projected quantity is in projections.csv. All are,
// but for some of the sardine's that few readers want.
func IsSummarised(name quantity.Name) bool {
	return !slices.Contains([]quantity.Name{Catch, RecruitsWest, RecruitsSouth, Seen, SeenWest, SeenSouth}, name)
}

// StreamOf gives the random numbers of a generated quantity. They belong to it, and not to the fit that makes it.
func StreamOf(seed noise.Seed, name quantity.Name) noise.Stream {
	for _, side := range Components {
		if name == side.Recruits {
			return seed.For("recruits for " + string(side.Biomass))
		}
	}
	if name == Move {
		return seed.For("move")
	}
	return seed.For("quantity " + string(name))
}

// IsOfPopulation says whether a projection gets the quantity from the population or its fishery.
func IsOfPopulation(name quantity.Name) bool {
	switch name {
	case BiomassWest, BiomassSouth, TAC, ShareWest, UnclippedShare, Catch, Seen, SeenWest, SeenSouth:
		return true
	}
	return false
}

// IsOfFishery says whether the quantity is of what is caught. Its record may run on beyond an assessment.
func IsOfFishery(name quantity.Name) bool {
	return slices.Contains([]quantity.Name{TAC, ShareWest, UnclippedShare, Catch}, name)
}
