package study

import (
	"fmt"
	"maps"
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/schema/quantity"
)

// Harvest is a named harvest rule: a built-in one, or formulas.
type Harvest struct {
	tomlfile.Entry
	// SurveySD is the SD of the logarithm of the survey's error.
	SurveySD float64 `toml:"survey_sd"`

	TAC        string                    `toml:"tac"`
	ShareWest  string                    `toml:"share_west"`
	Parameters map[quantity.Name]float64 `toml:"parameters"`

	Builtin     string  `toml:"rule"`
	Rate        float64 `toml:"rate"`
	MinTAC      float64 `toml:"min_tac"`
	MaxTAC      float64 `toml:"max_tac"`
	KeptShare   float64 `toml:"kept_share"`
	TierTAC     float64 `toml:"tier_tac"`
	Threshold   float64 `toml:"threshold"`
	ClosedBelow float64 `toml:"closed_below"`

	Rule fishery.Rule
	// Reads is the quantities that its formulas use.
	Reads []quantity.Name
}

func (c *checker) harvest(h *Harvest) {
	c.need(h.ID != noHarvest, h.Places, "", "%q means no catch in a scenario; give this rule another id", noHarvest)
	c.need(h.SurveySD >= 0 && h.SurveySD <= mostSurveySD, h.Places, "survey_sd",
		"survey_sd must be from 0 to %d", mostSurveySD)
	h.Rule = fishery.Rule{ID: h.ID, SurveySD: h.SurveySD}
	var used []quantity.Name
	switch {
	case h.Has("rule"):
		c.builtinRule(h)
	case c.need(h.Has("tac"), h.Places, "",
		`harvest %s needs its formula, such as tac = "0.1 * seen", or a built-in rule`, h.ID):
		c.keys(h.Places, "a rule of formulas", nil, []string{"tac", "share_west", "parameters", "survey_sd"})
		h.Rule.TAC = c.ruleFormula(h, "tac", h.TAC, &used)
	}
	if h.Has("share_west") {
		h.Rule.ShareWest = c.ruleFormula(h, "share_west", h.ShareWest, &used)
	}
	for _, name := range h.Keys("parameters") {
		key := "parameters." + name
		err := quantity.Name(name).Check()
		c.need(err == nil, h.Places, key, "%w", err)
		c.need(!slices.Contains(fishery.Visible, quantity.Name(name)), h.Places, key,
			"%s is a quantity; give this parameter another name", name)
		c.need(h.Rule.TAC == nil || slices.Contains(used, quantity.Name(name)), h.Places, key,
			"no formula of the rule has %s; remove it, or use it", name)
	}
	for _, f := range []*formula.Formula{h.Rule.TAC, h.Rule.ShareWest} {
		if f != nil {
			h.Reads = append(h.Reads, f.Names()...) // its parameters are numbers by now
		}
	}
	c.survey(h)
}

// survey works out, from what a rule reads, whether it needs a survey, and one of each coast.
func (c *checker) survey(h *Harvest) {
	behind := c.Quantities.Behind(h.Reads...)
	reads := func(name quantity.Name) bool { return slices.Contains(behind, name) }
	asked := func(name quantity.Name) bool { return reads(name) || c.Quantities.Of(name).Asked }
	h.Rule.SeesCoasts = asked(sardine.SeenWest) || asked(sardine.SeenSouth)
	c.need(h.Has("survey_sd") || h.Has("rule") || !slices.ContainsFunc(sardine.Surveys, reads), h.Places, "survey_sd",
		"harvest %s uses a survey, and needs survey_sd, the SD of the logarithm of its error; add it", h.ID)
}

func (c *checker) builtinRule(h *Harvest) {
	oneOf(c, h.Places, "rule", h.Builtin, slices.Sorted(maps.Keys(fishery.Builtins))...)
	builtin, ok := fishery.Builtins[h.Builtin]
	if !ok {
		return
	}
	required := []string{"rule", "survey_sd"}
	for _, name := range builtin.Parameters {
		required = append(required, string(name))
	}
	c.keys(h.Places, "the "+h.Builtin+" rule", required, []string{"share_west"})
	c.need(h.Rate >= 0 && h.Rate <= 1, h.Places, "rate", "rate is a proportion of the survey's biomass, from 0 to 1")
	c.need(h.MinTAC >= 0 && h.MinTAC <= h.MaxTAC, h.Places, "min_tac", "min_tac must be from 0 to max_tac")
	c.need(h.TierTAC >= 0, h.Places, "tier_tac", "tier_tac cannot be negative")
	c.need(h.KeptShare >= 0 && h.KeptShare <= 1, h.Places, "kept_share", "kept_share must be from 0 to 1")
	c.need(h.Threshold > 0 || !h.Has("threshold"), h.Places, "threshold", "threshold must be above 0")
	c.need(h.ClosedBelow >= 0 && h.ClosedBelow < 1, h.Places, "closed_below",
		"closed_below is a share of threshold, at least 0 and below 1")
	h.Rule.TAC = builtin.TAC.With(map[quantity.Name]float64{
		"rate": h.Rate, "min_tac": h.MinTAC, "max_tac": h.MaxTAC, "kept_share": h.KeptShare,
		"tier_tac": h.TierTAC, "threshold": h.Threshold, "closed_below": h.ClosedBelow,
	})
}

// ruleFormula parses one of a rule's formulas, adds its names to used, and refuses what a manager cannot see.
func (c *checker) ruleFormula(h *Harvest, key, text string, used *[]quantity.Name) *formula.Formula {
	f, err := formula.Parse(text)
	if !c.need(err == nil, h.Places, key, "harvest %s: %w", h.ID, err) {
		return nil
	}
	*used = append(*used, f.Names()...)
	for _, v := range f.Variables() {
		if cause := c.hidden(h, v); cause != nil {
			c.faults.Add(h.Of(key).Errorf("harvest %s: %w", h.ID, f.Locate(&formula.Error{At: v.At, Cause: cause})))
		}
	}
	return f.With(h.Parameters)
}

// hidden says why a rule cannot use a name, if it cannot.
func (c *checker) hidden(h *Harvest, v *formula.Node) error {
	name := quantity.Name(v.Word)
	if _, isParameter := h.Parameters[name]; isParameter {
		if v.Args != nil {
			return fmt.Errorf("%s is a parameter, and takes no year in brackets", name)
		}
		return nil
	}
	if c.Quantities.Of(name) == nil {
		known := slices.Concat(fishery.Visible, slices.Sorted(maps.Keys(h.Parameters)))
		return fmt.Errorf("%w. A new name goes in parameters", fault.Unknown("name", name, known))
	}
	for _, behind := range c.Quantities.Behind(name) {
		if c.Quantities.Definition(behind) == nil && !slices.Contains(fishery.Visible, behind) {
			return fmt.Errorf("a rule cannot use %s, which a manager does not see; "+
				"it sees seen, seen_west, seen_south, and past values of them, of tac and of catch", behind)
		}
	}
	return nil
}
