package sardine

import (
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
)

// StockMeasures are the probabilities that a biomass is below its own draw's mean over the reference years.
// That of the total in any year is the working group's measure of risk. With no such years they have no formulas.
func StockMeasures(referenced bool) []quantity.Measure {
	var ever, highest []quantity.Measure
	for _, stock := range []Component{West, South, {Name: "total", Biomass: BiomassTotal}} {
		var below *formula.Formula
		if referenced {
			below = quantity.Below(stock.Biomass)
		}
		needs := []quantity.Name{stock.Biomass}
		if stock.Biomass == BiomassTotal {
			needs = []quantity.Name{BiomassWest, BiomassSouth}
		}
		ever = append(ever, quantity.Measure{
			Name: "ever_below_" + stock.Name, Title: "Ever below, " + stock.Name, Rounding: "3",
			Needs: needs, Event: below, Ever: true,
		})
		highest = append(highest, quantity.Measure{
			Name: "highest_below_" + stock.Name, Title: "Worst year, " + stock.Name, Rounding: "3",
			Needs: needs, Event: below,
		})
	}
	return append(ever, highest...)
}

// yearsWithShare counts them, since a year with no TAC has none.
const yearsWithShare = "total(share_west > -1)"

// ShareMeasures say how the generated shares of the catch behave at their bounds.
var ShareMeasures = []quantity.Measure{
	quantity.RatioOf("share_at_one", "Shares of exactly 1", "4", "total(share_west == 1)", yearsWithShare),
	quantity.RatioOf("share_bias", "Bias of the share", "4", "total(share_west - share_west_unclipped)", yearsWithShare),
	quantity.RatioOf("share_at_zero", "Shares of exactly 0", "4", "total(share_west == 0)", yearsWithShare),
}
