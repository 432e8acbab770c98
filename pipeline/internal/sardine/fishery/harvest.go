package fishery

import (
	"math"

	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Rule is a kind of harvest rule.
type Rule string

// The rules. A scenario with no catch has none.
const (
	Constant Rule = "constant"
	OMP      Rule = "omp"
)

// Harvest turns a survey's biomass into a TAC.
type Harvest struct {
	Rule Rule    `toml:"rule,required"`
	Rate float64 `toml:"rate,required"`
	// SurveySD is the SD of the logarithm of the survey's error.
	SurveySD float64 `toml:"survey_sd,required"`

	// The rest belong to OMP.
	MinTAC      float64 `toml:"min_tac"`
	MaxTAC      float64 `toml:"max_tac"`
	KeptShare   float64 `toml:"kept_share"`
	TierTAC     float64 `toml:"tier_tac"`
	Threshold   float64 `toml:"threshold"`
	ClosedBelow float64 `toml:"closed_below"`
}

// OMPKeys are the settings that the OMP rule requires and no other takes.
var OMPKeys = []string{"min_tac", "max_tac", "kept_share", "tier_tac", "threshold", "closed_below"}

// TAC applies the rule. Constant gives rate·seen. OMP, which only approximates
// Interim OMP-13 v2, gives
//
//	base = min(max_tac, max(rate·seen, min_tac, kept_share·min(last, tier_tac)))
//	tac  = base · clamp((seen/threshold − closed_below) / (1 − closed_below), 0, 1)²
func (h *Harvest) TAC(seen, last float64) float64 {
	if h.Rule == Constant {
		return h.Rate * seen
	}
	base := min(h.MaxTAC, max(h.Rate*seen, h.MinTAC, h.KeptShare*min(last, h.TierTAC)))
	if seen >= h.Threshold {
		return base
	}
	cut := max((seen/h.Threshold-h.ClosedBelow)/(1-h.ClosedBelow), 0)
	return base * cut * cut
}

// Fishery is a harvest rule and a catch split, run over many simulations.
type Fishery struct {
	Harvest *Harvest
	Survey  noise.Stream
	Split   model.Draws
	Shares  Shares
}

// Plan sets a year's TAC and shares. On entry the frame holds the previous
// year's biomasses and final TAC. The survey sees
// (west + south)·exp(sd·η − sd²/2); the split follows the true west biomass.
func (f *Fishery) Plan(year int, frame *quantity.Frame) {
	west, south, tac := frame[quantity.BiomassWest], frame[quantity.BiomassSouth], frame[quantity.TAC]
	expected, sd := frame[quantity.UnbiasedShare], f.Harvest.SurveySD
	f.Survey.Lognormals(year, -sd*sd/2, sd, expected)
	for i, surveyError := range expected {
		tac[i] = f.Harvest.TAC((west[i]+south[i])*surveyError, tac[i])
		expected[i] = math.NaN()
		if tac[i] > 0 {
			expected[i] = expectedShare(f.Split.Of(i), west[i]/tac[i])
		}
	}
	f.Shares.Generate(year, expected, frame[quantity.ShareWest])
}
