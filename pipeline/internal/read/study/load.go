package study

import (
	"fmt"
	"regexp"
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
		return fault.Place{File: file, Line: 1}.Errorf("the study does not state its format; put format = %d on its first line", Format)
	}
	if n, err := strconv.Atoi(format.Text()); err != nil || n != Format {
		return format.Place().Errorf("this agulhas reads study format %d, not %s; use a newer agulhas", Format, format.Text())
	}
	return nil
}

// apply refuses an id that the file lacks, where Set would start a new entry.
func apply(root *tomlfile.Node, o Override) error {
	place := fault.Place{File: o.Flag}
	if path := strings.Split(o.key(), "."); len(path) > 2 && slices.Contains([]string{"data", "fit", "harvest", "scenario", "tune", "grid", "hindcast", "published"}, path[0]) {
		if section := root.Child(path[0]); section.Child(path[1]) == nil {
			return place.Errorf("%w", fault.Unknown(path[0], path[1], section.Keys()))
		}
	}
	return root.Set(o.Assignment, place)
}

// checker gathers a study's faults.
type checker struct {
	*Study
	faults fault.List
}

func (c *checker) ids() {
	checkIDs(c, "data", c.Data)
	checkIDs(c, "quantity", c.QuantitySections)
	checkIDs(c, "fit", c.Fits)
	checkIDs(c, "harvest", c.Harvests)
	checkIDs(c, "scenario", c.ScenarioSections)
	checkIDs(c, "tune", c.Tunes)
	checkIDs(c, "grid", c.Grids)
	checkIDs(c, "hindcast", c.Hindcasts)
	checkIDs(c, "published", c.Published)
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

// Identified is a section of the study that has an id.
type Identified interface{ Identity() tomlfile.Entry }

var idPattern = regexp.MustCompile(`^[\pL\pN][\pL\pN_-]*$`)

// windowsDevice matches the names that Windows will not give to a file.
var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)

// CheckFileName refuses a document's id, which is its file's name, if outputs
// could not be named after it on every system.
func CheckFileName(id string) error {
	if id == "" || id[0] == '.' || len(id) > 200 || strings.ContainsAny(id, `<>:"/\|?*`) || windowsDevice.MatchString(id) {
		return fmt.Errorf("%q cannot name a document's outputs; rename its file, using letters, digits, spaces, - and _", id)
	}
	return nil
}

// checkID refuses an id that could not safely name a file, or be part of a live value's name.
func checkID(id string) error {
	if !idPattern.MatchString(id) || len(id) > 80 || windowsDevice.MatchString(id) {
		return fmt.Errorf("%q cannot be an id; use up to 80 letters, digits, - and _, starting with a letter or digit", id)
	}
	return nil
}

func checkIDs[T Identified](c *checker, section string, entries []T) {
	if !c.need(len(entries) <= mostEntries, c.Places, section, "%d [%s] sections are too many; the limit is %d", len(entries), section, mostEntries) {
		return
	}
	seen := map[string]bool{}
	for _, entry := range entries {
		e := entry.Identity()
		err := checkID(e.ID)
		c.need(err == nil, e.Places, "", "%w", err)
		c.need(!seen[strings.ToLower(e.ID)], e.Places, "", "%s %q differs from another only in letter case; rename one", section, e.ID)
		seen[strings.ToLower(e.ID)] = true
	}
}

// Find returns the entry with the id, or an error that names the nearest.
func Find[T Identified](what, id string, entries []T) (none T, err error) {
	ids := make([]string, len(entries))
	for i, e := range entries {
		if ids[i] = e.Identity().ID; ids[i] == id {
			return e, nil
		}
	}
	return none, fault.Unknown(what, id, ids)
}

func link[T Identified](c *checker, at tomlfile.Places, key, what, id string, entries []T) T {
	found, err := Find(what, id, entries)
	c.need(err == nil, at, key, "%w", err)
	return found
}

func (c *checker) linkData(at tomlfile.Places, key string, ids []string) (all []*Data) {
	for _, id := range ids {
		if d := link(c, at, key, "data", id, c.Data); d != nil {
			all = append(all, d)
		}
	}
	return all
}
