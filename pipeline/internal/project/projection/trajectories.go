package projection

import (
	"context"
	"io"
	"slices"
	"strconv"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/schema/quantity"
)

// A sample is a scenario's first simulations: at most this many, and fewer over a very long projection.
const sampleSimulations, sampleSimulatedYears = 10_000, 2_000_000

// Sample is whole trajectories.
type Sample struct {
	Simulations int
	Frames      []quantity.Frame // by year
	// Past gives each simulation its own draw's estimate in a year of the assessment.
	Past func(q quantity.Quantity, year int) ([]float64, error)
}

func (p *Projector) sample(s *study.Scenario) (*Sample, error) {
	var c cast
	first, last := p.years(s)
	f, err := p.start(&c, s, min(sampleSimulations, sampleSimulatedYears/(last-first+1)))
	if err != nil {
		return nil, err
	}
	sample := &Sample{Simulations: f.simulations, Past: f.past}
	return sample, c.run(func(int) error {
		var kept quantity.Frame
		for _, q := range Summarised {
			kept[q] = slices.Clone(f.frame[q])
		}
		sample.Frames = append(sample.Frames, kept)
		return nil
	})
}

// WriteTrajectories writes every simulation of a scenario as tidy CSV, with all
// the digits needed to read it back exactly.
func (p *Projector) WriteTrajectories(ctx context.Context, w io.Writer, s *study.Scenario) error {
	var c cast
	f, err := p.start(&c, s, study.MostSimulations)
	if err != nil {
		return err
	}
	quantities := slices.DeleteFunc(slices.Clone(quantity.Projected), func(q quantity.Quantity) bool { return f.frame[q] == nil })
	line := []byte("scenario,simulation,draw,year")
	for _, q := range quantities {
		line = append(append(line, ','), q.String()...)
	}
	if _, err := w.Write(append(line, '\n')); err != nil {
		return err
	}
	id := csvout.Text(s.ID)
	return c.run(func(year int) error {
		for i := range f.simulations {
			line = append(line[:0], id...)
			for _, n := range [...]int{i + 1, f.draw(i) + 1, year} {
				line = strconv.AppendInt(append(line, ','), int64(n), 10)
			}
			for _, q := range quantities {
				line = csvout.AppendExact(append(line, ','), f.frame[q][i])
			}
			line = append(line, '\n')
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}
