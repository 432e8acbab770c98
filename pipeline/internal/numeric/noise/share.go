package noise

import (
	"sync"
)

// Every scenario, and every trial of a tune, asks for the same numbers, and a copy takes
// a twentieth of the time that making them does. These limits hold the copies to 100 MB.
const mostShared, longestShared = 500, 25_000

var shared = struct {
	sync.Mutex
	columns map[column]*made
}{columns: map[column]*made{}}

// made is a column's numbers, which whoever first asks for them makes.
type made struct {
	length  int
	numbers func() []float64
}

// share fills out with a copy of the column.
func (c column) share(out []float64) {
	if len(out) > longestShared || c.stream.unshared {
		c.fill(out)
		return
	}
	copy(out, c.find(len(out)).numbers())
}

// find gives the column with at least so many numbers.
func (c column) find(length int) *made {
	shared.Lock()
	defer shared.Unlock()
	if known := shared.columns[c]; known != nil && known.length >= length {
		return known
	}
	if len(shared.columns) >= mostShared {
		clear(shared.columns)
	}
	shared.columns[c] = &made{length: length, numbers: sync.OnceValue(func() []float64 {
		numbers := make([]float64, length)
		c.fill(numbers)
		return numbers
	})}
	return shared.columns[c]
}
