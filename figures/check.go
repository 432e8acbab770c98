package figures

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"agulhas/internal/fault"
)

const (
	mostPanels = 100
	mostTags   = 200 // in a series
	longestMM  = 600 // beyond a side of A2
	// Between these magnitudes the arithmetic of a scale neither overflows nor underflows.
	largest, smallest = 1e100, 1e-100
)

// check reports all that is wrong with the figure's numbers and settings.
func (f Figure) check() error {
	if n := len(f.Panels); n == 0 || n > mostPanels {
		return fmt.Errorf("a figure needs from 1 to %d panels, and this has %d", mostPanels, n)
	}
	var faults fault.List
	if f.Columns < 0 {
		faults.Add(fmt.Errorf("columns is %d; give 1 or more", f.Columns))
	}
	for _, side := range []float64{f.Width, f.Height} {
		if math.IsNaN(side) || side < 0 || side > longestMM {
			const badSize = "a width or height of %g mm cannot be drawn; give a positive size up to %d mm"
			faults.Add(fmt.Errorf(badSize, side, longestMM))
		}
	}
	faults.Add(known("way to share a scale", f.ShareX, Sharings))
	faults.Add(known("way to share a scale", f.ShareY, Sharings))
	for i, p := range f.Panels {
		faults.Add(f.inPanel(i, p.X.check("x")))
		faults.Add(f.inPanel(i, p.Y.check("y")))
		if p.Names != nil && (p.X.Log || p.X.Logarithms) {
			faults.Add(f.inPanel(i, errors.New("an axis of names cannot be logarithmic")))
		}
		for k, s := range p.Series {
			err := s.check()
			if err == nil && s.Kind == Interval {
				err = checkLeader(p.Series[:k], s)
			}
			if err == nil && p.X.Log && s.Kind.traits().wide {
				err = fmt.Errorf("kind %q cannot be drawn on a logarithmic x axis", s.Kind)
			}
			if err != nil {
				faults.Add(f.inPanel(i, fmt.Errorf("series %q: %w", s.Name, err)))
			}
		}
	}
	return faults.Err()
}

// known accepts a valid name, or none.
func known[S ~string](what string, name S, valid []S) error {
	if name == "" || slices.Contains(valid, name) {
		return nil
	}
	return fault.Unknown(what, name, valid)
}

func drawable(x float64) bool { return math.Abs(x) <= largest }

func (a Axis) check(name string) error {
	given := a.given()
	switch {
	case !drawable(given.lo) || !drawable(given.hi):
		return fmt.Errorf("a limit of the %s axis is not a finite number within ±%g", name, largest)
	case a.Log && (a.Years || a.Logarithms):
		return fmt.Errorf("the %s axis has years or logarithms, so it cannot be logarithmic", name)
	case a.Log && (a.Min != nil && *a.Min <= 0 || a.Max != nil && *a.Max <= 0):
		return fmt.Errorf("the %s axis is logarithmic, so its limits must be above 0", name)
	case a.Logarithms && (a.Min != nil && math.Abs(*a.Min) > mostLog || a.Max != nil && math.Abs(*a.Max) > mostLog):
		return fmt.Errorf("the limits of the %s axis are logarithms, and must lie within ±%d", name, mostLog)
	case a.Min != nil && a.Max != nil && given.flat():
		const backwards = "the %s axis runs from %g to %g; its maximum must be clearly above its minimum"
		return fmt.Errorf(backwards, name, given.lo, given.hi)
	}
	return nil
}

func (s Series) check() error {
	if !slices.Contains(Kinds, s.Kind) {
		return fault.Unknown("kind", s.Kind, Kinds)
	}
	for _, err := range []error{
		s.Style.Colour.Check(),
		known("dash", s.Style.Dash, Dashes),
		known("dash", s.Style.Limits, Dashes),
		known("marker", s.Style.Marker, Markers),
		s.checkLengths(),
	} {
		if err != nil {
			return err
		}
	}
	return s.checkNumbers()
}

