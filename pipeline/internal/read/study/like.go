package study

import (
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/schema/model"
)

// inherit gives each scenario the settings of the earlier one that it is like, but for those that no longer apply.
func inherit(scenarios *tomlfile.Node) error {
	ids := scenarios.Keys()
	for i, id := range ids {
		own := scenarios.Child(id)
		like := own.Child("like")
		if like == nil {
			continue
		}
		if !slices.Contains(ids[:i], like.Text()) {
			return like.Place().Errorf("like must name a scenario above this one, which %q is not; %s",
				like.Text(), fault.Suggest(like.Text(), ids[:i]))
		}
		parent := scenarios.Child(like.Text())
		own.Inherit(parent, append(outdated(own, parent), "label")...)
	}
	return nil
}

// outdated lists the parent's keys that belong to another kind of scenario, or to a hypothesis that is replaced.
func outdated(own, parent *tomlfile.Node) (keys []string) {
	has := func(key string) bool { return own.Child(key) != nil }
	switch {
	case has("mix"):
		return parent.Keys()
	case has("table"):
		return slices.DeleteFunc(parent.Keys(), func(key string) bool { return key == "data" })
	case has("movement") || has("generate") || has("recruits"):
		keys = []string{"mix", "table"}
	}
	if !has("movement") {
		return keys
	}
	was := hypothesisOf(parent)
	is := hypothesisOf(own)
	for _, key := range slices.Concat(was.Requires, was.Accepts) {
		if !slices.Contains(is.Requires, key) && !slices.Contains(is.Accepts, key) {
			keys = append(keys, key)
		}
	}
	if !slices.ContainsFunc(was.Models, func(m *model.Model) bool { return slices.Contains(is.Models, m) }) {
		keys = append(keys, "fit")
	}
	return keys
}

// hypothesisOf returns a scenario's hypothesis, or one that reads no keys.
func hypothesisOf(scenario *tomlfile.Node) *movement.Hypothesis {
	if name := scenario.Child("movement"); name != nil {
		if h, err := movement.Find(name.Text()); err == nil {
			return h
		}
	}
	return new(movement.Hypothesis)
}
