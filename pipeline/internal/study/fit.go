package study

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Fit is a model or a formula and the data that it is fitted to, or its parameters given.
type Fit struct {
	tomlfile.Entry
	model.Options
	ModelName string             `toml:"model"`
	Label     string             `toml:"label"`
	DataIDs   []string           `toml:"data"`
	Years     Years              `toml:"years"`
	Given     map[string]float64 `toml:"given"`
	Multiply  map[string]float64 `toml:"multiply"`

	Formula string                      `toml:"formula"`
	Start   map[string]float64          `toml:"start"`
	Bounds  map[string][]tomlfile.Bound `toml:"bounds"`
	Errors  string                      `toml:"errors"`

	Model *model.Model
	// Through is the model whose equations a formula runs through, or nil.
	Through *Model
	Data    []*Data
	// Reads is the quantities that it is fitted to, with the response first.
	Reads []quantity.Name
	// Published holds the coefficients that the study lists for this fit, by name.
	Published   map[string]float64
	PublishedID string

	relation model.Relation   // of a formula
	system   equations.System // of Through
}

// Name is the fit's label, or else its id.
func (f *Fit) Name() string { return cmp.Or(f.Label, f.ID) }

// Title is how a key or a table calls the fit: by its label, or else by its id as words.
func (f *Fit) Title() string { return titleOf(f.Label, f.ID) }

