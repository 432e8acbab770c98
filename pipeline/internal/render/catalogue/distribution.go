package catalogue

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
)

// distribution is some draws or simulations, as live values quote them.
type distribution struct {
	mean      func() statistic
	quantile  func(p float64) statistic
	simulated bool
	condition bool // its mean is a probability, and its median tells nothing
	// single says why there is only one value, if so.
	single string
}

// statistic is an estimate, and how its error goes with others. influence may be nil.
type statistic struct {
	summary.Estimate
	influence func() summary.Influence
	year      int // or quantity.NoYear, as for an average
}

// ofYear is a series in one year.
func ofYear(s *quantity.Series, year int) distribution {
	traced := func(e summary.Estimate, influence func(summary.Estimate, []float64) summary.Influence) statistic {
		return statistic{e, func() summary.Influence {
			if s.Early == nil {
				return nil
			}
			return influence(e, s.Early(year))
		}, year}
	}
	d := distribution{
		mean:      func() statistic { return traced(s.Spread(year).Mean, summary.InfluenceOnMean) },
		quantile:  func(p float64) statistic { return traced(s.Quantile(p, year), summary.InfluenceOnQuantile) },
		simulated: s.Simulated,
		condition: s.Formula.IsCondition(),
	}
	if !s.Simulated && s.Size == 1 {
		d.single = "the table has no draws"
	}
	return d
}

// overYears reduces each statistic of the years to one. The lowest median is not the median of the lowest.
func overYears(years []distribution, reduce func([]statistic) statistic) distribution {
	each := func(of func(distribution) statistic) statistic {
		all := make([]statistic, len(years))
		for i, d := range years {
			all[i] = of(d)
		}
		return reduce(all)
	}
	d := years[0]
	d.mean = func() statistic { return each(func(d distribution) statistic { return d.mean() }) }
	d.quantile = func(p float64) statistic { return each(func(d distribution) statistic { return d.quantile(p) }) }
	return d
}

func byValue(a, b statistic) int { return cmp.Compare(a.Value, b.Value) }

// lowest and highest have the error of their own year, which is the earliest if several tie.
func lowest(years []statistic) statistic  { return slices.MinFunc(years, byValue) }
func highest(years []statistic) statistic { return slices.MaxFunc(years, byValue) }

func average(years []statistic) (mean statistic) {
	terms := make([]summary.Term, len(years))
	for i, year := range years {
		mean.Value += year.Value / float64(len(years))
		terms[i] = summary.Term{Weight: 1 / float64(len(years)), Error: year.Error, Influence: year.influence()}
	}
	mean.year = quantity.NoYear
	var total summary.Influence
	mean.Error, total = summary.Sum(terms...)
	mean.influence = func() summary.Influence { return total }
	return mean
}

// centre is the median, or a condition's probability.
func (d distribution) centre() statistic {
	if d.condition {
		return d.mean()
	}
	return d.quantile(0.5)
}

// named is the distribution's centre, with the other statistics as its parts, and some more.
func (d distribution) named(key string, centre statistic, more ...live.Name) live.Name {
	if d.simulated {
		more = append(more, errorOf(centre.Estimate))
	}
	return d.under(centre.named(key, d.simulated), more...)
}

// when names the year that the centre comes from, if it comes from one. Where two years are close,
// noise can make it jump from one to the other, and no error measures that.
func (d distribution) when(centre statistic) []live.Name {
	if centre.year == quantity.NoYear {
		return nil
	}
	year := live.Count(centre.year)
	year.Simulated = d.simulated
	if d.simulated {
		year.Rough = live.BySeed
	} else if d.single == "" {
		year.Rough = live.ByDraws
	}
	return []live.Name{leaf("year", year)}
}

// under gives a name the distribution's statistics as its parts, and some more.
func (d distribution) under(name live.Name, more ...live.Name) live.Name {
	name.Other = d.statistic
	name.Parts = func() (parts []live.Name) {
		for _, key := range []string{"mean", "q05", "q50", "q95", "interval"} {
			parts = append(parts, live.Name{Key: key, Later: func() live.Name {
				part, _ := d.statistic(key)
				return part
			}})
		}
		return append(parts, more...)
	}
	return name
}

