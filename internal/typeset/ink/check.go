package ink

import (
	"errors"
	"fmt"
	"math"
)

// longest bounds every length and position: 200 inches, the side of the largest PDF page.
const longest = 14400

var errUnsound = errors.New(
	"cannot draw a mark that lacks its font or image, or whose size or position is not a reasonable number")

// check refuses a picture that no format could show faithfully.
func (p Picture) check() error {
	if !(p.Width > 0 && p.Width <= longest && p.Height > 0 && p.Height <= longest) {
		return fmt.Errorf("cannot draw a picture of %.4g × %.4g mm; each side must be above 0 and at most %.0f mm",
			p.Width/MM, p.Height/MM, longest/MM)
	}
	sound := true
	walk(p.Marks, placement{scale: 1}, func(m Mark, at placement) { sound = sound && at.holds(m) })
	if !sound {
		return errUnsound
	}
	return nil
}

// holds reports whether the mark's lengths are within bounds at this placement. It is false if any is NaN.
func (at placement) holds(m Mark) bool {
	if !(at.scale > 0) || !near(1, at.origin.X, at.origin.Y) {
		return false
	}
	switch m := m.(type) {
	case Text:
		return m.Font != nil && m.Size >= 0 && near(at.scale, m.X, m.Y, m.Size, m.WordSpacing)
	case Path:
		ok := m.Width >= 0 && near(at.scale, m.Width) && near(at.scale, m.Dashes...)
		for i := range m.Segments {
			p := &m.Segments[i].Points
			ok = ok && near(at.scale, p[0].X, p[0].Y, p[1].X, p[1].Y, p[2].X, p[2].Y)
		}
		return ok && (len(m.Segments) == 0 || m.Segments[0].Verb == MoveTo)
	case Stamps:
		ok := at.holds(m.Shape)
		for _, p := range m.At {
			ok = ok && near(at.scale, p.X, p.Y)
		}
		return ok
	case Image:
		hasPixels := m.Raster != nil && m.Raster.pixels != nil && !m.Raster.pixels.Rect.Empty()
		return hasPixels && near(at.scale, m.X, m.Y, m.Width, m.Height)
	case Link:
		return near(at.scale, m.X, m.Y, m.Width, m.Height)
	case Anchor:
		return near(at.scale, m.Y)
	case Bookmark:
		return near(at.scale, m.Y)
	}
	return false
}

// near reports whether all the lengths, once scaled, are within bounds. It is false if any is NaN.
func near(scale float64, lengths ...float64) bool {
	for _, x := range lengths {
		if !(math.Abs(x*scale) <= 10*longest) {
			return false
		}
	}
	return true
}
