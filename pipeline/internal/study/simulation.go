package study

import (
	"cmp"
	"slices"
	"strings"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// noHarvest is the word by which a scenario that is like another drops its harvest rule.
const noHarvest = "none"

// PopulationKeys are the keys of a scenario that matter only to its population.
var PopulationKeys = []string{"recruits", "harvest", "split", "split_n", "split_error"}

// Simulation is a scenario that is projected here.
type Simulation struct {
	From  *int // nil means the year after the assessment's last
	Until int

	// Model is nil unless the study's own equations are run. Conditioned is the fit that gives their parameters, or nil.
	Model       *Model
	Conditioned *Fit
	// Generate lists fits that each make their response.
	Generate []*Fit
	// Harvest is nil if there is no catch.
	Harvest *Harvest

	Presets

	// warnings are for when it is run.
	warnings []string
}

func (*Simulation) plan() {}

// Fits lists the fits whose parameters the simulation takes.
func (s *Simulation) Fits() []*Fit {
	all := append([]*Fit{s.Fit, s.Recruits[0], s.Recruits[1], s.Split, s.Conditioned}, s.Generate...)
	return slices.DeleteFunc(all, func(f *Fit) bool { return f == nil })
}

// Lists says whether a quantity that the scenario makes belongs in projections.csv.
func (s *Simulation) Lists(q *quantity.Quantity) bool {
	if s.Model.Defines(q.Name) {
		return s.Model.Reports(q.Name)
	}
	return !q.Unlisted || s.GeneratesByFormula(q.Name) || s.Harvest != nil && defines(s.Harvest.Lines, q.Name)
}

// Reports says whether a name is one of the model's that belong in projections.csv.
func (m *Model) Reports(name quantity.Name) bool {
	return m.Defines(name) && (m.Report == nil || slices.Contains(m.Report, name))
}

// GeneratesByFormula says whether the scenario's generate has a fit of the quantity.
func (s *Simulation) GeneratesByFormula(name quantity.Name) bool {
	return slices.ContainsFunc(s.Generate, func(fit *Fit) bool { return fit.Response() == name })
}

// Response is what the fit is of.
func (f *Fit) Response() quantity.Name { return f.Reads[0] }

// FitsBehind lists the fit that makes a quantity, and then those that make what it reads.
func (s *Simulation) FitsBehind(name quantity.Name) (fits []*Fit) {
	makers := append([]*Fit{s.Fit, s.Recruits[0], s.Recruits[1]}, s.Generate...)
	makers = slices.DeleteFunc(makers, func(f *Fit) bool { return f == nil || f.Model == nil })
	for wanted := []quantity.Name{name}; len(wanted) > 0; wanted = wanted[1:] {
		for _, f := range makers {
			if f.Response() == wanted[0] && !slices.Contains(fits, f) {
				fits = append(fits, f)
				wanted = append(wanted, f.Reads[1:]...)
			}
		}
	}
	return fits
}

// AllFitsBehind is FitsBehind, with the fits whose results are read through derived quantities.
func (s *Simulation) AllFitsBehind(all quantity.Schema, name quantity.Name) []*Fit {
	fits := s.FitsBehind(name)
	for i := 0; i < len(fits); i++ { // the list grows
		for _, input := range all.Behind(fits[i].Reads[1:]...) {
			for _, fit := range s.FitsBehind(input) {
				if !slices.Contains(fits, fit) {
					fits = append(fits, fit)
				}
			}
		}
	}
	return fits
}

func (c *checker) simulation(s *ScenarioSection) *Simulation {
	plan := &Simulation{From: s.From, Until: s.Until}
	if s.Has("conditioned") {
		plan.Conditioned = link(c, s.Places, "conditioned", "fit", s.Conditioned, c.Fits)
		if f := plan.Conditioned; f != nil && c.need(f.Has("formula") && f.Has("model"), s.Places, "conditioned",
			"fit %s runs through no model; give it one, or put it in generate", f.ID) {
			plan.Model = f.Through
		}
	}
	if s.Has("model") {
		plan.Model = link(c, s.Places, "model", "model", s.Model, c.Models)
	}
	if f := plan.Conditioned; f != nil && f.Through != nil && plan.Model != nil {
		c.need(slices.Equal(plan.Model.Ages, f.Through.Ages), s.Places, "model",
			"model %s must have the ages of model %s, which gives its past through fit %s", plan.Model.ID, f.Through.ID, f.ID)
		plan.warnings = c.conditioningWarnings(plan.Model, f)
	}
	if s.harvested() {
		plan.Harvest = link(c, s.Places, "harvest", "harvest", s.Harvest, c.Harvests)
	}
	if !c.linkPresets(s, plan) {
		return plan
	}
	c.generated(s, plan)
	required := []string{"until"}
	if !s.Has("conditioned") {
		required = append(required, "data")
	}
	who, moreRequired, accepted := c.checkPresets(s, plan)
	c.keys(s.Places, who, append(required, moreRequired...), scenarioKeys, accepted,
		simulationKinds, PopulationKeys, []string{"data", "from"})
	c.need(s.Until >= 0 && s.Until <= latestYear, s.Places, "until", "until must be a year, at most %d", latestYear)
	if plan.Harvest != nil && plan.Model != nil {
		c.checkSight(plan.Harvest, plan.Model)
		c.checkCapitals(plan.Harvest, plan.Model)
	} else if plan.Harvest != nil && !s.modelled() && len(c.Models) > 0 {
		c.checkSight(plan.Harvest)
	}
	return plan
}

func (s *ScenarioSection) modelled() bool { return s.Has("model") || s.Has("conditioned") }

func (s *ScenarioSection) harvested() bool { return s.Has("harvest") && s.Harvest != noHarvest }

// generated links the fits of generate. Each quantity has one maker, and a fit comes after those whose year it needs.
func (c *checker) generated(s *ScenarioSection, plan *Simulation) {
	makers := plan.presetMakers()
	if plan.Harvest != nil {
		for _, l := range plan.Harvest.Lines {
			makers[l.Name] = cmp.Or(makers[l.Name], "harvest "+plan.Harvest.ID)
		}
	}
	for _, id := range s.Generate {
		f := link(c, s.Places, "generate", "fit", id, c.Fits)
		if f == nil || f.Model == nil {
			continue
		}
		if !c.need(f.Through == nil, s.Places, "generate", "fit %s runs through a model; name it in conditioned", id) ||
			!c.need(f.Model.Relation != nil, s.Places, "generate",
				"fit %s is of model %s, which generate cannot use; write it as a formula", id, f.ModelName) {
			continue
		}
		maker := makers[f.Response()]
		if !c.need(maker == "", s.Places, "generate",
			"%s comes from %s here, so fit %s cannot generate it too", f.Response(), maker, id) {
			continue
		}
		for _, earlier := range plan.Generate {
			c.need(!earlier.readsThisYear(f.Response()), s.Places, "generate",
				"fit %s needs this year's %s, so put %s before it", earlier.ID, f.Response(), id)
		}
		makers[f.Response()] = "fit " + id
		plan.Generate = append(plan.Generate, f)
	}
}

func (f *Fit) readsThisYear(name quantity.Name) bool {
	return slices.Contains(f.Model.Terms(f.Options).Inputs, model.Input{Quantity: name})
}

func (c *checker) linkFit(at tomlfile.Places, key, id string, models ...*model.Model) *Fit {
	f := link(c, at, key, "fit", id, c.Fits)
	if f != nil && f.Model != nil {
		c.need(slices.Contains(models, f.Model), at, key, "%s must be a fit of model %s, and %s is of model %s",
			key, strings.Join(modelNames(models), " or "), id, f.ModelName)
	}
	return f
}

// Operating is what a scenario assumes, ready to be run. fitOf gives a fit's parameters, or nothing for nil.
func (s *Study) Operating(plan *Simulation, fitOf func(*Fit) step.Fit) operating.Model {
	m := operating.Model{System: s.system(plan.Model)}
	m.Amounts = s.unlistedAmounts(plan.Model)
	m.Checks = append(m.Checks, func(setup step.Setup, _ *equations.Run) error {
		for _, warning := range plan.warnings {
			setup.Warn(warning)
		}
		return nil
	})
	if plan.Conditioned != nil {
		fit := fitOf(plan.Conditioned)
		m.Lines, m.Fitted = plan.Model.conditionedOn(plan.Conditioned.Through, fit), fit.FirstYear
	}
	for _, fit := range plan.Generate {
		m.Generate = append(m.Generate, operating.Generated{Fit: fitOf(fit), Purpose: s.Quantities.Purpose(fit.Response())})
	}
	if plan.Harvest != nil {
		for _, line := range plan.Harvest.Lines {
			if plan.Model.Reads(line.Name) {
				line = new(*line)
				limitAsControl(line)
			}
			m.Lines = append(m.Lines, line)
		}
	} else if plan.Model != nil && everyYear(m.Lines, quantity.TAC) == nil && !plan.GeneratesByFormula(quantity.TAC) {
		m.Idle = map[quantity.Name]float64{}
		if plan.Model.Defines(quantity.TAC) { // in some years
			m.Lines = append(m.Lines, &equations.Line{
				Name: quantity.TAC, Formula: formula.MustParse("0"), Tense: equations.Future, Origin: plan.Model.Origin,
			})
		} else {
			m.Idle[quantity.TAC] = 0
			m.Unfished = []quantity.Name{quantity.TAC}
		}
	}
	s.addPresets(&m, plan, fitOf)
	return m
}