// statisticName matches the mean, a quantile by the decimals of its probability, and an interval by its per cent.
var statisticName = regexp.MustCompile(`^(?:mean|q(\d{2,15})|interval([1-9]\d)?)$`)

func (d distribution) statistic(key string) (live.Name, bool) {
	match := statisticName.FindStringSubmatch(key)
	if match == nil || key == "q100" { // which would be the 10% point
		return live.Name{}, false
	}
	decimals, coverage := match[1], cmp.Or(match[2], "90")
	switch {
	case d.single != "" && (key != "mean" || !d.condition):
		return live.Name{Key: key, Absent: d.single}, true
	case key == "mean":
		return d.mean().named(key, d.simulated), true
	case decimals != "":
		p, _ := strconv.ParseFloat("0."+decimals, 64)
		return d.quantile(p).named(key, d.simulated), true
	}
	percent, _ := strconv.ParseFloat(coverage, 64)
	low, high := summary.Limits(percent)
	from, to := d.quantile(low), d.quantile(high)
	interval := live.Value{Kind: live.IntervalKind, Numbers: []float64{from.Value, to.Value}, Simulated: d.simulated}
	if d.simulated {
		interval.LimitErrors = []float64{from.Error, to.Error}
	}
	return leaf(key, interval), true
}

// quantities names what a table or a scenario has, and says why it lacks the study's other formulas.
func quantities(h quantity.Holder, all quantity.Schema) (names []live.Name) {
	for _, q := range all {
		s, err := h.Series(q.Name)
		switch {
		case err != nil && q.Formula != nil && q.Asked:
			names = append(names, live.Name{Key: string(q.Name), Absent: err.Error()})
		case err != nil:
		case s.Yearless():
			names = append(names, inYear(string(q.Name), s, quantity.NoYear))
		default:
			parts := func() []live.Name { return byYear(s) }
			names = append(names, live.Name{Key: string(q.Name), Parts: parts, Other: outside(h, s)})
		}
	}
	return names
}

func inYear(key string, s *quantity.Series, year int) live.Name {
	switch {
	case s.Spread(year).Count > 0:
		d := ofYear(s, year)
		return d.named(key, d.centre())
	case s.Yearless():
		return live.Name{Key: key, Absent: "its formula gives none"}
	}
	return live.Name{Key: key, Absent: "that year has none"}
}

// byYear names a series in each year, and each statistic's lowest, highest and average over the years.
func byYear(s *quantity.Series) []live.Name {
	var present []distribution
	var each []live.Name
	for year := s.First; year <= s.Last; year++ {
		each = append(each, inYear(strconv.Itoa(year), s, year))
		if s.Spread(year).Count > 0 {
			present = append(present, ofYear(s, year))
		}
	}
	over := func(key string, reduce func([]statistic) statistic) live.Name {
		if present == nil {
			return live.Name{Key: key, Absent: "no year has one"}
		}
		return live.Name{Key: key, Later: func() live.Name {
			d := overYears(present, reduce)
			centre := d.centre()
			return d.named(key, centre, d.when(centre)...)
		}}
	}
	return slices.Concat([]live.Name{
		inYear("first", s, s.First), inYear("last", s, s.Last),
		over("lowest", lowest), over("highest", highest), over("average", average),
	}, years(s.First, s.Last), each)
}

// outside names a year of a scenario's past, and says of any other year that the series does not reach it.
func outside(h quantity.Holder, s *quantity.Series) func(key string) (live.Name, bool) {
	return func(key string) (live.Name, bool) {
		year, err := strconv.Atoi(key)
		why := fmt.Sprintf("%s runs over %s", s.Name, numeral.Span(s.First, s.Last))
		if r, ok := h.(*projection.Result); ok && err == nil && year < s.First {
			if past, err := r.Past(s.Name); err == nil && year >= past.First {
				return inYear(key, past, year), true
			} else if err == nil {
				why += fmt.Sprintf(", and its past starts in %d", past.First)
			}
		}
		return live.Name{Key: key, Absent: why}, err == nil
	}
}

func (s statistic) named(key string, simulated bool) live.Name {
	name := estimate(key, s.Estimate, simulated)
	name.Value.Influence = s.influence
	return name
}
