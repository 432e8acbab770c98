package vector

import (
	"slices"
	"sync"
)

// Pool hands out slices of one length. A new slice costs more than the arithmetic that fills it, since the
// system must supply each of its pages, so a projection takes over those of the one before.
// It is not safe for concurrent use.
type Pool struct {
	length    int
	all, free [][]float64
	most      int
}

// idle has, for each length, a sync.Pool of the pools that have been closed.
var idle sync.Map

func idleOf(length int) *sync.Pool {
	pools, _ := idle.LoadOrStore(length, new(sync.Pool))
	return pools.(*sync.Pool)
}

// NewPool returns an empty pool.
func NewPool(length int) *Pool { return &Pool{length: length} }

// Get returns a slice with any contents.
func (p *Pool) Get() []float64 {
	if p.all == nil {
		if closed, ok := idleOf(p.length).Get().(*Pool); ok {
			p.all, p.free = closed.all, slices.Clone(closed.all)
		}
	}
	if len(p.free) == 0 {
		p.all = append(p.all, make([]float64, p.length))
		p.free = append(p.free, p.all[len(p.all)-1])
	}
	last := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	p.most = max(p.most, len(p.all)-len(p.free))
	return last
}

// Filled returns a slice in which every value is x.
func (p *Pool) Filled(x float64) []float64 {
	values := p.Get()
	Fill(values, x)
	return values
}

// MostInUse is the greatest number of its slices that have been in use at once.
func (p *Pool) MostInUse() int { return p.most }

// Put takes back a slice that Get returned.
func (p *Pool) Put(values []float64) { p.free = append(p.free, values) }

// Close takes back every slice, for other pools to use. None may be read afterwards.
func (p *Pool) Close() {
	const mostPassedOn = 25_000_000 // values. More would stay with a pool that needs few, and defeat the limit on memory
	if p.all != nil && len(p.all)*p.length <= mostPassedOn {
		idleOf(p.length).Put(&Pool{all: p.all})
	}
	p.all, p.free = nil, nil
}
