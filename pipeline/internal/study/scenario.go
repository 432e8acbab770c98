package study

import (
	"cmp"
	"slices"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/quantity"
)

// ScenarioSection is a scenario as it is written.
type ScenarioSection struct {
	tomlfile.Entry
	presetKeys
	Like  string   `toml:"like"`
	Label string   `toml:"label"`
	Data  []string `toml:"data"`
	From  *int     `toml:"from"`
	Until int      `toml:"until"`

	Model       string   `toml:"model"`
	Conditioned string   `toml:"conditioned"`
	Generate    []string `toml:"generate"`
	Harvest     string   `toml:"harvest"`

	Weights map[string]float64 `toml:"mix"`
	Table   string             `toml:"table"`
}

// Scenario is one future, with its ids resolved.
type Scenario struct {
	tomlfile.Entry
	Label string
	Data  []*Data
	Plan  Plan
	// Origin is nil unless a grid made the scenario.
	Origin *Origin
}

// Name is the scenario's label, or else its id.
func (s *Scenario) Name() string { return cmp.Or(s.Label, s.ID) }

// Title is how a key or a table calls the scenario.
func (s *Scenario) Title() string { return titleOf(s.Label, s.ID) }

// Generates says whether the scenario has a hypothesis or a fit of its own for a quantity.
func (s *Scenario) Generates(name quantity.Name) bool {
	plan, ok := s.Plan.(*Simulation)
	return ok && (plan.hypothesises(name) || plan.FitsBehind(name) != nil)
}

// Plan is where a scenario's simulations come from: a *Simulation, a *Mixture or an *Import.
type Plan interface{ plan() }

// Import is another program's projections.
type Import struct{ Table *Data }

func (*Import) plan() {}

// simulationKinds are the keys that make a scenario one that is projected here.
var simulationKinds = []string{"model", "conditioned", "movement", "generate", "recruits"}

// scenarioKeys are those that every kind of scenario takes.
var scenarioKeys = []string{"label", "like"}

// scenario resolves a section, given that those above it are in c.Scenarios.
func (c *checker) scenario(section *ScenarioSection) *Scenario {
	s := &Scenario{Entry: section.Entry, Label: section.Label, Data: c.linkData(section.Places, "data", section.Data)}
	switch {
	case s.Has("mix"):
		s.Plan = c.mixture(section)
	case s.Has("table"):
		c.keys(s.Places, "a scenario from a table", []string{"table"}, scenarioKeys, []string{"data"})
		table := link(c, s.Places, "table", "data", section.Table, c.Data)
		if table != nil {
			table.Projections = true
		}
		s.Plan = &Import{table}
	case slices.ContainsFunc(simulationKinds, s.Has):
		plan := c.simulation(section)
		if plan.Conditioned != nil { // whose past is that of its fit
			others := slices.DeleteFunc(slices.Clone(plan.Conditioned.Data), func(d *Data) bool { return slices.Contains(s.Data, d) })
			s.Data = append(s.Data, others...)
		}
		c.need(len(s.Data) > 0 || len(section.Data) > 0 || !s.Has("data") && !s.Has("conditioned"), s.Places, "data", "scenario %s needs data", s.ID)
		s.Plan = plan
	default:
		c.faults.Add(s.Of("").Errorf("scenario %s needs one of model, conditioned, movement, generate, mix and table", s.ID))
	}
	return s
}
