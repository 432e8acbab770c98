package study

import (
	"cmp"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/schema/quantity"
)

// ScenarioSection is a scenario as it is written.
type ScenarioSection struct {
	tomlfile.Entry
	movement.Options
	Like  string   `toml:"like"`
	Label string   `toml:"label"`
	Data  []string `toml:"data"`
	From  *int     `toml:"from"`
	Until int      `toml:"until"`

	Generate []string `toml:"generate"`
	Movement string   `toml:"movement"`
	Fit      string   `toml:"fit"`
	Recruits *struct {
		West  string `toml:"west,required"`
		South string `toml:"south,required"`
	} `toml:"recruits"`
	Harvest    string             `toml:"harvest"`
	Split      string             `toml:"split"`
	SplitN     float64            `toml:"split_n"`
	SplitError fishery.ShareError `toml:"split_error"`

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
	return ok && (name == sardine.Move && plan.Hypothesis != nil || plan.FitsBehind(name) != nil)
}

// Projects says whether the scenario makes a quantity's future, or imports it, and does not take it from its data.
func (s *Scenario) Projects(name quantity.Name) bool {
	plan, simulated := s.Plan.(*Simulation)
	return !simulated || s.Generates(name) || plan.Population != nil && sardine.IsOfPopulation(name)
}

// Plan is where a scenario's simulations come from: a *Simulation, a *Mixture or an *Import.
type Plan interface{ plan() }

// Import is another program's projections.
type Import struct{ Table *Data }

func (*Import) plan() {}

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
	case s.Has("movement") || s.Has("generate") || s.Has("recruits"):
		s.Plan = c.simulation(section)
	default:
		c.faults.Add(s.Of("").Errorf("scenario %s needs one of movement, generate, mix and table", s.ID))
	}
	return s
}
