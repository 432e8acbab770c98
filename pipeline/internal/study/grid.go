package study

import (
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/tomlfile"
)

// Grid is some scenarios under every combination of some settings' values.
type Grid struct {
	tomlfile.Entry
	ScenarioIDs []string            `toml:"scenarios,required"`
	Vary        map[string][]string `toml:"vary,required"`

	// Scenarios holds each combination of the first scenario, then of the second, and so on.
	Scenarios []*Scenario

	bases []*Scenario
	keys  []tomlfile.Key // of Vary, in the order of the file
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

// grids checks and counts every grid, and only then makes their scenarios.
func (c *checker) grids() {
	total := len(c.Scenarios)
	for _, g := range c.Grids {
		c.grid(g)
		size := g.size()
		total += size
		if !c.need(size <= mostEntries, g.Places, "vary",
			"the grid has more than the limit of %d scenarios", mostEntries) {
			return
		}
		if !c.need(total <= mostEntries, g.Places, "vary", "with grid %s the study has %d scenarios, "+
			"and the limit is %d; vary fewer values, or split the study", g.ID, total, mostEntries) {
			return
		}
	}
	for _, g := range c.Grids {
		if c.faults.Err() == nil {
			c.faults.Add(c.expand(g))
		}
	}
}

// grid links a grid's scenarios, and reads the keys of its settings.
func (c *checker) grid(g *Grid) {
	for _, id := range g.ScenarioIDs {
		s := link(c, g.Places, "scenarios", "scenario", id, c.Scenarios)
		if s != nil && c.need(!slices.Contains(g.bases, s), g.Places, "scenarios", "%s is listed twice", id) {
			g.bases = append(g.bases, s)
		}
	}
	for _, setting := range g.Keys("vary") {
		key := c.variable(g.Places, "vary", setting)
		if key == nil {
			continue
		}
		if i := slices.IndexFunc(g.keys, key.Overlaps); i >= 0 {
			c.faults.Add(g.Of("vary").Errorf("%s would overwrite %s; vary only one of them", key, g.keys[i]))
		}
		g.keys = append(g.keys, key)
	}
	c.need(len(g.Vary) > 0 && g.size() > 0, g.Places, "vary",
		`a grid needs scenarios and values, as in vary = { "harvest.ID.parameters.beta" = [0.1, 0.2] }`)
}

// size counts the grid's scenarios, but no further than one over the limit.
func (g *Grid) size() int {
	n := len(g.ScenarioIDs)
	for _, values := range g.Vary {
		n = min(n*len(values), mostEntries+1)
	}
	return n
}

// combinations lists every choice of values. The last setting changes fastest.
func (g *Grid) combinations() [][]Value {
	all := [][]Value{nil}
	for i, setting := range g.Keys("vary") {
		var longer [][]Value
		for _, shorter := range all {
			for _, text := range g.Vary[setting] {
				longer = append(longer, append(slices.Clone(shorter), Value{g.keys[i].String(), text}))
			}
		}
		all = longer
	}
	return all
}

// expand makes a scenario of each base under each combination of values.
func (c *checker) expand(g *Grid) error {
	combinations := g.combinations()
	g.Scenarios = make([]*Scenario, g.size())
	for n, values := range combinations {
		var changes []Override
		for _, v := range values {
			changes = append(changes, Override{Assignment: v.Setting + "=" + v.Text, Flag: g.Of("vary").String()})
		}
		varied, err := c.Vary(g.ScenarioIDs, changes...)
		if err != nil {
			return err
		}
		changedKeys := varied.overridden[len(c.overridden):]
		for k, base := range g.bases {
			found, _ := Find("scenario", base.ID, varied.Scenarios) // which Vary was asked for
			s := *found
			s.Origin = &Origin{Grid: g, Base: base, Number: n + 1, Values: values}
			if err := varied.usesAll(changedKeys, &s); err != nil {
				return err
			}
			s.ID = fmt.Sprintf("%s-%s-%d", base.ID, g.ID, n+1)
			s.Label = base.Title() + ", " + s.Origin.Combination()
			g.Scenarios[k*len(combinations)+n] = &s
		}
		c.keepFits(varied)
	}
	c.Scenarios = append(c.Scenarios, g.Scenarios...)
	return nil
}

// usesAll refuses a grid's scenario that would be labelled with a value that it does not use.
func (s *Study) usesAll(keys []tomlfile.Key, scenario *Scenario) error {
	origin := scenario.Origin
	for _, key := range keys {
		why := s.whyUnused(key, scenario)
		if why == "" {
			continue
		}
		if origin.Number > 1 { // so it is this combination that is at fault
			why += " when " + origin.Combination()
		}
		return origin.Grid.Of("vary").Errorf("grid %s: %s would change nothing, since scenario %s %s; "+
			"vary a setting that it uses, or give it a grid of its own", origin.Grid.ID, key, origin.Base.ID, why)
	}
	return nil
}

// keepFits adds to VariedFits those of a varied study that are new.
func (c *checker) keepFits(varied *Study) {
	if c.variedFits == nil {
		c.variedFits = map[string]*Fit{}
	}
	for i, f := range varied.Fits {
		if f != c.Fits[i] && !slices.Contains(c.VariedFits, f) {
			c.VariedFits = append(c.VariedFits, f)
			c.variedFits[varied.settingsOf(f)] = f
		}
	}
}
