package equations

import (
	"cmp"
	"fmt"
	"slices"

	"agulhas/pipeline/internal/formula"
)

// solving is a call of solve, whose gap is being written out in terms of the unknown.
type solving struct {
	name   Name
	ofRule bool
	// between has each name of the same year, once it has been tried, and is empty while it is.
	between map[Name]term
}

func (x *expander) solve(call *formula.Node) (term, error) {
	if x.byAge[x.line.Name] {
		return term{}, errorAt(call, "solve finds one value, and this has ages; solve for a multiplier of them")
	}
	inner := x.expander(x.line, x.year, x.inPast)
	inner.solving = &solving{name: x.line.Name, ofRule: x.line.IsRule, between: map[Name]term{}}
	gap, err := inner.expand(call.Args[0], NoAge)
	if x.inPast && (isLacking(err) || err == nil && !gap.unknown) {
		err = x.refuseTabled(call.Args[0], err)
	}
	if err != nil {
		return term{}, err
	}
	if !gap.unknown && !gap.is(0) {
		by := ""
		if x.line.IsRule {
			by = " by the rule's own lines"
		}
		return term{}, errorAt(call.Args[0], "this does not depend on %s in the same year%s, so there is nothing to solve", x.line.Name, by)
	}
	low, lowErr := x.expand(call.Args[1], NoAge)
	high, highErr := x.expand(call.Args[2], NoAge)
	if err := cmp.Or(lowErr, highErr); err != nil {
		return term{}, err
	}
	t := over([]term{gap, low, high}, func(n []*formula.Node) *formula.Node { return formula.Solve(n[0], n[1], n[2]) })
	t.unknown = false
	x.solves[t.Node] = x.line
	return t, nil
}

// refuseTabled explains a gap of the past that a table has cut off from the unknown. Of any other it returns lack.
func (x *expander) refuseTabled(gap *formula.Node, lack error) error {
	for _, name := range x.behind(gap) {
		line := x.lineOrDefinition(name, x.year)
		if line == nil || !x.past.inTable(name, x.ages(x.byAge[name])[0], x.year) ||
			!slices.Contains(x.behind(line.Formula.Root), x.line.Name) {
			continue
		}
		err := fmt.Errorf("a table gives %s in %d, so it does not depend on %s; give its formula another name, "+
			"as in pred = …, %[3]s = solve(pred - %[1]s, …) and %[1]s = min(tac, …)", name, x.year, x.line.Name)
		if lack != nil {
			return lacking{cause: err}
		}
		return err
	}
	return lack
}

// behind lists the names that a part of the line rests on within its year, as far as the line's own.
func (x *expander) behind(n *formula.Node) (names []Name) {
	isUnlagged := func(v *formula.Node) bool {
		return v.Kind == formula.Variable && (v.Args == nil || v.Args[0].Word == "y")
	}
	for waiting := []*formula.Node{n}; len(waiting) > 0; waiting = waiting[1:] {
		for _, v := range calls(waiting[0], isUnlagged) {
			name := Name(v.Word)
			if slices.Contains(names, name) {
				continue
			}
			names = append(names, name)
			if line := x.lineOrDefinition(name, x.year); line != nil && name != x.line.Name {
				waiting = append(waiting, line.Formula.Root)
			}
		}
	}
	return names
}

// through writes out a name of the same year by its own line, if that leads to the unknown. Otherwise the term is empty.
func (s *solving) through(x *expander, name Name, age int) (term, error) {
	if name == s.name {
		return term{Node: formula.Unknown, unknown: true}, nil
	}
	if t, tried := s.between[atAge(name, age)]; tried {
		return t, nil
	}
	s.between[atAge(name, age)] = term{} // a cycle is reported when the lines are put in order
	line := x.lineOrDefinition(name, x.year)
	if line == nil || s.ofRule != line.IsRule && x.lines[name] != nil || x.inPast && x.past.inTable(name, age, x.year) {
		return term{}, nil
	}
	inner := x.expander(line, x.year, x.inPast)
	inner.solving = s
	root := line.Formula.Root
	isSolve := root.Kind == formula.Call && root.Word == "solve"
	if isSolve {
		root = root.Args[0]
	}
	t, err := inner.expand(root, age)
	switch {
	case isLacking(err) && x.inPast:
		return term{}, x.past.trace(err, line, age, x.year)
	case isLacking(err):
		return term{}, err
	case err != nil:
		return term{}, line.fault(err)
	case t.unknown && isSolve:
		return term{}, line.fault(fmt.Errorf("it and %s each need the other's value, and solve finds one at a time", s.name))
	}
	s.between[atAge(name, age)] = t
	return t, nil
}

// lineOrDefinition is a name's line in a year or, if it has none at all, its formula as a derived quantity.
func (m *plan) lineOrDefinition(name Name, year int) *Line {
	if m.lines[name] != nil {
		return m.line(name, year)
	}
	if f := m.Definition(name); f != nil {
		return &Line{Name: name, Formula: f, Origin: &Origin{Who: "the study", Fitted: m.isPast(year)}}
	}
	return nil
}
