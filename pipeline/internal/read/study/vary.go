package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/quantity"
)

// Tune is a setting that is searched for, until a scenario's statistic meets a target.
type Tune struct {
	tomlfile.Entry
	Setting    string        `toml:"setting,required"`
	Within     []float64     `toml:"within,required"`
	ScenarioID string        `toml:"scenario,required"`
	Quantity   quantity.Name `toml:"quantity,required"`
	Year       *int          `toml:"year"`
	Target     float64       `toml:"target,required"`
}

// At is the tune's setting at a value.
func (t *Tune) At(value float64) Override {
	text := strconv.FormatFloat(value, 'g', -1, 64)
	return Override{Assignment: t.Setting + "=" + text, Flag: t.Of("within").String()}
}

// Grid is some scenarios under every combination of some settings' values.
type Grid struct {
	tomlfile.Entry
	ScenarioIDs []string            `toml:"scenarios,required"`
	Vary        map[string][]string `toml:"vary,required"`

	// Scenarios holds each combination of the first scenario, then of the second, and so on.
	Scenarios []*Scenario
}

// Origin is how a grid made a scenario.
type Origin struct {
	Grid *Grid
	Base *Scenario
	// Number counts the grid's combinations from 1.
	Number int
	Values []Value
}

// Value is a setting's value as it is written.
type Value struct{ Setting, Text string }

// Name is the last part of the setting's key, such as beta.
func (v Value) Name() string { return v.Setting[strings.LastIndex(v.Setting, ".")+1:] }

// Combination words the values, as in "beta = 0.05".
func (o *Origin) Combination() string {
	var parts []string
	for _, v := range o.Values {
		parts = append(parts, strings.ReplaceAll(v.Name(), "_", " ")+" = "+v.Text)
	}
	return strings.Join(parts, ", ")
}

// Sets says whether the command line gave a setting.
func (s *Study) Sets(key string) bool {
	return slices.ContainsFunc(s.overrides, func(o Override) bool { return o.key() == key })
}

// With returns the study with some settings changed, and its grids to match.
func (s *Study) With(changes ...Override) (*Study, error) {
	varied, err := s.Vary(changes...)
	if err != nil {
		return nil, err
	}
	return varied, (&checker{Study: varied}).variations()
}

// Vary is With without the grids. It shares the study's tables and quantities,
// and each fit that the changes leave alone, so that none need be worked out again.
func (s *Study) Vary(changes ...Override) (*Study, error) {
	varied, err := decode(s.source, slices.Concat(s.overrides, changes))
	if err != nil {
		return nil, err
	}
	varied.Data = s.Data
	// Clipped, so that what the varied study adds does not reach this one.
	varied.Quantities = slices.Clip(s.Quantities)
	varied.Mentions = slices.Clip(s.Mentions)
	c := &checker{Study: varied}
	for i, f := range varied.Fits {
		if !slices.ContainsFunc(changes, func(o Override) bool { return sectionOf(o.key()) == "fit."+f.ID }) {
			varied.Fits[i] = s.Fits[i]
			continue
		}
		if f.Has("formula") {
			c.readFormula(f)
		}
		c.fit(f)
	}
	c.futures()
	return varied, c.faults.Err()
}

// sectionOf gives the section that a setting is in, as Uses names it.
func sectionOf(key string) string {
	path := strings.SplitN(key, ".", 3)
	return strings.Join(path[:max(1, len(path)-1)], ".")
}

