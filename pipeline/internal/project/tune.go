package project

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/read/study"
)

// Tuning is what a tune found.
type Tuning struct {
	Tune *study.Tune
	// Value is the setting's. Its error is how far another seed would move it.
	Value summary.Estimate
	// Achieved is the statistic's mean, in the study as it finally stands.
	Achieved summary.Estimate
	// Given means that the command line set the value, so that there was no search.
	Given bool
}

// tolerance is how near, as a share of the target, a tuning must come.
const tolerance = 1e-3

// Tune searches for each tuned setting in turn, and makes the findings those of
// the study with them. Every trial has the same random numbers.
func (f *Findings) Tune(ctx context.Context, progress func(share float64)) error {
	for i := range f.Study.Tunes {
		t := f.Study.Tunes[i]
		tuning := &Tuning{Tune: t, Given: f.Study.Sets(t.Setting)}
		var err error
		if tuning.Given {
			tuning.Value.Value, err = strconv.ParseFloat(f.Study.SettingTexts()[t.Setting], 64)
		} else {
			tuning.Value, err = f.search(ctx, t, func() { progress(1 / float64(usualTrials*len(f.Study.Tunes))) })
		}
		if err != nil {
			return t.Of("").Errorf("tune %s: %w", t.ID, err)
		}
		tuned, err := f.Study.With(t.At(tuning.Value.Value))
		if err != nil {
			return err
		}
		next, err := Prepare(tuned, f.Tables, f.Fits)
		if err != nil {
			return err
		}
		next.Tunings = f.Tunings
		*f = *next
		f.Tunings = append(f.Tunings, tuning)
	}
	return nil
}

// achieved runs a tune's scenario for its statistic.
func (f *Findings) achieved(ctx context.Context, t *study.Tune) (summary.Estimate, error) {
	s, _ := study.Find("scenario", t.ScenarioID, f.Study.Scenarios) // which has been checked
	return f.Projector.Mean(ctx, s, t.Quantity, t.Year)
}

// trial is the statistic's gap from the target at one value of the setting.
type trial struct{ value, gap, error float64 }

const usualTrials, mostTrials = 10, 60

// search brackets the target by false position, with the Illinois rule against an end that sticks.
func (f *Findings) search(ctx context.Context, t *study.Tune, progress func()) (summary.Estimate, error) {
	var trials []trial
	try := func(value float64) (trial, error) {
		defer progress()
		e, err := f.achievedAt(ctx, t, value)
		if err != nil {
			return trial{}, fmt.Errorf("at %s = %g, %w", t.Setting, value, err)
		}
		trials = append(trials, trial{value, e.Value - t.Target, e.Error})
		return trials[len(trials)-1], nil
	}
	met := func(at trial) bool { return math.Abs(at.gap) <= tolerance*math.Abs(t.Target) }
	a, errA := try(t.Within[0])
	b, errB := try(t.Within[1])
	if err := cmp.Or(errA, errB); err != nil {
		return summary.Estimate{}, err
	}
	if a.gap*b.gap > 0 && !met(a) && !met(b) {
		return summary.Estimate{}, fmt.Errorf("the target of %g is out of reach: the mean of %s is %.4g at %g, and %.4g at %g; widen within, or change the target",
			t.Target, t.Quantity, a.gap+t.Target, a.value, b.gap+t.Target, b.value)
	}
	for len(trials) < mostTrials && !slices.ContainsFunc(trials, met) {
		// Six figures are tried, so that the value as printed gives the same result.
		value := sixFigures((a.value*b.gap - b.value*a.gap) / (b.gap - a.gap))
		if value == a.value || value == b.value {
			value = sixFigures((a.value + b.value) / 2)
		}
		if value == a.value || value == b.value {
			break // the statistic jumps here
		}
		next, err := try(value)
		if err != nil {
			return summary.Estimate{}, err
		}
		if next.gap*b.gap < 0 {
			a = b
		} else {
			a.gap /= 2
		}
		b = next
	}
	best := slices.MinFunc(trials, func(x, y trial) int { return cmp.Compare(math.Abs(x.gap), math.Abs(y.gap)) })
	return summary.Estimate{Value: best.value, Error: valueError(best, t, try)}, nil
}

// valueError is the statistic's error over its slope in the setting. The slope is
// taken over a step, on each side, that is long enough to move the statistic by twice its error.
func valueError(best trial, t *study.Tune, try func(float64) (trial, error)) float64 {
	ends := [2]trial{best, best}
	for side, limit := range t.Within {
		for share := 1.0 / 32; share <= 1 && math.Abs(ends[side].gap-best.gap) < 2*best.error; share *= 3 {
			if next, err := try(best.value + share*(limit-best.value)); err == nil {
				ends[side] = next
			}
		}
	}
	if ends[0].gap == ends[1].gap {
		return 0
	}
	return best.error * math.Abs((ends[1].value-ends[0].value)/(ends[1].gap-ends[0].gap))
}

func (f *Findings) achievedAt(ctx context.Context, t *study.Tune, value float64) (summary.Estimate, error) {
	varied, err := f.Study.Vary(t.At(value))
	if err != nil {
		return summary.Estimate{}, err
	}
	under, err := Prepare(varied, f.Tables, f.Fits)
	if err != nil {
		return summary.Estimate{}, err
	}
	return under.achieved(ctx, t)
}

func sixFigures(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return rounded
}

// Missed says whether the statistic is further from its target than the simulations can explain.
func (t *Tuning) Missed(simulations int) bool {
	allowed := max(tolerance*math.Abs(t.Tune.Target), t.Achieved.Error/4, math.Abs(t.Tune.Target)/float64(simulations))
	return !t.Given && math.Abs(t.Achieved.Value-t.Tune.Target) > allowed
}

// TuningCSV writes tuning.csv.
func (f *Findings) TuningCSV() []byte {
	b := []byte("tune,setting,value,achieved,simulation_error\n")
	for _, t := range f.Tunings {
		b = csvout.AppendRow(b, []string{t.Tune.ID, t.Tune.Setting}, t.Value.Value, t.Achieved.Value, t.Achieved.Error)
	}
	return b
}

// GridsCSV writes grids.csv, which says what each scenario of a grid is.
func (f *Findings) GridsCSV() []byte {
	b := []byte("grid,scenario,base,setting,value\n")
	for _, g := range f.Study.Grids {
		for _, s := range g.Scenarios {
			for _, v := range s.Origin.Values {
				b = csvout.AppendRow(b, []string{g.ID, s.ID, s.Origin.Base.ID, v.Setting, v.Text})
			}
		}
	}
	return b
}
