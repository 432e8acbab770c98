package exhibit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

type seriesBlock struct {
	tomlfile.Places
	Show string `toml:"show,required"`

	Data         string          `toml:"data"`
	Scenario     string          `toml:"scenario"`
	Scenarios    []string        `toml:"scenarios"`
	Grid         string          `toml:"grid"`
	Fit          string          `toml:"fit"`
	Hindcast     string          `toml:"hindcast"`
	Harvest      string          `toml:"harvest"`
	Quantities   []quantity.Name `toml:"quantity"`
	Statistic    statistic       `toml:"statistic"`
	Scale        model.Scale     `toml:"scale"`
	Against      string          `toml:"against"`
	Years        study.Years     `toml:"years"`
	Trajectories int             `toml:"trajectories"`
	Year         *int            `toml:"year"`
	Intervals    []float64       `toml:"interval"`
	Parameter    string          `toml:"parameter"`
	CV           string          `toml:"cv"`
	SD           string          `toml:"sd"`
	Low          string          `toml:"low"`
	High         string          `toml:"high"`
	At           []string        `toml:"at"`
	X            string          `toml:"x"`
	Y            string          `toml:"y"`

	UpTo  float64           `toml:"up_to"`
	Given map[string]string `toml:"given"`

	Label         *string        `toml:"label"`
	IntervalLabel *string        `toml:"interval_label"`
	Colour        figures.Colour `toml:"colour"`
	Dash          figures.Dash   `toml:"dash"`
	Marker        figures.Marker `toml:"marker"`
	Limits        figures.Dash   `toml:"limits"`
}

// showing is one value of show: the keys that it reads, and how it is built.
type showing struct {
	requires, accepts []string
	build             func(*Builder, *seriesBlock) (*layer, error)
}

// styleKeys are those that every series takes.
var styleKeys = []string{"show", "label", "colour", "dash", "marker"}

var showings = map[string]showing{
	"history": {
		accepts: []string{"data", "scenario", "quantity", "statistic", "scale", "years", "limits", "interval", "interval_label"},
		build:   (*Builder).byYear,
	},
	"projection": {
		requires: []string{"scenario"},
		accepts:  []string{"quantity", "statistic", "years", "trajectories", "limits", "interval", "interval_label"},
		build:    (*Builder).byYear,
	},
	"points": {
		requires: []string{"quantity"},
		accepts:  []string{"data", "scenario", "years", "cv", "sd", "low", "high", "interval", "interval_label"},
		build:    (*Builder).points,
	},
	"boxes": {
		requires: []string{"quantity"},
		accepts:  []string{"scenarios", "grid", "year", "interval", "interval_label"},
		build:    (*Builder).boxes,
	},
	"bars":       {[]string{"quantity"}, []string{"data", "scenario", "years", "statistic"}, (*Builder).bars},
	"histogram":  {nil, distributionKeys, (*Builder).distribution},
	"density":    {nil, distributionKeys, (*Builder).distribution},
	"scatter":    {[]string{"x", "y"}, []string{"data", "scenario", "year", "years"}, (*Builder).scatter},
	"quadrants":  {nil, []string{"at"}, (*Builder).quadrants},
	"shares":     {[]string{"scenario"}, nil, (*Builder).shares},
	"observed":   {[]string{"fit"}, []string{"against", "scale"}, ofFit(observed)},
	"fitted":     {[]string{"fit"}, fittedKeys, ofFit(fitted)},
	"replicate":  {[]string{"fit"}, []string{"against"}, ofFit(replicate)},
	"residuals":  {[]string{"fit"}, []string{"against"}, ofFit(residuals)},
	"curve":      {[]string{"fit"}, fittedKeys, ofFit(curve)},
	"regimes":    {[]string{"fit"}, nil, ofFit(regimes)},
	"hindcast":   {[]string{"hindcast", "scenario"}, []string{"limits", "interval_label"}, (*Builder).predictions},
	"rule":       {[]string{"harvest", "up_to"}, []string{"against", "given", "quantity"}, (*Builder).harvestRule},
	"horizontal": {[]string{"at"}, nil, (*Builder).rule},
	"vertical":   {[]string{"at"}, nil, (*Builder).rule},
	"scenarios":  {[]string{"x", "y"}, []string{"scenarios", "grid"}, (*Builder).acrossScenarios},
}

