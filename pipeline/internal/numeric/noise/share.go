package noise

import (
	"slices"

	"agulhas/internal/memo"
)

// column is all that a step's numbers depend on.
type column struct {
	stream    Stream
	step      int
	lognormal bool
	mean, sd  float64
	length    int
}

// Every scenario, and every trial of a tune, asks for the same numbers, and a copy takes
// a twentieth of the time that making them does. These limits hold the copies to 100 MB.
const mostShared, longestShared = 500, 25_000

var shared = memo.Of[column, []float64]{Most: mostShared}

// share fills out with a column that was made before, or else by calling fill.
func share(c column, out []float64, fill func()) {
	c.length = len(out)
	if c.length > longestShared {
		fill()
		return
	}
	numbers, _ := shared.Get(c, func() ([]float64, error) { // which cannot fail
		fill()
		return slices.Clone(out), nil
	})
	copy(out, numbers)
}
