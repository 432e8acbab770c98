package study

import (
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

// inherit returns some scenarios, each with the settings of the earlier one that it is like,
// but for those that no longer apply.
func inherit(written *tomlfile.Node, wanted func(id string) bool) (*tomlfile.Node, error) {
	scenarios := written.Select(wanted)
	above := map[string]*tomlfile.Node{}
	for _, id := range scenarios.Keys() {
		own := scenarios.Child(id)
		if like := own.Child("like"); like != nil {
			parent := above[like.Text()]
			if parent == nil {
				ids := written.Keys()
				return nil, like.Place().Errorf("like must name a scenario above this one, which %q is not; %s",
					like.Text(), fault.Suggest(like.Text(), ids[:slices.Index(ids, id)]))
			}
			own.Inherit(parent, append(outdated(own, parent), "label")...)
		}
		above[id] = own
	}
	return scenarios, nil
}

// behind finds some scenarios, and all that they lead to by links.
func behind(scenarios *tomlfile.Node, ids []string, links func(*tomlfile.Node) []string) (has func(id string) bool) {
	found := map[string]bool{}
	for waiting := slices.Clone(ids); len(waiting) > 0; waiting = waiting[1:] {
		if id := waiting[0]; !found[id] {
			found[id] = true
			waiting = append(waiting, links(scenarios.Child(id))...)
		}
	}
	return func(id string) bool { return found[id] }
}

func partsOf(scenario *tomlfile.Node) []string { return scenario.Child("mix").Keys() }

func parentOf(scenario *tomlfile.Node) []string {
	if like := scenario.Child("like"); like != nil {
		return []string{like.Text()}
	}
	return nil
}

func partsAndParentOf(scenario *tomlfile.Node) []string {
	return append(partsOf(scenario), parentOf(scenario)...)
}

// outdated lists the parent's keys that belong to another kind of scenario, or to a hypothesis that is replaced.
func outdated(own, parent *tomlfile.Node) (keys []string) {
	has := func(key string) bool { return own.Child(key) != nil }
	switch {
	case has("mix"):
		return parent.Keys()
	case has("table"):
		return slices.DeleteFunc(parent.Keys(), func(key string) bool { return key == "data" })
	case slices.ContainsFunc(simulationKinds, has):
		keys = []string{"mix", "table"}
	}
	if has("conditioned") {
		keys = append(keys, "model")
	}
	if has("movement") {
		keys = append(keys, outdatedByHypothesis(own, parent)...)
	}
	return keys
}
