package study

import (
	"fmt"
	"regexp"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

func (c *checker) ids() {
	checkIDs(c, "data", c.Data)
	checkIDs(c, "quantity", c.QuantitySections)
	checkIDs(c, "fit", c.Fits)
	checkIDs(c, "model", c.Models)
	checkIDs(c, "harvest", c.Harvests)
	checkIDs(c, "scenario", c.ScenarioSections)
	checkIDs(c, "tune", c.Tunes)
	checkIDs(c, "grid", c.Grids)
	checkIDs(c, "hindcast", c.Hindcasts)
	checkIDs(c, "published", c.Published)
}

// Identified is a section of the study that has an id.
type Identified interface{ Identity() tomlfile.Entry }

// Limits in bytes, which leave room for what an output's name adds.
const longestID, longestFileName = 80, 200

var idPattern = regexp.MustCompile(`^[\pL\pN][\pL\pN_-]*$`)

// windowsDevice matches the names that Windows will not give to a file.
var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)

// CheckFileName refuses a document's id, which is its file's name, if outputs
// could not be named after it on every system.
func CheckFileName(id string) error {
	forbidden := strings.ContainsAny(id, `<>:"/\|?*`) || windowsDevice.MatchString(id)
	if id == "" || id[0] == '.' || len(id) > longestFileName || forbidden {
		return fmt.Errorf("%q cannot name a document's outputs; "+
			"rename its file, using letters, digits, spaces, - and _", id)
	}
	return nil
}

// checkID refuses an id that could not safely name a file, or be part of a live value's name.
func checkID(id string) error {
	if !idPattern.MatchString(id) || len(id) > longestID || windowsDevice.MatchString(id) {
		return fmt.Errorf("%q cannot be an id; use up to %d letters, digits, - and _, starting with a letter or digit",
			id, longestID)
	}
	return nil
}

func checkIDs[T Identified](c *checker, section string, entries []T) {
	if !c.need(len(entries) <= mostEntries, c.Places, section,
		"%d [%s] sections are too many; the limit is %d", len(entries), section, mostEntries) {
		return
	}
	seen := map[string]bool{}
	for _, entry := range entries {
		e := entry.Identity()
		err := checkID(e.ID)
		c.need(err == nil, e.Places, "", "%w", err)
		c.need(!seen[strings.ToLower(e.ID)], e.Places, "",
			"%s %q differs from another only in letter case; rename one", section, e.ID)
		seen[strings.ToLower(e.ID)] = true
	}
}

// Find returns the entry with the id, or an error that names the nearest.
func Find[T Identified](what, id string, entries []T) (none T, err error) {
	ids := make([]string, len(entries))
	for i, e := range entries {
		ids[i] = e.Identity().ID
		if ids[i] == id {
			return e, nil
		}
	}
	return none, fault.Unknown(what, id, ids)
}

// link is Find for an id at a key. If there is no such entry, it records the fault and returns nil.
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
