package tablefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// scaling turns a cell's number into the quantity's unit.
type scaling struct {
	percent bool // the header has the sign, so that cells need none
	// A factor such as 0.001 is not exact in binary, so it divides by 1000 instead.
	times, over float64
}

func newScaling(factor float64) scaling {
	if over := math.Round(1 / factor); factor < 1 && 1/over == factor {
		return scaling{times: 1, over: over}
	}
	return scaling{times: factor, over: 1}
}

// withPercent gives a cell the sign that its header has.
func (s scaling) withPercent(cell string) string {
	if s.percent && !strings.HasSuffix(cell, "%") && !isMissing(cell) {
		return cell + "%"
	}
	return cell
}

// unit is a multiple of a measure.
type unit struct {
	measure string
	size    float64
	names   []string // in canonical form
}

var units = []unit{
	{"tonnes", 1e-3, []string{"kg"}},
	{"tonnes", 1, []string{"t", "tonnes", "tons"}},
	{"tonnes", 1e3, []string{
		"kt", "thousand_t", "thousand_tonnes", "thousand_tons", "000_t", "000t", "1000_t", "1000t",
	}},
	{"tonnes", 1e6, []string{"million_t", "million_tonnes", "million_tons"}},
	{"fish", 1, []string{"fish", "numbers"}},
	{"fish", 1e3, []string{"thousands"}},
	{"fish", 1e6, []string{"millions", "million"}},
	{"fish", 1e9, []string{"billions", "billion", "bn"}},
}

var (
	proportionNames = []string{"proportion", "0_1", "0–1"}
	percentNames    = []string{"%", "percent", "per_cent"}
)

func unitNamed(name string) unit {
	for _, u := range units {
		if slices.Contains(u.names, canonical(name)) {
			return u
		}
	}
	return unit{}
}

// findScaling takes the source's factor from the options. Without one, a unit in
// the header must be the quantity's own: numbers are never converted unasked.
func (p *plan) findScaling(s *source) error {
	factor, given := p.options.Scale[s.Name]
	s.scaling = newScaling(cmp.Or(factor, 1))
	first := p.columns[s.members[0].column]
	for _, m := range s.members {
		if c := p.columns[m.column]; c.unit != first.unit {
			return p.headerErrorf("columns %q and %q differ in their unit; give all of %s in one",
				first.name, c.name, s.Name)
		}
	}
	has, wants := unitNamed(first.unit), unitNamed(s.Unit)
	proportion := s.Max == 1
	key := canonical(first.unit)
	sameUnit := key == canonical(s.Unit) || proportion && slices.Contains(proportionNames, key)
	switch {
	case proportion && slices.Contains(percentNames, key):
		s.percent = !given
	case given, key == "", sameUnit:
	case s.Unit == "" && !proportion: // the study has not said which unit it wants
	case has.measure != "" && has.measure == wants.measure:
		if has.size != wants.size {
			return p.headerErrorf("column %q is in %s, but %s is in %s; set scale (--scale) to %s=%g",
				first.name, first.unit, s.Name, s.Unit, s.Name, has.size/wants.size)
		}
	case !strings.EqualFold(p.options.Columns[s.Name], first.name):
		return p.headerErrorf("column %q may not be in the unit of %s (%s); "+
			"set scale (--scale) to the factor that converts it, or to %s=1",
			first.name, s.Name, cmp.Or(s.Unit, "none"), s.Name)
	}
	return nil
}

// outside words the fault of a value that the quantity cannot take.
func (s *source) outside(cell string, x float64) string {
	what := shown(cell)
	if s.times != s.over {
		what = fmt.Sprintf("%s, scaled to %g,", what, x)
	}
	switch {
	case x < 0 && s.Min == 0:
		return fmt.Sprintf("%s is negative, which %s cannot be; correct it, or write NA if there is no value",
			what, s.Name)
	case s.Max == 1 && x > 1 && x <= 100:
		return fmt.Sprintf("%s is outside %g to 1; "+
			"correct it or, if these are percentages, set scale (--scale) to %s=0.01", what, s.Min, s.Name)
	case math.IsInf(x, 0):
		return what + " is too large; correct it"
	}
	return fmt.Sprintf("%s is outside %g to %g; correct it", what, s.Min, s.Max)
}

// usualFactors ends the warning of an odd magnitude, by the quantity's unit. The magnitude cannot tell which is right.
var usualFactors = map[string]string{
	"thousand t": ": 0.001 for tonnes, 1000 for million t",
	"billions":   ": 1e-9 for fish, 1e-6 for thousands, 0.001 for millions",
}

// oddMagnitude words a warning if the series' median is beyond belief. It takes
// the median of a few hundred values, spread over draws and years.
func oddMagnitude(s *Series, q Quantity) string {
	const sampled = 501
	const prime = 1_000_000_007 // as a stride, it cannot fall into step with the number of years
	var sample []float64
	for i := range int64(min(sampled, len(s.Values))) {
		if x := s.Values[i*prime%int64(len(s.Values))]; x > 0 {
			sample = append(sample, x)
		}
	}
	if len(sample) == 0 {
		return ""
	}
	slices.Sort(sample)
	median := sample[len(sample)/2]
	size := "large"
	if median < q.UsualMin {
		size = "small"
	} else if q.UsualMax == 0 || median <= q.UsualMax {
		return ""
	}
	return fmt.Sprintf("%s is typically %.3g, which is very %s for %s; "+
		"if the file has another unit, set scale (--scale) for %s%s",
		q.Name, median, size, cmp.Or(q.Unit, "it"), q.Name, usualFactors[q.Unit])
}
