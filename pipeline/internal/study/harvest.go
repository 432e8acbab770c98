package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
)

// Harvest is a named harvest rule: a built-in one, or formulas.
type Harvest struct {
	tomlfile.Entry
	// SurveySD is the SD of the logarithm of the survey's error.
	SurveySD float64 `toml:"survey_sd"`

	TAC        string                    `toml:"tac"`
	ShareWest  string                    `toml:"share_west"`
	Equations  string                    `toml:"equations"`
	Parameters map[quantity.Name]float64 `toml:"parameters"`

	Builtin     string  `toml:"rule"`
	Rate        float64 `toml:"rate"`
	MinTAC      float64 `toml:"min_tac"`
	MaxTAC      float64 `toml:"max_tac"`
	KeptShare   float64 `toml:"kept_share"`
	TierTAC     float64 `toml:"tier_tac"`
	Threshold   float64 `toml:"threshold"`
	ClosedBelow float64 `toml:"closed_below"`

	// Lines are its formulas, whichever way they were written.
	Lines []*equations.Line
	// Reads is the quantities that they use.
	Reads []quantity.Name
}

func (h *Harvest) origin() *equations.Origin {
	origin := &equations.Origin{Who: "harvest " + h.ID, Sections: []string{"harvest." + h.ID}, Parameters: equations.Parameters{}}
	origin.IsRule = true
	for name, value := range h.Parameters {
		origin.Parameters[name] = equations.Number(value)
	}
	return origin
}

// Line gives the one for a name in every year, or nil.
func (h *Harvest) Line(name quantity.Name) *equations.Line { return everyYear(h.Lines, name) }

func everyYear(lines []*equations.Line, name quantity.Name) *equations.Line {
	for _, l := range lines {
		if l.Name == name && l.When == nil {
			return l
		}
	}
	return nil
}

func (c *checker) harvest(h *Harvest) {
	c.need(h.ID != noHarvest, h.Places, "", "%q means no catch in a scenario; give this rule another id", noHarvest)
	c.need(h.SurveySD >= 0 && h.SurveySD <= mostSurveySD, h.Places, "survey_sd",
		"survey_sd must be from 0 to %d", mostSurveySD)
	origin := h.origin()
	others := []string{"share_west", "parameters", "survey_sd"}
	var err error
	switch {
	case h.Has("rule"):
		c.builtinRule(h, origin)
	case h.Has("equations"):
		c.keys(h.Places, "a rule of equations", []string{"equations"}, others)
		h.Lines, err = equations.Parse(h.Excerpt("equations"), origin)
		c.faults.Add(err)
		c.need(h.Lines != nil || err != nil, h.Places, "equations", "harvest %s has no lines; add one for tac", h.ID)
	case c.need(h.Has("tac"), h.Places, "",
		`harvest %s needs its formula, such as tac = "0.1 * seen", or a built-in rule`, h.ID):
		c.keys(h.Places, "a rule of formulas", []string{"tac"}, others)
		c.addLine(h, origin, quantity.TAC, h.TAC)
	}
	if h.Has("share_west") {
		c.addLine(h, origin, "share_west", h.ShareWest)
	}
	for _, l := range h.Lines {
		if l.Name == quantity.TAC {
			limitAsControl(l)
		}
	}
	presetLines(h)
	h.Reads = namesIn(h.Lines)
	c.ruleParameters(h)
	c.checkSight(h, c.Models...)
}

// limitAsControl is for a line that a rule hands to the population. The rule was not in force in the past, and no TAC is negative.
func limitAsControl(l *equations.Line) {
	if l.When == nil {
		l.Tense = equations.Future
	}
	if isTAC(l.Name) {
		l.Within = &equations.Range{Most: math.Inf(1), Remedy: "keep it from falling below 0, as with max(…, 0)"}
	}
}

func isTAC(name quantity.Name) bool { return strings.HasPrefix(string(name), string(quantity.TAC)) }

// checkCapitals refuses a rule that sets TAC where the model reads tac.
func (c *checker) checkCapitals(h *Harvest, m *Model) {
	for _, l := range h.Lines {
		lower := quantity.Name(strings.ToLower(string(l.Name)))
		if isTAC(lower) && !defines(h.Lines, lower) && !m.Reads(l.Name) && m.Reads(lower) && !m.Defines(lower) {
			c.faults.Add(l.Place.Errorf("harvest %s sets %s, and model %s reads %s; write it in small letters", h.ID, l.Name, m.ID, lower))
		}
	}
}

