package exhibit

import (
	"fmt"
	"math"

	"agulhas/figures"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// shares is every simulated share of the catch against the previous November's
// west biomass over the TAC.
func (b *Builder) shares(s *seriesBlock) (*layer, error) {
	r, err := b.findScenario(s.Scenario)
	if err != nil {
		return nil, err
	}
	for _, q := range []quantity.Name{sardine.ShareWest, sardine.TAC, sardine.BiomassWest} {
		if r.Spreads[q] == nil {
			return nil, fmt.Errorf("scenario %s has no %s; shares need a scenario with a harvest", s.Scenario, q)
		}
	}
	sample, err := r.Sample()
	if err != nil {
		return nil, err
	}
	west, err := sample.Past(sardine.BiomassWest, r.First-1)
	if err != nil {
		return nil, fmt.Errorf("scenario %s: %w", s.Scenario, err)
	}
	size := sample.Simulations * len(sample.Frames)
	cloud := s.styled(s.Scenario+" shares", figures.Cloud, "Simulated shares")
	cloud.X, cloud.Y = make([]float64, 0, size), make([]float64, 0, size)
	origin := Origin{Variation: Cloud, Simulations: sample.Simulations, Simulation: make([]int32, 0, size)}
	for _, frame := range sample.Frames {
		for i, share := range frame.Find(sardine.ShareWest) {
			if tac := frame.Find(sardine.TAC)[i]; tac > 0 && !math.IsNaN(share) {
				cloud.X, cloud.Y = append(cloud.X, west[i]/tac), append(cloud.Y, share)
				origin.Simulation = append(origin.Simulation, int32(i))
			}
		}
		west = frame.Find(sardine.BiomassWest)
	}
	if len(cloud.X) == 0 {
		return nil, fmt.Errorf("scenario %s never has a TAC, so it has no shares", s.Scenario)
	}
	l := &layer{x: figures.Axis{Title: fishery.RatioTitle, Min: new(0.0)}, y: axisOf(b.Study.Quantities.Of(sardine.ShareWest), model.Natural), uses: r.Scenario.Uses()}
	if sample.Simulations < r.Simulations {
		whole := live.Decimals(0)
		l.remark = fmt.Sprintf("The points are those of the first %s of the %s simulations.", whole.Number(float64(sample.Simulations)), whole.Number(float64(r.Simulations)))
	}
	l.add(cloud, origin)
	return l, nil
}
