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
}

// Every scenario, and every trial of a tune, asks for the same numbers, and a copy takes
// a twentieth of the time that making them does. These limits hold the copies to 100 MB.
const mostShared, longestShared = 500, 25_000

var shared = memo.Of[column, []float64]{Most: mostShared}

// share fills out with a column that was made before, or else by calling fill.
// More simulations only extend a column, so a longer one serves too.
func share(c column, out []float64, fill func()) {
	if len(out) > longestShared {
		fill()
		return
	}
	numbers, known := shared.Known(c)
	if known && len(numbers) >= len(out) {
		copy(out, numbers)
		return
	}
	fill()
	shared.Keep(c, slices.Clone(out))
}
