package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"agulhas/figures"
	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Up to mostDots draws are dots, and more are a cloud.
const mostDots = 3000

// scatter is two quantities against each other: the path of their medians
// through the years, and the draws of one year. Over quadrants it is a Kobe plot.
func (b *Builder) scatter(s *seriesBlock) (*layer, error) {
	from, err := b.source(s.Data, s.Scenario)
	if err != nil {
		return nil, err
	}
	x, xErr := from.Series(quantity.Name(s.X))
	y, yErr := from.Series(quantity.Name(s.Y))
	if err := cmp.Or(xErr, yErr); err != nil {
		return nil, err
	}
	l := b.newLayer(from, x, y)
	l.x, l.y = axisOf(x.Quantity, model.Natural), axisOf(y.Quantity, model.Natural)
	name := fmt.Sprintf("%s %s against %s", from.id, y.Name, x.Name)
	if s.Year != nil || x.Yearless() || y.Yearless() {
		if err := s.addDraws(l, from, name, x, y); err != nil {
			return nil, err
		}
	}
	if x.Yearless() || y.Yearless() {
		return l, nil
	}
	years, err := s.years(x, y)
	if err != nil {
		return nil, err
	}
	path := s.styled(name, figures.Line, "Medians, "+numeral.Span(int(years[0]), int(years[len(years)-1])))
	if x.Size == 1 && y.Size == 1 && s.Label == nil {
		path.Label = ""
	}
	path.Style.Thin = true
	path.Gaps = gapsIn(years)
	l.marker = "open-circle"
	var xErrors, yErrors []float64
	path.X, xErrors = centres(x, years, median)
	path.Y, yErrors = centres(y, years, median)
	path.Tags = make([]string, len(years))
	for i, year := range years {
		if i == 0 || i == len(years)-1 || s.Year != nil && int(year) == *s.Year {
			path.Tags[i] = strconv.Itoa(int(year))
		}
	}
	l.years = years
	l.add(path, estimated(x, xErrors, yErrors))
	return l, nil
}

func (s *seriesBlock) addDraws(l *layer, from *source, name string, x, y *quantity.Series) error {
	var samples [2][]float64
	for k, q := range []*quantity.Series{x, y} {
		year, err := yearOf(q, s.Year)
		if err == nil {
			samples[k], err = from.sample(q, year)
		}
		if err != nil {
			return err
		}
	}
	label := "Draws"
	if x.Simulated {
		label = "Simulations"
	}
	if !x.Yearless() || !y.Yearless() {
		label += fmt.Sprintf(" in %d", *s.Year)
	}
	dots := s.styled(name+" draws", figures.Dots, label)
	if !x.Yearless() && !y.Yearless() { // the author's label is the path's
		dots.Label = label
	}
	xs, ys := samples[0], samples[1]
	for i := range max(len(xs), len(ys)) {
		a, b := xs[i%len(xs)], ys[i%len(ys)] // a single value goes with every draw of the other
		if !math.IsNaN(a + b) {
			dots.X, dots.Y = append(dots.X, a), append(dots.Y, b)
		}
	}
	if len(dots.X) > mostDots {
		dots.Kind = figures.Cloud
	}
	if x.Simulated {
		l.remark = sampleRemark(len(xs), x.Size)
	}
	l.add(dots, distributed(x, xs, ys))
	return nil
}

// sampleRemark tells the caption if only some simulations are drawn.
func sampleRemark(drawn, all int) string {
	if drawn == all {
		return ""
	}
	return fmt.Sprintf("The points are those of the first %s of the %s simulations.", counted(drawn), counted(all))
}

// counted writes a count as the text would.
func counted(n int) string {
	return live.Decimals(0).Number(float64(n))
}

// quadrants shades a Kobe plot's four fields, which meet at 1, 1 unless at gives another point.
func (b *Builder) quadrants(s *seriesBlock) (*layer, error) {
	l := new(layer)
	at := []float64{1, 1}
	if s.Has("at") {
		var err error
		if at, err = b.fixedValues(l, s.At); err != nil {
			return nil, err
		}
	}
	if len(at) != 2 {
		return nil, errors.New("at is the x and the y where the quadrants meet, as in at = [1, 1]")
	}
	l.add(figures.Series{Name: "quadrants", Kind: figures.Quadrants, X: at[:1], Y: at[1:]}, Origin{Variation: Exact})
	return l, nil
}
