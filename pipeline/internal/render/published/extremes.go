package published

import (
	"context"
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/sardine"
)

// withPublishedCoefficients runs the scenarios whose peaks and troughs are compared, since those
// are to follow from the paper whatever the data fit. It also gives the projector that ran them.
func withPublishedCoefficients(
	ctx context.Context, f *project.Findings,
) (projector projection.Projector, results projection.Results, err error) {
	var scenarios []*study.Scenario
	for _, p := range f.Study.Published {
		if p.Scenario != nil && !slices.Contains(scenarios, p.Scenario) {
			scenarios = append(scenarios, p.Scenario)
		}
	}
	projector = *f.Projector
	if scenarios == nil || f.Study.Coefficients == study.PublishedCoefficients {
		return projector, f.Projections, nil
	}
	if projector.Fits, err = f.Fits.WithPublished(); err != nil {
		return projector, nil, err
	}
	results, err = projector.Run(ctx, scenarios, func(float64) {})
	return projector, results, err
}

// ofExtremes takes the highest or lowest median movement near each year in turn.
// r is the study's own run, and precise makes one that is large enough for the joint test.
func ofExtremes(p *study.Published, r *projection.Result, precise *projection.Projector) (rows Rows, err error) {
	move, err := r.Series(sardine.Move)
	if err != nil {
		return nil, p.Of("scenario").Errorf("%w", err)
	}
	// The paper's run had simulation error too. Variances add, and each is inversely as the simulations.
	widening := math.Sqrt(1 + float64(r.Simulations)/float64(p.Simulations))
	for i, year := range p.Years {
		var near []summary.Estimate
		for y := year - p.Within; y <= year+p.Within; y++ {
			spread := move.Spread(y)
			if spread.Count == 0 {
				return nil, p.Of("years").Errorf("scenario %s runs over %d–%d, and has no move in %d; "+
					"extend it, or change these years", p.ScenarioID, r.First, r.Last, y)
			}
			near = append(near, spread.Q50)
		}
		kind, ours := "peak", summary.Highest(near)
		if !isPeak(p, i) {
			kind, ours = "trough", summary.Lowest(near)
		}
		ours.Error = summary.Average(near).Error // steadier than one year's
		row := Row{Entry: p, Item: fmt.Sprintf("%s near %d", kind, year), Published: p.Extremes[i], Ours: ours}
		rows = append(rows, judge(row, ours.Error*widening))
	}
	joint, err := judgeTogether(p, precise)
	if err != nil {
		return nil, p.Of("scenario").Errorf("%w", err)
	}
	for i := range rows {
		if joint.Verdict == Missed && rows[i].Verdict != Missed {
			rows[i].Verdict = MissedTogether
		}
	}
	rows[len(rows)-1].Together = joint
	return rows, nil
}

// isPeak says whether extreme i is a peak. Peaks and troughs alternate, and the
// first is a peak if it is above the second.
func isPeak(p *study.Published, i int) bool {
	first, _, _, _ := p.Extremes[0].Range()
	second, _, _, _ := p.Extremes[1].Range()
	if i%2 == 0 {
		return first > second
	}
	return first <= second
}