func (b *Builder) layer(s *seriesBlock) (*layer, error) {
	how, ok := showings[s.Show]
	if !ok {
		return nil, s.Of("show").Errorf("%w", fault.Unknown("show", s.Show, slices.Sorted(maps.Keys(showings))))
	}
	err := cmp.Or(
		s.CheckKeys("show = "+s.Show, how.requires, how.accepts, styleKeys),
		s.checkValues(),
		tomlfile.OneOf(s.Places, "dash", s.Dash, figures.Dashes...),
		tomlfile.OneOf(s.Places, "limits", s.Limits, figures.Dashes...),
		tomlfile.OneOf(s.Places, "marker", s.Marker, figures.Markers...),
		tomlfile.OneOf(s.Places, "statistic", s.Statistic, fan, median, mean),
		tomlfile.OneOf(s.Places, "scale", s.Scale, model.Natural, model.LogitScale, model.LogScale),
		s.Years.Check(s.Places, "years"),
	)
	if err != nil {
		return nil, err
	}
	l, err := how.build(b, s)
	if err != nil {
		return nil, s.Of("").Errorf("%w", err)
	}
	l.block = s
	return l, nil
}

func (s *seriesBlock) checkValues() error {
	if err := s.Colour.Check(); err != nil {
		return s.Of("colour").Errorf("%w", err)
	}
	if s.Has("quantity") && (len(s.Quantities) == 0 || len(s.Quantities) > 1 && s.Show != "bars") {
		const remedy = "give each of the others a series of its own"
		return s.Of("quantity").Errorf("only bars take a list of quantities; %s", remedy)
	}
	const mostIntervals = 4
	return checkIntervals(s.Places, s.Intervals, mostIntervals)
}

// checkIntervals refuses more than most, and a proportion where a percentage is meant.
func checkIntervals(at tomlfile.Places, percents []float64, most int) error {
	switch {
	case at.Has("interval") && (len(percents) == 0 || len(percents) > most):
		return at.Of("interval").Errorf("interval takes up to %d percentages here", most)
	case slices.ContainsFunc(percents, func(p float64) bool { return p <= 1 || p >= 100 }):
		return at.Of("interval").Errorf("an interval is a percentage above 1 and below 100, as in interval = 95")
	}
	return nil
}

// quantity is the series' one quantity, if it names any.
func (s *seriesBlock) quantity() quantity.Name {
	if len(s.Quantities) == 0 {
		return ""
	}
	return s.Quantities[0]
}

// intervals lists the percentages from the widest.
func (s *seriesBlock) intervals() []float64 {
	if s.Intervals == nil {
		return []float64{usualInterval}
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(s.Intervals)))
	slices.Reverse(sorted)
	return sorted
}

// usualInterval is in per cent.
const usualInterval = 90

func intervalName(percent float64) string { return fmt.Sprintf("%g%% interval", percent) }

// intervalLabel is the author's for the widest interval, and else its name. An empty one leaves them all out.
func (s *seriesBlock) intervalLabel(percent float64) string {
	if s.IntervalLabel != nil && (*s.IntervalLabel == "" || percent == s.intervals()[0]) {
		return *s.IntervalLabel
	}
	return intervalName(percent)
}

// styled starts a series with the author's style and label. A marker turns a
// line into points, and a dash turns points into a line.
func (s *seriesBlock) styled(name string, kind figures.Kind, label string) figures.Series {
	switch {
	case kind == figures.Line && s.Marker != "" && s.Dash == "":
		kind = figures.Points
	case kind == figures.Points && s.Dash != "":
		kind = figures.Line
	}
	if s.Label != nil {
		label = *s.Label
	}
	return figures.Series{
		Name: name, Kind: kind, Label: label,
		Style: figures.Style{Colour: s.Colour, Dash: s.Dash, Marker: s.Marker, Limits: s.Limits},
	}
}

var yearAxis = figures.Axis{Title: "Year", Years: true}

// axisOf runs from 0 for an amount or a probability, and from 0 to 1 for a proportion. Any other follows the values.
func axisOf(q *quantity.Quantity, scale model.Scale) figures.Axis {
	title := q.Heading()
	switch {
	case scale == model.LogitScale:
		return figures.Axis{Title: title + ", logit scale"}
	case scale == model.LogScale:
		return figures.Axis{Title: title + ", log scale", Logarithms: true}
	case q.Range == quantity.Proportion:
		return figures.Axis{Title: title, Min: new(0.0), Max: new(1.0)}
	case q.Range == quantity.Amount || q.Formula.IsCondition():
		return figures.Axis{Title: title, Min: new(0.0)}
	}
	return figures.Axis{Title: title}
}
