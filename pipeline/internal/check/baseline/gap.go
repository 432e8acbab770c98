package baseline

import (
	"cmp"
	"math"
	"strconv"

	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/live"
)

// gap is one number in both runs, or else one text.
type gap struct {
	// point and what tell it from the others of its series. where words the point for a reader.
	point, where, what string
	old, now           float64
	oldText, nowText   string
	scale              float64 // of the numbers around it
	// typical is set for a ratio that may lie far out in its tail, and is the ratio's usual size.
	typical float64
	// fixed means that no seed could change it.
	fixed bool
	// z is the difference in simulation errors, if it was tested.
	z      float64
	tested bool
	// scatter is what replicates of the run made of it, if any were needed.
	scatter *scatter
}

// series is gaps that belong together: those of a drawn series, a parameter, a cell or a value.
type series struct {
	panel, name string
	gaps        []gap
	uses        provenance.Uses
	// was and is are a cell as it is printed, and cell is its place if it still has one.
	was, is string
	cell    *MovedCell
	// combined means that it is a live.Combination of values.
	combined bool
}

// unseen says that the series is a cell that is printed as it was.
func (s *series) unseen() bool { return s.is != "" && s.was == s.is }

// test records the result of a test.
func (g *gap) test(z float64) {
	g.z = z
	g.tested = true
}

// shown writes both numbers, with enough digits to tell them apart.
func (g gap) shown() (was, is string) { return shown(g.old, g.now), shown(g.now, g.old) }

// relativeSize runs from 0 to 1. It is a half for a number that has doubled, and for a text.
func (g gap) relativeSize() float64 {
	if g.nowText != "" {
		return 0.5
	}
	change := math.Abs(g.now - g.old)
	return change / (change + max(g.scale, math.Abs(g.old)))
}

// differs looks beyond rounding. A ratio is only as exact as its denominator, so
// that of a TAC which is all but 0 is held to rounding in its reciprocal.
func (g gap) differs() bool {
	if g.oldText != g.nowText {
		return true
	}
	if g.typical > 0 && min(g.old, g.now) > g.typical {
		return math.Abs(1/g.old-1/g.now) > rounding/g.typical
	}
	return !equal(g.old, g.now, g.scale)
}

// datumGaps compares a cell or a value. Its numbers' errors are pooled, since a
// rare event that one run never met leaves that run with no error at all.
func (p *pairing) datumGaps(old, now *Datum) []gap {
	rough := p.rough(old, now)
	if len(old.Numbers) != len(now.Numbers) || now.Numbers == nil {
		fixed := !rough && old.Errors == nil && now.Errors == nil
		return []gap{{oldText: p.renames.dotted(old.form(), true), nowText: now.form(), fixed: fixed}}
	}
	gaps := make([]gap, len(now.Numbers))
	for i := range gaps {
		g := gap{point: strconv.Itoa(i), old: old.Numbers[i], now: now.Numbers[i], fixed: !rough}
		if old.Errors != nil && now.Errors != nil && !rough {
			oldN, nowN := float64(p.old.Simulations), float64(p.now.Simulations)
			// This is the variance of one simulation, by whichever run shows more.
			variance := max(old.Errors[i]*old.Errors[i]*oldN, now.Errors[i]*now.Errors[i]*nowN)
			if variance > 0 {
				g.fixed = false
				g.test((g.now - g.old) / math.Sqrt(variance/oldN+variance/nowN))
			}
		}
		gaps[i] = g
	}
	return gaps
}

// rough says that a datum is moved by noise, but has no error to be tested against.
func (p *pairing) rough(old, now *Datum) bool {
	by := cmp.Or(now.Rough, old.Rough)
	return by == live.BySeed || by == live.ByDraws && p.noise.ofDraws(now.uses)
}

// textForm starts the form of a datum that is a text.
const textForm = "text "

// form is the datum's text, or else how many numbers it has. It is never empty.
func (d *Datum) form() string {
	if d.Numbers == nil {
		return textForm + d.Text
	}
	return "numbers " + strconv.Itoa(len(d.Numbers))
}
