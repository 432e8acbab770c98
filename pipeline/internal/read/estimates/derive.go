package estimates

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/read/tablefile"
	"agulhas/pipeline/internal/schema/quantity"
)

// derive works out a quantity's formula within each draw.
func (s Source) derive(q *quantity.Quantity) (derived *Series, warnings []string, err error) {
	// A first evaluator only finds the inputs, so that a formula of plain series gives a plain series.
	draws := 1
	source := s.forFormulas(func(input *Series) { draws = max(draws, input.Draws) })
	if _, err := formula.NewEvaluator(source).Formula(q.Formula); err != nil {
		return nil, nil, err
	}
	source.Size = draws
	e := formula.NewEvaluator(source)
	column, err := e.Formula(q.Formula)
	if err != nil {
		return nil, nil, err
	}
	series := &tablefile.Series{Quantity: string(q.Name), Draws: draws}
	if column.Yearly {
		series.First, series.Last = source.First, source.Last
	}
	if column.Yearly && series.Yearless() {
		return nil, nil, errors.New("it has no years")
	}
	years := series.Last - series.First + 1
	var outside string // words the first value that is out of range
	series.Values = make([]float64, draws*years)
	for year := source.First; year <= source.Last; year++ {
		if column.Yearly {
			outside = cmp.Or(outside, q.Check(year, column.At(year)))
			for draw, x := range column.At(year) {
				series.Values[draw*years+year-series.First] = x
			}
		}
		e.EndYear(year)
	}
	if !column.Yearly {
		copy(series.Values, column.At(quantity.NoYear))
		outside = q.Check(quantity.NoYear, series.Values)
	}
	if outside != "" {
		warnings = append(warnings, fmt.Sprintf("data %s: %s", s[0].Data.ID, outside))
	}
	if column.Undefined.Count > 0 {
		unit := "draw"
		if draws == 1 {
			unit = ""
		}
		where := column.Undefined.Describe(unit)
		warning := fmt.Sprintf("data %s, %s: %s. Summaries are of the rest", s[0].Data.ID, q.Name, where)
		warnings = append(warnings, warning)
	}
	if trimmed := series.Within(series.First, series.Last); trimmed != nil { // a lag leaves the first years empty
		series = trimmed
	}
	return newSeries(q, series), warnings, nil
}

// forFormulas is the tables as a source of one draw. used is told of each input that is looked up.
func (s Source) forFormulas(used func(*Series)) formula.Source {
	first, last := s.Extent()
	return formula.Source{
		Size: 1, First: first, Last: last, Earliest: first, Definition: s[0].Data.Quantities.Definition,
		Input: func(name quantity.Name) (*formula.Input, error) {
			series, err := s.Held(name)
			if errors.Is(err, ErrLacking) {
				err = fmt.Errorf("%w %s", ErrLacking, name)
			}
			if err != nil {
				return nil, err
			}
			used(series)
			return series.Input(func(draw int) int { return draw }), nil
		},
	}
}

// Input offers the series to formulas. draw gives the draw of each of their values.
func (s *Series) Input(draw func(i int) int) *formula.Input {
	var drawOf []int32 // worked out once, since most inputs are read for several years
	return &formula.Input{Yearless: s.Yearless(), Has: s.Has, Fill: func(year int, out []float64) {
		if len(drawOf) < len(out) {
			drawOf = make([]int32, len(out))
			for i := range drawOf {
				drawOf[i] = int32(uint32(draw(i)) % uint32(s.Draws))
			}
		}
		draws := s.Year(year)
		for i := range out {
			out[i] = draws[drawOf[i]]
		}
	}}
}

// WriteDraws writes each draw of some series as tidy CSV. All of them have years, or none has.
func WriteDraws(w io.Writer, series []*Series) error {
	line := []byte("draw,year")
	first, last := math.MaxInt, 0
	draws := 0
	for _, s := range series {
		line = append(append(line, ','), s.Quantity...)
		first, last = min(first, s.First), max(last, s.Last)
		draws = max(draws, s.Draws)
	}
	if last == quantity.NoYear {
		line = bytes.Replace(line, []byte(",year"), nil, 1)
	}
	if _, err := w.Write(append(line, '\n')); err != nil {
		return err
	}
	for draw := range draws {
		for year := first; year <= last; year++ {
			line = strconv.AppendInt(line[:0], int64(draw+1), 10)
			if year != quantity.NoYear {
				line = strconv.AppendInt(append(line, ','), int64(year), 10)
			}
			for _, s := range series {
				line = csvout.AppendExact(append(line, ','), s.At(draw, year))
			}
			if _, err := w.Write(append(line, '\n')); err != nil {
				return err
			}
		}
	}
	return nil
}

// Evaluate works out a formula that has no name, such as a figure's CV.
func (s Source) Evaluate(f *formula.Formula) (*Series, error) {
	series, _, err := s.derive(&quantity.Quantity{Name: quantity.Name(f.Text), Formula: f})
	return series, err
}
