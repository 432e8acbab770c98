package project

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/study"
)

const (
	// tolerance is how near, as a share of the target, a tuning must come.
	tolerance = 1e-3
	// usualTrials is about how many a search takes. It serves only to report progress.
	usualTrials = 10
	mostTrials  = 60
)

// search looks for the value of a tune's setting at which its statistic meets the target.
type search struct {
	tune        *study.Tune
	statisticAt func(value float64) (summary.Estimate, error)
	trials      []trial
}

// trial is the statistic's gap from the target at one value of the setting, and its simulation error.
type trial struct{ value, gap, error float64 }

// run returns the best value that it tried, with the error that simulation gives it.
func (s *search) run() (summary.Estimate, error) {
	t := s.tune
	a, errA := s.try(t.Within[0])
	b, errB := s.try(t.Within[1])
	if err := cmp.Or(errA, errB); err != nil {
		return summary.Estimate{}, err
	}
	if a.gap*b.gap > 0 && !s.met() {
		return summary.Estimate{}, fmt.Errorf("the target of %g is out of reach: "+
			"the mean of %s is %.4g at %g, and %.4g at %g; "+
			"change the target, or widen within if the setting can go further",
			t.Target, t.Quantity, a.gap+t.Target, a.value, b.gap+t.Target, b.value)
	}
	if a.gap == b.gap {
		return summary.Estimate{}, fmt.Errorf("the mean of %s is %.4g at both ends of within, "+
			"so the target does not settle %s; choose a quantity that the setting moves",
			t.Quantity, a.gap+t.Target, t.Setting)
	}
	if err := s.narrow(a, b); err != nil {
		return summary.Estimate{}, err
	}
	best := slices.MinFunc(s.trials, func(x, y trial) int { return cmp.Compare(math.Abs(x.gap), math.Abs(y.gap)) })
	return summary.Estimate{Value: best.value, Error: s.valueError(best)}, nil
}

func (s *search) try(value float64) (trial, error) {
	statistic, err := s.statisticAt(value)
	if err != nil {
		return trial{}, fmt.Errorf("at %s = %g, %w", s.tune.Setting, value, err)
	}
	made := trial{value: value, gap: statistic.Value - s.tune.Target, error: statistic.Error}
	s.trials = append(s.trials, made)
	return made, nil
}

// met says whether some trial has come near enough.
func (s *search) met() bool {
	allowed := tolerance * math.Abs(s.tune.Target)
	return slices.ContainsFunc(s.trials, func(at trial) bool { return math.Abs(at.gap) <= allowed })
}

// narrow closes in from two trials on either side of the target, by false position:
// the next trial is where the line between them meets the target. An end that stays
// has its gap halved (the Illinois rule), or on a curve it would stay for ever.
func (s *search) narrow(older, newer trial) error {
	isEnd := func(value float64) bool { return value == older.value || value == newer.value }
	for len(s.trials) < mostTrials && !s.met() {
		value := sixFigures((older.value*newer.gap - newer.value*older.gap) / (newer.gap - older.gap))
		if isEnd(value) {
			value = sixFigures((older.value + newer.value) / 2)
		}
		if isEnd(value) {
			break // the statistic jumps here
		}
		next, err := s.try(value)
		if err != nil {
			return err
		}
		if next.gap*newer.gap < 0 {
			older = newer
		} else {
			older.gap /= 2
		}
		newer = next
	}
	return nil
}

// sixFigures rounds a value before it is tried, so that the value as printed gives the same result.
func sixFigures(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return rounded
}

// valueError is the statistic's error over its slope in the setting.
func (s *search) valueError(best trial) float64 {
	below := s.stepAway(best, s.tune.Within[0])
	above := s.stepAway(best, s.tune.Within[1])
	if below.gap == above.gap {
		return 0
	}
	return best.error * math.Abs((above.value-below.value)/(above.gap-below.gap))
}

// stepAway goes ever further towards a limit, until the statistic has moved by twice
// its error. Over a shorter step, a slope would be mostly noise.
func (s *search) stepAway(best trial, limit float64) trial {
	const firstShare, growth = 1.0 / 32, 3 // of the way to the limit
	end := best
	for share := firstShare; share <= 1 && math.Abs(end.gap-best.gap) < 2*best.error; share *= growth {
		if next, err := s.try(best.value + share*(limit-best.value)); err == nil {
			end = next
		}
	}
	return end
}
