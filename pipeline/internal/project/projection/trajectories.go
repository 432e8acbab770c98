package projection

import (
	"context"
	"io"
	"strconv"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// A sample is a scenario's first simulations: at most this many, and fewer over a very long projection.
const sampleSimulations, sampleSimulatedYears = 10_000, 2_000_000

// Sample is whole trajectories.
type Sample struct {
	Simulations int
	Frames      []*step.Frame // by year
	// Past gives each simulation its own draw's estimate in a year of the assessment.
	Past func(q quantity.Name, year int) ([]float64, error)
}

func (p *Projector) sample(s *study.Scenario) (*Sample, error) {
	var g group
	first, last := p.years(s)
	f, err := p.start(&g, s, min(sampleSimulations, sampleSimulatedYears/(last-first+1)))
	if err != nil {
		return nil, err
	}
	sample := &Sample{Simulations: f.frame.Simulations(), Past: f.past}
	return sample, g.run(func(int) error {
		kept := step.NewFrame(sample.Simulations)
		for _, name := range f.frame.Names() {
			copy(kept.Column(name), f.frame.Find(name))
		}
		sample.Frames = append(sample.Frames, kept)
		return nil
	})
}

// WriteTrajectories writes every simulation of a scenario as tidy CSV, with all
// the digits needed to read it back exactly.
func (p *Projector) WriteTrajectories(ctx context.Context, w io.Writer, s *study.Scenario) error {
	var g group
	f, err := p.start(&g, s, study.MostSimulations)
	if err != nil {
		return err
	}
	quantities := p.Study.Quantities.Among(sardine.Projected).Among(f.frame.Names()).Names()
	line := []byte("scenario,simulation,draw,year")
	for _, q := range quantities {
		line = append(append(line, ','), q...)
	}
	if _, err := w.Write(append(line, '\n')); err != nil {
		return err
	}
	id := csvout.Text(s.ID)
	return g.run(func(year int) error {
		for i := range f.frame.Simulations() {
			line = append(line[:0], id...)
			for _, n := range [...]int{i + 1, f.draw(i) + 1, year} {
				line = strconv.AppendInt(append(line, ','), int64(n), 10)
			}
			for _, q := range quantities {
				line = csvout.AppendExact(append(line, ','), f.frame.Find(q)[i])
			}
			line = append(line, '\n')
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}
