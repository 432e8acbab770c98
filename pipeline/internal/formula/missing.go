package formula

import (
	"fmt"
	"math"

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

func (p *program) countUndefined(year, start int) {
	if !anyMissing(p.root.values) {
		return
	}
	for i, x := range p.root.values {
		if !math.IsNaN(x) {
			continue
		}
		origin := p.root.undefinedAt(i)
		if origin == nil {
			continue
		}
		if p.undefined.Count == 0 {
			*p.undefined = Undefined{Year: year, Index: start + i, What: origin.describe(i)}
		}
		p.undefined.Count++
	}
}

// undefinedAt traces a missing value back to the function that made it from
// numbers. It returns nil if the value came from a missing input.
func (o *operation) undefinedAt(i int) *operation {
	if o.function == nil {
		return nil
	}
	args := o.args
	if o.function.Name == IfElse { // only the arm that was chosen counts
		switch test := args[0].values[i]; {
		case math.IsNaN(test):
			args = args[:1]
		case test != 0:
			args = args[1:2]
		default:
			args = args[2:]
		}
	}
	origin := o
	for _, arg := range args {
		if !math.IsNaN(arg.values[i]) {
			continue
		}
		origin = arg.undefinedAt(i)
		if origin != nil {
			break
		}
	}
	return origin
}

func (o *operation) describe(i int) string {
	if len(o.args) == 2 {
		return fmt.Sprintf("%.6g %s %.6g", o.args[0].values[i], o.function.Name, o.args[1].values[i])
	}
	return fmt.Sprintf("%s(%.6g)", o.function.Name, o.args[0].values[i])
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
func anyMissing(values []float64) bool { return math.IsNaN(floats.Sum(values)) }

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
