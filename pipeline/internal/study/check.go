package study

import (
	"cmp"
	"slices"
)

// top checks the settings that have no id: those at the top of the file, the population and the risk.
func (c *checker) top() {
	if n := c.Simulations; n != nil {
		c.need(*n >= LeastSimulations && *n <= MostSimulations, c.Places, "simulations",
			"simulations must be from %d to %d, not %d", LeastSimulations, MostSimulations, *n)
	}
	oneOf(c, c.Places, "coefficients", c.Coefficients, FittedCoefficients, PublishedCoefficients)
	listed := slices.ContainsFunc(c.Published, func(p *Published) bool { return p.FitID != "" })
	c.need(c.Coefficients != PublishedCoefficients || listed, c.Places, "coefficients",
		"the study lists no published coefficients; add a [published.ID] section with a fit and its values")
	if c.Population != nil {
		c.population(c.Population)
	}
	if c.Risk != nil {
		c.faults.Add(c.Risk.ReferenceYears.Check(c.Risk.Places, "reference_years"))
	}
	c.Measures = c.measures()
}

func (c *checker) data(d *Data) {
	d.Quantities = c.Quantities
	c.faults.Add(d.Years.Check(d.Places, "years"))
	if !d.Has("join") {
		c.byAge(d, d.Places)
		c.need(len(d.Files)+len(d.QuantityFiles) > 0, d.Places, "",
			`data %s needs its file, such as file = "estimates.csv"`, d.ID)
		return
	}
	c.keys(d.Places, "a table that joins others", []string{"join"}, []string{"years", "label"})
	c.need(len(d.JoinIDs) > 1, d.Places, "join",
		`join needs at least two tables, as in join = ["posterior", "landings"]`)
	c.need(!d.Projections, d.Places, "join", "a table of projections cannot be a join; list its files under file")
	above := c.Data[:slices.Index(c.Data, d)]
	for _, part := range c.linkData(d.Places, "join", d.JoinIDs) {
		isAbove := slices.Contains(above, part)
		if c.need(isAbove, d.Places, "join", "a join must come below its tables; move %s up", part.ID) &&
			c.need(!slices.Contains(d.Joined, part), d.Places, "join", "%s is listed twice", part.ID) {
			d.Joined = append(d.Joined, part)
		}
	}
}

func (c *checker) hindcast(h *Hindcast) {
	h.Data = c.linkData(h.Places, "data", h.DataIDs)
	h.Quantity = cmp.Or(h.Quantity, DefaultQuantity)
	c.need(len(h.DataIDs) > 0, h.Places, "data", "a hindcast needs data")
	c.need(len(h.ScenarioIDs) > 0, h.Places, "scenarios", "a hindcast needs scenarios")
	c.faults.Add(h.Years.Check(h.Places, "years"))
	c.need(len(h.Years) != 2 || h.Years[0] < h.Years[1], h.Places, "years",
		"a hindcast needs at least two years to predict")
	for _, id := range h.ScenarioIDs {
		s := link(c, h.Places, "scenarios", "scenario", id, c.Scenarios)
		if s != nil && c.need(s.Generates(h.Quantity), h.Places, "scenarios",
			"scenario %s has no hypothesis of its own for %s; set quantity to what it generates", id, h.Quantity) &&
			c.need(!slices.Contains(h.Scenarios, s), h.Places, "scenarios", "scenario %s is listed twice", id) {
			h.Scenarios = append(h.Scenarios, s)
		}
	}
}
