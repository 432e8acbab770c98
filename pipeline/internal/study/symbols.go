package study

import (
	"slices"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/tex"
)

// symbols refuses TeX that cannot be set, and a name that no equation could have.
func (c *checker) symbols() {
	if c.Symbols == nil || c.faults.Err() != nil {
		return
	}
	known := append(c.Quantities.Names(), "y", "first", "last", "age")
	for _, m := range c.Models {
		known = append(known, allNames(m.Lines)...)
	}
	for _, h := range c.Harvests {
		known = append(known, allNames(h.Lines)...)
	}
	for _, f := range c.Fits {
		known = slices.Concat(known, f.Reads, f.names())
	}
	for _, text := range c.Keys("symbols") {
		name, key := quantity.Name(text), "symbols."+text
		_, err := tex.ParseSymbol(c.Symbols[name])
		c.need(err == nil, c.Places, key, "the symbol of %s: %w", name, err)
		c.need(slices.Contains(known, name) || c.HasAges(name), c.Places, key, "symbols: %w", fault.Unknown("name", name, known))
	}
}

// allNames lists those that some lines set or use, with their parameters.
func allNames(lines []*equations.Line) (names []quantity.Name) {
	for _, l := range lines {
		names = append(append(names, l.Name), l.Formula.Names()...)
	}
	return names
}

// names lists the parameters of a fit of any kind.
func (f *Fit) names() (names []quantity.Name) {
	for _, p := range f.Model.Parameters {
		names = append(names, quantity.Name(p.Name))
	}
	return names
}

// Relation gives the fit as a formula. ok is false for a built-in model that has none.
func (f *Fit) Relation() (r model.Relation, ok bool) {
	if f.Model.Relation != nil {
		return f.Model.Relation(f.Options), true
	}
	return f.relation, f.Through != nil
}

// Notation says how to write a model's lines and some others beside them. The model may be nil, and so may
// a fit, whose parameters are among the names. inTables says whether the tables have a name, and by year.
func (s *Study) Notation(
	m *Model, lines []*equations.Line, f *Fit, inTables func(quantity.Name) (has, yearly bool),
) tex.Notation {
	system := s.system(m)
	own := system.Lines
	system.Lines = append(system.Lines, lines...)
	n := tex.Notation{Symbols: map[quantity.Name]tex.Symbol{}, Ages: system.Ages, HasAges: m != nil && m.Origin.HasAges}
	byAge, parameters := system.ByAge(), map[quantity.Name]bool{}
	var fitted []quantity.Name
	if m != nil {
		fitted = (&checker{Study: s}).fittedNames(m)
	}
	if f != nil {
		fitted = append(fitted, f.names()...)
		for _, p := range f.Model.Parameters {
			if symbol, err := tex.ParseSymbol(p.Symbol); err == nil && !f.Has("formula") {
				n.Symbols[quantity.Name(p.Name)] = symbol
			}
		}
	}
	for _, name := range fitted {
		parameters[name] = !defines(system.Lines, name)
	}
	for _, l := range system.Lines {
		for name, p := range l.Parameters {
			parameters[name], byAge[name] = true, p.ByAge
		}
	}
	for _, l := range lines { // a rule's own name may be that of a parameter of the model
		delete(parameters, l.Name)
	}
	for name, text := range s.Symbols {
		n.Symbols[name], _ = tex.ParseSymbol(text) // which has been checked
	}
	n.Names = slices.DeleteFunc(allNames(system.Lines), func(name quantity.Name) bool { return n.HasAges && name == "age" })
	n.ByAge = func(name quantity.Name) bool { return byAge[name] || !parameters[name] && s.HasAges(name) }
	byYear := map[quantity.Name]bool{}
	n.ByYear = func(name quantity.Name) bool {
		if yearly, ok := byYear[name]; ok {
			return yearly
		}
		byYear[name] = true // which holds of a name that rests on its own past
		has, yearly := inTables(name)
		moves := func(l *equations.Line) bool { return l.Name == name && (l.When != nil || n.Yearly(l.Formula.Root)) }
		switch definition := s.Quantities.Definition(name); {
		case parameters[name]:
			yearly = false
		case defines(own, name):
			yearly = yearly || slices.ContainsFunc(own, moves)
		case s.isModelled(name), slices.ContainsFunc(s.Harvests, func(h *Harvest) bool { return defines(h.Lines, name) }):
			yearly = true
		case definition != nil:
			yearly = n.Yearly(definition.Root)
		case !has:
			yearly = true
		}
		byYear[name] = yearly
		return yearly
	}
	return n
}

// isModelled says whether any model has a line for a name.
func (s *Study) isModelled(name quantity.Name) bool {
	return slices.ContainsFunc(s.Models, func(m *Model) bool { return m.Defines(name) })
}
