package figures

import (
	"math"
	"slices"
)

// Limits is the range of a panel's axes.
type Limits struct{ XMin, XMax, YMin, YMax float64 }

// Limits returns the range of each panel's axes as Draw chooses them. They do
// not depend on the figure's size or font.
func (f Figure) Limits() []Limits {
	xs, ys := f.plotted().extents()
	limits := make([]Limits, len(f.Panels))
	for i, p := range f.Panels {
		if p.X.Log {
			xs[i] = xs[i].exp()
		}
		if p.Y.Log {
			ys[i] = ys[i].exp()
		}
		limits[i] = Limits{xs[i].lo, xs[i].hi, ys[i].lo, ys[i].hi}
	}
	return limits
}

// Beyond counts the points outside each panel's axes as Draw does, without laying
// the figure out. It is nil for a figure whose numbers or settings Draw would refuse.
func (f Figure) Beyond() (counts []int) {
	if f.check() != nil {
		return nil
	}
	for _, p := range f.plotted().panels(nil) {
		counts = append(counts, p.beyond())
	}
	return counts
}

// extent is a closed interval along an axis. It is empty if lo > hi.
type extent struct{ lo, hi float64 }

var emptyExtent = extent{math.Inf(1), math.Inf(-1)}

// rounding is the share of an axis by which a value may pass a limit and still lie on it.
const rounding = 1e-9

func (s *extent) include(values ...float64) {
	for _, v := range values {
		if v < s.lo && drawable(v) {
			s.lo = v
		}
		if v > s.hi && drawable(v) {
			s.hi = v
		}
	}
}

func (s extent) length() float64 { return s.hi - s.lo }

func (s extent) meets(t extent) bool { return s.lo <= t.hi && t.lo <= s.hi }

func (s extent) holds(v float64) bool {
	slack := rounding * s.length()
	return v >= s.lo-slack && v <= s.hi+slack
}

// flat reports whether the ends are too close for ticks to be put between them.
func (s extent) flat() bool {
	return s.length() <= max(smallest, rounding*math.Abs(s.lo), rounding*math.Abs(s.hi))
}

// given returns the range that the axis's own limits allow.
func (a Axis) given() extent {
	s := extent{-largest, largest}
	if a.Min != nil {
		s.lo = *a.Min
	}
	if a.Max != nil {
		s.hi = *a.Max
	}
	return s
}

// axisData is an axis and the range of the data on it.
type axisData struct {
	Axis
	data extent
	// per is the x title under a density, whose heights mean nothing beside those of another quantity.
	per string
}

// alike says that two axes show the same quantity in the same way.
func (n axisData) alike(other axisData) bool {
	sameQuantity := n.Title == other.Title && n.per == other.per
	sameScale := n.Years == other.Years && n.Logarithms == other.Logarithms
	return sameQuantity && sameScale && n.given() == other.given()
}

// extents is the range of each panel's axes.
func (f Figure) extents() (x, y []extent) {
	xs, ys := make([]axisData, len(f.Panels)), make([]axisData, len(f.Panels))
	for i, p := range f.Panels {
		if p.Names != nil {
			p.X.Min, p.X.Max = new(0.5), new(float64(len(p.Names))+0.5)
		}
		xs[i], ys[i] = axisData{Axis: p.X, data: emptyExtent}, axisData{Axis: p.Y, data: emptyExtent}
		for _, s := range p.Series {
			xs[i].data.include(s.X...)
			if s.Kind.traits().wide && len(s.X) > 0 {
				among := p.Series
				if s.Kind == Histogram {
					among = []Series{s}
				}
				half := spacing(among, s.Kind) / 2
				xs[i].data.include(slices.Min(s.X)-half, slices.Max(s.X)+half)
			}
			if s.Kind == Histogram || s.Kind == Area {
				ys[i].per = p.X.Title
			}
			if s.Kind.traits().fromZero && !p.Y.Logarithms {
				ys[i].data.include(0)
			}
			s.extendY(&ys[i].data, p.X.given())
		}
	}
	return f.ShareX.extents(xs, f.columns()), f.ShareY.extents(ys, f.columns())
}

// extendY widens y to hold the values of the series that are drawn within x.
func (s Series) extendY(y *extent, x extent) {
	for _, values := range [][]float64{s.Y, s.Low, s.High} {
		for i, v := range values {
			if (v < y.lo || v > y.hi) && (i >= len(s.X) || s.reach(i).meets(x)) {
				y.include(v)
			}
		}
	}
}

// reach is the range of x over which point i affects the drawing.
func (s Series) reach(i int) extent {
	reach := extent{s.X[i], s.X[i]}
	if s.Kind.traits().joined {
		reach.include(s.X[max(i-1, 0)], s.X[min(i+1, len(s.X)-1)])
	}
	return reach
}

// extents returns the range of each axis, which covers its own data and those of the axes that share its scale.
func (how Sharing) extents(needs []axisData, columns int) []extent {
	shared := func(i, j int) bool {
		switch how {
		case ShareNone:
			return i == j
		case ShareRow:
			return i/columns == j/columns
		case ShareColumn:
			return i%columns == j%columns
		case ShareAll:
			return true
		}
		return needs[i].alike(needs[j])
	}
	extents := make([]extent, len(needs))
	for i, own := range needs {
		all := emptyExtent
		for j, other := range needs {
			if shared(i, j) && own.Logarithms == other.Logarithms {
				shown := other.fixed(other.data)
				all.include(shown.lo, shown.hi)
			}
		}
		extents[i] = own.cover(all)
	}
	return extents
}

// fixed moves the ends of s to the axis's own limits, where it has them.
func (a Axis) fixed(s extent) extent {
	if a.Min != nil {
		s = extent{*a.Min, max(s.hi, *a.Min)}
	}
	if a.Max != nil {
		s = extent{min(s.lo, *a.Max), *a.Max}
	}
	return s
}

// cover extends the free ends of the axis beyond the data, to a round tick or a whole year.
func (a Axis) cover(data extent) extent {
	if data.lo > data.hi {
		data = extent{0, 1}
	}
	s := a.fixed(data)
	if s.flat() {
		room := math.Abs(s.lo) / 10
		const farthestYear = 1e6
		if room < 10*smallest || a.Years && math.Abs(s.lo) < farthestYear {
			room = 1
		}
		s = a.fixed(extent{s.lo - room, s.hi + room})
	}
	if s.flat() || !drawable(s.length()/4) { // limits that check refuses
		return s
	}
	if a.Logarithms {
		return a.fixed(roundLogExtent(s))
	}
	if a.Years {
		return a.fixed(extent{math.Floor(s.lo), math.Ceil(s.hi)})
	}
	step := finestStep(s)
	first, last := step.around(s)
	return a.fixed(extent{step.times(first), step.times(last)})
}
