package formula

import (
	"cmp"
	"math"
	"slices"
)

// These words have a space, so that no formula can have them.
const solveWord, unknownWord = "root of", "the unknown"

// Solve is the value of Unknown, between two others, at which gap is 0. With no root it is the end at which gap is nearer 0.
func Solve(gap, low, high *Node) *Node {
	return &Node{Kind: Call, Word: solveWord, Args: []*Node{gap, low, high}}
}

// Unknown stands in the gap of Solve for the value that is tried.
var Unknown = &Node{Kind: Variable, Word: unknownWord}

// solve binds a call of Solve.
func (b binder) solve(call *Node) (*operation, error) {
	ends, err := b.program(call.Args[1], call.Args[2])
	if err != nil {
		return nil, err
	}
	// The unknown is a column that holds the values under trial. As it changes, it is no invariant.
	trial := b.newColumn()
	trial.known = 1
	trial.check = func(_, _ int) error { return nil }
	inner := b
	inner.trial = trial
	gap, err := inner.program(call.Args[0])
	if err != nil {
		return nil, err
	}
	c := b.newColumn()
	c.Yearly = gap.yearly || ends.yearly
	c.known = max(gap.known, ends.known)
	c.reads = slices.DeleteFunc(slices.Concat(gap.reads, ends.reads), func(o *operation) bool { return o.column == trial })
	c.check = func(first, last int) error { return cmp.Or(gap.covers(first, last), ends.covers(first, last)) }
	c.extent = func() period { return gap.extent().within(ends.extent()) }
	c.compute = func(year int, out []float64) {
		low, high := b.Pool.Get(), b.Pool.Get()
		defer b.Pool.Put(low)
		defer b.Pool.Put(high)
		ends.run(year, low, high)
		rootless := findRoots(out, low, high, func(x, fx []float64) {
			trial.kept[0] = x
			gap.run(year, fx)
		})
		if b.OnSolved != nil {
			b.OnSolved(call, rootless, len(out))
		}
	}
	return reading(c, year{anchor: thisYear}, call), nil
}

// bracket is the search for one root, which lies between a, the latest point, and b. c is the point last dropped.
type bracket struct {
	a, b, c, fa, fb, fc float64
	done                bool
}

// findRoots fills roots by Chandrupatla's method (1997), and returns how many of the brackets held none.
// f works out all the functions at once. Each search goes its own way, whatever the others do.
func findRoots(roots, low, high []float64, f func(x, fx []float64)) (rootless int) {
	const mostSteps = 200
	brackets := make([]bracket, len(roots))
	atLow, fx := make([]float64, len(roots)), make([]float64, len(roots))
	f(low, atLow)
	f(high, fx)
	searching := 0
	for i := range brackets {
		s := &brackets[i]
		*s = bracket{a: low[i], fa: atLow[i], b: high[i], fb: fx[i]}
		s.done = s.fa == 0 || s.fb == 0 || math.Signbit(s.fa) == math.Signbit(s.fb) || math.IsNaN(s.fa+s.fb)
		roots[i] = s.best()
		switch {
		case !s.done:
			roots[i] = (s.a + s.b) / 2
			searching++
		case s.fa != 0 && s.fb != 0:
			rootless++
		}
	}
	started := slices.Clone(brackets)
	for step := 0; searching > 0 && step < mostSteps; step++ {
		f(roots, fx)
		for i := range brackets {
			if s := &brackets[i]; !s.done {
				if roots[i] = s.next(roots[i], fx[i]); s.done {
					searching--
				}
			}
		}
	}
	// A pole or a jump changes the sign too, but the function comes nowhere near 0 there.
	const leastJump = 1e-3
	for i, ends := range started {
		s := brackets[i]
		if s != ends && min(math.Abs(s.fa), math.Abs(s.fb)) > leastJump*max(math.Abs(ends.fa), math.Abs(ends.fb)) {
			roots[i] = ends.best()
			rootless++
		}
	}
	return rootless
}

// best is the end at which the function is nearer 0, or NaN if it has no value at one of them.
func (s *bracket) best() float64 {
	if math.Abs(s.fa) <= math.Abs(s.fb) {
		return s.a + nanUnlessFinite(s.fa+s.fb)
	}
	return s.b + nanUnlessFinite(s.fa+s.fb)
}

// next takes in the function at x, and returns the next point to try, or the root once it is done.
func (s *bracket) next(x, fx float64) float64 {
	const relative, absolute = 1e-14, 1e-30
	if math.Signbit(fx) == math.Signbit(s.fa) {
		s.c, s.fc = s.a, s.fa
	} else {
		s.c, s.fc = s.b, s.fb
		s.b, s.fb = s.a, s.fa
	}
	s.a, s.fa = x, fx
	least := (relative*math.Abs(s.best()) + absolute) / math.Abs(s.b-s.a) // the shortest step, as a share of the bracket
	if s.done = fx == 0 || !(least < 0.5); s.done {
		return s.best()
	}
	t := 0.5
	xi, phi := (s.a-s.b)/(s.c-s.b), (s.fa-s.fb)/(s.fc-s.fb)
	if phi*phi < xi && (1-phi)*(1-phi) < 1-xi { // then inverse quadratic interpolation is safe
		t = s.fa/(s.fb-s.fa)*s.fc/(s.fb-s.fc) + (s.c-s.a)/(s.b-s.a)*s.fa/(s.fc-s.fa)*s.fb/(s.fc-s.fb)
	}
	return s.a + min(max(t, least), 1-least)*(s.b-s.a)
}
