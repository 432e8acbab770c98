package published

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/study"
)

// withPublishedCoefficients gives the projector of the peaks and troughs, which are to follow
// from the paper whatever the data fit. It has enough simulations for their joint test.
func withPublishedCoefficients(f *project.Findings) (_ *projection.Projector, err error) {
	projector := *f.Projector
	projector.Simulations = max(projector.Simulations, preciseSimulations)
	if slices.ContainsFunc(f.Study.Published, func(p *study.Published) bool { return p.Scenario != nil }) {
		projector.Fits, err = f.Fits.WithPublished()
	}
	return &projector, err
}

// medians is a run's median movement in each year from first on.
type medians struct {
	first, simulations int
	values             []float64
	influences         *mat.Dense // a row a year
	// own is from the first simulations alone, as many as the study has.
	own []summary.Estimate
}

// near gives the indices of the years in which an extreme is sought.
func (m medians) near(year, within int) (from, to int) {
	return year - within - m.first, year + within + 1 - m.first
}

// mediansNear runs an entry's scenario, for the years in which its extremes are sought. r is the study's own run.
func mediansNear(
	ctx context.Context, p *study.Published, r *projection.Result, projector *projection.Projector,
) (m medians, err error) {
	m.first = slices.Min(p.Years) - p.Within
	last := slices.Max(p.Years) + p.Within
	m.values = make([]float64, last-m.first+1)
	m.own = make([]summary.Estimate, len(m.values))
	var summariser summary.Summariser
	err = projector.Follow(ctx, p.Scenario, r.Simulations, study.DefaultQuantity, func(year int, move []float64) {
		if year < m.first || year > last {
			return
		}
		if year == m.first {
			m.simulations = len(move)
			m.influences = mat.NewDense(len(m.values), min(len(move), summary.MostInfluential), nil)
		}
		row := year - m.first
		median := summariser.Quantile(move, 0.5)
		m.values[row] = median.Value
		copy(m.influences.RawRowView(row), summary.InfluenceOnQuantile(median, move))
		m.own[row] = median
		if r.Simulations < len(move) {
			m.own[row] = summariser.Quantile(move[:r.Simulations], 0.5)
		}
	})
	return m, err
}

// checkYears refuses an entry that seeks an extreme where its scenario has no movement.
func checkYears(p *study.Published, r *projection.Result) error {
	move, err := r.Series(study.DefaultQuantity)
	if err != nil {
		return p.Of("scenario").Errorf("%w", err)
	}
	for _, year := range p.Years {
		for y := year - p.Within; y <= year+p.Within; y++ {
			if move.Spread(y).Count == 0 {
				return p.Of("years").Errorf("scenario %s runs over %d–%d, and has no move in %d; "+
					"extend it, or change these years", p.ScenarioID, r.First, r.Last, y)
			}
		}
	}
	return nil
}

// ofExtremes takes the highest or lowest median movement near each year in turn. r is the study's own run.
func ofExtremes(
	ctx context.Context, p *study.Published, r *projection.Result, projector *projection.Projector,
) (rows Rows, err error) {
	if err := checkYears(p, r); err != nil {
		return nil, err
	}
	all, err := mediansNear(ctx, p, r, projector)
	if err != nil {
		return nil, err
	}
	// The paper's run had simulation error too. Variances add, and each is inversely as the simulations.
	widening := math.Sqrt(1 + float64(r.Simulations)/float64(p.Simulations))
	for i, year := range p.Years {
		from, to := all.near(year, p.Within)
		near := all.own[from:to]
		kind, ours := "peak", summary.Highest(near)
		if !isPeak(p, i) {
			kind, ours = "trough", summary.Lowest(near)
		}
		ours.Error = summary.Average(near).Error // steadier than one year's
		row := Row{Entry: p, Item: fmt.Sprintf("%s near %d", kind, year), Published: p.Extremes[i], Ours: ours}
		rows = append(rows, judge(row, ours.Error*widening))
	}
	joint, err := judgeTogether(p, all)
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