// addLine adds the formula at one of a rule's keys.
func (c *checker) addLine(h *Harvest, origin *equations.Origin, name quantity.Name, text string) {
	f, err := equations.ParseFormula(text, 0)
	if c.need(err == nil, h.Places, string(name), "harvest %s: %w", h.ID, err) {
		h.Lines = append(h.Lines, &equations.Line{Name: name, Formula: f, Place: h.Of(string(name)), Origin: origin})
	}
}

func (c *checker) ruleParameters(h *Harvest) {
	for _, text := range h.Keys("parameters") {
		name, key := quantity.Name(text), "parameters."+text
		err := name.Check()
		c.need(err == nil, h.Places, key, "%w", err)
		observed := slices.ContainsFunc(c.Models, func(m *Model) bool { return slices.Contains(m.Observed, name) })
		c.need(!isOfAnyFishery(name) && !isSurvey(name) && !observed && !defines(h.Lines, name), h.Places, key,
			"%s is a quantity; give this parameter another name", name)
		used := false
		for _, l := range h.Lines {
			for _, v := range l.Formula.Variables() {
				used = used || v.Word == text
				if v.Word == text && v.Args != nil {
					c.refuseName(l, v, fmt.Errorf("%s is a parameter, and takes no year in brackets", name))
				}
			}
		}
		c.need(used || h.Lines == nil, h.Places, key, "no formula of the rule has %s; remove it, or use it", name)
	}
}

func (c *checker) refuseName(l *equations.Line, v *formula.Node, cause error) {
	c.faults.Add(l.Place.Errorf("%s: %w", l.Who, l.Formula.Locate(&formula.Error{At: v.At, Cause: cause})))
}

// checkSight refuses what a manager cannot see, under any of some models, and a survey that has no survey_sd.
func (c *checker) checkSight(h *Harvest, models ...*Model) {
	var observed []quantity.Name
	for _, m := range models {
		observed = append(observed, m.Observed...)
	}
	visible := slices.Concat(observed, []quantity.Name{quantity.TAC, quantity.Catch})
	sees := "what its model lists as observed, its own past, and past catches"
	for _, survey := range surveys {
		lacksLine := func(m *Model) bool { return !m.Defines(survey) }
		if len(models) == 0 || c.hasSardine() && slices.ContainsFunc(models, lacksLine) {
			visible = append(visible, survey)
		}
	}
	if len(models) == 0 {
		sees = "seen, seen_west, seen_south, and past values of them, of tac and of catch"
	}
	for _, l := range h.Lines {
		for _, v := range l.Variables() {
			name := quantity.Name(v.Word)
			switch unseen := c.unseen(h, name, visible); {
			case unseen == "":
			case c.Quantities.Of(name) == nil && !c.HasAges(name) && !slices.ContainsFunc(models, func(m *Model) bool { return m.Defines(name) }):
				known := slices.Concat(visible, slices.Sorted(maps.Keys(h.Parameters)))
				c.refuseName(l, v, fmt.Errorf("%w. A new name goes in parameters", fault.Unknown("name", name, known)))
			default:
				c.refuseName(l, v, fmt.Errorf("a rule cannot use %s, which a manager does not see; it sees %s", unseen, sees))
			}
		}
	}
	c.need(h.Has("survey_sd") || h.Has("rule") || !c.surveyed(h, models...), h.Places, "survey_sd",
		"harvest %s uses a survey, and needs survey_sd, the SD of the logarithm of its error; add it", h.ID)
}

// unseen gives a name behind a rule's that is not visible, or "" if there is none.
func (c *checker) unseen(h *Harvest, name quantity.Name, visible []quantity.Name) quantity.Name {
	for names := []quantity.Name{name}; len(names) > 0; names = names[1:] {
		next := names[0]
		if slices.Contains(visible, next) || h.Line(next) != nil {
			continue
		}
		f := c.Quantities.Definition(next)
		if f == nil {
			return next
		}
		visible = append(slices.Clip(visible), next) // so that it is looked into once
		names = append(names, f.Names()...)
	}
	return ""
}
