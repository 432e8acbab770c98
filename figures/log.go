package figures

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
)

// A logarithmic axis is drawn as a linear one of natural logarithms, with its own
// ticks. gonum's LogScale would panic at the zeros that real series have.

// mostLog is a little above ln(largest).
const mostLog = 231

// plotted is the figure as it is laid out: bars are stacked, and a Log axis has Logarithms.
func (f Figure) plotted() Figure {
	f.Panels = slices.Clone(f.Panels)
	for i := range f.Panels {
		p := &f.Panels[i]
		p.Series = stacked(p.Series)
		for k := range p.Series {
			s := &p.Series[k]
			if p.X.Log {
				s.X = logs(s.X...)
			}
			if p.Y.Log {
				s.Y, s.Low, s.High = logs(s.Y...), logs(s.Low...), logs(s.High...)
			}
		}
		p.X, p.Y = p.X.inLogarithms(), p.Y.inLogarithms()
	}
	return f
}

func (a Axis) inLogarithms() Axis {
	if !a.Log {
		return a
	}
	a.Log, a.Logarithms = false, true
	if a.Min != nil {
		a.Min = new(logOf(*a.Min))
	}
	if a.Max != nil {
		a.Max = new(logOf(*a.Max))
	}
	return a
}

// logOf puts a value that has no logarithm below all that can be drawn.
func logOf(v float64) float64 {
	if v > 0 {
		return math.Log(v)
	}
	return -2 * largest
}

func logs(values ...float64) []float64 {
	taken := slices.Clone(values)
	for i, v := range values {
		taken[i] = logOf(v)
	}
	return taken
}

func (s extent) exp() extent {
	within := func(x float64) float64 { return math.Exp(min(max(x, -mostLog), mostLog)) }
	return extent{within(s.lo), within(s.hi)}
}

// narrow says that a range of logarithms is too short for ticks at 1, 2 and 5, so that even ones serve better.
func (s extent) narrow() bool { return s.length() < math.Log(5)-rounding }

// roundLogExtent widens a range of logarithms to round numbers.
func roundLogExtent(s extent) extent {
	plain := s.exp()
	if s.narrow() {
		st := finestStep(plain)
		first, last := st.around(plain)
		return extent{math.Log(st.times(max(first, 1))), math.Log(st.times(last))}.with(s)
	}
	low := step{1, int(math.Floor(math.Log10(plain.lo) + rounding))}
	for low.coarser().times(1) <= plain.lo*(1+rounding) {
		low = low.coarser()
	}
	high := low
	for high.times(1) < plain.hi*(1-rounding) {
		high = high.coarser()
	}
	return extent{math.Log(low.times(1)), math.Log(high.times(1))}.with(s)
}

func (s extent) with(other extent) extent { return extent{min(s.lo, other.lo), max(s.hi, other.hi)} }

// logTicks is chooseTicks for logarithms: at 1, 2 and 5 in each decade if they
// fit, and else at whole powers of ten, ever further apart.
func logTicks(r extent, length float64, room func(label string) float64) []plot.Tick {
	plain := r.exp()
	var candidates [][]plot.Tick
	if r.narrow() && !plain.flat() {
		for s := finestStep(plain); len(s.within(plain)) > 1; s = s.coarser() {
			candidates = append(candidates, s.label(s.within(plain), false))
		}
	}
	var all []step // every 1, 2 and 5 in the range
	for s := (step{1, int(math.Floor(math.Log10(plain.lo)))}); s.times(1) <= plain.hi*(1+rounding); s = s.coarser() {
		if s.times(1) >= plain.lo*(1-rounding) {
			all = append(all, s)
		}
	}
	candidates = append(candidates, labelLogs(all))
	for decades := 1; decades <= len(all); decades++ {
		skipped := func(s step) bool { return s.digit != 1 || s.power%decades != 0 }
		powers := slices.DeleteFunc(slices.Clone(all), skipped)
		candidates = append(candidates, labelLogs(powers))
	}
	if len(all) > 1 {
		candidates = append(candidates, labelLogs([]step{all[0], all[len(all)-1]}))
	}
	const mostTicks = 11
	for _, ticks := range candidates {
		for i := range ticks {
			ticks[i].Value = min(max(math.Log(ticks[i].Value), r.lo), r.hi)
		}
		if len(ticks) > 1 && len(ticks) <= mostTicks && fit(ticks, length/r.length(), room) {
			return ticks
		}
	}
	return nil
}

// labelLogs writes each tick in full, or all as powers of ten if any would be mostly zeros.
func labelLogs(steps []step) []plot.Tick {
	mostlyZeros := func(s step) bool { return s.power > highestInFull || s.power < lowestInFull }
	powers := slices.ContainsFunc(steps, mostlyZeros)
	ticks := make([]plot.Tick, len(steps))
	for i, s := range steps {
		ticks[i] = s.label([]int64{1}, false)[0]
		if powers {
			ticks[i].Label = fmt.Sprintf("$10^{%d}$", s.power)
		}
		if powers && s.digit != 1 {
			ticks[i].Label = fmt.Sprintf("%d×%s", s.digit, ticks[i].Label)
		}
	}
	return ticks
}
