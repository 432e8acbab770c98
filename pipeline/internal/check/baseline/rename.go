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
	for _, kind := range []string{"data", "fit", "harvest", "scenario", "hindcast"} {
		was, is := sections(old, kind), sections(now, kind)
		for _, oldID := range slices.Sorted(maps.Keys(was)) {
			best, highest := "", 0.66
			for _, id := range slices.Sorted(maps.Keys(is)) {
				if score := found.agreement(was[oldID], is[id]); is[oldID] == nil && was[id] == nil && score > highest {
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
		if path := strings.SplitN(key, ".", 3); len(path) == 3 && path[0] == kind && path[2] != "label" {
			if byID[path[1]] == nil {
				byID[path[1]] = settings{}
			}
			byID[path[1]][path[2]] = text
		}
	}
	return byID
}

func (all renames) agreement(old, now settings) float64 {
	same := 0.0
	for key, text := range old {
		if other, ok := now[key]; ok && all.sameText(text, other) {
			same++
		}
	}
	return same / float64(max(len(old), len(now)))
}

// kindsBehind gives the kind of section whose id follows a word in a dotted name, where that is another word.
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
