package study

import (
	"maps"
	"slices"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
)

// Models lists every model that a fit may name.
func Models() (all []*model.Model) {
	for _, h := range movement.Hypotheses {
		all = append(all, h.Models...)
	}
	return append(all, fishery.CatchSplit, stock.Recruits)
}

// FindModel returns the model with the name, or an error that names the nearest.
func FindModel(name string) (*model.Model, error) {
	models := Models()
	if i := slices.Index(modelNames(models), name); i >= 0 {
		return models[i], nil
	}
	return nil, fault.Unknown("model", name, modelNames(models))
}

func modelNames(models []*model.Model) []string {
	names := make([]string, len(models))
	for i, m := range models {
		names[i] = m.Name
	}
	return names
}

func (c *checker) top() {
	if n := c.Simulations; n != nil {
		c.need(*n >= LeastSimulations && *n <= MostSimulations, c.Places, "simulations",
			"simulations must be from %d to %d, not %d", LeastSimulations, MostSimulations, *n)
	}
	oneOf(c, c.Places, "coefficients", c.Coefficients, FittedCoefficients, PublishedCoefficients)
	c.need(c.Coefficients != PublishedCoefficients || slices.ContainsFunc(c.Published, func(p *Published) bool { return p.FitID != "" }),
		c.Places, "coefficients", "the study lists no published coefficients; add a [published.ID] section with a fit and its values")
	if p := c.Population; p != nil {
		c.need(len(p.Weights) >= 2 && len(p.Weights) <= mostAges && slices.Min(p.Weights) > 0, p.Places, "weights",
			"weights must list from 2 to %d ages, each above 0 g", mostAges)
		c.need(p.JuvenileMortality >= 0 && p.JuvenileMortality <= 10, p.Places, "juvenile_mortality", "juvenile_mortality must be from 0 to 10")
		c.need(p.AdultMortality > 0 && p.AdultMortality <= 10, p.Places, "adult_mortality", "adult_mortality must be above 0 and at most 10")
		c.need(p.MaxExploitation > 0 && p.MaxExploitation < 1, p.Places, "max_exploitation", "max_exploitation must lie between 0 and 1")
	}
	if c.Risk != nil {
		c.faults.Add(c.Risk.ReferenceYears.Check(c.Risk.Places, "reference_years"))
	}
}

func (c *checker) data(d *Data) {
	d.Quantities = c.Quantities
	c.faults.Add(d.Years.Check(d.Places, "years"))
	if !d.Has("join") {
		c.need(len(d.Files)+len(d.QuantityFiles) > 0, d.Places, "", `data %s needs its file, such as file = "estimates.csv"`, d.ID)
		return
	}
	c.keys(d.Places, "a table that joins others", []string{"join"}, []string{"years", "label"})
	c.need(len(d.JoinIDs) > 1, d.Places, "join", `join needs at least two tables, as in join = ["posterior", "landings"]`)
	c.need(!d.Projections, d.Places, "join", "a table of projections cannot be a join; list its files under file")
	above := c.Data[:slices.Index(c.Data, d)]
	for _, part := range c.linkData(d.Places, "join", d.JoinIDs) {
		if c.need(slices.Contains(above, part), d.Places, "join", "a join must come below its tables; move %s up", part.ID) &&
			c.need(!slices.Contains(d.Joined, part), d.Places, "join", "%s is listed twice", part.ID) {
			d.Joined = append(d.Joined, part)
		}
	}
}

