package equations

import (
	"cmp"
	"fmt"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
)

// isQuiet holds in the past of a fit, which has no random numbers.
func (x *expander) isQuiet() bool { return x.inPast && x.isFitted(x.line) }

// draw expands normal(sd) as sd·η, and lognormal(cv) as exp(s·η − s²/2) with s² = ln(1 + cv²).
func (x *expander) draw(call *formula.Node, age int) (term, error) {
	if x.isQuiet() {
		return constant(map[string]float64{"normal": 0, "lognormal": 1, "uniform": 0.5}[call.Word]), nil
	}
	if call.Word == "uniform" {
		return x.noise(call, NoAge, noise.Stream.Uniforms), nil
	}
	spread, err := x.expand(call.Args[0], age)
	if err != nil {
		return term{}, err
	}
	eta := x.noise(call, age, noise.Stream.Normals)
	if call.Word == "normal" {
		return apply("*", eta, spread), nil
	}
	variance := apply("ln", apply("+", constant(1), apply("*", spread, spread)))
	return apply("exp", apply("-", apply("*", eta, apply("sqrt", variance)), apply("/", variance, constant(2)))), nil
}

// noise gives a call's random numbers. They belong to the seed, the line's name, the call's place
// among the line's random calls, the age, the year and the simulation.
func (x *expander) noise(call *formula.Node, age int, fill func(noise.Stream, int, []float64)) term {
	if x.randomCalls[x.line] == nil {
		x.randomCalls[x.line] = calls(x.line.Formula.Root, isRandom)
	}
	place := slices.Index(x.randomCalls[x.line], call)
	purpose := fmt.Sprintf("line %s, call %d, age %d", x.line.Name, place, age)
	if x.line.Purposes != nil {
		purpose = x.line.Purposes[place]
	}
	stream := x.Seed.For(purpose)
	name := Name(call.Word + " for " + purpose)
	input := &formula.Input{
		Random: true,
		Has:    func(int) bool { return true },
		Fill:   func(year int, out []float64) { fill(stream, year, out) },
	}
	if x.inPast {
		name, input = inYear(name, x.year), fixedIn(input, x.year)
	}
	return term{Node: x.input(name, input), random: true}
}

// calls lists a tree's calls of some kind, from the left.
func calls(n *formula.Node, wanted func(*formula.Node) bool) (found []*formula.Node) {
	if wanted(n) {
		found = append(found, n)
	}
	for _, arg := range n.Args {
		found = append(found, calls(arg, wanted)...)
	}
	return found
}

// sample expands resample(x, from, to) and quantile(x, p, from, to), which take x in years that a table or the past has.
func (x *expander) sample(call *formula.Node, age int) (term, error) {
	ends := call.Args[len(call.Args)-2:]
	from, fromMoves, fromErr := x.yearOf(ends[0], age)
	to, toMoves, toErr := x.yearOf(ends[1], age)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return term{}, err
	}
	if fromMoves || toMoves || from > to {
		return term{}, errorAt(ends[0], "%s takes a first and a last year, as in %s", call.Word, usages[call.Word])
	}
	var values []term
	for year := to; year >= from; year-- {
		t, err := x.ofPast(call.Args[0], age, year)
		if err != nil {
			return term{}, err
		}
		values = append(values, t)
	}
	switch {
	case call.Word == "quantile":
		return x.quantile(call, age, values)
	case len(values) == 1:
		return values[0], nil
	case x.isQuiet():
		return reduce("average", values), nil
	}
	u := x.noise(call, NoAge, noise.Stream.Uniforms) // a year's ages go together
	return over(append([]term{u}, values...), func(n []*formula.Node) *formula.Node { return formula.Pick(n[0], n[1:]...) }), nil
}

func (x *expander) quantile(call *formula.Node, age int, values []term) (term, error) {
	p, err := x.expand(call.Args[1], age)
	if err != nil {
		return term{}, err
	}
	// Plain numbers are put in order here, which saves doing so in every simulation.
	slices.SortStableFunc(values, func(a, b term) int { return cmp.Compare(a.Number, b.Number) })
	return over(append([]term{p}, values...), func(n []*formula.Node) *formula.Node { return formula.Quantile(n[0], n[1:]...) }), nil
}

// ofPast is a part of the line as it was in one year, from the tables and the past alone.
func (x *expander) ofPast(n *formula.Node, age, year int) (term, error) {
	t, err := x.in(year).expand(n, age)
	if err != nil {
		return term{}, errorAt(n, "%w", err)
	}
	return x.past.keep(Name(fmt.Sprintf("%s, part %d", x.line.Name, len(x.past.formulas))), t), nil
}

// once is x as it was in the first year. If that is projected, a hidden line keeps it.
func (x *expander) once(call *formula.Node, age int) (term, error) {
	if x.inPast || !x.keepsInLine(x.line, call) {
		return x.ofPast(call.Args[0], age, x.start(x.line))
	}
	kept := variable(atAge(onceName(x.line, x.years[x.line], call), age))
	if x.inWindow { // whose years may come before the hidden line's
		kept.Args = []*formula.Node{formula.YearNode(x.First, false)}
	}
	return term{Node: kept}, nil
}

// keepsInLine is false of a call of once whose value was settled in the years of a fit.
func (m *plan) keepsInLine(l *Line, once *formula.Node) bool {
	return !m.isFitted(l) || calls(once, isRandom) != nil
}

func onceName(l *Line, year int, call *formula.Node) Name {
	return Hidden(fmt.Sprintf("%s (once, %d, %d)", l.Name, year, call.At))
}

func isOnce(n *formula.Node) bool { return n.Kind == formula.Call && n.Word == "once" }
