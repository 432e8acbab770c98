// Package published sets our results beside those that the papers printed.
package published

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/stat"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/render/catalogue"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/study"
)

// Verdict is how a published value fared. One that agrees takes the name of its evidence.
type Verdict string

// The other verdicts.
const (
	Missed    Verdict = "missed"
	NotJudged Verdict = "not judged"
	// MissedTogether is a peak or trough that is near enough alone, in a set that is not.
	MissedTogether Verdict = "missed together"
	// Matched is agreement under another reading.
	Matched Verdict = "matched"
)

// Row is one published value and ours.
type Row struct {
	Entry *study.Published
	// Item tells the entry's rows apart, in plain words; Symbol is its TeX, if any.
	Item, Symbol string
	Published    study.Printed
	Ours         summary.Estimate // Error is 0 unless it is simulated
	// Allowed is how far ours may be from the published value.
	Allowed float64
	Verdict Verdict
	// Together is the test of all the entry's peaks and troughs, on the last of their rows.
	Together *Joint
}

// Rows is every published value of a study.
type Rows []Row

// Compare works out ours for every entry.
func Compare(ctx context.Context, f *project.Findings) (all Rows, err error) {
	projector, err := withPublishedCoefficients(f)
	if err != nil {
		return nil, err
	}
	names := catalogue.Names(f).Remembered()
	reseeded := sync.OnceValues(func() ([]live.Names, error) { return underOtherSeeds(ctx, f) })
	rows, err := parallel.Map(f.Study.Published, func(p *study.Published) (Rows, error) {
		switch {
		case p.Fit != nil:
			return ofFit(p, f.Fits[p.Fit]), nil
		case p.Scenario != nil:
			return ofExtremes(ctx, p, f.Projections[p.Scenario], projector)
		}
		return ofValue(p, names, reseeded)
	})
	return slices.Concat(rows...), err
}

// judge allows half a unit of the last printed digit, or the entry's tolerance
// if that is more, and on top twice the simulation error of the difference.
func judge(r Row, simulationError float64) Row {
	low, high, rounding, isNumber := r.Published.Range()
	r.Allowed = max(rounding, r.Entry.Tolerance, r.Entry.Tolerances[r.Item]) + 2*simulationError
	reach := withTies(r.Allowed, max(math.Abs(low), math.Abs(high)))
	switch {
	case r.Entry.Evidence == study.NeedsPosterior || !isNumber:
		r.Verdict = NotJudged
	case r.Ours.Value >= low-reach && r.Ours.Value <= high+reach:
		r.Verdict = agreed(r.Entry.Evidence)
	default:
		r.Verdict = Missed
	}
	return r
}

// withTies widens a gap between numbers of some size by what binary rounding
// can add to it, so that 1852.65 is within 0.05 of both 1852.6 and 1852.7.
func withTies(gap, size float64) float64 {
	const ofGap, ofSize = 1e-9, 0x1p-51 // the second is at least two units in the last binary place
	return gap + ofGap*gap + ofSize*size
}

func agreed(e study.Evidence) Verdict {
	if e == study.OtherReading {
		return Matched
	}
	return Verdict(e)
}

func ofFit(p *study.Published, fit *fitting.Result) (rows Rows) {
	for k, parameter := range fit.Reported() {
		printed, listed := p.Values[parameter.Name]
		if !listed {
			continue
		}
		ours := summary.Estimate{Value: fit.Estimate[k]}
		row := judge(Row{Entry: p, Item: parameter.Name, Symbol: parameter.Symbol, Published: printed, Ours: ours}, 0)
		if fit.Status(k) == fitting.Given { // agreement would show nothing
			row.Verdict = NotJudged
		}
		rows = append(rows, row)
	}
	return rows
}

// ofValue judges one number. A stated error counts the scatter between draws, which no seed changes.
// So where agreement would rest on that error, it is measured under other seeds.
func ofValue(p *study.Published, names live.Names, reseeded func() ([]live.Names, error)) (Rows, error) {
	v, err := names.Number(p.Ours)
	if err != nil {
		return nil, p.Of("ours").Errorf("%w", err)
	}
	row := Row{Entry: p, Published: p.Value, Ours: summary.Estimate{Value: v.Numbers[0], Error: v.Error}}
	// A rerun has the same tuned values and replicates, so it says nothing of their errors.
	notRerun := func(r live.Reading) bool {
		return r.Error > 0 && (strings.HasPrefix(r.Name, "tune.") || strings.HasPrefix(r.Name, "fit."))
	}
	if judge(row, 0).Verdict == judge(row, v.Error).Verdict || slices.ContainsFunc(names.Reads(p.Ours), notRerun) {
		return Rows{judge(row, v.Error)}, nil
	}
	others, err := reseeded()
	if err != nil {
		return nil, err
	}
	shifts := []float64{0}
	for _, other := range others {
		if v, err := other.Number(p.Ours); err == nil {
			shifts = append(shifts, v.Numbers[0]-row.Ours.Value)
		}
	}
	// So few seeds may understate an error, but seldom by half.
	if spread := stat.StdDev(shifts, nil); spread < row.Ours.Error/2 {
		row.Ours.Error = spread
	}
	return Rows{judge(row, row.Ours.Error)}, nil
}

// underOtherSeeds runs the scenarios again, with the same fits and tuned values.
func underOtherSeeds(ctx context.Context, f *project.Findings) (all []live.Names, err error) {
	const seeds = 9
	for k := range seeds {
		again, projector := *f, *f.Projector
		projector.Seed ^= noise.Seed(k+1) << 32
		again.Projector = &projector
		if again.Projections, err = projector.Run(ctx, f.Study.Scenarios, func(float64) {}); err != nil {
			return nil, err
		}
		all = append(all, catalogue.Names(&again).Remembered())
	}
	return all, nil
}

// Of returns an entry's rows.
func (all Rows) Of(p *study.Published) Rows {
	return slices.DeleteFunc(slices.Clone(all), func(r Row) bool { return r.Entry != p })
}

// Count is how many rows have the verdict.
func (all Rows) Count(v Verdict) (n int) {
	for _, r := range all {
		if r.Verdict == v {
			n++
		}
	}
	return n
}

// CSV writes published.csv. A simulated value is followed by a row for its simulation error.
func (all Rows) CSV() []byte {
	b := []byte("what,evidence,published,ours,verdict\n")
	for _, r := range all {
		what := strings.TrimSuffix(r.Entry.What+": "+r.Item, ": ")
		line := func(what, printed string, ours float64, v Verdict) {
			number := string(csvout.AppendNumber(nil, ours))
			b = csvout.AppendRow(b, []string{what, string(r.Entry.Evidence), printed, number, string(v)})
		}
		line(what, string(r.Published), r.Ours.Value, r.Verdict)
		if r.Ours.Error > 0 {
			line(what+" (simulation error)", "NA", r.Ours.Error, NotJudged)
		}
		if j := r.Together; j != nil {
			together := fmt.Sprintf("%s: chi-squared of all %d together", r.Entry.What, j.Degrees)
			line(together, "NA", j.ChiSquared, j.Verdict)
		}
	}
	return b
}
