package project

import (
	"context"
	"math"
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

// Tune searches for each tuned setting in turn, and makes the findings those of
// the study with them. Every trial has the same random numbers.
func (f *Findings) Tune(ctx context.Context, progress func(share float64)) error {
	afterTrial := func() { progress(1 / float64(usualTrials*len(f.Study.Tunes))) }
	for i := range f.Study.Tunes {
		t := f.Study.Tunes[i] // by index, since each tune replaces f.Study
		tuning := &Tuning{Tune: t, Given: f.Study.Sets(t.Setting)}
		var err error
		if tuning.Given {
			tuning.Value.Value, err = strconv.ParseFloat(f.Study.SettingTexts()[t.Setting], 64)
		} else {
			s := search{tune: t, statisticAt: func(value float64) (summary.Estimate, error) {
				defer afterTrial()
				return f.achievedAt(ctx, t, value)
			}}
			tuning.Value, err = s.run()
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
		next.Tunings = append(next.Tunings, tuning)
		*f = *next
	}
	return nil
}

// achieved runs a tune's scenario for its statistic.
func (f *Findings) achieved(ctx context.Context, t *study.Tune) (summary.Estimate, error) {
	s, _ := study.Find("scenario", t.ScenarioID, f.Study.Scenarios) // which has been checked
	return f.Projector.Mean(ctx, s, t.Quantity, t.Year)
}

// achievedAt is the statistic in a study that has the value for the tune's setting.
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

// Missed says whether the statistic is further from its target than the simulations can explain.
func (t *Tuning) Missed(simulations int) bool {
	const negligible = 0.25 // of a simulation error
	size := math.Abs(t.Tune.Target)
	oneSimulation := size / float64(simulations)
	allowed := max(tolerance*size, negligible*t.Achieved.Error, oneSimulation)
	return !t.Given && math.Abs(t.Achieved.Value-t.Tune.Target) > allowed
}

// Loose says whether another seed would move the value by more than a twentieth. The
// errors of what rests on it, which are those at the value found, then leave out much.
func (t *Tuning) Loose() bool { return t.Value.Error > math.Abs(t.Value.Value)/20 }

// TuningCSV writes tuning.csv.
func (f *Findings) TuningCSV() []byte {
	b := []byte("tune,setting,value,achieved,simulation_error\n")
	for _, t := range f.Tunings {
		b = csvout.AppendRow(b, []string{t.Tune.ID, t.Tune.Setting}, t.Value.Value, t.Achieved.Value, t.Achieved.Error)
	}
	return b
}
