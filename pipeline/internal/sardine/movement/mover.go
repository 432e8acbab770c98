package movement

import (
	"errors"

	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/step"
)

// moveR takes one of the last few years of the simulation's own draw at random,
// with replacement, times a scale. A scale of 0.5 gives 0.5MoveR.
var moveR = &Hypothesis{
	Name:        "MoveR",
	UsesHistory: true,
	Requires:    []string{"last_years"},
	Accepts:     []string{"scale"},
	Start:       startMoveR,
}

func startMoveR(s Setup) (step.Step, error) {
	scale := 1.0
	if s.Scale != nil {
		scale = *s.Scale
	}
	if s.LastYears < 1 || scale < 0 || scale > 1 {
		return step.Step{}, errors.New("last_years must be at least 1, and scale from 0 to 1")
	}
	past, err := s.history(s.LastYears)
	if err != nil {
		return step.Step{}, err
	}
	stream := s.Seed.For("resample")
	move := s.Column(sardine.Move)
	return s.step(func(year int) {
		for i := range move {
			yearsBack := stream.Pick(year, i, s.LastYears)
			move[i] = scale * past(i, s.Last-yearsBack)
		}
	}), nil
}
