package study

import (
	"strconv"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

// Load reads a study file, applies the overrides, and checks the result.
func Load(src fault.Excerpt, overrides []Override) (*Study, error) {
	root, err := tomlfile.Parse(src)
	if err != nil {
		return nil, err
	}
	if err := checkFormat(root, src.File); err != nil {
		return nil, err
	}
	root, overridden, err := override(root, overrides)
	if err != nil {
		return nil, err
	}
	s, err := decode(root)
	if err != nil {
		return nil, err
	}
	s.overridden = overridden
	c := &checker{Study: s}
	c.ids()
	if c.readModels(); c.faults.Err() != nil {
		return nil, c.faults.Err()
	}
	c.quantities()
	for _, f := range s.Fits {
		c.fit(f)
	}
	c.futures()
	c.symbols()
	for _, d := range s.Data {
		c.data(d)
	}
	if err := c.faults.Err(); err != nil {
		return nil, err
	}
	return s, c.variations()
}

// decode fills in a study's tagged fields from its file, which has had its overrides.
func decode(written *tomlfile.Node) (*Study, error) {
	scenarios, err := inherit(written.Child("scenario"), func(string) bool { return true })
	if err != nil {
		return nil, err
	}
	root := written
	if scenarios != nil {
		if root, err = written.With(tomlfile.Assignment{Key: tomlfile.Key{"scenario"}, Value: scenarios}); err != nil {
			return nil, err
		}
	}
	s := &Study{Seed: 1, Settings: root.Settings(), written: written, inherited: scenarios}
	return s, root.Decode(s)
}

func checkFormat(root *tomlfile.Node, file string) error {
	format := root.Child("format")
	if format == nil {
		return fault.Place{File: file, Line: 1}.Errorf("the study does not state its format; "+
			"put format = %d on its first line", Format)
	}
	if n, err := strconv.Atoi(format.Text()); err != nil || n != Format {
		return format.Place().Errorf("this agulhas reads study format %d, not %s; use a newer agulhas",
			Format, format.Text())
	}
	return nil
}

// checker gathers a study's faults.
type checker struct {
	*Study
	faults fault.List
}

// futures links and checks all that comes after the fits.
func (c *checker) futures() {
	c.top()
	for _, h := range c.Harvests {
		c.harvest(h)
	}
	for _, section := range c.ScenarioSections {
		c.Scenarios = append(c.Scenarios, c.scenario(section))
	}
	for _, h := range c.Hindcasts {
		c.hindcast(h)
	}
	for _, p := range c.Published {
		c.published(p)
	}
}

// need records a fault at a key unless ok holds, and returns ok.
func (c *checker) need(ok bool, at tomlfile.Places, key, format string, args ...any) bool {
	if !ok {
		c.faults.Add(at.Of(key).Errorf(format, args...))
	}
	return ok
}

func oneOf[S ~string](c *checker, at tomlfile.Places, key string, value S, valid ...S) {
	c.faults.Add(tomlfile.OneOf(at, key, value, valid...))
}

func (c *checker) keys(at tomlfile.Places, who string, required []string, accepted ...[]string) {
	c.faults.Add(at.CheckKeys(who, required, accepted...))
}

// Check refuses anything but a first and a last year, if the table has the key.
func (y Years) Check(at tomlfile.Places, key string) error {
	if !at.Has(key) || len(y) == 2 && y[0] >= 0 && y[0] <= y[1] && y[1] <= latestYear {
		return nil
	}
	return at.Of(key).Errorf("%s must be a first and a last year, as [first, last]", key)
}