func (c *checker) fit(f *Fit) {
	var err error
	if f.Model, err = FindModel(f.ModelName); !c.need(err == nil, f.Places, "model", "%w", err) {
		return
	}
	f.Data = c.linkData(f.Places, "data", f.DataIDs)
	who, common := "model "+f.ModelName, []string{"model", "label", "data", "years", "given", "multiply"}
	if len(f.DataIDs) > 0 {
		c.keys(f.Places, who, f.Model.Requires, f.Model.Accepts, common)
	} else {
		c.keys(f.Places, who, nil, f.Model.Requires, f.Model.Accepts, common)
		for _, p := range f.Model.Parameters {
			_, given := f.Given[p.Name]
			c.need(given, f.Places, "given", "fit %s has no data, so given must hold every parameter; add data, or give %s", f.ID, p.Name)
		}
	}
	c.faults.Add(f.Years.Check(f.Places, "years"))
	oneOf(c, f.Places, "first_regime", f.FirstRegime, model.Favourable, model.Unfavourable)
	oneOf(c, f.Places, "component", f.Component, sardine.West.Name, sardine.South.Name)
	c.need(f.Nudge >= 0 && f.Nudge <= 0.1, f.Places, "nudge", "nudge must be from 0 to 0.1")
	c.need(!f.Has("replicate_n") || f.ReplicateN > 1, f.Places, "replicate_n", "replicate_n must be above 1")
	c.need(slices.IsSorted(f.SwitchYears) && len(slices.Compact(slices.Clone(f.SwitchYears))) == len(f.SwitchYears),
		f.Places, "switch_years", "switch_years must be in rising order, each once")
	names := model.Names(f.Model.Parameters)
	for key, values := range []map[string]float64{f.Given, f.Multiply} {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			c.need(slices.Contains(names, name), f.Places, []string{"given.", "multiply."}[key]+name, "%w", fault.Unknown("parameter", name, names))
		}
	}
}

func (c *checker) harvest(h *Harvest) {
	c.need(h.ID != noHarvest, h.Places, "", "%q means no catch in a scenario; give this rule another id", noHarvest)
	oneOf(c, h.Places, "rule", h.Rule, fishery.Constant, fishery.OMP)
	c.need(h.Rate >= 0 && h.Rate <= 1, h.Places, "rate", "rate is a proportion of the survey's biomass, from 0 to 1")
	c.need(h.SurveySD >= 0 && h.SurveySD <= 5, h.Places, "survey_sd", "survey_sd must be from 0 to 5")
	common := []string{"rule", "rate", "survey_sd"}
	switch h.Rule {
	case fishery.Constant:
		c.keys(h.Places, "the constant rule", common)
	case fishery.OMP:
		c.keys(h.Places, "the omp rule", fishery.OMPKeys, common)
		c.need(h.MinTAC >= 0 && h.MinTAC <= h.MaxTAC, h.Places, "min_tac", "min_tac must be from 0 to max_tac")
		c.need(h.TierTAC >= 0, h.Places, "tier_tac", "tier_tac cannot be negative")
		c.need(h.KeptShare >= 0 && h.KeptShare <= 1, h.Places, "kept_share", "kept_share must be from 0 to 1")
		c.need(h.Threshold > 0, h.Places, "threshold", "threshold must be above 0")
		c.need(h.ClosedBelow >= 0 && h.ClosedBelow < 1, h.Places, "closed_below", "closed_below is a share of threshold, at least 0 and below 1")
	}
}

func (c *checker) hindcast(h *Hindcast) {
	h.Data = c.linkData(h.Places, "data", h.DataIDs)
	c.need(len(h.DataIDs) > 0, h.Places, "data", "a hindcast needs data")
	c.need(len(h.ScenarioIDs) > 0, h.Places, "scenarios", "a hindcast needs scenarios")
	c.faults.Add(h.Years.Check(h.Places, "years"))
	c.need(len(h.Years) != 2 || h.Years[0] < h.Years[1], h.Places, "years", "a hindcast needs at least two years to predict")
	for _, id := range h.ScenarioIDs {
		s := link(c, h.Places, "scenarios", "scenario", id, c.Scenarios)
		if s != nil && c.need(s.Has("movement"), h.Places, "scenarios", "scenario %s has no movement hypothesis of its own to hindcast", id) &&
			c.need(!slices.Contains(h.Scenarios, s), h.Places, "scenarios", "scenario %s is listed twice", id) {
			h.Scenarios = append(h.Scenarios, s)
		}
	}
}
