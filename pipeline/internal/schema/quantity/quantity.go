// Package quantity names what is estimated and projected.
package quantity

import (
	"slices"

	"agulhas/internal/fault"
)

// Quantity is something that has a value in each draw and year.
type Quantity int

// The quantities. Tables hold those up to Catch.
const (
	Move Quantity = iota
	BiomassWest
	BiomassSouth
	RecruitsWest
	RecruitsSouth
	TAC
	ShareWest
	Catch
	// UnbiasedShare has the catch split's p as its mean, and is what the bias of
	// ShareWest is measured from.
	UnbiasedShare
	count
)

// Estimated lists what an assessment or a catch table may hold.
var Estimated = []Quantity{Move, BiomassWest, BiomassSouth, RecruitsWest, RecruitsSouth, TAC, ShareWest}

// Projected lists what a projection may report.
var Projected = []Quantity{Move, BiomassWest, BiomassSouth, TAC, ShareWest, Catch}

// Info describes a quantity.
type Info struct {
	Name, Title, Unit string
	Proportion        bool
	// A median outside the usual range suggests that the unit is another.
	UsualMin, UsualMax float64
}

const mass, number = "thousand t", "billions"

var infos = [count]Info{
	Move:          {Name: "move", Title: "Proportion moving", Proportion: true},
	BiomassWest:   {Name: "biomass_west", Title: "West biomass", Unit: mass, UsualMin: 0.5, UsualMax: 2e4},
	BiomassSouth:  {Name: "biomass_south", Title: "South biomass", Unit: mass, UsualMin: 0.5, UsualMax: 2e4},
	RecruitsWest:  {Name: "recruits_west", Title: "West recruits", Unit: number, UsualMax: 2e3},
	RecruitsSouth: {Name: "recruits_south", Title: "South recruits", Unit: number, UsualMax: 2e3},
	TAC:           {Name: "tac", Title: "TAC", Unit: mass, UsualMax: 5e3},
	ShareWest:     {Name: "share_west", Title: "Share of catch taken west", Proportion: true},
	Catch:         {Name: "catch", Title: "Catch", Unit: mass, UsualMax: 5e3},
	UnbiasedShare: {Name: "unbiased_share", Proportion: true},
}

// Info describes q.
func (q Quantity) Info() Info { return infos[q] }

func (q Quantity) String() string { return infos[q].Name }

// Parse finds a name among some quantities.
func Parse(name string, among []Quantity) (Quantity, error) {
	names := make([]string, len(among))
	for i, q := range among {
		names[i] = q.String()
	}
	if i := slices.Index(names, name); i >= 0 {
		return among[i], nil
	}
	return 0, fault.Unknown("quantity", name, names)
}

// Each holds a T for every quantity.
type Each[T any] [count]T

// Frame is one projected year: each quantity's value in every simulation, or
// nil where a scenario lacks the quantity. A year with no TAC has a NaN share.
type Frame = Each[[]float64]