// count is the number of points, or of rules.
func (s Series) count() int { return max(len(s.X), len(s.Y)) }

func (s Series) checkLengths() error {
	n := s.count()
	traits := s.Kind.traits()
	interval := len(s.Low)+len(s.High) > 0
	switch {
	case traits.noX && len(s.X) > 0:
		return errors.New("horizontal rules take no x values")
	case traits.noY && len(s.Y) > 0:
		return errors.New("vertical rules take no y values")
	case !traits.noX && !traits.noY && len(s.X) != len(s.Y):
		return fmt.Errorf("it has %d x values but %d y values", len(s.X), len(s.Y))
	case interval && !traits.takesInterval:
		return fmt.Errorf("kind %q takes no interval", s.Kind)
	case (interval || traits.needsInterval) && (len(s.Low) != n || len(s.High) != n):
		return fmt.Errorf("it has %d points but %d low and %d high values", n, len(s.Low), len(s.High))
	case len(s.Tags) > 0 && !traits.takesTags:
		return fmt.Errorf("kind %q takes no tags", s.Kind)
	case len(s.Tags) > 0 && len(s.Tags) != n:
		return fmt.Errorf("it has %d points but %d tags", n, len(s.Tags))
	case s.writtenTags() > mostTags:
		return fmt.Errorf("it has %d tags; the most is %d", len(s.Tags), mostTags)
	case len(s.Gaps) > 0 && (!slices.IsSorted(s.Gaps) || s.Gaps[0] < 1 || s.Gaps[len(s.Gaps)-1] >= n):
		return fmt.Errorf("its gaps must be rising indices from 1 to %d", n-1)
	}
	return nil
}

// writtenTags counts the tags that are not empty.
func (s Series) writtenTags() (n int) {
	for _, tag := range s.Tags {
		if tag != "" {
			n++
		}
	}
	return n
}

// checkLeader refuses an Interval that belongs to no series before it.
func checkLeader(before []Series, s Series) error {
	for _, leader := range slices.Backward(before) {
		if leader.Kind == Interval {
			continue
		}
		if slices.Contains([]Kind{Fan, Points, Boxes}, leader.Kind) && slices.Equal(leader.X, s.X) {
			return nil
		}
		break
	}
	return errors.New("an interval must follow a fan, points or boxes with the same x values")
}

// columnNames names the slices of Series.numbers.
var columnNames = [...]string{"x", "y", "low", "high"}

func (s Series) numbers() [4][]float64 { return [...][]float64{s.X, s.Y, s.Low, s.High} }

func (s Series) checkNumbers() error {
	for column, values := range s.numbers() {
		for i, v := range values {
			if !drawable(v) {
				const undrawable = "%s of point %d is %g; only finite numbers within ±%g can be drawn"
				return fmt.Errorf(undrawable, columnNames[column], i+1, v, largest)
			}
		}
	}
	for i, low := range s.Low {
		if low > s.High[i] {
			return fmt.Errorf("the interval of point %d runs backwards, from %g to %g", i+1, low, s.High[i])
		}
	}
	return nil
}

// checkText reports each text that is bad TeX, or has a character that the font lacks.
func (f Figure) checkText(t *typesetter) error {
	var faults fault.List
	faults.Add(t.check("note", f.Note, noteFace))
	for i, p := range f.Panels {
		check := func(what, text string, face face) { faults.Add(f.inPanel(i, t.check(what, text, face))) }
		check("letter", p.Letter, letterFace)
		check("title", p.Title, titleFace)
		check("x axis title", p.X.Title, titleFace)
		check("y axis title", p.Y.Title, titleFace)
		for _, name := range p.Names {
			check("name", name, tickFace)
		}
		for _, s := range p.Series {
			check("label", s.Label, keyFace)
			check("interval label", s.IntervalLabel, keyFace)
			for _, tag := range s.Tags {
				check("tag", tag, smallFace)
			}
		}
	}
	return faults.Err()
}