// FindModel returns the model with the name, or an error that names the nearest.
func FindModel(name string) (*model.Model, error) {
	models := builtInModels()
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

// fitKeys are those that every fit takes, whether of a model or of a formula.
var fitKeys = []string{"label", "data", "years", "given", "multiply"}

func (c *checker) fit(f *Fit) {
	if f.Has("formula") {
		c.formulaFit(f)
	} else if c.need(f.Has("model"), f.Places, "", "fit %s needs a model or a formula; add one", f.ID) {
		c.builtinFit(f)
	}
	if f.Model == nil {
		return
	}
	terms := f.Model.Terms(f.Options)
	f.Reads = []quantity.Name{terms.Response}
	for _, input := range terms.Inputs {
		f.Reads = append(f.Reads, input.AsFormula().Names()...)
	}
	if f.Through != nil {
		system, line := f.System()
		f.Reads = append(f.Reads, namesIn(append(system.Lines, line))...)
	}
	f.Data = c.linkData(f.Places, "data", f.DataIDs)
	for _, p := range f.Model.Parameters {
		_, given := f.Given[p.Name]
		c.need(given || len(f.DataIDs) > 0, f.Places, "given",
			"fit %s has no data, so given must hold every parameter; add data, or give %s", f.ID, p.Name)
	}
	c.faults.Add(f.Years.Check(f.Places, "years"))
	c.need(f.Nudge >= 0 && f.Nudge <= mostNudge, f.Places, "nudge", "nudge must be from 0 to %g", mostNudge)
	c.parameterKeys(f, "given", model.Names(f.Model.Parameters))
	c.parameterKeys(f, "multiply", model.Names(f.Model.Parameters))
}

func (c *checker) parameterKeys(f *Fit, key string, names []string) {
	for _, name := range f.Keys(key) {
		c.need(slices.Contains(names, name), f.Places, key+"."+name, "%w", fault.Unknown("parameter", name, names))
	}
}

func (c *checker) builtinFit(f *Fit) {
	var err error
	f.Model, err = FindModel(f.ModelName)
	if !c.need(err == nil, f.Places, "model", "%w", err) {
		return
	}
	required := f.Model.Requires
	if len(f.DataIDs) == 0 {
		required = nil
	}
	c.keys(f.Places, "model "+f.ModelName, required, f.Model.Requires, f.Model.Accepts, fitKeys, []string{"model"})
	oneOf(c, f.Places, "first_regime", f.FirstRegime, model.Favourable, model.Unfavourable)
	oneOf(c, f.Places, "component", f.Component, componentNames()...)
	c.need(!f.Has("replicate_n") || f.ReplicateN > 1, f.Places, "replicate_n", "replicate_n must be above 1")
	repeats := len(slices.Compact(slices.Clone(f.SwitchYears))) < len(f.SwitchYears)
	c.need(slices.IsSorted(f.SwitchYears) && !repeats, f.Places, "switch_years",
		"switch_years must be in rising order, each once")
}

// parameterNames lists a formula's own parameters: those of start or, with no data, of given.
func (f *Fit) parameterNames() []string {
	if f.Has("start") || len(f.DataIDs) > 0 {
		return f.Keys("start")
	}
	return slices.DeleteFunc(f.Keys("given"), f.isOfErrors)
}

// allParameterNames lists those, and the parameters of the residuals.
func (f *Fit) allParameterNames() (names []quantity.Name) {
	for _, name := range slices.Concat(f.parameterNames(), []string{model.Sigma.Name, model.Rho.Name}) {
		if name != model.Rho.Name || f.isOfErrors(name) || slices.Contains(f.parameterNames(), name) {
			names = append(names, quantity.Name(name))
		}
	}
	return names
}

// System gives the equations that a fit runs through, and its formula as one more line of them.
// The fit's own parameters are among theirs, with no values yet.
func (f *Fit) System() (equations.System, *equations.Line) {
	origin := *f.Through.Origin
	origin.Fitted, origin.Parameters = true, maps.Clone(origin.Parameters)
	for _, name := range f.parameterNames() {
		origin.Parameters[quantity.Name(name)] = equations.Number(math.NaN())
	}
	system := f.system
	system.Lines = equations.From(&origin, system.Lines...)
	return system, &equations.Line{Name: "formula", Formula: f.relation.Expected, Origin: &origin}
}

// isOfErrors holds for a parameter that describes the residuals, and so is in no formula.
func (f *Fit) isOfErrors(parameter string) bool {
	return parameter == model.Sigma.Name || parameter == model.Rho.Name && f.Errors == "ar1"
}

// readFormula parses a fit's formula, and makes quantities of the names in it.
func (c *checker) readFormula(f *Fit) {
	var err error
	parse := formula.ParseFrom
	if f.Has("model") {
		parse = equations.ParseFormula
		f.Through, err = Find("model", f.ModelName, c.Models)
		if !c.need(err == nil, f.Places, "model", "with a formula, model names a [model.ID] section to fit through: %w", err) {
			return
		}
		f.system = c.system(f.Through)
	}
	f.relation, err = model.ParseRelationWith(f.Formula, parse)
	if !c.need(err == nil, f.Places, "formula", "fit %s: %w", f.ID, err) {
		f.relation.Expected = nil
		return
	}
	var parameters []quantity.Name
	for _, name := range f.parameterNames() {
		parameters = append(parameters, quantity.Name(name))
	}
	if f.Through != nil {
		parameters = append(parameters, c.ownNames(f.Through, f.relation.Expected)...)
	}
	c.use(&formula.Formula{Text: f.Formula, Root: formula.Of(f.relation.Response).Root}, f.Of("formula"))
	c.use(f.relation.Expected, f.Of("formula"), parameters...)
}

func (c *checker) formulaFit(f *Fit) {
	f.ModelName = cmp.Or(f.ModelName, "formula")
	accepted := []string{"formula", "model", "start", "bounds", "errors"}
	if f.relation.Scale == model.LogitScale {
		accepted = append(accepted, "nudge")
	}
	if f.relation.Expected == nil {
		return
	}
	c.keys(f.Places, "a fit of this formula", nil, fitKeys, accepted)
	oneOf(c, f.Places, "errors", f.Errors, "independent", "ar1")
	names := f.parameterNames()
	c.parameterKeys(f, "bounds", names)
	if !c.need(len(names) > 0 || len(f.DataIDs) == 0, f.Places, "start",
		"fit %s needs start, which names its parameters, as in start = { a = 1, b = 0 }", f.ID) {
		return
	}
	if !c.need(len(names) <= model.MostParameters, f.Places, "start",
		"%d parameters are too many; the limit is %d", len(names), model.MostParameters) {
		return
	}
	var parameters []model.Parameter
	var start []float64
	for _, name := range names {
		parameters = append(parameters, c.parameter(f, name))
		start = append(start, f.Start[name])
	}
	for _, v := range f.relation.Expected.Variables() {
		lag, moves := v.Lag()
		isResponse := quantity.Name(v.Word) == f.relation.Response
		tooRecent := moves && lag <= 0 && !f.relation.Expected.Within(v)
		c.need(!isResponse || !tooRecent, f.Places, "formula",
			"%[1]s cannot predict itself; for the year before, write %[1]s[y-1]", v.Word)
	}
	f.relation.AR1 = f.Errors == "ar1"
	if f.Through != nil {
		f.Model = model.Through(f.relation, parameters, start)
		return
	}
	var err error
	f.Model, err = model.FromFormula(f.relation, f.Options, parameters, start)
	c.need(err == nil, f.Places, "formula", "fit %s: %w", f.ID, err)
}

// parameter checks one of a formula's parameters, and gives it its bounds.
func (c *checker) parameter(f *Fit, name string) model.Parameter {
	p := model.Parameter{Name: name, Symbol: model.SymbolOf(name), Min: -model.Unbounded, Max: model.Unbounded}
	key := "start." + name
	if !f.Has("start") {
		key = "given." + name
	}
	err := quantity.Name(name).Check()
	c.need(err == nil, f.Places, key, "%w", err)
	c.need(!f.isOfErrors(name), f.Places, key, "%s comes from the residuals; give this parameter another name", name)
	c.need(quantity.Name(name) != f.relation.Response, f.Places, key,
		"%s is the response; give this parameter another name", name)
	used := slices.Contains(f.relation.Expected.Names(), quantity.Name(name))
	if f.Through != nil {
		used = used || f.Through.uses(quantity.Name(name))
		c.need(!c.isTaken(f.Through, quantity.Name(name)), f.Places, key,
			"%s is a quantity, or has a line; give this parameter another name", name)
		c.need(!f.Through.Origin.Parameters[quantity.Name(name)].ByAge, f.Places, key,
			"%s has a value for each age, and a fit finds one; write it as a formula of age", name)
	}
	c.need(used, f.Places, key, "the formula has no %s; remove it, or use it", name)
	bounds, bounded := f.Bounds[name]
	if !bounded {
		return p
	}
	isPair := len(bounds) == 2 && bounds[0] <= bounds[1]
	if !c.need(isPair, f.Places, "bounds."+name,
		"the bounds of %s are a lower and an upper one, as in [0, inf]", name) {
		return p
	}
	p.Min = max(float64(bounds[0]), p.Min)
	p.Max = min(float64(bounds[1]), p.Max)
	start := f.Start[name]
	c.need(!f.Has("start") || start >= p.Min && start <= p.Max, f.Places, key,
		"%s starts at %g, and must be %s", name, start, p.Range())
	return p
}
