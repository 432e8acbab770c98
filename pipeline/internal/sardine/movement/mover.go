package movement

import "errors"

// moveR takes one of the last few years of the simulation's own draw at random,
// with replacement, times a scale. A scale of 0.5 gives 0.5MoveR.
var moveR = &Hypothesis{
	Name:     "MoveR",
	Requires: []string{"last_years"},
	Accepts:  []string{"scale"},
	History:  func(o Options) int { return o.LastYears },
	Start:    startMoveR,
}

func startMoveR(s Setup) (Generator, error) {
	scale := 1.0
	if s.Scale != nil {
		scale = *s.Scale
	}
	if s.LastYears < 1 || scale < 0 || scale > 1 {
		return nil, errors.New("last_years must be at least 1, and scale from 0 to 1")
	}
	stream := s.Seed.For("resample")
	return func(year int, _, _, move []float64) {
		for i := range move {
			move[i] = scale * s.Past(i, s.Last-stream.Pick(year, i, s.LastYears))
		}
	}, nil
}
