package exhibit

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"agulhas/figures"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// rule is lines across or up a panel, at numbers or live values.
func (b *Builder) rule(s *seriesBlock) (*layer, error) {
	l := new(layer)
	at, err := b.fixedValues(l, s.At)
	if err != nil {
		return nil, err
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

// fixedValues works out numbers or live values that do not depend on the seed.
func (b *Builder) fixedValues(l *layer, expressions []string) (values []float64, err error) {
	for _, expression := range expressions {
		v, err := b.Names.Number(expression)
		if err != nil {
			return nil, err
		}
		if v.Simulated {
			const remedy = "use data, a fit or a number"
			return nil, fmt.Errorf("%s is simulated, and a rule must not move with the seed; %s", expression, remedy)
		}
		values = append(values, v.Numbers[0])
		l.uses = l.uses.With(b.usesOfExpression(expression))
	}
	return values, nil
}

// acrossScenarios is a point for each scenario, such as its catch against its
// risk. x and y are live values in which * stands for the scenario's id. The
// scenarios that a grid made from one are joined by a line.
func (b *Builder) acrossScenarios(s *seriesBlock) (*layer, error) {
	results, err := b.findScenarios(s.Scenarios, s.Grid)
	if err != nil {
		return nil, err
	}
	l := &layer{x: b.axisNamed(s.X), y: b.axisNamed(s.Y)}
	l.former = former{xTitle: b.measureTitle(s.X), yTitle: b.measureTitle(s.Y)}
	for k, family := range s.families(results) {
		series := s.styled(s.Y+" against "+s.X, figures.Points, "")
		tagged := series.Kind == figures.Points || s.showsGrid()
		if s.showsGrid() {
			const stride = 3 // neighbours in the list of markers look alike
			series.Name += " " + family.id
			series.Kind = figures.Line
			series.Label = family.title
			series.Style.Marker = cmp.Or(s.Marker, figures.Markers[k*stride%len(figures.Markers)])
		} else {
			l.marker = "circle"
		}
		origin := Origin{Variation: Exact}
		for _, r := range family.results {
			x, xErr := b.ofScenario(l, s.X, r.Scenario)
			y, yErr := b.ofScenario(l, s.Y, r.Scenario)
			if err := cmp.Or(xErr, yErr); err != nil {
				return nil, err
			}
			series.X, series.Y = append(series.X, x.Numbers[0]), append(series.Y, y.Numbers[0])
			origin.XError, origin.YError = append(origin.XError, x.Error), append(origin.YError, y.Error)
			if x.Simulated || y.Simulated {
				origin.Variation = Estimates
				origin.Simulations = r.Simulations
			}
			if tagged {
				series.Tags = append(series.Tags, s.placeOf(r.Scenario))
				l.former.tags = append(l.former.tags, r.Scenario.Name())
			}
		}
		l.add(series, origin)
	}
	return l, nil
}

// ofScenario works out a live value with a scenario's id for its *.
func (b *Builder) ofScenario(l *layer, pattern string, s *study.Scenario) (live.Value, error) {
	expression := strings.ReplaceAll(pattern, ".*.", "."+s.ID+".")
	l.uses = l.uses.With(b.usesOfExpression(expression))
	return b.Names.Number(expression)
}

// lone matches a single live value of a scenario, and finds its quantity or measure of risk, and what follows that.
var lone = regexp.MustCompile(`^(scenario|risk)\.[^.\s()]+\.([^.\s()]+)([^\s()]*)$`)

// measureTitle is the heading of a measure of risk, or else the expression itself.
func (b *Builder) measureTitle(expression string) string {
	measure, _ := b.measure(strings.TrimPrefix(expression, "risk.*."))
	return cmp.Or(measure.Title, expression)
}

// axisNamed is an axis for a live value, until the author describes it.
func (b *Builder) axisNamed(expression string) figures.Axis {
	if match := loneScore.FindStringSubmatch(expression); match != nil {
		return figures.Axis{Title: cmp.Or(scoreTitles[match[1]], expression), Min: new(0.0)}
	}
	axis := figures.Axis{Title: b.measureTitle(expression)}
	match := lone.FindStringSubmatch(expression)
	if match == nil || strings.HasSuffix(expression, "_bias") {
		return axis
	}
	section, name, rest := match[1], match[2], match[3]
	q := b.Study.Quantities.Of(quantity.Name(name))
	if section == "risk" || q == nil || q.Range == quantity.Amount || q.Range == quantity.Proportion {
		axis.Min = new(0.0)
	}
	if setting, ok := strings.CutPrefix(rest, "."); ok && name == "varied" {
		return figures.Axis{Title: quantity.TitleOf(quantity.Name(setting))}
	}
	if section == "scenario" && q != nil {
		axis.Title = q.Heading()
		for part := range strings.SplitSeq(strings.TrimPrefix(rest, "."), ".") {
			if part != "" && (part != "mean" || !q.Formula.IsCondition()) {
				axis.Title += ", " + inWords(part)
			}
		}
	}
	return axis
}

// inWords words the year or the statistic in a live value's name.
func inWords(part string) string {
	if decimals, ok := strings.CutPrefix(part, "q"); ok && decimals != "50" {
		p, _ := strconv.ParseFloat("0."+decimals, 64)
		return fmt.Sprintf("%.6g%% point", 100*p)
	}
	switch part {
	case "q50":
		return "median"
	case "first", "last", "lowest", "highest":
		return part + " year"
	case "average":
		return "average over years"
	}
	return part
}
