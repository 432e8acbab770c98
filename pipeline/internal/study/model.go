package study

import (
	"maps"
	"slices"

	"agulhas/internal/numeral"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Model is a population, or anything else, written as equations.
type Model struct {
	tomlfile.Entry
	Like string `toml:"like"`
	// Ages is the first and the last, which is a plus group.
	Ages       []int                       `toml:"ages"`
	Parameters map[quantity.Name][]float64 `toml:"parameters"`
	// Observed is what a harvest rule may see.
	Observed []quantity.Name `toml:"observed"`
	// Report, if not nil, lists the only names to be among the results.
	Report    []quantity.Name `toml:"report"`
	Equations string          `toml:"equations"`

	// Lines and Origin are the model's with those of the one that it is like.
	Lines  []*equations.Line
	Origin *equations.Origin
	// family is the id of the first of the models that it is like, or else its own.
	family string
	// givenBy has the id of the model in whose section each parameter is written.
	givenBy map[quantity.Name]string
}

// Defines says whether the model has a line for a name. The model may be nil.
func (m *Model) Defines(name quantity.Name) bool { return m != nil && defines(m.Lines, name) }

func defines(lines []*equations.Line, name quantity.Name) bool {
	return slices.ContainsFunc(lines, func(l *equations.Line) bool { return l.Name == name })
}

// Reads says whether any of its lines uses a name. The model may be nil.
func (m *Model) Reads(name quantity.Name) bool {
	return m != nil && slices.Contains(namesIn(m.Lines), name)
}

// uses is Reads for any name, parameters included.
func (m *Model) uses(name quantity.Name) bool {
	return slices.ContainsFunc(m.Lines, func(l *equations.Line) bool { return slices.Contains(l.Formula.Names(), name) })
}

// namesIn lists what some lines use, other than their parameters.
func namesIn(lines []*equations.Line) (names []quantity.Name) {
	for _, l := range lines {
		for _, v := range l.Variables() {
			if !slices.Contains(names, quantity.Name(v.Word)) {
				names = append(names, quantity.Name(v.Word))
			}
		}
	}
	return names
}

// readModels parses the equations, and gives each model what it takes from the one that it is like.
func (c *checker) readModels() {
	for i, m := range c.Models {
		m.family, m.givenBy = m.ID, map[quantity.Name]string{}
		m.Origin = &equations.Origin{Who: "model " + m.ID, Sections: []string{"model." + m.ID}, Parameters: equations.Parameters{}}
		lines, err := equations.Parse(m.Excerpt("equations"), m.Origin)
		c.faults.Add(err)
		m.Lines = lines
		c.need(lines != nil || err != nil || m.Has("like"), m.Places, "equations",
			`model %s needs its lines, as in equations = "x = 0.5 * x[y-1]"`, m.ID)
		for name, values := range m.Parameters {
			m.Origin.Parameters[name] = equations.Parameter{Values: values, ByAge: m.IsList("parameters", string(name))}
			m.givenBy[name] = m.ID
		}
		if m.Has("like") {
			parent, err := Find("model", m.Like, c.Models[:i])
			if c.need(err == nil, m.Places, "like", "like must name a model above this one: %w", err) {
				m.inherit(parent)
			}
		}
		m.Origin.HasAges = m.Ages != nil && !m.Defines("age")
		c.checkModel(m)
	}
}

// inherit takes the parent's lines and parameters, but for those with the same left side, and any key that it lacks.
func (m *Model) inherit(parent *Model) {
	m.family = parent.family
	m.Origin.Sections = append(m.Origin.Sections, parent.Origin.Sections...)
	own := m.Lines
	m.Lines = slices.DeleteFunc(equations.From(m.Origin, parent.Lines...), func(l *equations.Line) bool {
		return slices.ContainsFunc(own, l.SameLeft) || m.Parameters[l.Name] != nil
	})
	m.Lines = append(m.Lines, own...)
	for name, p := range parent.Origin.Parameters {
		if m.Parameters[name] == nil && !defines(own, name) {
			m.Origin.Parameters[name], m.givenBy[name] = p, parent.givenBy[name]
		}
	}
	if !m.Has("ages") {
		m.Ages = parent.Ages
	}
	if !m.Has("observed") {
		m.Observed = parent.Observed
	}
	if !m.Has("report") {
		m.Report = parent.Report
	}
}

func (c *checker) checkModel(m *Model) {
	ages := 0
	if m.Ages != nil {
		valid := len(m.Ages) == 2 && m.Ages[0] >= 0 && m.Ages[0] <= m.Ages[1] && m.Ages[1]-m.Ages[0] < equations.MostAges
		if !c.need(valid, m.Places, "ages", "ages must be the first and the last, as in [0, 20], and at most %d", equations.MostAges) {
			return
		}
		ages = m.Ages[1] - m.Ages[0] + 1
	}
	c.need(len(m.Lines) <= equations.MostLines, m.Places, "equations", "model %s has more than the limit of %d lines",
		m.ID, equations.MostLines)
	for _, name := range slices.Sorted(maps.Keys(m.Origin.Parameters)) {
		key := "parameters." + string(name)
		err := name.Check()
		c.need(err == nil, m.Places, key, "%w", err)
		p := m.Origin.Parameters[name]
		n := len(p.Values)
		c.need(!p.ByAge || n == ages && n > 0, m.Places, key, "%s has %s, and model %s has %s; give one number, or one for each age",
			name, numeral.Count(n, "value"), m.ID, numeral.Count(ages, "age"))
	}
	byAge := c.system(m).ByAge()
	for _, name := range m.Report {
		c.need(m.Defines(name), m.Places, "report", "model %s has no line for %s", m.ID, name)
		c.need(!byAge[name], m.Places, "report", "%[1]s goes by age; report a line such as sum(%[1]s) or at(%[1]s, 3)", name)
	}
	for _, l := range m.Lines {
		if byAge[l.Name] && m.Ages == nil {
			c.faults.Add(l.Place.Errorf("%s goes by age, and model %s has no ages; add them, as in ages = [0, 20]", l.Name, m.ID))
		}
	}
}

// system is a model's lines, ready to be run. The model may be nil.
func (s *Study) system(m *Model) equations.System {
	system := equations.System{InTablesByAge: s.HasAges}
	if m != nil {
		system.Lines, system.Ages, system.Observed = slices.Clone(m.Lines), m.Ages, m.Observed
	}
	return system
}

// conditionedOn gives the model's lines with the parameters of a fit. If that went through another model, the
// past is still the fitted one, and this model's own lines and parameters hold only in the projected years.
func (m *Model) conditionedOn(through *Model, fit step.Fit) []*equations.Line {
	origin := *m.Origin
	origin.Fit, origin.Fitted, origin.Parameters = &fit, true, maps.Clone(origin.Parameters)
	for name, p := range equations.ParametersOf(fit) {
		if !m.keepsOwn(name, through) {
			origin.Parameters[name] = p
		}
	}
	lines := equations.From(&origin, m.Lines...)
	if m.ID == through.ID {
		return lines
	}
	for _, l := range lines {
		if through.Defines(l.Name) {
			l.Tense = equations.Future
		}
	}
	past := through.conditionedOn(through, fit)
	for _, l := range past {
		l.Tense = equations.Past
	}
	return append(lines, past...)
}

// keepsOwn says whether the model has replaced a name of the one that a fit went through, and so takes no estimate of it.
func (m *Model) keepsOwn(name quantity.Name, through *Model) bool {
	return m.Defines(name) || m.givenBy[name] != "" && m.givenBy[name] != through.givenBy[name]
}

// LineHasAges says whether some model has a line for the name that goes by age.
func (s *Study) LineHasAges(name quantity.Name) bool {
	return slices.ContainsFunc(s.Models, func(m *Model) bool { return s.system(m).ByAge()[name] })
}

// unlistedAmounts are a model's amounts that go by age, or that its report leaves out. The results check all others.
func (s *Study) unlistedAmounts(m *Model) (names []quantity.Name) {
	byAge := s.system(m).ByAge()
	for _, q := range s.Quantities {
		if q.Range == quantity.Amount && m.Defines(q.Name) && (byAge[q.Name] || m.Report != nil && !slices.Contains(m.Report, q.Name)) {
			names = append(names, q.Name)
		}
	}
	return names
}

// askForLines makes a quantity of each name that has a line and no ages, in a model or in a rule.
func (c *checker) askForLines() {
	ask := func(lines []*equations.Line, byAge map[quantity.Name]bool) {
		for _, l := range lines {
			if !byAge[l.Name] {
				c.ask(l.Name, l.Place)
			}
		}
	}
	all := c.system(nil)
	for _, m := range c.Models {
		ask(m.Lines, c.system(m).ByAge())
		all.Lines = append(all.Lines, m.Lines...)
	}
	for _, h := range c.Harvests {
		if h.Has("equations") {
			lines, _ := equations.Parse(h.Excerpt("equations"), h.origin()) // whose faults are reported with the rule's
			with := all
			with.Lines = slices.Concat(all.Lines, lines)
			ask(lines, with.ByAge())
		}
	}
}

// useInModel makes a quantity of each other name in a model, which must then come from a table, a fit or a rule.
func (c *checker) useInModel(m *Model) {
	before := len(c.Mentions)
	for _, l := range m.Lines {
		c.use(l.Formula, l.Place, c.ownNames(m, l.Formula)...)
	}
	for _, name := range m.Observed {
		c.use(formula.Of(name), m.Of("observed"), c.ownNames(m, formula.Of(name))...)
	}
	local := slices.Concat(slices.Sorted(maps.Keys(m.Origin.Parameters)), c.fittedNames(m), slices.Sorted(maps.Keys(c.system(m).ByAge())))
	for _, d := range c.Data {
		for _, name := range d.ByAge {
			local = append(local, quantity.Name(name))
		}
	}
	for i := before; i < len(c.Mentions); i++ {
		c.Mentions[i].Local = local
	}
}

// ownNames lists those of a formula in a model that are no quantities: its parameters, and what goes by age.
func (c *checker) ownNames(m *Model, f *formula.Formula) []quantity.Name {
	fitted := c.fittedNames(m)
	return slices.DeleteFunc(f.Names(), func(name quantity.Name) bool {
		_, isParameter := m.Origin.Parameters[name]
		isAge := name == "age" && m.Origin.HasAges
		return !isParameter && !isAge && !m.Defines(name) && !c.HasAges(name) && !slices.Contains(fitted, name)
	})
}

// fittedNames lists the parameters that fits give to a model, or to any of its family.
func (c *checker) fittedNames(m *Model) (names []quantity.Name) {
	for _, f := range c.Fits {
		if through, err := Find("model", f.ModelName, c.Models); err == nil && f.Has("formula") && through.family == m.family {
			names = append(names, f.allParameterNames()...)
		}
	}
	return names
}

// checkParameters refuses a name that would have two meanings.
func (c *checker) checkParameters(m *Model) {
	for _, name := range m.Keys("parameters") {
		c.need(!c.isTaken(m, quantity.Name(name)), m.Places, "parameters."+name,
			"%s is a quantity, or has a line; give this parameter another name", name)
	}
}

func (c *checker) isTaken(m *Model, name quantity.Name) bool {
	q := c.Quantities.Of(name)
	switch {
	case m.Defines(name) || c.HasAges(name) || isOfAnyFishery(name):
		return true
	case q == nil || c.isOnlyInModels(q):
		return false
	}
	return q.Asked || c.hasSardine()
}

// isOnlyInModels holds for a quantity that only lines give. Another model may have a parameter in their place.
func (c *checker) isOnlyInModels(q *quantity.Quantity) bool {
	inTable := func(d *Data) bool { return d.Columns[string(q.Name)] != "" || d.QuantityFiles[string(q.Name)] != nil }
	isPreset := c.hasSardine() && presetQuantities().Of(q.Name) != nil
	return q.Formula == nil && !isPreset && !slices.ContainsFunc(c.Data, inTable) &&
		slices.ContainsFunc(c.Models, func(m *Model) bool { return m.Defines(q.Name) })
}

func isOfAnyFishery(name quantity.Name) bool { return name == quantity.TAC || name == quantity.Catch }
