package baseline

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// rename is a section of the study that has another id.
type rename struct{ kind, old, now string }

type renames []rename

// findRenames pairs a section that has gone with a new one of its kind, if at least two thirds of their settings agree.
func findRenames(old, now map[string]string) (found renames) {
	const underTwoThirds = 0.66
	for _, kind := range []string{"data", "fit", "harvest", "scenario", "hindcast"} {
		was, is := sections(old, kind), sections(now, kind)
		for _, oldID := range slices.Sorted(maps.Keys(was)) {
			if is[oldID] != nil {
				continue
			}
			best, highest := "", underTwoThirds
			for _, id := range slices.Sorted(maps.Keys(is)) {
				if score := found.agreement(was[oldID], is[id]); was[id] == nil && score > highest {
					best, highest = id, score
				}
			}
			if best != "" {
				found = append(found, rename{kind, oldID, best})
				delete(is, best)
			}
		}
	}
	return found
}

// settings is the texts of some settings, by their keys.
type settings map[string]string

// sections gives the settings of each section of a kind, by its id. A label is no part of what a section is.
func sections(all settings, kind string) map[string]settings {
	byID := map[string]settings{}
	for key, text := range all {
		section, rest, _ := strings.Cut(key, ".")
		id, setting, found := strings.Cut(rest, ".")
		if section != kind || !found || setting == "label" {
			continue
		}
		if byID[id] == nil {
			byID[id] = settings{}
		}
		byID[id][setting] = text
	}
	return byID
}

// agreement is the share of two sections' settings that are the same, given the renames so far.
func (all renames) agreement(old, now settings) float64 {
	same := 0.0
	for key, text := range old {
		if other, ok := now[key]; ok && all.sameText(text, other) {
			same++
		}
	}
	return same / float64(max(len(old), len(now)))
}

// kindsBehind lists the words that are followed by an id of another kind: in risk.ID, the id is a scenario's.
var kindsBehind = map[string]string{"risk": "scenario", "weight": "scenario", "mix": "scenario", "coefficient": "fit"}

var (
	wordAndID = regexp.MustCompile(`\b(data|fit|harvest|scenario|hindcast|risk|weight|mix|coefficient)\.([\pL\pN_-]+)`)
	anyID     = regexp.MustCompile(`[\pL\pN_-]+`)
)

// dotted puts the new ids into the dotted names of a text, if it is an old one.
func (all renames) dotted(text string, old bool) string {
	if !old || all == nil {
		return text
	}
	return wordAndID.ReplaceAllStringFunc(text, func(found string) string {
		word, id, _ := strings.Cut(found, ".")
		for _, r := range all {
			if r.kind == cmp.Or(kindsBehind[word], word) && r.old == id {
				return word + "." + r.now
			}
		}
		return found
	})
}

// words does that for ids of any kind, wherever they stand.
func (all renames) words(text string, old bool) string {
	if !old || all == nil {
		return text
	}
	return anyID.ReplaceAllStringFunc(text, func(id string) string {
		if i := slices.IndexFunc(all, func(r rename) bool { return r.old == id }); i >= 0 {
			return all[i].now
		}
		return id
	})
}

func (all renames) sameText(old, now string) bool { return old == now || all.words(old, true) == now }
