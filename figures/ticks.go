package figures

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"

	"agulhas/internal/numeral"
)

// step is a round distance between ticks: digit × 10^power, with digit 1, 2 or 5.
type step struct{ digit, power int }

// mostSteps is the most that an axis is divided into.
const mostSteps = 8

func (s step) coarser() step {
	switch s.digit {
	case 1:
		return step{2, s.power}
	case 2:
		return step{5, s.power}
	}
	return step{1, s.power + 1}
}

// times is n steps. Dividing by a power of ten gives 0.3, where multiplying by 0.1 does not.
func (s step) times(n int64) float64 {
	digits := float64(n * int64(s.digit))
	if s.power < 0 {
		return digits / math.Pow10(-s.power)
	}
	return digits * math.Pow10(s.power)
}

// around counts the steps to the nearest ticks on or outside the ends of r.
func (s step) around(r extent) (first, last int64) {
	slack := rounding / 2 * r.length()
	first, last = int64(math.Round(r.lo/s.times(1))), int64(math.Round(r.hi/s.times(1)))
	if s.times(first) > r.lo+slack {
		first--
	}
	if s.times(last) < r.hi-slack {
		last++
	}
	return first, last
}

// within lists the ticks that lie in r, as numbers of steps.
func (s step) within(r extent) []int64 {
	var ticks []int64
	first, last := s.around(r)
	for n := first; n <= last; n++ {
		if r.holds(s.times(n)) {
			ticks = append(ticks, n)
		}
	}
	return ticks
}

// divides says that both ends of r are ticks.
func (s step) divides(r extent) bool {
	first, last := s.around(r)
	return r.holds(s.times(first)) && r.holds(s.times(last))
}

// finestStep is the smallest that covers r in mostSteps.
func finestStep(r extent) step {
	for s := (step{1, int(math.Floor(math.Log10(r.length()))) - 1}); ; s = s.coarser() {
		if first, last := s.around(r); last-first <= mostSteps {
			return s
		}
	}
}

// fit says whether each label has its room, at scale points to a unit of the axis.
func fit(ticks []plot.Tick, scale float64, room func(label string) float64) bool {
	for i := 1; i < len(ticks); i++ {
		a, b := ticks[i-1], ticks[i]
		if (b.Value-a.Value)*scale < (room(a.Label)+room(b.Label))/2 {
			return false
		}
	}
	return true
}

func (a Axis) ticks(r extent, length float64, room func(label string) float64) []plot.Tick {
	if a.Logarithms {
		return logTicks(r, length, room)
	}
	return chooseTicks(r, a.Years, length, room)
}

// chooseTicks returns the finest round ticks on an axis of the given length
// whose labels each have the room that they ask for, or nil if not even two fit.
func chooseTicks(r extent, years bool, length float64, room func(label string) float64) []plot.Tick {
	scale := length / r.length()
	s := finestStep(r)
	if whole := (step{1, 0}); years && s.power < 0 && len(whole.within(r)) > 0 {
		s = whole
	}
	// Ticks on both ends are worth a coarser step, if enough are left.
	if next := s.coarser(); !s.divides(r) && next.divides(r) && len(next.within(r)) > 3 {
		s = next
	}
	counts := s.within(r)
	for {
		if ticks := s.label(counts, years); fit(ticks, scale, room) {
			return ticks
		}
		next := s.coarser().within(r)
		if len(next) < 2 {
			break
		}
		s = s.coarser()
		counts = next
	}
	if ends := s.label([]int64{counts[0], counts[len(counts)-1]}, years); fit(ends, scale, room) {
		return ends
	}
	return nil
}

const (
	minus     = "\u2212"
	thinSpace = "\u2009"
)

// The powers of ten between which a tick is always written in full.
const lowestInFull, highestInFull = -4, 6

// label writes ticks with equal decimals. Where they would be mostly zeros,
// from ten million up or below a ten-thousandth, they share a power of ten.
func (s step) label(counts []int64, years bool) []plot.Tick {
	biggest := max(-counts[0], counts[len(counts)-1]) * int64(s.digit)
	magnitude := len(strconv.FormatInt(biggest, 10)) - 1 + s.power
	const manyZeros = 5 // at the end of each tick
	power := 0
	if magnitude > highestInFull && s.power >= manyZeros || magnitude < lowestInFull {
		power = magnitude
	}
	scaled := step{s.digit, s.power - power}
	ticks := make([]plot.Tick, len(counts))
	for i, n := range counts {
		label := strconv.FormatFloat(math.Abs(scaled.times(n)), 'f', max(0, -scaled.power), 64)
		if !years && magnitude >= 4 { // as in the text: 9000, but 10 000
			label = numeral.Grouped(label, thinSpace)
		}
		switch {
		case power != 0 && n == 0:
			label = "0"
		case power != 0:
			label += "×$10^{" + strconv.Itoa(power) + "}$"
		}
		if n < 0 {
			label = minus + label
		}
		ticks[i] = plot.Tick{Value: s.times(n), Label: label}
	}
	return ticks
}
