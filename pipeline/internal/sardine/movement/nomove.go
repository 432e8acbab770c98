package movement

import (
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/step"
)

// noMove is the extreme in which no fish move.
var noMove = &Hypothesis{
	Name: "NoMove",
	AddTo: func(m *operating.Model, _ Options, _ step.Fit) {
		addLines(m, equations.Origin{Who: "NoMove"}, noMoveLines, "")
	},
}

var noMoveLines = equations.Preset(`move = 0`)
