package formula

import (
	"math"
	"slices"
	"sync"

	"github.com/tphakala/simd/f64"

	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/numeric/vector"
)

// block is how many values are worked out at once: few enough to stay in the processor's cache.
const block = 2048

// leastShared is the work, in operations on one value, from which it pays to share a run among the processors.
const leastShared = 400_000

// registers is one processor's room for a block of a program.
type registers struct {
	values  [][]float64 // by operation
	buffers []float64   // those of all the slots, end to end
	width   int         // of each
	in      [][]float64
}

var spareRegisters = sync.Pool{New: func() any { return new(registers) }}

// registers gives some that hold the program's numbers. They must go back to spareRegisters.
func (p *program) registers() *registers {
	r := spareRegisters.Get().(*registers)
	r.width = min(block, p.size)
	r.values = slices.Grow(r.values[:0], len(p.all))[:len(p.all)]
	r.buffers = slices.Grow(r.buffers[:0], p.slots*r.width)
	for _, o := range p.steps {
		if o.isNumber() {
			vector.Fill(r.buffer(o, r.width), o.number)
		}
	}
	return r
}

func (r *registers) buffer(o *operation, length int) []float64 {
	return r.buffers[o.slot*r.width : o.slot*r.width+length]
}

// run writes a year's values of each root, and says whether all of them are there.
func (p *program) run(year int, outs ...[]float64) (complete bool) {
	for _, o := range p.all {
		if o.column != nil {
			o.whole = o.column.At(o.year.in(year))
		}
		if o.isYear {
			o.number = float64(year)
		}
	}
	for _, o := range p.invariants {
		if o.whole == nil {
			o.whole = o.inOnePiece(p.size, map[*operation][]float64{})
		}
	}
	blocks := (p.size + block - 1) / block
	unsettled := make([]bool, blocks)
	shares := min(parallel.Available(), 1+p.size*len(p.steps)/leastShared)
	_ = parallel.Each(shares, func(share int) error { // which cannot fail
		r := p.registers()
		defer spareRegisters.Put(r)
		for b := share * blocks / shares; b < (share+1)*blocks/shares; b++ {
			unsettled[b] = !p.runBlock(r, b*block, min((b+1)*block, p.size), outs)
		}
		return nil
	})
	complete = true
	for b := range unsettled {
		if unsettled[b] {
			complete = p.settle(year, b*block, min((b+1)*block, p.size), outs) && complete
		}
	}
	p.counted[year] = true
	return complete
}

// runBlock works out the values from start up to end, and says whether all the results are finite.
func (p *program) runBlock(r *registers, start, end int, outs [][]float64) (finite bool) {
	for _, o := range p.steps {
		switch {
		case o.whole != nil:
			r.values[o.index] = o.whole[start:end]
		case o.function == nil:
			r.values[o.index] = r.buffer(o, end-start)
		case o.out != none:
			r.call(o, outs[o.out][start:end])
		default:
			r.call(o, r.buffer(o, end-start))
		}
	}
	finite = true
	for k, root := range p.roots {
		if root.out != k {
			copy(outs[k][start:end], r.values[root.index])
		}
		finite = finite && vector.AllFinite(outs[k][start:end])
	}
	return finite
}

func (r *registers) call(o *operation, out []float64) {
	r.values[o.index] = out
	r.in = r.in[:0]
	for _, arg := range o.args {
		r.in = append(r.in, r.values[arg.index])
	}
	if x, least, most, ok := o.bounds(); ok {
		f64.Clamp(out, r.in[x], least, most)
		f64.AddScalar(out, out, 0) // which turns −0 into 0
		spoil(out, r.in[x])
		return
	}
	o.function.apply(out, r.in)
}

// bounds gives the range to which a min or max with a constant holds its other argument, the x-th. That has a quicker loop.
func (o *operation) bounds() (x int, least, most float64, ok bool) {
	isMin, isMax := o.function.Name == "min", o.function.Name == "max"
	k := slices.IndexFunc(o.args, (*operation).isConstant)
	switch {
	case k < 0 || !isMin && !isMax || !isFinite(o.args[k].number):
		return 0, 0, 0, false
	case isMin:
		return 1 - k, math.Inf(-1), o.args[k].number, true
	}
	return 1 - k, o.args[k].number, math.Inf(1), true
}

// inOnePiece works out all of an operation's values with no blocks. done has those of operations that it shares.
func (o *operation) inOnePiece(size int, done map[*operation][]float64) []float64 {
	switch {
	case o.whole != nil:
		return o.whole
	case o.function == nil:
		return slices.Repeat([]float64{o.number}, size)
	case done[o] == nil:
		var in [][]float64
		for _, arg := range o.args {
			in = append(in, arg.inOnePiece(size, done))
		}
		done[o] = make([]float64, size)
		o.function.apply(done[o], in)
	}
	return done[o]
}
