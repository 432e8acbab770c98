package exhibit

import (
	"cmp"
	"maps"
	"slices"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

type seriesBlock struct {
	tomlfile.Places
	Show string `toml:"show,required"`

	Data         string        `toml:"data"`
	Scenario     string        `toml:"scenario"`
	Scenarios    []string      `toml:"scenarios"`
	Fit          string        `toml:"fit"`
	Quantity     quantity.Name `toml:"quantity"`
	Statistic    statistic     `toml:"statistic"`
	Scale        model.Scale   `toml:"scale"`
	Against      string        `toml:"against"`
	Years        study.Years   `toml:"years"`
	Trajectories int           `toml:"trajectories"`
	At           []string      `toml:"at"`
	X            string        `toml:"x"`
	Y            string        `toml:"y"`

	Label         *string        `toml:"label"`
	IntervalLabel *string        `toml:"interval_label"`
	Colour        figures.Colour `toml:"colour"`
	Dash          figures.Dash   `toml:"dash"`
	Marker        figures.Marker `toml:"marker"`
	Limits        figures.Dash   `toml:"limits"`
}

// layer is what one declared series adds to a panel.
type layer struct {
	series  []figures.Series
	origins []Origin
	x, y    figures.Axis // an axis with no title leaves the panel's alone
	uses    study.Uses
	remark  string
	subject string // the name of its table, scenario or fit
}

func (l *layer) add(s figures.Series, o Origin) {
	l.series, l.origins = append(l.series, s), append(l.origins, o)
}

// showing is one value of show: the keys that it reads, and how it is built.
type showing struct {
	requires, accepts []string
	build             func(*Builder, *seriesBlock) (*layer, error)
}

var showings = map[string]showing{
	"history":    {[]string{"data"}, []string{"quantity", "statistic", "scale", "years", "limits", "interval_label"}, (*Builder).history},
	"projection": {[]string{"scenario"}, []string{"quantity", "statistic", "years", "trajectories", "limits", "interval_label"}, (*Builder).projection},
	"shares":     {[]string{"scenario"}, nil, (*Builder).shares},
	"observed":   {[]string{"fit"}, []string{"against", "scale"}, ofFit(observed)},
	"fitted":     {[]string{"fit"}, []string{"against", "scale"}, ofFit(fitted)},
	"replicate":  {[]string{"fit"}, []string{"against"}, ofFit(replicate)},
	"residuals":  {[]string{"fit"}, []string{"against"}, ofFit(residuals)},
	"curve":      {[]string{"fit"}, []string{"scale"}, ofFit(curve)},
	"regimes":    {[]string{"fit"}, nil, ofFit(regimes)},
	"horizontal": {[]string{"at"}, nil, (*Builder).rule},
	"vertical":   {[]string{"at"}, nil, (*Builder).rule},
	"scenarios":  {[]string{"scenarios", "x", "y"}, nil, (*Builder).acrossScenarios},
}

func (b *Builder) layer(s *seriesBlock) (*layer, error) {
	how, ok := showings[s.Show]
	if !ok {
		return nil, s.Of("show").Errorf("%w", fault.Unknown("show", s.Show, slices.Sorted(maps.Keys(showings))))
	}
	err := cmp.Or(
		s.CheckKeys("show = "+s.Show, how.requires, how.accepts, []string{"show", "label", "colour", "dash", "marker"}),
		tomlfile.OneOf(s.Places, "colour", s.Colour, figures.Colours...),
		tomlfile.OneOf(s.Places, "dash", s.Dash, figures.Dashes...),
		tomlfile.OneOf(s.Places, "limits", s.Limits, figures.Dashes...),
		tomlfile.OneOf(s.Places, "marker", s.Marker, figures.Markers...),
		tomlfile.OneOf(s.Places, "statistic", s.Statistic, fan, median, mean),
		tomlfile.OneOf(s.Places, "scale", s.Scale, model.Natural, model.LogitScale, model.LogScale),
		tomlfile.OneOf(s.Places, "against", s.Against, "year", "predictor"),
		s.Years.Check(s.Places, "years"),
	)
	if err != nil {
		return nil, err
	}
	l, err := how.build(b, s)
	if err != nil {
		return nil, s.Of("").Errorf("%w", err)
	}
	return l, nil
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
	return figures.Series{
		Name: name, Kind: kind, Label: *cmp.Or(s.Label, &label),
		Style: figures.Style{Colour: s.Colour, Dash: s.Dash, Marker: s.Marker, Limits: s.Limits},
	}
}

// nameAmong labels a series that the author has not, where another such of its
// kind shows something else in the panel and would look the same.
func (s *seriesBlock) nameAmong(panel []*seriesBlock, l *layer) {
	main := &l.series[len(l.series)-1]
	for _, other := range panel {
		switch {
		case s.Label != nil || other.Label != nil || other.Show != s.Show || l.subject == "":
		case cmp.Or(other.Quantity, "move") != cmp.Or(s.Quantity, "move"):
			main.Label = main.Name
			return
		case other.Data != s.Data || other.Scenario != s.Scenario || other.Fit != s.Fit:
			main.Label = l.subject
			if s.Fit != "" {
				main.Label += ", " + s.Show
			}
		}
	}
}

var yearAxis = figures.Axis{Title: "Year", Years: true}

// axisOf runs from 0, and to 1 for a proportion.
func axisOf(q *quantity.Quantity, scale model.Scale) figures.Axis {
	title := q.Heading()
	switch {
	case scale == model.LogitScale:
		return figures.Axis{Title: title + ", logit scale"}
	case scale == model.LogScale:
		return figures.Axis{Title: title + ", log scale"}
	case q.Range == quantity.Proportion:
		return figures.Axis{Title: title, Min: new(0.0), Max: new(1.0)}
	}
	return figures.Axis{Title: title, Min: new(0.0)}
}
