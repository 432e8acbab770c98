// Package provenance says which parts of a study each result rests on. That tells
// whether the result is synthetic, and why it changed.
package provenance

import (
	"slices"
	"strings"

	"agulhas/pipeline/internal/study"
)

// Uses is the parts of the study that a result rests on, by their keys. A part is a section, such
// as "fit.autoc", or one of these:
//
//	data.ID.QUANTITY        a quantity that is read from a table
//	parameters.ID           the estimates of a fit
//	scenario.ID.population  a scenario's recruits and fishery
type Uses []string

// With returns the union, in order.
func (u Uses) With(more ...Uses) Uses {
	all := slices.Concat(append(more, u)...)
	slices.Sort(all)
	return slices.Compact(all)
}

// Meets says whether the two have a part in common.
func (u Uses) Meets(other Uses) bool {
	return slices.ContainsFunc(other, func(part string) bool { return slices.Contains(u, part) })
}

// PartOf gives the part that a setting belongs to.
func PartOf(key string) string {
	path := strings.Split(key, ".")
	switch {
	case len(path) > 3 && path[0] == "data" && slices.Contains([]string{"scale", "columns", "files"}, path[2]):
		return "data." + path[1] + "." + path[3]
	case len(path) > 2 && path[0] == "scenario" && slices.Contains(study.PopulationKeys, path[2]):
		return study.SectionOf(key) + ".population"
	}
	return study.SectionOf(key)
}

// OfData lists the tables' own sections.
func OfData(data ...*study.Data) (u Uses) {
	for _, d := range data {
		u = append(u, "data."+d.ID)
		u = append(u, OfData(d.Joined...)...)
	}
	return u
}
