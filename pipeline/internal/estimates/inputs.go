package estimates

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Inputs offers a model what the tables hold or derive, at an age or at step.NoAge. It finds each just once.
// input makes an input of a series. The result is not safe for concurrent use.
func (s Source) Inputs(input func(*Series) *formula.Input) func(name quantity.Name, age int) (*formula.Input, error) {
	type cell struct {
		name quantity.Name
		age  int
	}
	inputs := map[cell]result{}
	return func(name quantity.Name, age int) (*formula.Input, error) {
		found, known := inputs[cell{name, age}]
		if !known {
			var series *Series
			if series, found.err = s.atAge(name, age); found.err == nil {
				found.input = input(series)
			}
			inputs[cell{name, age}] = found
		}
		return found.input, found.err
	}
}

type result struct {
	input *formula.Input
	err   error
}

func (s Source) atAge(name quantity.Name, age int) (*Series, error) {
	if age == step.NoAge {
		return s.Find(name)
	}
	aged, err := s.ByAge(name)
	if err != nil {
		return nil, err
	}
	last := aged.FirstAge + len(aged.Series) - 1
	if age < aged.FirstAge || age > last {
		return nil, fmt.Errorf("%s: %w %d–%d", name, step.ErrNoSuchAge, aged.FirstAge, last)
	}
	return aged.Series[age-aged.FirstAge], nil
}

// Input offers the series to formulas, whose values go through its draws again and again.
func (s *Series) Input() *formula.Input {
	return &formula.Input{Yearless: s.Yearless(), Draws: s.Draws, Has: s.Has, Fill: func(year int, out []float64) {
		for draw := range min(s.Draws, len(out)) {
			out[draw] = s.At(draw, year)
		}
		vector.Repeat(out, s.Draws)
	}}
}

// InDraws is Input for formulas whose values belong to the draws in any order.
func (s *Series) InDraws(draw func(i int) int) *formula.Input {
	input := s.Input()
	input.Fill = func(year int, out []float64) {
		draws := s.Year(year)
		for i := range out {
			out[i] = draws[draw(i)%s.Draws]
		}
	}
	return input
}

// Medians stands for the annual medians, where a draw is asked for.
const Medians = -1

// OneDraw offers formulas a single draw of the series, or its Medians.
func (s *Series) OneDraw(draw int) *formula.Input {
	return &formula.Input{Yearless: s.Yearless(), Draws: 1, Has: s.Has, Fill: func(year int, out []float64) {
		clear(out)
		if draw == Medians {
			floats.AddConst(s.Median(year), out)
		} else {
			floats.AddConst(s.At(draw, year), out)
		}
	}}
}
