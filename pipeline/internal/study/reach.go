package study

import (
	"slices"
	"strings"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// whyUnused says why a setting does not reach a scenario's projections, in words that follow
// "the scenario". It is empty if the setting does reach them. The key is one that variable accepts.
func (s *Study) whyUnused(key tomlfile.Key, scenario *Scenario) string {
	if key[0] == "scenario" && s.takes(scenario.ID, key[1], key[2]) {
		return unusedOfScenario(key[2], scenario.Plan)
	}
	plan, simulated := scenario.Plan.(*Simulation)
	switch {
	case scenario.Parts() != nil:
		uses := func(p Part) bool { return p.Weight > 0 && s.whyUnused(key, p.Scenario) == "" }
		if slices.ContainsFunc(scenario.Parts(), uses) {
			return ""
		}
		return "gives no weight to a part that uses it"
	case key[0] == "scenario":
		return "does not take its " + key[2] + " from scenario " + key[1]
	case !simulated:
		return "comes from a table"
	case key[0] == "population" && plan.Population != nil:
		return unusedOfPopulation(key[1], plan)
	case key[0] == "model" && plan.Model != nil && slices.Contains(plan.Model.Origin.Sections, "model."+key[1]):
		return s.unusedOfModel(key, plan)
	case key[0] == "model" && plan.Conditioned != nil && slices.Contains(plan.Conditioned.Through.Origin.Sections, "model."+key[1]):
		return ""
	case key[0] == "harvest" && plan.Harvest != nil && plan.Harvest.ID == key[1]:
		return s.unusedOfHarvest(key[2], plan.Harvest)
	case key[0] == "fit":
		if f, err := Find("fit", key[1], plan.Fits()); err == nil {
			return s.unusedOfFit(key[2], f, plan)
		}
	}
	return "does not use " + SectionOf(key.String())
}

// takes says whether a scenario has its value of a key from an owner, which is itself or one that it is like.
// It has the owner's like if it has anything through that.
func (s *Study) takes(id, owner, key string) bool {
	own, owners := s.inherited.Child(id), s.inherited.Child(owner)
	value := owners.Child(key)
	switch {
	case value == nil:
		return false
	case key != "like":
		return own.Child(key) == value
	}
	isLike := behind(s.inherited, []string{id}, parentOf)
	parent := value.Text()
	return isLike(owner) && slices.ContainsFunc(own.Keys(), func(key string) bool {
		return key != "like" && s.takes(id, parent, key)
	})
}

func unusedOfScenario(key string, plan Plan) string {
	simulation, simulated := plan.(*Simulation)
	isOfSplit := slices.Contains([]string{"split", "split_n", "split_error"}, key)
	switch {
	case key == "label":
		return "has the same results under any label"
	case !simulated:
	case isOfSplit && simulation.Split == nil && simulation.Harvest != nil:
		return "divides its catch by a rule or a generated fit, and not by a split"
	case isOfSplit && simulation.Split == nil:
		return "has no catch for a split to divide"
	case key == "regime_origin" && len(simulation.Movement.RegimeYears) == 0:
		return "has no regime_years, and so never switches"
	}
	return ""
}

func (s *Study) unusedOfModel(key tomlfile.Key, plan *Simulation) string {
	if key[2] != "parameters" || len(key) < 4 {
		return ""
	}
	name := quantity.Name(key[3])
	for _, section := range plan.Model.Origin.Sections { // from its own model to the first that it is like
		m, _ := Find("model", strings.TrimPrefix(section, "model."), s.Models)
		if m.ID == key[1] {
			break
		}
		if m.Parameters[name] != nil {
			return "takes its " + key[3] + " from model " + m.ID
		}
	}
	fit := plan.Conditioned
	switch _, isParameter := plan.Model.Origin.Parameters[name]; {
	case fit != nil && slices.Contains(fit.allParameterNames(), name):
		return "takes its " + key[3] + " from fit " + fit.ID
	case !isParameter || !plan.Model.uses(name) && (fit == nil || !slices.Contains(fit.relation.Expected.Names(), name)):
		return "has no line that uses " + key[3]
	}
	return ""
}

func unusedOfPopulation(key string, plan *Simulation) string {
	if key == "max_exploitation" && plan.Harvest == nil {
		return "has no catch"
	}
	return ""
}

func (s *Study) unusedOfHarvest(key string, h *Harvest) string {
	read := s.Quantities.Behind(h.Reads...)
	isUsed := func(name quantity.Name) bool { return slices.Contains(read, name) || s.Quantities.Of(name).Asked }
	if key == "survey_sd" && !slices.ContainsFunc(surveys, isUsed) {
		return "has a rule that uses no survey"
	}
	return ""
}

// estimationKeys are those of a fit that say how its parameters are estimated.
var estimationKeys = []string{"data", "years", "start", "bounds", "nudge", "switch_years", "first_regime"}

func (s *Study) unusedOfFit(key string, f *Fit, plan *Simulation) string {
	if key == "label" || key == "replicate_n" {
		return "has the same results under any " + key
	}
	if !slices.Contains(estimationKeys, key) || s.estimates(f) {
		return ""
	}
	// Whatever its parameters, a projection may go on from the fit's last residual, response or regime.
	fromResidual := len(f.Data) > 0 && f.Model.Index(model.ResidualAutocorrelation) >= 0
	switch {
	case key == "data" && fromResidual:
	case key == "nudge" && (fromResidual || slices.Contains(f.Reads[1:], f.Response())):
	case key == "first_regime" && plan.Movement.Regime == "":
	default:
		return "takes every parameter of fit " + f.ID + " as given or published"
	}
	return ""
}

// estimates says whether projections take any of the fit's parameters from its data.
func (s *Study) estimates(f *Fit) bool {
	return slices.ContainsFunc(f.Model.Parameters, func(p model.Parameter) bool {
		_, given := f.Given[p.Name]
		_, published := f.Published[p.Name]
		return !given && (!published || s.Coefficients != PublishedCoefficients)
	})
}
