package movement

import (
	"cmp"
	"errors"

	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/step"
)

// moveR takes one of the last few years of the simulation's own draw at random,
// with replacement, times a scale. A scale of 0.5 gives 0.5MoveR.
var moveR = &Hypothesis{
	Name:     "MoveR",
	Requires: []string{"last_years"},
	Accepts:  []string{"scale"},
	AddTo:    addMoveR,
}

var moveRLines = equations.Preset(`move = resample(move, first - years, first - 1) * scale`)

func addMoveR(m *operating.Model, o Options, _ step.Fit) {
	scale := *cmp.Or(o.Scale, new(1.0))
	parameters := equations.Parameters{"scale": equations.Number(scale), "years": equations.Number(float64(o.LastYears))}
	addLines(m, equations.Origin{Who: "MoveR", Parameters: parameters}, moveRLines, "resample")
	m.Checks = append(m.Checks, func(s step.Setup, _ *equations.Run) error {
		if o.LastYears < 1 || scale < 0 || scale > 1 {
			return errors.New("last_years must be at least 1, and scale from 0 to 1")
		}
		_, err := s.Past(sardine.Move, s.Last-o.LastYears+1, s.Last)
		return err
	})
}
