package study

import (
	"fmt"
	"maps"
	"slices"

	"agulhas/internal/tomlfile"
)

// With returns the whole study with some settings changed, and its grids to match. It shares
// the study's tables and quantities, and each fit that the changes leave alone, so that none need be worked out again.
func (s *Study) With(changes ...Override) (*Study, error) {
	written, keys, err := override(s.written, changes)
	if err != nil {
		return nil, err
	}
	varied, err := decode(written)
	if err != nil {
		return nil, err
	}
	varied.overridden = slices.Concat(s.overridden, keys)
	varied.Data = s.Data
	varied.Quantities = s.Quantities
	varied.Mentions = s.Mentions
	varied.Fits = s.Fits
	varied.variedFits = maps.Clone(s.variedFits)
	c := &checker{Study: varied}
	varied.Models = s.Models
	c.changeModels(keys)
	c.changeFits(keys)
	c.futures()
	if err := c.faults.Err(); err != nil {
		return nil, err
	}
	return varied, c.variations()
}

// Vary is With for changes to harvest rules, scenarios, fits and the population. Its time does not grow with the
// study, since it makes only the scenarios with the ids, and their parts. Vary or With may follow it.
func (s *Study) Vary(ids []string, changes ...Override) (*Study, error) {
	written, keys, err := override(s.written, changes)
	if err != nil {
		return nil, err
	}
	varied := *s
	varied.written = written
	varied.overridden = slices.Concat(s.overridden, keys)
	varied.Scenarios, varied.ScenarioSections, varied.VariedFits = nil, nil, nil
	varied.Tunes, varied.Grids, varied.Hindcasts, varied.Settings = nil, nil, nil, nil
	c := &checker{Study: &varied}
	c.changeModels(keys)
	c.changeFits(keys)
	c.changeHarvests(keys)
	c.changePopulation(keys)
	if err := c.faults.Err(); err != nil {
		return nil, err
	}
	return &varied, c.makeScenarios(ids)
}

// changed returns a section as it is now written, or nil if none of the keys is in it or it is faulty.
func changed[Section any](c *checker, keys []tomlfile.Key, section ...string) *Section {
	if !slices.ContainsFunc(keys, tomlfile.Key(section).Overlaps) {
		return nil
	}
	decoded := new(Section)
	if err := c.written.At(section).DecodeAs(section, decoded); err != nil {
		c.faults.Add(err)
		return nil
	}
	return decoded
}

// changeModels reads them all again if one has changed, since others may be like it.
func (c *checker) changeModels(keys []tomlfile.Key) {
	if models := changed[[]*Model](c, keys, "model"); models != nil {
		c.Models = *models
		c.readModels()
	}
}

func (c *checker) changeFits(keys []tomlfile.Key) {
	c.Fits = slices.Clone(c.Fits)
	// Clipped, so that what a changed formula adds does not reach the study that this one came from.
	c.Quantities = slices.Clip(c.Quantities)
	c.Mentions = slices.Clip(c.Mentions)
	for i, old := range c.Fits {
		reasons := keys
		if old.Through != nil && !slices.Contains(c.Models, old.Through) { // its model has changed
			reasons = []tomlfile.Key{{"fit", old.ID}}
		}
		f := changed[Fit](c, reasons, "fit", old.ID)
		if f == nil {
			continue
		}
		if same := c.variedFits[c.settingsOf(f)]; same != nil {
			c.Fits[i] = same
			continue
		}
		c.Fits[i] = f
		if f.Has("formula") {
			c.readFormula(f)
		}
		c.fit(f)
		for _, p := range c.Published {
			if p.FitID == f.ID {
				c.publishedFit(new(*p)) // a copy, since the entry keeps its own fit
			}
		}
	}
}

// settingsOf gives a text that is the same for fits that are written alike.
func (s *Study) settingsOf(f *Fit) string {
	settings := s.written.Child("fit").Child(f.ID).Settings()
	if f.Has("formula") && f.Has("model") {
		settings = append(settings, s.written.Child("model").Settings()...)
	}
	return fmt.Sprintf("%s %#v", f.ID, settings)
}

func (c *checker) changeHarvests(keys []tomlfile.Key) {
	c.Harvests = slices.Clone(c.Harvests)
	for i, old := range c.Harvests {
		if h := changed[Harvest](c, keys, "harvest", old.ID); h != nil {
			c.Harvests[i] = h
			c.harvest(h)
		}
	}
}

func (c *checker) changePopulation(keys []tomlfile.Key) {
	if p := changed[Population](c, keys, "population"); p != nil {
		c.Population = p
		c.population(p)
	}
}

// makeScenarios resolves the scenarios with the ids, and their parts.
func (c *checker) makeScenarios(ids []string) (err error) {
	written := c.written.Child("scenario")
	if c.inherited, err = inherit(written, behind(written, ids, partsAndParentOf)); err != nil {
		return err
	}
	wanted := c.inherited.Select(behind(c.inherited, ids, partsOf))
	if err := wanted.DecodeAs(tomlfile.Key{"scenario"}, &c.ScenarioSections); err != nil {
		return err
	}
	for _, section := range c.ScenarioSections {
		c.Scenarios = append(c.Scenarios, c.scenario(section))
	}
	return c.faults.Err()
}

// variations checks the tunes, and adds the scenarios of the grids.
func (c *checker) variations() error {
	c.tunes()
	c.grids()
	checkIDs(c, "scenario", c.Scenarios)
	return c.faults.Err()
}

// variable reads the key of a setting for a tune or a grid, which writes it at one of its own keys.
// If the setting cannot be varied, it records the fault and returns nil.
func (c *checker) variable(at tomlfile.Places, own, setting string) tomlfile.Key {
	key, err := tomlfile.ParseKey(setting)
	if !c.need(err == nil, at, own, "%w", err) {
		return nil
	}
	ofEntry := len(key) > 2 && slices.Contains([]string{"harvest", "scenario", "fit", "model"}, key[0])
	ofPopulation := len(key) > 1 && key[0] == "population"
	if !c.need(ofEntry || ofPopulation, at, own, "%q cannot be varied; name a setting of a harvest rule, "+
		`a model, a scenario, a fit or the population, such as "harvest.ID.parameters.beta"`, setting) {
		return nil
	}
	return key
}
