package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"agulhas/figures"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
)

// rule is lines across or up a panel, at numbers or live values.
func (b *Builder) rule(s *seriesBlock) (*layer, error) {
	l := new(layer)
	var at []float64
	for _, expression := range s.At {
		v, err := b.Names.Number(expression)
		if err != nil {
			return nil, err
		}
		if v.Simulated {
			return nil, fmt.Errorf("%s is simulated, and a rule must not move with the seed; use data, a fit or a number", expression)
		}
		at, l.uses = append(at, v.Numbers[0]), l.uses.With(b.usesOf(expression))
	}
	series := s.styled(s.Show+" rule", figures.Kind(s.Show), "")
	if series.Kind == figures.Horizontal {
		series.Y = at
	} else {
		series.X = at
	}
	l.add(series, Origin{Variation: Exact})
	return l, nil
}

// usesOf finds the sections that an expression names.
func (b *Builder) usesOf(expression string) (u study.Uses) {
	names := func(section, id string) bool { return strings.Contains(expression, section+"."+id+".") }
	for _, d := range b.Study.Data {
		if names("data", d.ID) {
			u = u.With(study.UsesOf(d))
		}
	}
	for _, f := range b.Study.Fits {
		if names("fit", f.ID) || names("coefficient", f.ID) {
			u = u.With(f.Uses())
		}
	}
	for _, q := range b.Study.Quantities {
		if strings.Contains(expression, "."+string(q.Name)) {
			u = u.With(b.usesOfQuantity(q.Name))
		}
	}
	if strings.Contains(expression, "risk.") {
		u = u.With(study.Uses{"risk"})
	}
	return u
}

// acrossScenarios is a point for each scenario, such as its catch against its
// risk. x and y are live values in which * stands for the scenario's id.
func (b *Builder) acrossScenarios(s *seriesBlock) (*layer, error) {
	if len(s.Scenarios) == 0 {
		return nil, errors.New("scenarios is empty")
	}
	l := new(layer)
	series := s.styled(s.Y+" against "+s.X, figures.Points, "")
	series.Style.Marker = cmp.Or(s.Marker, "circle")
	origin := Origin{Variation: Exact}
	for _, id := range s.Scenarios {
		r, err := b.findScenario(id)
		if err != nil {
			return nil, err
		}
		var point [2]live.Value
		for k, pattern := range [2]string{s.X, s.Y} {
			expression := strings.ReplaceAll(pattern, ".*.", "."+id+".")
			if point[k], err = b.Names.Number(expression); err != nil {
				return nil, err
			}
			l.uses = l.uses.With(r.Scenario.Uses(), b.usesOf(expression))
		}
		x, y := point[0], point[1]
		series.X, series.Y = append(series.X, x.Numbers[0]), append(series.Y, y.Numbers[0])
		origin.XError, origin.YError = append(origin.XError, x.Error), append(origin.YError, y.Error)
		if x.Simulated || y.Simulated {
			origin.Variation, origin.Simulations = Estimates, r.Simulations
		}
		if series.Kind == figures.Points {
			series.Tags = append(series.Tags, r.Scenario.Name())
		}
	}
	l.x, l.y = b.axisNamed(s.X), b.axisNamed(s.Y)
	l.add(series, origin)
	return l, nil
}

// lone matches a single live value of a scenario, and finds its quantity or measure of risk.
var lone = regexp.MustCompile(`^(scenario|risk)\.[^.\s()]+\.([^.\s()]+)[^\s()]*$`)

// axisNamed is an axis until the author describes it. Its title is the heading
// of a measure of risk, or else the name itself.
func (b *Builder) axisNamed(expression string) figures.Axis {
	axis := figures.Axis{Title: expression}
	if column, ok := riskColumns[strings.TrimPrefix(expression, "risk.*.")]; ok {
		axis.Title = column.title
	}
	match := lone.FindStringSubmatch(expression)
	if match == nil || strings.HasSuffix(expression, "_bias") {
		return axis
	}
	q := b.Study.Quantities.Of(quantity.Name(match[2]))
	if match[1] == "risk" || q == nil || q.Range == quantity.Amount || q.Range == quantity.Proportion {
		axis.Min = new(0.0)
	}
	return axis
}

func (b *Builder) usesOfQuantity(name quantity.Name) study.Uses {
	return study.UsesOfQuantities(b.Study.Quantities, name)
}
