package formula

import (
	"fmt"
	"math"

	"github.com/tphakala/simd/f64"
	"gonum.org/v1/gonum/floats"
)

// Missing tells of the missing values that may bias a summary.
type Missing struct {
	Undefined Undefined
	// Skipped is the first year that a function over years passed over in some draws
	// or simulations, but not in all. It is 0 if there was none.
	Skipped int
}

// Undefined tells of results such as 0/0, which are missing though their inputs were not.
type Undefined struct {
	Count int
	// The first was in Year (or 0 if it has none) of the draw or simulation Index, from 0.
	Year, Index int
	// What is that calculation, such as "0 / 0" or "ln(-2)".
	What string
}

// add counts the i-th value of a year, which a function could not work out from the values of its arguments.
func (u *Undefined) add(year, i int, origin *operation, values []traced) {
	u.Count++
	if u.Count > 1 {
		return
	}
	name, first := origin.function.Name, values[origin.args[0].index].low
	u.Year, u.Index = year, i
	u.What = fmt.Sprintf("%s(%.6g)", name, first)
	if len(origin.args) == 2 && isOperator(name) {
		u.What = fmt.Sprintf("%.6g %s %.6g", first, name, values[origin.args[1].index].low)
	}
}

// Warnings words what the summaries of a quantity leave out. gap is its first.
// unit is "draw" or "simulation", or empty where there is only one.
func (m Missing) Warnings(name Name, unit string, gap Gap) (all []string) {
	const rest = "Summaries are of the rest"
	if m.Undefined.Count > 0 {
		return []string{fmt.Sprintf("%s: %s. %s", name, m.Undefined.Describe(unit), rest)}
	}
	if m.Skipped != 0 {
		all = append(all, fmt.Sprintf("%s passes over years that have no value in only some %ss, first in %d. "+
			"If such a year should count, give it a value with ifelse", name, unit, m.Skipped))
	}
	switch {
	case gap.Lacking > 0 && gap.Year == 0:
		all = append(all, fmt.Sprintf("%s has no value in %d of %d %ss, for want of an input. %s",
			name, gap.Lacking, gap.Of, unit, rest))
	case gap.Lacking > 0:
		all = append(all, fmt.Sprintf("%s has no value in some %ss, for want of an input: first in %d, in %d of %d. %s",
			name, unit, gap.Year, gap.Lacking, gap.Of, rest))
	}
	return all
}

// Gap is a year, or 0 for a quantity that has none, in which so many of the draws or simulations lack a value.
type Gap struct{ Year, Lacking, Of int }

// GapIn finds the gap in some values. A year that has none at all is no gap, since no summary is made of it.
func GapIn(year int, values []float64) Gap {
	lacking := countMissing(values)
	if lacking == 0 || lacking == len(values) && year != 0 {
		return Gap{}
	}
	return Gap{Year: year, Lacking: lacking, Of: len(values)}
}

func countMissing(values []float64) int {
	if !anyMissing(values) {
		return 0
	}
	return floats.Count(math.IsNaN, values)
}

// anyMissing is quicker than to look at each. It may also hold for values that overflow when added.
func anyMissing(values []float64) bool { return math.IsNaN(f64.Sum(values)) }

// Describe words the count and the first place. unit is as for Warnings.
func (u Undefined) Describe(unit string) string {
	where := ""
	if u.Year != 0 {
		where = fmt.Sprintf(" in %d", u.Year)
	}
	if unit != "" {
		where += fmt.Sprintf(" in %s %d", unit, u.Index+1)
	}
	if u.Count == 1 {
		return fmt.Sprintf("1 value could not be worked out: %s%s", u.What, where)
	}
	return fmt.Sprintf("%d values could not be worked out; the first was %s%s", u.Count, u.What, where)
}
