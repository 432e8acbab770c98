package study

import (
	"slices"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/quantity"
)

// HasAges says whether any table lists the name in by_age.
func (s *Study) HasAges(name quantity.Name) bool {
	return slices.ContainsFunc(s.Data, func(d *Data) bool { return d.HasAges(name) })
}

// HasAges says whether the table, or one that it joins, lists the name in by_age.
func (d *Data) HasAges(name quantity.Name) bool {
	return slices.Contains(d.ByAge, string(name)) ||
		slices.ContainsFunc(d.Joined, func(part *Data) bool { return part.HasAges(name) })
}

func (c *checker) byAge(d *Data, at tomlfile.Places) {
	for i, text := range d.ByAge {
		name := quantity.Name(text)
		err := name.Check()
		c.need(err == nil, at, "by_age", "by_age: %w", err)
		c.need(name != "age" && !slices.Contains(reserved, name), at, "by_age",
			"%s cannot name a quantity, as results use the word already; choose another name", name)
		c.need(!slices.Contains(d.ByAge[:i], text), at, "by_age", "%s is listed twice", name)
	}
	c.need(len(d.ByAge) == 0 || !d.Projections, at, "by_age", "a table of projections cannot have ages; remove by_age")
}
