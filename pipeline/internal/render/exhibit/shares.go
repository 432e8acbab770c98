package exhibit

import (
	"fmt"
	"math"

	"agulhas/figures"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

// shares is every simulated share of the catch against the previous November's
// west biomass over the TAC.
func (b *Builder) shares(s *seriesBlock) (*layer, error) {
	r, err := b.findScenario(s.Scenario)
	if err != nil {
		return nil, err
	}
	shares, err := r.Sample(study.SplitShare, study.SplitRatio)
	if err != nil {
		return nil, fmt.Errorf("scenario %s: %w; shares need a scenario with a harvest", s.Scenario, err)
	}
	ratios, err := r.Sample(study.SplitRatio)
	if err != nil {
		return nil, fmt.Errorf("scenario %s: %w", s.Scenario, err)
	}
	sampled := len(shares[0])
	cloud := s.styled(s.Scenario+" shares", figures.Cloud, "Simulated shares")
	most := sampled * len(shares)
	cloud.X, cloud.Y = make([]float64, 0, most), make([]float64, 0, most)
	origin := Origin{Variation: Cloud, Simulations: sampled, Simulation: make([]int32, 0, most)}
	for year := range shares {
		for i, share := range shares[year] {
			if ratio := ratios[year][i]; !math.IsNaN(ratio + share) {
				cloud.X, cloud.Y = append(cloud.X, ratio), append(cloud.Y, share)
				origin.Simulation = append(origin.Simulation, int32(i))
			}
		}
	}
	if len(cloud.X) == 0 {
		return nil, fmt.Errorf("scenario %s never has a TAC, so it has no shares", s.Scenario)
	}
	l := &layer{
		x:      figures.Axis{Title: study.SplitRatioTitle, Min: new(0.0)},
		y:      axisOf(b.Study.Quantities.Of(study.SplitShare.Names()[0]), model.Natural),
		uses:   b.Provenance.OfScenario(r.Scenario),
		remark: sampleRemark(sampled, r.Simulations),
	}
	l.add(cloud, origin)
	return l, nil
}
