package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// statistic is what a series shows of each year's draws or simulations.
type statistic string

const (
	fan    statistic = "fan"
	median statistic = "median"
	mean   statistic = "mean"
)

// byYear draws a statistic in each year that has values, with its standard errors.
func (s *seriesBlock) byYear(name string, show statistic, of *quantity.Series) (figures.Series, []float64, error) {
	first, last := of.First, of.Last
	series := s.styled(name+" "+string(show), figures.Line, "")
	if show == fan {
		series = s.styled(name, figures.Fan, "Median")
		series.IntervalLabel = *cmp.Or(s.IntervalLabel, new("90% interval"))
	}
	from, to := first, last
	if s.Years != nil {
		from, to = max(first, s.Years[0]), min(last, s.Years[1])
	}
	var errors []float64
	for year := from; year <= to; year++ {
		spread := of.Spread(year)
		if spread.Count == 0 {
			continue
		}
		y := spread.Q50
		if show == mean {
			y = spread.Mean
		}
		series.X, series.Y, errors = append(series.X, float64(year)), append(series.Y, y.Value), append(errors, y.Error)
		if show == fan {
			series.Low, series.High = append(series.Low, spread.Q05.Value), append(series.High, spread.Q95.Value)
		}
	}
	if series.X == nil {
		return series, nil, fmt.Errorf("%s has no values in these years; it runs over %s", name, numeral.Span(first, last))
	}
	return series, errors, nil
}

// yearly finds a quantity that has years, by default move.
func yearly(h quantity.Holder, name quantity.Name) (*quantity.Series, error) {
	if name == "" && h.Holds().Of(sardine.Move) == nil {
		return nil, fmt.Errorf("say which quantity; %s", fault.Suggest("", h.Holds().Names()))
	}
	s, err := h.Series(cmp.Or(name, sardine.Move))
	if err == nil && s.Yearless() {
		err = fmt.Errorf("%s has no years, but one value for each draw or simulation", name)
	}
	return s, err
}

// history is a table's estimates: a fan if it has draws, and else a line.
func (b *Builder) history(s *seriesBlock) (*layer, error) {
	d, err := study.Find("data", s.Data, b.Study.Data)
	if err != nil {
		return nil, err
	}
	q, err := yearly(b.Tables[d], s.Quantity)
	if err != nil {
		return nil, err
	}
	show := cmp.Or(s.Statistic, fan)
	if show == fan && q.Size == 1 {
		show = median
	}
	scaled := s.Scale != "" && s.Scale != model.Natural
	name := d.ID + " " + string(q.Name)
	if scaled {
		name += " " + string(s.Scale)
	}
	series, _, err := s.byYear(name, show, q)
	if err != nil {
		return nil, err
	}
	for _, values := range [][]float64{series.Y, series.Low, series.High} {
		for i, v := range values {
			if values[i] = s.Scale.To(v); math.IsNaN(values[i]) || math.IsInf(values[i], 0) {
				return nil, fmt.Errorf("%s is %g in %g, which has no %s; set years to leave it out", q.Name, v, series.X[i], s.Scale)
			}
		}
	}
	l := &layer{x: yearAxis, y: axisOf(q.Quantity, s.Scale), uses: study.UsesOf(d).With(b.usesOfQuantity(q.Name)), subject: d.ID}
	l.add(series, Origin{Variation: Exact})
	return l, nil
}

func (b *Builder) findScenario(id string) (*projection.Result, error) {
	s, err := study.Find("scenario", id, b.Study.Scenarios)
	return b.Projections[s], err
}

func (b *Builder) projection(s *seriesBlock) (*layer, error) {
	r, err := b.findScenario(s.Scenario)
	if err != nil {
		return nil, err
	}
	q, err := yearly(r, s.Quantity)
	if err != nil {
		return nil, err
	}
	show, name := cmp.Or(s.Statistic, fan), s.Scenario+" "+string(q.Name)
	series, errors, err := s.byYear(name, show, q)
	if err != nil {
		return nil, err
	}
	origin := Origin{Variation: Quantiles, Simulations: r.Simulations, Sparse: !q.Complete, Sample: func() ([][]float64, error) {
		sample, err := r.Sample(formula.Of(q.Name))
		if err != nil {
			return nil, err
		}
		values := make([][]float64, len(series.X))
		for i, year := range series.X {
			values[i] = sample[int(year)-r.First]
		}
		return values, nil
	}}
	l := &layer{x: yearAxis, y: axisOf(q.Quantity, model.Natural), uses: r.Scenario.Uses().With(b.usesOfQuantity(q.Name)), subject: r.Scenario.Name()}
	if err := s.addTrajectories(l, name, series.X, origin); err != nil {
		return nil, err
	}
	if show == mean {
		origin = Origin{Variation: Estimates, Simulations: r.Simulations, Sparse: origin.Sparse, YError: errors}
	}
	l.add(series, origin)
	return l, nil
}

// addTrajectories adds the first few simulations, which are as random as any.
func (s *seriesBlock) addTrajectories(l *layer, name string, years []float64, of Origin) error {
	const most = 20
	if s.Trajectories == 0 {
		return nil
	}
	if s.Trajectories < 0 || s.Trajectories > min(most, of.Simulations) {
		return fmt.Errorf("trajectories must be from 0 to %d", min(most, of.Simulations))
	}
	values, err := of.Sample()
	if err != nil {
		return err
	}
	colours := slices.DeleteFunc(slices.Clone(figures.Colours), func(c figures.Colour) bool {
		return c == cmp.Or(s.Colour, figures.Colours[0])
	})
	for i := range s.Trajectories {
		path := figures.Series{
			Name: fmt.Sprintf("%s simulation %d", name, i+1), Kind: figures.Line,
			Style: figures.Style{Colour: colours[i%len(colours)], Thin: true},
		}
		if s.Trajectories <= len(colours) {
			path.Label, path.Style.Dash = fmt.Sprintf("Simulation %d", i+1), figures.Dashes[i%len(figures.Dashes)]
		} else if path.Style.Colour = colours[0]; i == 0 {
			path.Label = "Single simulations"
		}
		for k, year := range years {
			if !math.IsNaN(values[k][i]) {
				path.X, path.Y = append(path.X, year), append(path.Y, values[k][i])
			}
		}
		l.add(path, Origin{Variation: Trajectory})
	}
	return nil
}
