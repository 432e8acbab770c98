package exhibit

import (
	"strconv"
	"strings"

	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// UsesOfName lists what a live value rests on. A setting rests on itself.
func (b *Builder) UsesOfName(name string) provenance.Uses {
	s := b.Study
	var path [6]string // the first parts of the name, of which it may have fewer
	copy(path[:], strings.Split(name, "."))
	section, id := path[0], path[1]
	var quantities []quantity.Name
	if third := quantity.Name(path[2]); s.Quantities.Of(third) != nil {
		quantities = []quantity.Name{third}
	}
	switch section {
	case "data":
		return b.Provenance.OfTables([]*study.Data{named(id, s.Data)}, quantities...)
	case "fit":
		return b.Provenance.OfFit(named(id, s.Fits))
	case "coefficient":
		return b.Provenance.OfCoefficients(named(id, s.Fits))
	case "scenario":
		scenario := named(id, s.Scenarios)
		if year, err := strconv.Atoi(path[3]); err == nil && quantities != nil && year < b.Projections[scenario].First {
			return b.Provenance.OfPast(scenario, quantities[0])
		}
		return b.Provenance.OfScenario(scenario, quantities...)
	case "risk":
		return b.Provenance.OfRisk(named(id, s.Scenarios))
	case "tune":
		return b.Provenance.OfTune(named(id, s.Tunes))
	case "hindcast":
		return b.Provenance.OfHindcast(named(id, s.Hindcasts))
	case "grid":
		base, number, what := path[2], path[3], path[4]+"."+path[5]
		for _, scenario := range named(id, s.Grids).Scenarios {
			if scenario.Origin.Base.ID == base && strconv.Itoa(scenario.Origin.Number) == number {
				return b.UsesOfName("scenario." + scenario.ID + "." + what)
			}
		}
		return provenance.Uses{"grid." + id}
	case "tex":
		return b.Provenance.OfEquation(id, path[2])
	case "published":
		var u provenance.Uses
		for _, p := range s.Published {
			if p.ID == id || string(p.Evidence) == id {
				u = u.With(b.usesOfPublished(p))
			}
		}
		return u
	}
	u := provenance.Uses{name}
	for _, t := range s.Tunes {
		if name == "setting."+t.Setting {
			u = u.With(b.Provenance.OfTune(t))
		}
	}
	return u
}

// named finds an entry that a live value has named, and that therefore exists.
func named[T study.Identified](id string, entries []T) T {
	entry, _ := study.Find("", id, entries)
	return entry
}

func (b *Builder) usesOfExpression(expression string) (u provenance.Uses) {
	for _, reading := range b.Names.Reads(expression) {
		u = u.With(b.UsesOfName(reading.Name))
	}
	return u
}

func (b *Builder) usesOfPublished(p *study.Published) provenance.Uses {
	own := provenance.Uses{"published." + p.ID}
	switch {
	case p.Fit != nil:
		return own.With(b.Provenance.OfFit(p.Fit))
	case p.Scenario != nil:
		return own.With(b.Provenance.OfScenario(p.Scenario, study.DefaultQuantity))
	}
	return own.With(b.usesOfExpression(p.Ours))
}

// usesOfSource lists what some quantities of a table or a scenario rest on.
func (b *Builder) usesOfSource(from *source, names ...quantity.Name) provenance.Uses {
	if from.table != nil {
		return b.Provenance.OfTables([]*study.Data{from.table.Data}, names...)
	}
	return b.Provenance.OfScenario(from.scenario.Scenario, names...)
}

// resting gives the cells, with what they rest on.
func resting(on provenance.Uses, cells ...Cell) []Cell {
	for i := range cells {
		cells[i].Uses = on
	}
	return cells
}
