package equations

import (
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/vector"
)

// variable expands a name, with any year in brackets.
func (x *expander) variable(n *formula.Node, age int) (term, error) {
	name := Name(n.Word)
	p, isParameter := x.line.Parameters[name]
	isWord := name.Check() != nil && !strings.HasPrefix(n.Word, hidden)
	switch {
	case n.Args != nil && (isParameter || isWord || x.line.isAge(n)):
		return term{}, errorAt(n, "%s is a number or a parameter, and takes no year in brackets", name)
	case isParameter:
		return x.parameter(name, p, age), nil
	case x.line.isAge(n):
		return constant(float64(age)), nil
	case isWord:
		return x.word(n), nil
	}
	year, moves := 0, true
	if n.Args != nil {
		var err error
		if year, moves, err = x.yearOf(n.Args[0], age); err != nil {
			return term{}, err
		}
	}
	if !x.byAge[name] && !x.inTables(name) {
		age = NoAge
	}
	if x.solving != nil && (moves && year == 0 || !moves && year == x.year) {
		if t, err := x.solving.through(x, name, age); t.unknown || err != nil {
			return t, err
		}
	}
	switch {
	case x.inPast && moves:
		return x.past.value(name, age, x.year+year)
	case x.inPast || !moves && (year < x.First || x.isOnlyInTables(name, age)):
		return x.past.value(name, age, year)
	}
	return x.projected(n, age, year, moves)
}

// word expands y, first, last or pi.
func (x *expander) word(n *formula.Node) term {
	switch {
	case n.Word == "first":
		return constant(float64(x.start(x.line)))
	case n.Word == "last":
		return constant(float64(x.Last))
	case n.Word == "y" && x.inPast:
		return constant(float64(x.year))
	}
	return term{Node: n}
}

// parameterName is that of a parameter which differs between draws. No quantity can have it.
func parameterName(name Name, of *Origin) Name { return "parameter " + name + " of " + Name(of.Who) }

func (x *expander) parameter(name Name, p Parameter, age int) term {
	own := parameterName(name, x.line.Origin)
	switch {
	case x.inputs[own] != nil:
		return term{Node: variable(own)}
	case p.ByAge:
		return constant(p.Values[age-x.Ages[0]])
	case slices.Min(p.Values) == slices.Max(p.Values):
		return constant(p.Values[0])
	}
	return term{Node: x.input(own, &formula.Input{Yearless: true, Fill: func(_ int, out []float64) {
		copy(out, p.Values)
		vector.Repeat(out, len(p.Values))
	}})}
}

// yearOf works out what stands in brackets: a lag, as 0 or less, or else a year.
func (x *expander) yearOf(index *formula.Node, age int) (year int, moves bool, err error) {
	symbolic := x.expander(x.line, otherYears, false)
	t, err := symbolic.expand(index, age)
	if err != nil {
		return 0, false, err
	}
	if year, moves, err = formula.YearOf(t.Node, x.start(x.line), x.Last); err != nil {
		err = errorAt(index, "%w", err)
	}
	return year, moves, err
}

// isOnlyInTables holds for a name that the tables have, and that nothing makes.
func (x *expander) isOnlyInTables(name Name, age int) bool {
	_, err := x.table(name, age)
	return err == nil && !x.Made(name) && x.lines[name] == nil && x.Definition(name) == nil
}

// projected is a name in a projected year, or at a lag from one.
func (x *expander) projected(n *formula.Node, age, year int, moves bool) (term, error) {
	name := Name(n.Word)
	if idle, ok := x.Idle[name]; ok && !math.IsNaN(idle) && moves && year == 0 && !x.inWindow {
		return constant(idle), nil
	}
	read := &formula.Node{Kind: formula.Variable, Word: string(atAge(name, age)), At: n.At}
	if age != NoAge && x.lines[name] == nil {
		input, err := x.table(name, age)
		switch {
		case err != nil:
			return term{}, errorAt(n, "%w", err)
		case input.Yearless && input.Draws == 1:
			return term{Node: single(input, 0)}, nil
		case input.Yearless: // which serves every year
			return term{Node: x.input(Name(read.Word), input)}, nil
		}
		x.inputs[Name(read.Word)] = input
	}
	if year != 0 {
		read.Args = []*formula.Node{formula.YearNode(year, moves)}
	}
	return term{Node: read}, nil
}
