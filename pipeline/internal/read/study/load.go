package study

import (
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

// Override is a setting from the command line, a tuning or a grid.
type Override struct {
	Assignment string // KEY=VALUE
	Flag       string // how the user wrote it, for messages
}

func (o Override) key() string {
	key, _, _ := strings.Cut(o.Assignment, "=")
	return strings.TrimSpace(key)
}

// Load reads a study file, applies the overrides, and checks the result.
func Load(src fault.Excerpt, overrides []Override) (*Study, error) {
	s, err := decode(src, overrides)
	if err != nil {
		return nil, err
	}
	c := &checker{Study: s}
	c.ids()
	c.quantities()
	for _, f := range s.Fits {
		c.fit(f)
	}
	c.futures()
	for _, d := range s.Data {
		c.data(d)
	}
	if err := c.faults.Err(); err != nil {
		return nil, err
	}
	return s, c.variations()
}

func decode(src fault.Excerpt, overrides []Override) (*Study, error) {
	root, err := tomlfile.Parse(src)
	if err != nil {
		return nil, err
	}
	if err := checkFormat(root, src.File); err != nil {
		return nil, err
	}
	for _, o := range overrides {
		if err := apply(root, o); err != nil {
			return nil, err
		}
	}
	if err := inherit(root.Child("scenario")); err != nil {
		return nil, err
	}
	s := &Study{Seed: 1, Settings: root.Settings(), source: src, overrides: overrides}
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

// sectionsWithIDs are the kinds of section, such as [fit.ID], in which an override cannot start a new entry.
var sectionsWithIDs = []string{"data", "fit", "harvest", "scenario", "tune", "grid", "hindcast", "published"}

// apply refuses an id that the file lacks, where Set would start a new entry.
func apply(root *tomlfile.Node, o Override) error {
	place := fault.Place{File: o.Flag}
	path := strings.Split(o.key(), ".")
	if len(path) > 2 && slices.Contains(sectionsWithIDs, path[0]) {
		kind, id := path[0], path[1]
		if section := root.Child(kind); section.Child(id) == nil {
			return place.Errorf("%w", fault.Unknown(kind, id, section.Keys()))
		}
	}
	return root.Set(o.Assignment, place)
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
