package catalogue

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
)

// distribution is some draws or simulations, as live values quote them.
type distribution struct {
	mean      func() summary.Estimate
	quantile  func(p float64) summary.Estimate
	simulated bool
	condition bool // its mean is a probability, and its median tells nothing
	// single says why there is only one value, if so.
	single string
}

// ofYear is a series in one year.
func ofYear(s *quantity.Series, year int) distribution {
	d := distribution{
		mean:      func() summary.Estimate { return s.Spread(year).Mean },
		quantile:  func(p float64) summary.Estimate { return s.Quantile(p, year) },
		simulated: s.Simulated,
		condition: s.Formula.IsCondition(),
	}
	if !s.Simulated && s.Size == 1 {
		d.single = "the table has no draws"
	}
	return d
}

// overYears reduces each statistic of the years to one. The lowest median is not the median of the lowest.
func overYears(years []distribution, reduce func([]summary.Estimate) summary.Estimate) distribution {
	each := func(statistic func(distribution) summary.Estimate) summary.Estimate {
		all := make([]summary.Estimate, len(years))
		for i, d := range years {
			all[i] = statistic(d)
		}
		return reduce(all)
	}
	d := years[0]
	d.mean = func() summary.Estimate { return each(func(d distribution) summary.Estimate { return d.mean() }) }
	d.quantile = func(p float64) summary.Estimate {
		return each(func(d distribution) summary.Estimate { return d.quantile(p) })
	}
	return d
}

// named is the median, or a condition's probability, with the other statistics as its parts.
func (d distribution) named(key string) live.Name {
	centre := d.quantile(0.5)
	if d.condition {
		centre = d.mean()
	}
	if d.simulated {
		return d.under(estimate(key, centre, true), errorOf(centre))
	}
	return d.under(estimate(key, centre, false))
}

// under gives a name the distribution's statistics as its parts, and some more.
func (d distribution) under(name live.Name, more ...live.Name) live.Name {
	name.Other = d.statistic
	name.Parts = func() (parts []live.Name) {
		for _, key := range []string{"mean", "q05", "q50", "q95", "interval"} {
			part, _ := d.statistic(key)
			parts = append(parts, part)
		}
		return append(parts, more...)
	}
	return name
}

// statisticName matches the mean, a quantile by the decimals of its probability, and an interval by its per cent.
var statisticName = regexp.MustCompile(`^(?:mean|q(\d{2,15})|interval([1-9]\d)?)$`)

func (d distribution) statistic(key string) (live.Name, bool) {
	match := statisticName.FindStringSubmatch(key)
	switch {
	case match == nil || key == "q100": // which would be the 10% point
		return live.Name{}, false
	case d.single != "" && (key != "mean" || !d.condition):
		return live.Name{Key: key, Absent: d.single}, true
	case key == "mean":
		return estimate(key, d.mean(), d.simulated), true
	case match[1] != "":
		p, _ := strconv.ParseFloat("0."+match[1], 64)
		return estimate(key, d.quantile(p), d.simulated), true
	}
	percent, _ := strconv.ParseFloat(cmp.Or(match[2], "90"), 64)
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
		switch s, err := h.Series(q.Name); {
		case err != nil && q.Formula != nil && q.Asked:
			names = append(names, live.Name{Key: string(q.Name), Absent: err.Error()})
		case err != nil:
		case s.Yearless():
			names = append(names, inYear(string(q.Name), s, quantity.NoYear))
		default:
			names = append(names, live.Name{Key: string(q.Name), Parts: func() []live.Name { return byYear(s) }, Other: outside(s)})
		}
	}
	return names
}

func inYear(key string, s *quantity.Series, year int) live.Name {
	switch {
	case s.Spread(year).Count > 0:
		return ofYear(s, year).named(key)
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
	over := func(key string, reduce func([]summary.Estimate) summary.Estimate) live.Name {
		if present == nil {
			return live.Name{Key: key, Absent: "no year has one"}
		}
		return overYears(present, reduce).named(key)
	}
	return slices.Concat([]live.Name{
		inYear("first", s, s.First), inYear("last", s, s.Last),
		over("lowest", summary.Lowest), over("highest", summary.Highest), over("average", summary.Average),
	}, years(s.First, s.Last), each)
}

// outside says of any other year that the series does not reach it.
func outside(s *quantity.Series) func(key string) (live.Name, bool) {
	return func(key string) (live.Name, bool) {
		_, err := strconv.Atoi(key)
		return live.Name{Key: key, Absent: fmt.Sprintf("%s runs over %s", s.Name, numeral.Span(s.First, s.Last))}, err == nil
	}
}
