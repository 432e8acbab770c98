package formula

import (
	"cmp"
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/vector"
)

// interval is the least and the greatest that a value may be. A missing one may be any number.
type interval struct{ low, high float64 }

var anything = interval{-math.MaxFloat64, math.MaxFloat64}

func exactly(x float64) interval {
	if !isFinite(x) {
		return anything
	}
	return interval{x, x}
}

func (in interval) isExact() bool { return in.low == in.high }

// traced is an operation's value for one draw or simulation.
type traced struct {
	interval
	// origin is the function that made it missing from numbers, as in 0 / 0. It is nil if an input was missing.
	origin *operation
}

// settle works out again, by interval arithmetic, each result from start up to end that is not finite. One that
// is the same whatever its missing inputs may be has that value, as 0 * x and min(80, x) < 100 do. Any other
// is missing. It says whether none is.
func (p *program) settle(year, start, end int, outs [][]float64) (complete bool) {
	complete = true
	values := make([]traced, len(p.all))
	mayDecide := slices.ContainsFunc(p.all, (*operation).mayDecide)
	for i := start; i < end; i++ {
		if allFiniteAt(outs, i) {
			continue
		}
		if !mayDecide && len(outs) == 1 && p.lacksInput(i) {
			complete, outs[0][i] = false, math.NaN()
			continue
		}
		for _, o := range p.all {
			values[o.index] = o.trace(i, values, mayDecide)
		}
		for k, root := range p.roots {
			result := values[root.index]
			if result.isExact() {
				outs[k][i] = result.low + 0 // which is never −0
				continue
			}
			complete = false
			outs[k][i] = math.NaN()
			if result.origin != nil && !p.counted[year] {
				p.undefined.add(year, i, result.origin, values)
			}
		}
	}
	return complete
}

func allFiniteAt(columns [][]float64, i int) bool {
	for _, column := range columns {
		if !isFinite(column[i]) {
			return false
		}
	}
	return true
}

func (p *program) lacksInput(i int) bool {
	for _, o := range p.reads {
		if math.IsNaN(o.whole[i]) {
			return true
		}
	}
	return false
}

// mayDecide is false of an operation whose result is as little known as a missing argument.
// A program of only those needs no intervals, which are slow.
func (o *operation) mayDecide() bool {
	if o.function == nil || o.out != none && slices.Contains(comparisons, o.function.Name) {
		return false
	}
	return !slices.Contains([]string{"+", "-", "/"}, o.function.Name)
}

// trace works out the i-th value from those of the arguments. Without bounded, a missing argument is not looked into.
func (o *operation) trace(i int, values []traced, bounded bool) traced {
	switch {
	case o.column != nil:
		return traced{interval: exactly(o.whole[i])}
	case o.function == nil:
		return traced{interval: exactly(o.number)}
	case o.function.Name == IfElse && values[o.args[0].index].isExact():
		return values[o.args[2-int(vector.Truth(values[o.args[0].index].low != 0))].index]
	}
	result := traced{interval: anything}
	exact := true
	for _, arg := range o.args {
		exact = exact && values[arg.index].isExact()
		result.origin = cmp.Or(result.origin, values[arg.index].origin)
	}
	switch {
	case exact:
		result = traced{interval: exactly(o.ofExact(values))}
		if !result.isExact() {
			result.origin = o
		}
	case bounded && o.function.Of != nil:
		var args [3]interval
		for k, arg := range o.args {
			args[k] = values[arg.index].interval
		}
		if result.interval = o.function.over(args); result.isExact() {
			result.origin = nil
		}
	}
	return result
}

// ofExact is the function of arguments that are all known.
func (o *operation) ofExact(values []traced) float64 {
	if o.function.Of != nil {
		var x [3]float64
		for k, arg := range o.args {
			x[k] = values[arg.index].low
		}
		return o.function.Of(x[0], x[1], x[2])
	}
	in := make([][]float64, len(o.args))
	for k, arg := range o.args {
		in[k] = []float64{values[arg.index].low}
	}
	out := []float64{0}
	o.function.column(out, in)
	return out[0]
}

// over bounds the function on some intervals. Unless it is periodic, it is monotonic in each
// argument between the critical points, so its extremes are among its values there.
func (f *Function) over(args [3]interval) interval {
	wavers := f.Periodic || f.Name == "^" && args[0].low < 0 && !args[1].isExact()
	if wavers {
		return anything
	}
	found := interval{math.Inf(1), math.Inf(-1)}
	var room [3][6]float64
	as, bs, cs := criticalPoints(room[0][:0], args, 0), criticalPoints(room[1][:0], args, 1), criticalPoints(room[2][:0], args, 2)
	for _, a := range as {
		for _, b := range bs {
			for _, c := range cs {
				x := f.Of(a, b, c)
				isPole := math.IsInf(x, 0) && (a == 0 || b == 0 || f.Name == "logit")
				if math.IsNaN(x) || isPole {
					return anything
				}
				found = interval{min(found.low, x), max(found.high, x)}
			}
		}
	}
	if found.low >= anything.high || found.high <= anything.low { // it overflows throughout
		return anything
	}
	return interval{max(found.low, anything.low), min(found.high, anything.high)}
}

// criticalPoints lists an argument's ends, and the points between them at which it is 0 or meets another argument.
func criticalPoints(points []float64, args [3]interval, k int) []float64 {
	own := args[k]
	points = append(points, own.low)
	if own.isExact() {
		return points
	}
	points = append(points, own.high)
	for _, x := range [...]float64{0, args[0].low, args[1].low} {
		if x > own.low && x < own.high {
			points = append(points, x)
		}
	}
	return points
}
