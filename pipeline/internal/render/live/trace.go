package live

import (
	"slices"
	"strconv"
	"strings"
)

// Significant figures of a value in full, and of its error.
const fullFigures, errorFigures = 9, 2

// Trace tells a reader, in a few lines, what a quote is: its expression, its value
// in full, its simulation error, and the names that a formula read.
func (q Quote) Trace() string {
	const mostLines = 9
	lines := []string{strings.Join(strings.Fields(q.Expression), " "), "= " + q.Value.full()}
	if q.Value.Numbers != nil {
		lines = append(lines, q.Value.precision())
	}
	for _, r := range q.Reads {
		line := r.Name + " = " + r.Full()
		if r.Name != q.Expression && !slices.Contains(lines, line) && len(lines) < mostLines {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// Full writes the value unrounded, with any simulation error in brackets.
func (v Value) Full() string {
	if v.errors() == nil {
		return v.full()
	}
	return v.full() + " (" + v.precision() + ")"
}

func (v Value) full() string {
	switch v.Kind {
	case TextKind:
		return v.Text
	case TruthKind:
		return strconv.FormatBool(v.Truth)
	case IntervalKind:
		return joined(v.Numbers, fullFigures, " to ")
	}
	return joined(v.Numbers, fullFigures, ", ")
}

// precision says how far another seed might move the value.
func (v Value) precision() string {
	switch {
	case v.errors() != nil:
		return "simulation error " + joined(v.errors(), errorFigures, " and ")
	case v.Simulated || v.Rough == BySeed && !v.Exact:
		return "no simulation error is known"
	}
	return "not simulated"
}

func (v Value) errors() []float64 {
	if v.Simulated && v.Kind == NumberKind && !v.Exact { // a simulated year has none
		return []float64{v.Error}
	}
	return v.LimitErrors
}

func joined(numbers []float64, digits int, between string) string {
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		texts[i] = strconv.FormatFloat(rounded, 'g', -1, 64)
		if strings.Contains(texts[i], "e+0") { // a biomass in tonnes reads better in full
			texts[i] = strconv.FormatFloat(rounded, 'f', -1, 64)
		}
	}
	return strings.Join(texts, between)
}
