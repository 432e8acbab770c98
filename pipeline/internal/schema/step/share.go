package step

import (
	"sync"

	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/model"
)

// A fit's errors do not depend on the stock. So scenarios that have the same recruitment, and the
// trials of a tune, use one copy of its factors. These counts of numbers hold the copies to 32 MB.
const largestShared, mostShared = 600_000, 4_000_000

var shared = struct {
	sync.Mutex
	factors map[factorsKey]*factors
	size    int
}{factors: map[factorsKey]*factors{}}

// factorsKey is all that factors depend on. A fit never changes, so it is known by where its numbers are.
type factorsKey struct {
	parameters               *model.Theta
	lastResidual             *float64 // nil where errors are independent
	stream                   noise.Stream
	first, last, simulations int
}

// sizeOfFactors counts the fit's parameters too, which their key keeps from being freed.
func sizeOfFactors(s Setup, fit Fit) int {
	return s.Simulations()*(s.Source.Last-s.Source.First+1) + len(fit.Parameters)*len(fit.Names)
}

func sharedFactors(s Setup, fit Fit, stream noise.Stream) *factors {
	key := factorsKey{
		parameters: &fit.Parameters[0], stream: stream,
		first: s.Source.First, last: s.Source.Last, simulations: s.Simulations(),
	}
	if fit.Relation.AR1 {
		key.lastResidual = &fit.LastResidual[0]
	}
	shared.Lock()
	defer shared.Unlock()
	if shared.factors[key] == nil {
		if shared.size+sizeOfFactors(s, fit) > mostShared {
			clear(shared.factors)
			shared.size = 0
		}
		shared.size += sizeOfFactors(s, fit)
		// They outlast the scenario, and so cannot use its pool.
		column := func() []float64 { return make([]float64, s.Simulations()) }
		shared.factors[key] = &factors{source: newResiduals(fit, column, stream.Unshared()), first: key.first}
	}
	return shared.factors[key]
}

// factors holds each year's exp(e), from when a scenario first asks for it.
type factors struct {
	mu     sync.Mutex
	source *residuals
	first  int
	byYear [][]float64
}

func (f *factors) in(year int, room []float64) []float64 {
	f.mu.Lock()
	defer f.mu.Unlock()
	for next := f.first + len(f.byYear); next <= year; next++ {
		f.byYear = append(f.byYear, f.source.nextFactors(next, make([]float64, len(room))))
	}
	return f.byYear[year-f.first]
}
