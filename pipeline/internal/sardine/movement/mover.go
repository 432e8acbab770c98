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
	recent := make([]float64, s.Draws*s.LastYears) // by draw, and then years back
	for k := range recent {
		recent[k] = scale * past(k/s.LastYears, s.Last-k%s.LastYears)
	}
	stream := s.Seed.For("resample")
	move := s.Column(sardine.Move)
	return s.step(s.LastYears > 1 && scale > 0, func(year int) {
		for first := 0; first < len(move); first += s.Draws {
			for draw := range min(s.Draws, len(move)-first) {
				i := first + draw
				move[i] = recent[draw*s.LastYears+stream.Pick(year, i, s.LastYears)]
			}
		}
	}), nil
}
