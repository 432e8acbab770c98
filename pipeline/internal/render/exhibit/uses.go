package exhibit

import (
	"strconv"
	"strings"

	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// UsesOfName lists what a live value rests on. A setting rests on itself.
func (b *Builder) UsesOfName(name string) study.Uses {
	s := b.Study
	var path [5]string // the first parts of the name, of which it may have fewer
	copy(path[:], strings.Split(name, "."))
	section, id := path[0], path[1]
	var quantities []quantity.Name
	if third := quantity.Name(path[2]); s.Quantities.Of(third) != nil {
		quantities = []quantity.Name{third}
	}
	switch section {
	case "data":
		return s.UsesOfTables([]*study.Data{named(id, s.Data)}, quantities...)
	case "fit":
		return s.UsesOfFit(named(id, s.Fits))
	case "coefficient":
		return s.UsesOfCoefficients(named(id, s.Fits))
	case "scenario":
		return s.UsesOfScenario(named(id, s.Scenarios), quantities...)
	case "risk":
		return s.UsesOfRisk(named(id, s.Scenarios))
	case "tune":
		return s.UsesOfTune(named(id, s.Tunes))
	case "hindcast":
		return s.UsesOfHindcast(named(id, s.Hindcasts))
	case "grid":
		base, number, what := path[2], path[3], path[4]
		for _, scenario := range named(id, s.Grids).Scenarios {
			if scenario.Origin.Base.ID == base && strconv.Itoa(scenario.Origin.Number) == number {
				return b.UsesOfName("scenario." + scenario.ID + "." + what)
			}
		}
		return study.Uses{"grid." + id}
	case "published":
		var u study.Uses
		for _, p := range s.Published {
			if p.ID == id || string(p.Evidence) == id {
				u = u.With(b.usesOfPublished(p))
			}
		}
		return u
	}
	u := study.Uses{name}
	for _, t := range s.Tunes {
		if name == "setting."+t.Setting {
			u = u.With(s.UsesOfTune(t))
		}
	}
	return u
}

// named finds an entry that a live value has named, and that therefore exists.
func named[T study.Identified](id string, entries []T) T {
	entry, _ := study.Find("", id, entries)
	return entry
}

func (b *Builder) usesOfExpression(expression string) (u study.Uses) {
	for _, reading := range b.Names.Reads(expression) {
		u = u.With(b.UsesOfName(reading.Name))
	}
	return u
}

func (b *Builder) usesOfPublished(p *study.Published) study.Uses {
	own := study.Uses{"published." + p.ID}
	switch {
	case p.Fit != nil:
		return own.With(b.Study.UsesOfFit(p.Fit))
	case p.Scenario != nil:
		return own.With(b.Study.UsesOfScenario(p.Scenario, sardine.Move))
	}
	return own.With(b.usesOfExpression(p.Ours))
}

// usesOfSource lists what some quantities of a table or a scenario rest on.
func (b *Builder) usesOfSource(from *source, names ...quantity.Name) study.Uses {
	if from.table != nil {
		return b.Study.UsesOfTables([]*study.Data{from.table.Data}, names...)
	}
	return b.Study.UsesOfScenario(from.scenario.Scenario, names...)
}

// resting gives the cells, with what they rest on.
func resting(on study.Uses, cells ...Cell) []Cell {
	for i := range cells {
		cells[i].Uses = on
	}
	return cells
}
