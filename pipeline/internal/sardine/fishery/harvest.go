package fishery

import (
	"fmt"

	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/step"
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

// Start returns the step that sets the TAC from the survey of the November
// before, which sees (west + south)·exp(sd·η − sd²/2).
func (h *Harvest) Start(s step.Setup) (step.Step, error) {
	west, south, tac := s.Column(sardine.BiomassWest), s.Column(sardine.BiomassSouth), s.Column(sardine.TAC)
	if h.Rule == OMP {
		past, err := s.Past(sardine.TAC, s.Last, s.Last)
		if err != nil {
			return nil, fmt.Errorf("for the omp rule's last TAC, %w", err)
		}
		for i := range tac {
			tac[i] = past(i, s.Last)
		}
	}
	survey, surveyErrors := s.Seed.For("survey"), make([]float64, s.Simulations())
	return func(year int) error {
		survey.Lognormals(year, -h.SurveySD*h.SurveySD/2, h.SurveySD, surveyErrors)
		for i, surveyError := range surveyErrors {
			tac[i] = h.TAC((west[i]+south[i])*surveyError, tac[i])
		}
		return nil
	}, nil
}
