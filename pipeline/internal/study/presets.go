package study

import (
	"maps"
	"math"
	"slices"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// This is the one file that knows of the sardine. It links a study's keys to those presets, and adds them to a scenario.

// DefaultQuantity is the one that a figure, a hindcast or a set of peaks and troughs is of, unless it names another.
const DefaultQuantity = sardine.Move

// SplitShare and SplitRatio are the axes of a cloud of shares.
var (
	SplitShare = formula.Of(sardine.ShareWest)
	SplitRatio = fishery.Ratio
)

// SplitRatioTitle names the ratio.
const SplitRatioTitle = fishery.RatioTitle

// Survey is what a rule is drawn against, unless it reads something else.
const Survey = sardine.Seen

var (
	presetQuantities = sardine.Quantities
	surveys          = sardine.Surveys
)

func isSurvey(name quantity.Name) bool { return slices.Contains(surveys, name) }

// hasSardine holds unless the study has models of its own, and nothing of the sardine's but tac, catch
// and names that its models set.
func (s *Study) hasSardine() bool {
	isBuiltIn := func(f *Fit) bool { return !f.Has("formula") }
	isPreset := func(section *ScenarioSection) bool { return section.Has("movement") || section.Has("recruits") }
	isAsked := func(q *quantity.Quantity) bool {
		return !isOfAnyFishery(q.Name) && !s.isModelled(q.Name) && s.Quantities.Of(q.Name).Asked
	}
	return len(s.Models) == 0 || s.Population != nil || slices.ContainsFunc(s.Fits, isBuiltIn) ||
		slices.ContainsFunc(s.ScenarioSections, isPreset) || slices.ContainsFunc(sardine.Quantities(), isAsked)
}

// forgetSardine takes the sardine's units and sizes from its quantities, in a study of another stock.
func (c *checker) forgetSardine() {
	if c.hasSardine() {
		return
	}
	for _, q := range c.Quantities.Among(sardine.Quantities().Names()) {
		q.UsualMin, q.UsualMax, q.Steady, q.Ratio = 0, 0, false, nil
		if section, err := Find("quantity", string(q.Name), c.QuantitySections); err != nil || section.Unit == nil {
			q.Unit = ""
		}
	}
}

func (c *checker) measures() []quantity.Measure {
	return slices.Concat(sardine.StockMeasures(c.Risk != nil), quantity.CatchMeasures, sardine.ShareMeasures)
}

// builtInModels lists every model that a fit may name.
func builtInModels() (all []*model.Model) {
	for _, h := range movement.Hypotheses {
		all = append(all, h.Models...)
	}
	return append(all, fishery.CatchSplit, stock.Recruits)
}

func componentNames() []string { return []string{sardine.West.Name, sardine.South.Name} }

// Components lists those that a built-in model is fitted to in turn, where none is named: each that has says a table has.
func Components(modelName string, has func(quantity.Name) bool) (names []string) {
	if modelName != stock.Recruits.Name {
		return nil
	}
	for _, side := range sardine.Components {
		if has(side.Recruits) {
			names = append(names, side.Name)
		}
	}
	if names == nil {
		return componentNames()[:1] // whose fit will say what is missing
	}
	return names
}

// Population is the biology of every scenario that runs the population.
type Population struct {
	tomlfile.Places
	stock.Biology
}

func (c *checker) population(p *Population) {
	c.need(len(p.Weights) >= 2 && len(p.Weights) <= mostAges && slices.Min(p.Weights) > 0, p.Places, "weights",
		"weights must list from 2 to %d ages, each above 0 g", mostAges)
	c.need(p.JuvenileMortality >= 0 && p.JuvenileMortality <= mostMortality, p.Places, "juvenile_mortality",
		"juvenile_mortality must be from 0 to %d", mostMortality)
	c.need(p.AdultMortality > 0 && p.AdultMortality <= mostMortality, p.Places, "adult_mortality",
		"adult_mortality must be above 0 and at most %d", mostMortality)
	c.need(p.MaxExploitation > 0 && p.MaxExploitation < 1, p.Places, "max_exploitation",
		"max_exploitation must lie between 0 and 1")
}

func (c *checker) builtinRule(h *Harvest, origin *equations.Origin) {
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
	values := map[quantity.Name]float64{
		"rate": h.Rate, "min_tac": h.MinTAC, "max_tac": h.MaxTAC, "kept_share": h.KeptShare,
		"tier_tac": h.TierTAC, "threshold": h.Threshold, "closed_below": h.ClosedBelow,
	}
	h.Parameters = map[quantity.Name]float64{}
	for _, name := range builtin.Parameters {
		h.Parameters[name] = values[name]
		origin.Parameters[name] = equations.Number(values[name])
	}
	h.Lines = []*equations.Line{{Name: quantity.TAC, Formula: builtin.TAC, Place: h.Of("rule"), Origin: origin}}
}

// presetLines bounds the share that a rule sets. A year with no TAC has none.
func presetLines(h *Harvest) {
	if share := h.Line(sardine.ShareWest); share != nil && h.Line(quantity.TAC) != nil {
		share.Tense, share.Unless = equations.Future, quantity.TAC
		share.Within = &equations.Range{Most: 1, Remedy: "keep it within 0 and 1, as with clamp(…, 0, 1)"}
	}
}

// surveyed says whether a rule reads the sardine's survey, and not a name of its own or of some models.
func (s *Study) surveyed(h *Harvest, models ...*Model) bool {
	return slices.ContainsFunc(s.Quantities.Behind(h.Reads...), func(name quantity.Name) bool {
		isOwn := defines(h.Lines, name) || slices.ContainsFunc(models, func(m *Model) bool { return m.Defines(name) })
		return isSurvey(name) && !isOwn
	})
}

// presetKeys are a scenario's.
type presetKeys struct {
	movement.Options
	Movement string `toml:"movement"`
	Fit      string `toml:"fit"`
	Recruits *struct {
		West  string `toml:"west,required"`
		South string `toml:"south,required"`
	} `toml:"recruits"`
	Split      string             `toml:"split"`
	SplitN     float64            `toml:"split_n"`
	SplitError fishery.ShareError `toml:"split_error"`
}

// Presets are those that a scenario uses.
type Presets struct {
	// Hypothesis is nil if the scenario has no movement key.
	Hypothesis *movement.Hypothesis
	Movement   movement.Options
	Fit        *Fit

	// Recruits has a fit for each component, or none. Population is nil unless that is run.
	Recruits   [2]*Fit
	Population *Population

	// Split is nil unless it divides the catch.
	Split      *Fit
	SplitN     float64
	SplitError fishery.ShareError
}

// noMovement is the word by which a scenario that is like another drops its hypothesis.
const noMovement = "none"

func (p Presets) hypothesises(name quantity.Name) bool {
	return p.Hypothesis != nil && name == sardine.Move
}

// linkPresets links a scenario's hypothesis and recruits. It is false if the hypothesis is unknown.
func (c *checker) linkPresets(s *ScenarioSection, plan *Simulation) bool {
	plan.Presets = Presets{Movement: s.Options, SplitN: s.SplitN, SplitError: s.SplitError}
	if s.Has("movement") && s.Movement != noMovement {
		var err error
		plan.Hypothesis, err = movement.Find(s.Movement)
		if !c.need(err == nil, s.Places, "movement", "%w", err) {
			return false
		}
		if s.Has("fit") && plan.Hypothesis.Models != nil {
			plan.Fit = c.linkFit(s.Places, "fit", s.Fit, plan.Hypothesis.Models...)
		}
	}
	if s.Recruits == nil {
		return true
	}
	if !s.modelled() {
		c.need(c.Population != nil, s.Places, "recruits", "running the population needs a [population] section; add one")
		plan.Population = c.Population
	}
	for i, id := range []string{s.Recruits.West, s.Recruits.South} {
		plan.Recruits[i] = c.linkRecruits(s.Places, sardine.Components[i], id)
	}
	return true
}

// presetMakers names what makes each quantity of the presets.
func (p Presets) presetMakers() map[quantity.Name]string {
	makers := map[quantity.Name]string{}
	if p.Hypothesis != nil {
		makers[sardine.Move] = `movement (which movement = "none" turns off)`
	}
	for i, side := range sardine.Components {
		if p.Recruits[i] != nil {
			makers[side.Recruits] = "recruits"
		}
		if p.Population != nil {
			makers[side.Biomass] = "recruits"
			makers[quantity.TAC], makers[quantity.Catch] = "a harvest rule", "a harvest rule"
		}
	}
	return makers
}

// checkPresets links the split, and checks the presets' values. It returns the keys that they require and accept.
func (c *checker) checkPresets(s *ScenarioSection, plan *Simulation) (who string, required, accepted []string) {
	who = "scenario " + s.ID
	h := plan.Hypothesis
	if h != nil {
		who += " (" + h.Name + ")"
		required, accepted = slices.Clone(h.Requires), h.Accepts
	}
	if h != nil && h.Models != nil {
		required = append(required, "fit")
	}
	if !s.modelled() && (h != nil && h.UsesBiomass || s.harvested()) {
		required = append(required, "recruits")
	}
	// A split is not needed where a rule, a model or a fit in generate divides the catch between the coasts.
	divided := plan.Harvest != nil && (plan.Harvest.Has("share_west") || defines(plan.Harvest.Lines, sardine.ShareWest)) ||
		plan.Model.Defines(sardine.ShareWest) || plan.FitsBehind(sardine.ShareWest) != nil
	splits := s.harvested() && !divided && (!s.modelled() || plan.Model.Reads(sardine.ShareWest) && s.Has("split"))
	if splits {
		required = append(required, "split", "split_n")
	}
	if s.Has("split") {
		if split := c.linkFit(s.Places, "split", s.Split, fishery.CatchSplit); splits {
			plan.Split = split
		}
	}
	if origin := s.RegimeOrigin; origin != nil {
		c.need(*origin >= 0 && *origin <= latestYear, s.Places, "regime_origin", "regime_origin must be a year")
	}
	c.need(!s.Has("split_n") || s.SplitN > 1, s.Places, "split_n", "split_n must be above 1")
	oneOf(c, s.Places, "regime", s.Regime, model.Favourable, model.Unfavourable)
	oneOf(c, s.Places, "split_error", s.SplitError, fishery.ShareErrors...)
	return who, required, accepted
}

func (c *checker) linkRecruits(at tomlfile.Places, side sardine.Component, id string) *Fit {
	key := "recruits." + side.Name
	if f, err := Find("fit", id, c.Fits); err == nil && f.Has("formula") {
		c.need(f.Model == nil || f.Response() == side.Recruits, at, key,
			"%s must be a fit of %s, and %s is not", key, side.Recruits, id)
		return f
	}
	f := c.linkFit(at, key, id, stock.Recruits)
	if f != nil && f.Component != "" {
		c.need(f.Component == side.Name, at, key,
			"%s names %s, which is fitted to the %s component", key, id, f.Component)
	}
	return f
}

// addPresets adds those of a scenario to what it assumes.
func (s *Study) addPresets(m *operating.Model, plan *Simulation, fitOf func(*Fit) step.Fit) {
	if plan.Hypothesis != nil {
		plan.Hypothesis.AddTo(m, plan.Movement, fitOf(plan.Fit))
	} else if plan.Population != nil && !plan.GeneratesByFormula(sardine.Move) {
		movement.AddFromTable(m)
	}
	for i, side := range sardine.Components {
		if fit := plan.Recruits[i]; fit != nil {
			recruits := fitOf(fit)
			if fit.Model == stock.Recruits { // one that is given belongs to whichever side names it
				recruits.Relation = fit.Model.Relation(model.Options{Component: side.Name})
			}
			m.Generate = append(m.Generate, operating.Generated{Fit: recruits, Purpose: s.Quantities.Purpose(side.Recruits)})
		}
	}
	if plan.Population != nil {
		plan.Population.AddTo(m, plan.Harvest != nil)
	}
	if plan.Split != nil {
		fishery.AddSplit(m, fitOf(plan.Split), plan.SplitError, plan.SplitN)
	}
	switch h := plan.Harvest; {
	case h == nil && plan.Population != nil:
		m.Unfished = []quantity.Name{quantity.TAC, sardine.ShareWest, sardine.UnclippedShare, quantity.Catch}
	case m.Idle != nil && !plan.Model.Defines(sardine.ShareWest) && !plan.GeneratesByFormula(sardine.ShareWest):
		m.Idle[sardine.ShareWest] = math.NaN()
		m.Unfished = append(m.Unfished, sardine.ShareWest, sardine.UnclippedShare)
	case h != nil && (plan.Population != nil || s.surveyed(h, plan.Model)):
		read := s.Quantities.Behind(h.Reads...)
		wanted := func(name quantity.Name) bool { return slices.Contains(read, name) || s.Quantities.Of(name).Asked }
		byCoast := wanted(sardine.SeenWest) || wanted(sardine.SeenSouth)
		m.Lines = append(m.Lines, fishery.Survey(h.SurveySD, byCoast, "harvest."+h.ID)...)
	}
}

// Hindcasting is the part of a scenario that predicts a quantity from a past year, last, by some of its fits refitted to then.
func (s *Simulation) Hindcasting(name quantity.Name, last int, fits []*Fit) *Simulation {
	part := &Simulation{Generate: slices.DeleteFunc(slices.Clone(fits), func(f *Fit) bool { return f == s.Fit })}
	if s.hypothesises(name) {
		part.Hypothesis, part.Movement, part.Fit = s.Hypothesis, s.Movement, s.Fit
		if adapt := s.Hypothesis.Hindcast; adapt != nil {
			part.Movement = adapt(s.Movement, s.Fit.Options, last)
		}
	}
	return part
}

// EndsWith lists the quantities whose last year in a table is the last before the scenario, though others may run on.
func (s *Simulation) EndsWith() (names []quantity.Name) {
	switch {
	case s.Population == nil:
		for _, fit := range s.Generate {
			names = append(names, fit.Response())
		}
	case s.Hypothesis == nil: // the table's movement may run on
		names = append(names, sardine.BiomassWest)
	}
	return names
}

// outdatedByHypothesis lists the parent's keys that belong to a hypothesis which a scenario replaces.
func outdatedByHypothesis(own, parent *tomlfile.Node) (keys []string) {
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
