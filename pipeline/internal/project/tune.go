package project

import (
	"context"
	"math"
	"slices"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/study"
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
	tunes := f.Study.Tunes
	afterTrial := func() { progress(1 / float64(usualTrials*len(tunes))) }
	var tunings []*Tuning
	sofar := f // has the settings that have been found, and only the scenario of the last
	for _, t := range tunes {
		tuning, err := sofar.tuning(ctx, t, afterTrial)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			return t.Of("").Errorf("tune %s: %w", t.ID, err)
		}
		tunings = append(tunings, tuning)
		if sofar, err = sofar.at(ctx, t, tuning.Value.Value); err != nil {
			return err
		}
	}
	tuned, err := sofar.Study.With()
	if err != nil {
		return err
	}
	whole, err := Prepare(ctx, tuned, f.Tables, fitsOf(tuned, sofar.Fits, f.Fits))
	if err != nil {
		return err
	}
	whole.Tunings = tunings
	*f = *whole
	return nil
}

// tuning searches for one setting, unless the command line gave it.
func (f *Findings) tuning(ctx context.Context, t *study.Tune, afterTrial func()) (*Tuning, error) {
	if t.Given != nil {
		return &Tuning{Tune: t, Value: summary.Estimate{Value: *t.Given}, Given: true}, nil
	}
	s := search{tune: t, statisticAt: func(value float64) (summary.Estimate, error) {
		if err := ctx.Err(); err != nil {
			return summary.Estimate{}, err
		}
		defer afterTrial()
		trial, err := f.at(ctx, t, value)
		if err != nil {
			return summary.Estimate{}, err
		}
		return trial.achieved(ctx, t)
	}}
	value, err := s.run()
	return &Tuning{Tune: t, Value: value}, err
}

// at prepares just a tune's scenario, with a value for its setting, and as many simulations as the whole study has.
func (f *Findings) at(ctx context.Context, t *study.Tune, value float64) (*Findings, error) {
	varied, err := f.Study.Vary([]string{t.ScenarioID}, t.At(value))
	if err != nil {
		return nil, err
	}
	varied.Simulations = new(f.Projector.Simulations)
	return Prepare(ctx, varied, f.Tables, fitsOf(varied, f.Fits))
}

// fitsOf gathers those of a study's fits that have been made already.
func fitsOf(s *study.Study, made ...fitting.Results) fitting.Results {
	fits := fitting.Results{}
	for _, fit := range slices.Concat(s.Fits, s.VariedFits) {
		for _, results := range made {
			if results[fit] != nil {
				fits[fit] = results[fit]
			}
		}
	}
	return fits
}

// achieved runs a tune's scenario for its statistic.
func (f *Findings) achieved(ctx context.Context, t *study.Tune) (summary.Estimate, error) {
	s, _ := study.Find("scenario", t.ScenarioID, f.Study.Scenarios) // which has been checked
	return f.Projector.Mean(ctx, s, t.Quantity, t.Year)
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
