package formula

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Undefined tells of results such as 0/0, which are missing though their inputs were not.
type Undefined struct {
	Count int
	// The first was in Year (or 0 if it has none) of the draw or simulation Index, from 0.
	Year, Index int
	// What is that calculation, such as "0 / 0" or "ln(-2)".
	What string
}

func (p *program) countUndefined(year, start int) {
	if !math.IsNaN(floats.Sum(p.root.values)) { // which is quicker than to look at each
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

// Describe words the count and the first place. unit is "draw" or "simulation", or empty where there is only one.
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
