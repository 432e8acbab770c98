package fishery

import "agulhas/pipeline/internal/formula"

// Builtin is a harvest rule that a study can name.
type Builtin struct {
	TAC        *formula.Formula
	Parameters []formula.Name
}

// Builtins are the rules by name. omp only approximates Interim OMP-13 v2.
var Builtins = map[string]Builtin{
	"constant": {formula.MustParse("rate * seen"), []formula.Name{"rate"}},
	"omp": {
		formula.MustParse(`min(max_tac, max(max(rate * seen, min_tac), kept_share * min(tac[y-1], tier_tac)))
			* clamp((seen / threshold - closed_below) / (1 - closed_below), 0, 1)^2`),
		[]formula.Name{"rate", "min_tac", "max_tac", "kept_share", "tier_tac", "threshold", "closed_below"},
	},
}
