package study

import (
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

// Override is a setting from the command line, a tuning or a grid.
type Override struct {
	Assignment string // KEY=VALUE
	Flag       string // how the user wrote it, for messages
}

// sectionsWithIDs are the kinds of section, such as [fit.ID], in which a dotted key cannot start a new entry.
var sectionsWithIDs = []string{"data", "fit", "model", "harvest", "scenario", "tune", "grid", "hindcast", "published"}

// override returns the file as the overrides leave it, and the keys that they set.
// An inline table sets its own keys and leaves the others, as dotted keys would.
func override(root *tomlfile.Node, overrides []Override) (*tomlfile.Node, []tomlfile.Key, error) {
	var keys []tomlfile.Key
	for _, o := range overrides {
		place := fault.Place{File: o.Flag}
		whole, err := tomlfile.ParseAssignment(o.Assignment, place)
		if err != nil {
			return nil, nil, err
		}
		if key := whole.Key; len(key) > 2 && slices.Contains(sectionsWithIDs, key[0]) && root.At(key[:2]) == nil {
			return nil, nil, place.Errorf("%w", fault.Unknown(key[0], key[1], root.Child(key[0]).Keys()))
		}
		for _, a := range whole.Dotted(isMix) {
			if root, err = root.With(a); err != nil {
				return nil, nil, err
			}
			keys = append(keys, a.Key)
		}
	}
	return root, keys, nil
}

// isMix holds for a mixture's weights, which add up to 1 and so are one value.
func isMix(key tomlfile.Key) bool { return len(key) == 3 && key[0] == "scenario" && key[2] == "mix" }

// SectionOf gives the section that a setting is in.
func SectionOf(key string) string {
	path := strings.SplitN(key, ".", 3)
	if path[0] == "population" { // whose third part is an item of a list
		return path[0]
	}
	return strings.Join(path[:max(1, len(path)-1)], ".")
}
