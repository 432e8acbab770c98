package noise

import (
	"sync"
	"sync/atomic"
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
	ready   atomic.Bool
}

// share fills out with a copy of the column.
func (c column) share(out []float64) {
	if c.stream.unshared || len(out) > longestShared {
		c.fill(out)
		return
	}
	m, isNew := c.find(len(out))
	if !isNew && !m.ready.Load() {
		// Another scenario is making it. Rather than wait, make the next step's, which both will want.
		next := c
		next.step++
		if ahead, isNew := next.find(len(out)); isNew {
			ahead.numbers()
		}
	}
	copy(out, m.numbers())
}

// find gives the column with at least so many numbers, and says whether nobody has asked for it before.
func (c column) find(length int) (m *made, isNew bool) {
	shared.Lock()
	defer shared.Unlock()
	if known := shared.columns[c]; known != nil && known.length >= length {
		return known, false
	}
	if len(shared.columns) >= mostShared {
		clear(shared.columns)
	}
	m = &made{length: length}
	m.numbers = sync.OnceValue(func() []float64 {
		defer m.ready.Store(true)
		numbers := make([]float64, length)
		c.fill(numbers)
		return numbers
	})
	shared.columns[c] = m
	return m, true
}
