package movement

import (
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/step"
)

// noMove is the extreme in which no fish move.
var noMove = &Hypothesis{
	Name: "NoMove",
	Start: func(s Setup) (step.Step, error) {
		s.Column(sardine.Move) // which starts as zeros
		return s.step(false, func(int) {}), nil
	},
}
