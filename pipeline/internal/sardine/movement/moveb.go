package movement

import (
	"math"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
)

// moveB follows the ratio of the components: logit move(y) = a·ln(south/west in
// y−1) + b + σ·η. The form is our assumption; the paper plots MoveB without its equation.
var moveB = biomassHypothesis("MoveB", "ratio", model.Terms{
	Title:     "ln(south : west biomass) in the previous November",
	Inputs:    []model.Input{{Quantity: sardine.BiomassWest, Lag: 1}, {Quantity: sardine.BiomassSouth, Lag: 1}},
	Predictor: func(_ int, biomass []float64) float64 { return math.Log(biomass[1] / biomass[0]) },
	Formula: &formula.Formula{
		Text: "ln(biomass_south[y-1] / biomass_west[y-1])",
		// Over centuries the west can dwindle to 0.
		Root: formula.MustParse("ln(biomass_south[y-1] / max(biomass_west[y-1], 1e-300))").Root,
	},
})
