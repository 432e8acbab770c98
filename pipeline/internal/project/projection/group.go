package projection

import (
	"slices"

	"agulhas/pipeline/internal/study"
)

// group is scenarios that go through the years side by side, because a mixture
// takes each year's values from its parts. A mixture comes after its parts.
type group []*future

// start adds a scenario to the group, unless it is there already. It has no more simulations than most.
func (p *Projector) start(g *group, s *study.Scenario, most int) (f *future, err error) {
	if i := slices.IndexFunc(*g, func(f *future) bool { return f.scenario == s }); i >= 0 {
		return (*g)[i], nil
	}
	switch plan := s.Plan.(type) {
	case *study.Mixture:
		parts := make([]*future, len(plan.Parts))
		for i, part := range plan.Parts {
			if parts[i], err = p.start(g, part.Scenario, most); err != nil {
				return nil, err
			}
		}
		f, err = p.mix(*g, s, plan, parts, most)
	case *study.Import:
		f, err = p.replay(*g, s, plan, most)
	case *study.Simulation:
		f, err = p.simulate(*g, s, plan, min(most, p.Simulations))
	}
	if err != nil {
		return nil, scenarioFault(s, err)
	}
	*g = append(*g, f)
	return f, nil
}

func scenarioFault(s *study.Scenario, err error) error {
	return s.Of("").Errorf("scenario %s: %w", s.ID, err)
}

// run advances the group through its years, and calls visit after each.
func (g group) run(visit func(year int) error) error {
	for year := g[0].first; year <= g[0].last; year++ {
		for _, f := range g {
			if err := f.schedule.Run(year); err != nil {
				return scenarioFault(f.scenario, err)
			}
		}
		if err := visit(year); err != nil {
			return err
		}
		for _, f := range slices.Backward(g) { // a mixture may yet read the year from its parts
			for _, e := range f.evaluators {
				e.EndYear(year)
			}
			f.frame.EndYear(year)
		}
	}
	return nil
}

// close passes the group's memory on to later ones. Its columns may not be read afterwards.
func (g group) close() {
	for _, f := range g {
		f.frame.Close()
	}
}

// groups puts each mixture with its parts, so that they are simulated once.
func groups(scenarios []*study.Scenario) (all [][]*study.Scenario) {
	for _, s := range scenarios {
		var joined []*study.Scenario
		var apart [][]*study.Scenario
		for _, members := range all {
			isMember := func(p study.Part) bool { return slices.Contains(members, p.Scenario) }
			if slices.ContainsFunc(s.Parts(), isMember) {
				joined = append(joined, members...)
			} else {
				apart = append(apart, members)
			}
		}
		joined = append(joined, s)
		apart = append(apart, joined)
		all = apart
	}
	return all
}