// variations checks the tunes, and adds the scenarios of the grids.
func (c *checker) variations() error {
	for i, t := range c.Tunes {
		s := link(c, t.Places, "scenario", "scenario", t.ScenarioID, c.Scenarios)
		c.need(len(t.Within) == 2 && t.Within[0] < t.Within[1], t.Places, "within",
			"within is the least and the greatest value to try, as in [0, 0.4]")
		repeated := slices.ContainsFunc(c.Tunes[:i], func(other *Tune) bool { return other.Setting == t.Setting })
		c.need(!repeated, t.Places, "setting", "%s is tuned twice", t.Setting)
		if s != nil {
			c.variable(t.Of("setting"), t.Setting, s)
		}
	}
	declared := c.Scenarios
	for _, g := range c.Grids {
		var bases []*Scenario
		for _, id := range g.ScenarioIDs {
			s := link(c, g.Places, "scenarios", "scenario", id, declared)
			if s != nil && c.need(!slices.Contains(bases, s), g.Places, "scenarios", "%s is listed twice", id) {
				bases = append(bases, s)
			}
		}
		c.grid(g, bases)
	}
	checkIDs(c, "scenario", c.Scenarios)
	return c.faults.Err()
}

// variable refuses a setting that cannot be varied, or that would change none of the scenarios.
func (c *checker) variable(place fault.Place, setting string, scenarios ...*Scenario) {
	section := sectionOf(setting)
	kind, _, _ := strings.Cut(section, ".")
	uses := func(s *Scenario) bool { return slices.Contains(c.UsesOfScenario(s), section) }
	switch {
	case !slices.Contains([]string{"harvest", "scenario", "fit", "population"}, kind) || section == setting:
		c.faults.Add(place.Errorf("%q cannot be varied; name a setting of a harvest rule, a scenario, a fit "+
			`or the population, such as "harvest.ID.parameters.beta"`, setting))
	case kind == "scenario": // its setting may reach another through like
	case !slices.ContainsFunc(scenarios, uses):
		c.faults.Add(place.Errorf("%s would change nothing, since scenario %s does not use %s",
			setting, scenarios[0].ID, section))
	}
}

// grid makes a scenario of each base under each combination of values.
func (c *checker) grid(g *Grid, bases []*Scenario) {
	combinations := [][]Value{nil}
	for _, setting := range g.Keys("vary") {
		if len(bases) > 0 {
			c.variable(g.Of("vary"), setting, bases...)
		}
		var longer [][]Value
		for _, shorter := range combinations {
			for _, text := range g.Vary[setting] {
				longer = append(longer, append(slices.Clone(shorter), Value{setting, text}))
			}
		}
		combinations = longer[:min(len(longer), mostEntries+1)] // one too many is enough to refuse it
	}
	c.need(len(g.Vary) > 0 && len(combinations) > 0 && len(g.ScenarioIDs) > 0, g.Places, "vary",
		`a grid needs scenarios and values, as in vary = { "harvest.ID.parameters.beta" = [0.1, 0.2] }`)
	c.need(len(combinations)*len(bases) <= mostEntries, g.Places, "vary",
		"the grid has more than the limit of %d scenarios", mostEntries)
	if c.faults.Err() != nil {
		return
	}
	g.Scenarios = make([]*Scenario, len(bases)*len(combinations))
	for n, values := range combinations {
		var changes []Override
		for _, v := range values {
			changes = append(changes, Override{Assignment: v.Setting + "=" + v.Text, Flag: g.Of("vary").String()})
		}
		varied, err := c.Vary(changes...)
		if err != nil {
			c.faults.Add(err)
			return
		}
		for k, base := range bases {
			s := *varied.Scenarios[slices.Index(c.Scenarios, base)]
			s.Origin = &Origin{Grid: g, Base: base, Number: n + 1, Values: values}
			s.ID = fmt.Sprintf("%s-%s-%d", base.ID, g.ID, n+1)
			s.Label = base.Title() + ", " + s.Origin.Combination()
			g.Scenarios[k*len(combinations)+n] = &s
		}
		shared := func(f *Fit) bool { return slices.Contains(c.Fits, f) }
		c.VariedFits = append(c.VariedFits, slices.DeleteFunc(varied.Fits, shared)...)
	}
	c.Scenarios = slices.Concat(c.Scenarios, g.Scenarios)
}
